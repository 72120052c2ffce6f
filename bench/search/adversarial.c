/* Inputs made to defeat a search. */
#include "sections.h"

#include <malloc.h>
#include <stdio.h>

enum { TEXT_LEN = 4000000, PEER_PATTERN_LEN = 4000 };

enum source { RUN, ALTERNATING, BROKEN_RUNS, THUE_MORSE, FIBONACCI, PROSE };
enum mismatch { NO_MISMATCH, MISMATCH_FIRST, MISMATCH_MIDDLE, MISMATCH_LAST };

/* The pattern is a piece of the text, or for BROKEN_RUNS a run, with a letter perhaps changed. */
static const struct kind {
    const char *name;
    enum source source;
    enum mismatch mismatch;
    bool for_peers;
} kinds[] = {
    {"a's in a's", RUN, NO_MISMATCH, true},
    {"one b amid a's, in a's", RUN, MISMATCH_MIDDLE, true},
    {"abab with a change, in abab", ALTERNATING, MISMATCH_MIDDLE, true},
    {"a's in runs one too short", BROKEN_RUNS, NO_MISMATCH, true},
    {"b then a's, in a's", RUN, MISMATCH_FIRST, false},
    {"a's then b, in a's", RUN, MISMATCH_LAST, false},
    {"Thue-Morse", THUE_MORSE, NO_MISMATCH, false},
    {"Thue-Morse with a change", THUE_MORSE, MISMATCH_MIDDLE, false},
    {"Fibonacci", FIBONACCI, NO_MISMATCH, false},
    {"Fibonacci with a change", FIBONACCI, MISMATCH_MIDDLE, false},
};

static const struct kind prose = {"english", PROSE, NO_MISMATCH, false};

struct input {
    uint8_t *pattern;
    struct patterns set;
    struct workload work;
};

static struct bench_text make_text(enum source source, size_t len)
{
    switch (source) {
    case THUE_MORSE:
        return text_thue_morse(len);
    case FIBONACCI:
        return text_fibonacci(len);
    case PROSE: {
        const struct bench_text english = text_named("english");
        bench_require(english.len >= len, "the english text is missing");
        return (struct bench_text){memcpy(bench_alloc(len, 1), english.bytes, len), len};
    }
    default:
        return text_repeating(source == ALTERNATING ? "ab" : "a", len);
    }
}

static void input_make(struct input *input, const struct kind *kind, size_t pattern_len, size_t len)
{
    const struct bench_text text = make_text(kind->source, len);
    input->pattern = memcpy(bench_alloc(pattern_len, 1), text.bytes + len / 3, pattern_len);
    if (kind->mismatch != NO_MISMATCH) {
        const size_t places[] = {0, 0, pattern_len / 2, pattern_len - 1};
        input->pattern[places[kind->mismatch]] ^= 'a' ^ 'b';
    }
    for (size_t at = pattern_len - 1; kind->source == BROKEN_RUNS && at < len; at += pattern_len) {
        text.bytes[at] = 'b';
    }
    input->set = patterns_with_room(1);
    patterns_add(&input->set, input->pattern, pattern_len);
    input->work = (struct workload){kind->name, text, &input->set, true, 0, true};
}

static void input_free(struct input *input)
{
    free(input->work.text.bytes);
    free(input->pattern);
    patterns_free(&input->set);
}

/* Preparing a long pattern is part of the work. */
static double overall_speed(struct workload work, struct result result)
{
    const double gigabytes = (double)work.text.len * 1e-9;
    return gigabytes / (gigabytes / result.speed + result.build_seconds);
}

static void run_kind(const struct kind *kind)
{
    static const struct matcher *const calls[] = {&librk_search, &librk_rfind, &librk_find_once,
                                                  &librk_rfind_once};
    double slowest[2] = {0, 0}; /* forwards, backwards */
    for (size_t pattern_len = 40; pattern_len <= 400000; pattern_len *= 10) {
        struct input input;
        input_make(&input, kind, pattern_len, TEXT_LEN);
        const struct result right = measure(&classic_kmp, input.work);
        /* A find that meets a match stops there, which times nothing. */
        const size_t call_count = right.tally.count == 0 ? COUNT_OF(calls) : 1;
        printf("    %6zu bytes, GB/s:", pattern_len);
        for (size_t i = 0; i < call_count; i++) {
            const struct result ours = measure(calls[i], input.work);
            require_same(input.work, ours, right);
            const double speed = overall_speed(input.work, ours);
            printf("  %s %.3g", i == 0 ? "scan" : ours.name, speed);
            slowest[i % 2] = slowest[i % 2] > 0 && slowest[i % 2] < speed ? slowest[i % 2] : speed;
        }
        printf("\n");
        input_free(&input);
    }
    report_speed(kind->name, ", forwards", slowest[0], "textbook loop", textbook_speed(), 1);
    if (slowest[1] > 0) {
        report_speed(kind->name, ", backwards", slowest[1], "textbook loop", textbook_speed(), 1);
    }
}

