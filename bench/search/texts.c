/* Patterns cut from real texts. */
#include "sections.h"

#include <math.h>
#include <stdio.h>

enum { PATTERNS = 12, MAX_SWEPT = 300 };

static const char *const texts[] = {"english", "code", "dna", "binary"};

/* Returns the workload's figure for a geometric mean, or 0 for none. */
typedef double cell_runner(struct workload work);

static void for_each_cell(const char *const *names, size_t name_count, const size_t *lengths,
                          size_t length_count, cell_runner *run, double mean_target)
{
    double log_sum = 0;
    size_t measured = 0;
    for (size_t cell = 0; cell < name_count * length_count; cell++) {
        const char *source = names[cell / length_count];
        const size_t len = lengths[cell % length_count];
        const struct bench_name name = bench_name("%s, %zu bytes", source, len);
        if (bench_wanted(name.text) && text_present(source, name.text)) {
            struct patterns set = patterns_cut(text_named(source), PATTERNS, len, len);
            const double figure =
                run((struct workload){name.text, text_named(source), &set, true, 0, false});
            log_sum += figure > 0 ? log(figure) : 0;
            measured += figure > 0;
            patterns_free(&set);
        }
    }
    if (measured == name_count * length_count) {
        bench_report((struct bench_row){"times", exp(log_sum / (double)measured), "fastest peer", 1,
                                        false, mean_target},
                     "geometric mean");
    }
}

static double compare_cell(struct workload work)
{
    const struct comparison outcome = compare(work, 1);
    return outcome.fastest.speed > 0 ? outcome.ours.speed / outcome.fastest.speed : 0;
}

void run_cells(void)
{
    static const size_t lengths[] = {2, 4, 8, 16, 32, 64, 256, 1024};
    for_each_cell(texts, COUNT_OF(texts), lengths, COUNT_OF(lengths), compare_cell, 2);
}

void run_other_data(void)
{
    static const size_t lengths[] = {4, 16, 64, 256};
    for_each_cell(other_texts, COUNT_OF(other_texts), lengths, COUNT_OF(lengths), compare_cell, 0);
}

static double baseline_cell(struct workload work)
{
    static const struct matcher *const classics[] = {&classic_naive, &classic_dfa, &classic_kmp};
    report_speed(work.name, ", against just reading", measure(&librk_search, work).speed, "reading",
                 reading_speed(work.text), 0);
    work.text.len /= 8;
    const struct result ours = measure(&librk_search, work);
    for (size_t i = 0; i < COUNT_OF(classics) && bench_peers(); i++) {
        const struct result theirs = measure(classics[i], work);
        require_same(work, ours, theirs);
        report_speed(work.name, bench_name(", first 2 MB, against %s", theirs.name).text,
                     ours.speed, theirs.name, theirs.speed, 0);
    }
    report_speed(work.name, ", first 2 MB, against the textbook loop", ours.speed, "textbook loop",
                 textbook_speed(), 0);
    return 0;
}

void run_baselines(void)
{
    static const char *const names[] = {"english", "dna"};
    static const size_t length = 32;
    for_each_cell(names, COUNT_OF(names), &length, 1, baseline_cell, 0);
}

/* Changes one byte of each pattern until it is absent: if it can, to a byte that the text has. */
static struct patterns absent_variants(struct workload work, uint8_t *room)
{
    struct patterns set = patterns_with_room(work.set->count);
    uint64_t seed = 1;
    for (size_t i = 0; i < work.set->count; i++) {
        const size_t len = work.set->lengths[i];
        uint8_t *pattern = room + set.total_len;
        size_t tries = 0;
        do {
            memcpy(pattern, work.set->starts[i], len);
            const uint64_t drawn = bench_random(&seed);
            pattern[bench_random(&seed) % len] =
                tries++ < 50 ? work.text.bytes[drawn % work.text.len] : (uint8_t)drawn;
        } while (tries < 5000 &&
                 rk_find(work.text.bytes, work.text.len, pattern, len) != RK_NO_MATCH);
        patterns_add(&set, pattern, len);
    }
    return set;
}

static double mode_cell(struct workload work)
{
    const struct result plain = measure(&librk_search, work);
    const struct result chunked = measure(&librk_search_chunked, work);
    require_same(work, plain, chunked);
    report_speed(work.name, ", 64 KiB chunks", chunked.speed, "plain", plain.speed, 0.7);

    struct workload folded = work;
    folded.flags = RK_IGNORE_CASE;
    report_speed(work.name, ", ignoring case", measure(&librk_search, folded).speed, "plain",
                 plain.speed, 0.7);
    folded.text.len /= 16;
    require_agreement(folded, &librk_search, &peer_dfa);

    uint8_t *room = bench_alloc(work.set->total_len, 1);
    struct patterns absent = absent_variants(work, room);
    work.set = &absent;
    const struct result forwards = measure(&librk_find, work);
    const struct result backwards = measure(&librk_rfind, work);
    bench_require(forwards.tally.count + backwards.tally.count == 0, "%s: not absent", work.name);
    report_speed(work.name, ", rfind", backwards.speed, "find", forwards.speed, 0.7);
    patterns_free(&absent);
    free(room);
    return 0;
}

void run_modes(void)
{
    static const size_t lengths[] = {4, 16, 64, 1024};
    for_each_cell(texts, COUNT_OF(texts), lengths, COUNT_OF(lengths), mode_cell, 0);
}

