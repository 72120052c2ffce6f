/* Sets such as users have, in real texts. */
#include "sections.h"

#include <stdio.h>

struct family {
    const char *name;
    const char *text;
    const char *source; /* of the patterns */
    struct patterns (*make)(const struct family *family, size_t count);
    size_t min_len;
};

static struct patterns make_words(const struct family *family, size_t count)
{
    return patterns_words(count, family->min_len);
}

static struct patterns make_words_and_a_byte(const struct family *family, size_t count)
{
    struct patterns set = patterns_words(count, family->min_len);
    patterns_add(&set, (const uint8_t *)"Q", 1);
    return set;
}

static struct patterns make_urls(const struct family *family, size_t count)
{
    (void)family;
    return patterns_urls(count);
}

static struct patterns make_kmers(const struct family *family, size_t count)
{
    return patterns_cut(text_named(family->source), count, family->min_len, 1);
}

typedef bool piece_filter(struct bench_text source, const uint8_t *piece, size_t len);

/* Pieces of min_len to four times that many bytes. */
static struct patterns cut_pieces(const struct family *family, size_t count, piece_filter *suits)
{
    const struct bench_text source = text_named(family->source);
    struct patterns set = patterns_with_room(count);
    uint64_t seed = 1;
    while (set.count < count) {
        const size_t len =
            family->min_len + (size_t)(bench_random(&seed) % (3 * family->min_len + 1));
        const uint8_t *piece = source.bytes + bench_random(&seed) % (source.len - len);
        if (suits(source, piece, len)) {
            patterns_add(&set, piece, len);
        }
    }
    return set;
}

/* Nobody takes padding or a table of zeros for a signature. */
static bool is_varied(struct bench_text source, const uint8_t *piece, size_t len)
{
    (void)source;
    bool seen[256] = {false};
    size_t values = 0;
    for (size_t i = 0; i < len; i++) {
        values += !seen[piece[i]];
        seen[piece[i]] = true;
    }
    return 2 * values >= len;
}

/* Leaves out markup and indentation, whose matches would outnumber the text's bytes. */
static bool is_uncommon(struct bench_text source, const uint8_t *piece, size_t len)
{
    const size_t reach = 20000;
    const size_t at = (size_t)(piece - source.bytes);
    const size_t before = at < reach ? at : reach;
    const struct bench_text after =
        text_prefix((struct bench_text){source.bytes + at + 1, source.len - at - 1}, reach);
    return rk_find(piece - before, before + len - 1, piece, len) == RK_NO_MATCH &&
           rk_find(after.bytes, after.len, piece, len) == RK_NO_MATCH;
}

static struct patterns make_signatures(const struct family *family, size_t count)
{
    return cut_pieces(family, count, is_varied);
}

static struct patterns make_phrases(const struct family *family, size_t count)
{
    return cut_pieces(family, count, is_uncommon);
}

static const struct family short_words = {"words of 4+ bytes", "english", "words", make_words, 4};
static const struct family long_words = {"words of 8+ bytes", "english", "words", make_words, 8};
static const struct family signatures = {"signatures", "binary", "other-binary", make_signatures,
                                         16};
static const struct family kmers = {"32-mers", "dna", "536", make_kmers, 32};
static const struct family urls = {"URLs", "log", "words", make_urls, 0};
static const struct family words_and_a_byte = {"words of 8+ bytes and one rare byte", "english",
                                               "words", make_words_and_a_byte, 8};

static bool is_available(const struct family *family, const char *work)
{
    return bench_wanted(work) && text_present(family->text, work) &&
           text_present(family->source, work);
}

typedef void set_runner(struct workload work, double target);

static void with_set(const struct family *family, size_t count, set_runner *run, double target)
{
    const struct bench_name name = bench_name("%s %s", bench_grouped(count).text, family->name);
    if (is_available(family, name.text)) {
        struct patterns set = family->make(family, count);
        run((struct workload){name.text, text_named(family->text), &set, false, 0, false}, target);
        patterns_free(&set);
    }
}

double memory_of(const struct patterns *set)
{
    rk_multi *multi = NULL;
    bench_require(rk_multi_new(&multi, set->starts, set->lengths, set->count, 0) == RK_STATUS_OK,
                  "librk refuses the set");
    const size_t memory = rk_multi_memory(multi);
    rk_multi_free(multi);
    return (double)memory;
}

static void report_building(const char *work, double ours, const char *peer, double theirs,
                            double target)
{
    bench_report((struct bench_row){"ms", ours * 1e3, peer, theirs * 1e3, true, target},
                 "%s, building, against %s", work, peer);
}

static void compare_scanning(struct workload work, double target)
{
    (void)compare(work, target);
}

static void compare_in_full(struct workload work, double target)
{
    const struct comparison outcome = compare(work, target);
    if (work.set->count < LARGE_SET) {
        return;
    }
    report_building(work.name, outcome.ours.build_seconds, "Hyperscan",
                    outcome.hyperscan_build_seconds, 20);
    report_building(work.name, outcome.ours.build_seconds, "aho-corasick",
                    outcome.aho_corasick_build_seconds, 5);
    const double allowed = memory_limit(work.set);
    bench_report(
        (struct bench_row){"MB", memory_of(work.set) * 1e-6, "limit", allowed * 1e-6, true, 1},
        "%s, memory", work.name);
}