void run_adversarial(void)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (bench_wanted(kinds[i].name)) {
            run_kind(&kinds[i]);
        }
    }
}

/* Both sides get the longest prefix that the peer can search in about a tenth of a second. */
static void compare_on_prefix(struct workload work, const struct matcher *peer,
                              const char *peer_name)
{
    struct result theirs = {.name = peer->name};
    for (work.text.len = TEXT_LEN / 256; bench_peers(); work.text.len *= 4) {
        theirs = measure(peer, work);
        if (peer == &peer_dfa) {
            const struct result other = measure(&peer_nfa, work);
            theirs = other.speed > theirs.speed ? other : theirs;
        }
        if (work.text.len == TEXT_LEN || (double)work.text.len > 0.025e9 * theirs.speed) {
            break;
        }
    }
    const struct result ours = measure(&librk_search, work);
    require_same(work, ours, theirs);
    report_speed(work.name, bench_name(", against %s", peer_name).text, ours.speed,
                 bench_name("%s on %zu kB", theirs.name, work.text.len / 1000).text, theirs.speed,
                 0);
}

void run_adversarial_peers(void)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (kinds[i].for_peers && bench_wanted(kinds[i].name)) {
            struct input input;
            input_make(&input, &kinds[i], PEER_PATTERN_LEN, TEXT_LEN);
            compare_on_prefix(input.work, &peer_memmem, "memmem");
            compare_on_prefix(input.work, &peer_memchr, "memchr");
            compare_on_prefix(input.work, &peer_hyperscan, "Hyperscan");
            compare_on_prefix(input.work, &peer_dfa, "aho-corasick");
            if (kinds[i].source == BROKEN_RUNS) { /* which a search can skip */
                report_speed(kinds[i].name, ", against just reading",
                             measure(&librk_search, input.work).speed, "reading",
                             reading_speed(input.work.text), 0.25);
            }
            input_free(&input);
        }
    }
}

static void for_prose_and_each_kind(void (*run)(const struct kind *kind))
{
    for (size_t i = 0; i <= COUNT_OF(kinds); i++) {
        const struct kind *kind = i == 0 ? &prose : &kinds[i - 1];
        if (kind->mismatch != MISMATCH_FIRST && kind->mismatch != MISMATCH_LAST &&
            bench_wanted(kind->name)) {
            run(kind);
        }
    }
}

static void feed_bytewise(const struct kind *kind)
{
    struct input brief;
    struct input lengthy;
    input_make(&brief, kind, 40, TEXT_LEN / 4);
    input_make(&lengthy, kind, 40000, TEXT_LEN / 4);
    report_bytewise(&librk_search_bytewise, brief.work, lengthy.work);
    input_free(&lengthy);
    input_free(&brief);
}

void run_bytewise(void)
{
    for_prose_and_each_kind(feed_bytewise);
}

/* Both sizes fit the second-level cache, and neither fits the first. */
static void grow(const struct kind *kind)
{
    double seconds[2];
    for (size_t i = 0, scale = 1; i < 2; i++, scale *= 10) {
        struct input input;
        input_make(&input, kind, 400 * scale, 64000 * scale);
        input.work.brief = false;
        seconds[i] = (double)input.work.text.len / measure(&librk_search, input.work).speed;
        input_free(&input);
    }
    report_growth(kind->name, ", time", seconds[0], seconds[1], 15);
}

static double heap_in_use(void)
{
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

static double heap_of_a_scan(size_t pattern_len)
{
    struct input input;
    input_make(&input, &prose, pattern_len, TEXT_LEN);
    const double before = heap_in_use();
    void *built = librk_search.build(&input.set, 0);
    const double held = heap_in_use() - before;
    librk_search.destroy(built);
    input_free(&input);
    return held;
}

void run_growth(void)
{
    for_prose_and_each_kind(grow);
    report_growth("a search and its scan", ", memory", heap_of_a_scan(40000),
                  heap_of_a_scan(400000), 11);
}