enum { LINE_COUNT = 4096 };

struct lines {
    struct patterns lines;
    struct patterns set;
    bool use_memmem;
    uint64_t sum;
};

static void find_in_lines(void *context)
{
    struct lines *work = context;
    uint64_t sum = 0;
    for (size_t i = 0; i < work->set.count; i++) {
        const char *pattern = work->set.starts[i];
        const size_t pattern_len = work->set.lengths[i];
        for (size_t k = 0; k < LINE_COUNT; k++) {
            const char *line = work->lines.starts[k];
            if (work->use_memmem) {
                const char *match = memmem(line, work->lines.lengths[k], pattern, pattern_len);
                sum += match == NULL ? RK_NO_MATCH : (size_t)(match - line);
            } else {
                sum += rk_find(line, work->lines.lengths[k], pattern, pattern_len);
            }
        }
    }
    work->sum = sum;
}

static void compare_lines(const char *source, size_t shortest, size_t longest, size_t pattern_len)
{
    const struct bench_name name =
        shortest == longest
            ? bench_name("%s, %zu bytes in lines of %zu", source, pattern_len, longest)
            : bench_name("%s, %zu bytes in lines of %zu to %zu", source, pattern_len, shortest,
                         longest);
    if (!bench_wanted(name.text) || !text_present(source, name.text)) {
        return;
    }
    const struct bench_text text = text_named(source);
    struct lines work = {.lines = patterns_with_room(LINE_COUNT)};
    uint8_t *first = text.bytes + text.len / 2;
    uint64_t seed = 1;
    while (work.lines.count < LINE_COUNT) {
        patterns_add(&work.lines, first + work.lines.total_len,
                     shortest + (size_t)(bench_random(&seed) % (longest - shortest + 1)));
    }
    work.set =
        patterns_cut((struct bench_text){first, work.lines.total_len}, PATTERNS, pattern_len, 1);
    const double to_nanoseconds = 1e9 / (double)(LINE_COUNT * PATTERNS);
    const double ours = bench_time(find_in_lines, &work) * to_nanoseconds;
    const uint64_t our_sum = work.sum;
    work.use_memmem = true;
    const double theirs = bench_time(find_in_lines, &work) * to_nanoseconds;
    bench_require(work.sum == our_sum, "%s: librk and memmem differ", name.text);
    bench_report((struct bench_row){"ns", ours, "memmem", theirs, true, 1}, "%s", name.text);
    patterns_free(&work.set);
    patterns_free(&work.lines);
}

void run_lines(void)
{
    static const size_t lengths[] = {2, 4, 12, 32};
    for (size_t i = 0; i < COUNT_OF(texts) * COUNT_OF(lengths); i++) {
        compare_lines(texts[i / COUNT_OF(lengths)], 16, 256, lengths[i % COUNT_OF(lengths)]);
    }
    for (size_t line = 16; line <= 256; line *= 4) {
        compare_lines("english", line, line, 1);
        compare_lines("english", line, line, 4);
        compare_lines("english", line, line, 12);
    }
}

/* Each pattern grows by a byte from one length to the next, so that only the length changes. */
static void sweep(const struct matcher *matcher, const char *source, double *speeds, size_t last)
{
    const struct bench_text text = text_prefix(text_named(source), 2000000);
    struct patterns set = patterns_cut(text, PATTERNS, MAX_SWEPT, 1);
    printf("    %s, %s, length:GB/s", source, matcher->name);
    for (size_t len = 1; len <= last; len++) {
        for (size_t i = 0; i < set.count; i++) {
            set.lengths[i] = len;
        }
        speeds[len] = measure(matcher, (struct workload){source, text, &set, true, 0, true}).speed;
        if (len <= 8 || len % 16 == 0) {
            printf(" %zu:%.0f", len, speeds[len]);
        }
    }
    printf("\n");
    patterns_free(&set);
}

static void report_steepest(const char *source, const char *call, const double *speeds,
                            size_t first, size_t last)
{
    size_t slow = first;
    size_t fast = first;
    for (size_t len = first; len < last; len++) {
        const size_t slower = speeds[len] < speeds[len + 1] ? len : len + 1;
        const size_t faster = 2 * len + 1 - slower;
        if (speeds[slower] / speeds[faster] < speeds[slow] / speeds[fast]) {
            slow = slower;
            fast = faster;
        }
    }
    report_speed(source, bench_name(", %s, steepest step from %zu to %zu", call, first, last).text,
                 speeds[slow], bench_name("%zu bytes, for %zu", fast, slow).text, speeds[fast],
                 0.5);
}

/* Up to this length, one more byte can cut the number of matches many times over. */
enum { LAST_DENSE = 8 };

void run_lengths(void)
{
    double speeds[MAX_SWEPT + 1];
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        if (bench_wanted(texts[i]) && text_present(texts[i], texts[i])) {
            sweep(&librk_count, texts[i], speeds, LAST_DENSE);
            report_steepest(texts[i], "counting", speeds, 1, LAST_DENSE);
            sweep(&librk_search, texts[i], speeds, MAX_SWEPT);
            report_steepest(texts[i], "listing", speeds, 1, LAST_DENSE);
            report_steepest(texts[i], "listing", speeds, LAST_DENSE, MAX_SWEPT);
        }
    }
}