void run_words(void)
{
    for (size_t count = 10; count <= 100000; count *= 10) {
        with_set(&short_words, count, compare_in_full, count < LARGE_SET ? 2 : 1.2);
        with_set(&long_words, count, compare_in_full, count < LARGE_SET ? 2 : 1.2);
    }
}

void run_signatures(void)
{
    for (size_t count = 100; count <= 100000; count *= 10) {
        with_set(&signatures, count, compare_in_full, 2);
    }
}

void run_kmers(void)
{
    for (size_t count = 10; count <= 100000; count *= 10) {
        with_set(&kmers, count, compare_in_full, 10);
    }
}

/* Run only when named, as the peers take minutes and gigabytes to build it. */
void run_million(void)
{
    with_set(&kmers, 1000000, compare_in_full, 10);
}

void run_mixed(void)
{
    with_set(&urls, 100000, compare_in_full, 1);
    with_set(&words_and_a_byte, 1000, compare_in_full, 1);
}

void run_other_data(void)
{
    for (size_t i = 0; i < COUNT_OF(other_texts); i++) {
        const struct bench_name name = bench_name("pieces of 8 to 32 bytes, %s", other_texts[i]);
        const struct family phrases = {name.text, other_texts[i], other_texts[i], make_phrases, 8};
        for (size_t count = 10; count <= 10000; count *= 10) {
            with_set(&phrases, count, compare_scanning, 1);
        }
    }
}

static void compare_modes(struct workload work, double target)
{
    static const struct {
        const char *name;
        uint32_t flags;
    } modes[] = {{", leftmost first", RK_LEFTMOST_FIRST},
                 {", leftmost longest", RK_LEFTMOST_LONGEST},
                 {", ignoring case", RK_IGNORE_CASE}};
    const struct result plain = measure(&librk_multi, work);
    const struct result chunked = measure(&librk_multi_chunked, work);
    require_same(work, plain, chunked);
    report_speed(work.name, ", 64 KiB chunks", chunked.speed, "plain", plain.speed, target);
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        struct workload flagged = work;
        flagged.flags = modes[i].flags;
        report_speed(work.name, modes[i].name, measure(&librk_multi, flagged).speed, "plain",
                     plain.speed, target);
        flagged.text.len /= 16;
        require_agreement(flagged, &librk_multi, &peer_nfa);
    }
}

void run_modes(void)
{
    for (size_t count = 10; count <= 100000; count *= 100) {
        with_set(&short_words, count, compare_modes, 0.7);
        with_set(&long_words, count, compare_modes, 0.7);
    }
    with_set(&signatures, 10000, compare_modes, 0.7);
    with_set(&kmers, 10000, compare_modes, 0.7);
}

/* The largest ratio between neighbours in a sweep. */
struct steepest {
    size_t last_at;
    double last_speed;
    size_t slow_at, fast_at;
    double slow, fast;
};

static void sweep_to(struct steepest *step, size_t at, const struct family *family,
                     const struct patterns *set)
{
    const struct bench_text text = text_prefix(text_named(family->text), 4000000);
    const double speed =
        measure(&librk_multi, (struct workload){family->name, text, set, false, 0, true}).speed;
    printf(" %zu:%.3g", at, speed);
    const bool falls = speed < step->last_speed;
    const struct steepest latest = {at,
                                    speed,
                                    falls ? at : step->last_at,
                                    falls ? step->last_at : at,
                                    falls ? speed : step->last_speed,
                                    falls ? step->last_speed : speed};
    if (step->last_speed > 0 && latest.slow * step->fast <= step->slow * latest.fast) {
        *step = latest;
    }
    step->last_at = at;
    step->last_speed = speed;
}

static void report_steepest(const char *work, struct steepest step, const char *unit)
{
    printf("\n");
    report_speed(work, ", steepest step", step.slow,
                 bench_name("%zu %s, for %zu", step.fast_at, unit, step.slow_at).text, step.fast,
                 0.5);
}

/* Each set holds the one before it, and up to half as many patterns again. */
static void sweep_counts(const struct family *family)
{
    const size_t most = 100000;
    const struct bench_name name = bench_name("2 to 100,000 %s", family->name);
    if (!is_available(family, name.text)) {
        return;
    }
    struct patterns set = family->make(family, most);
    struct steepest step = {0};
    printf("    patterns:GB/s");
    for (set.count = 2; set.count <= most; set.count += set.count / 2) {
        sweep_to(&step, set.count, family, &set);
    }
    report_steepest(name.text, step, "patterns");
    patterns_free(&set);
}

static void sweep_lengths(size_t count)
{
    const struct bench_name name =
        bench_name("%s k-mers of 12 to 80 bytes", bench_grouped(count).text);
    struct family family = kmers;
    if (!is_available(&family, name.text)) {
        return;
    }
    struct steepest step = {0};
    printf("    length:GB/s");
    for (family.min_len = 12; family.min_len <= 80; family.min_len++) {
        struct patterns set = family.make(&family, count);
        sweep_to(&step, family.min_len, &family, &set);
        patterns_free(&set);
    }
    report_steepest(name.text, step, "bytes");
}

void run_sizes(void)
{
    sweep_counts(&short_words);
    sweep_counts(&long_words);
    sweep_counts(&signatures);
    sweep_counts(&kmers);
    sweep_lengths(100);
    sweep_lengths(10000);
}
