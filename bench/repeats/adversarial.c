/* Inputs on which sampling fails or groups are huge: runs, periods and few letters. */
#include "repeats.h"

enum { LEN = 8000000, MEMORY_LEN = 64000000 };

static const char FOOTERS[] = "a million texts with one footer";
static const char GROWING_RUNS[] = "growing runs in short texts, both flags";

static void compare_at_each_length(struct job job)
{
    static const size_t lengths[] = {3, 12, 30, 100, 1000, 100000};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        job.length = lengths[i];
        (void)compare(job, 1, bench_name("%s, length %zu", job.corpus->name.text, job.length).text);
    }
}

/* The peer's time is that for one text, since its general pass is written only to check spans. */
static void compare_on_texts(struct job job, const char *name)
{
    const struct job whole = {.corpus = job.corpus, .length = job.length};
    const struct bench_name work = bench_name("%s, length %zu", name, job.length);
    const struct outcome ours = librk_outcome(job);
    const struct outcome theirs =
        checked_peer(whole, librk_outcome(whole), bench_name("%s, joined", name).text);
    (void)checked_peer(job, ours, work.text);
    bench_report((struct bench_row){"MB/s", megabytes_per_second(job, ours), "libdivsufsort",
                                    megabytes_per_second(job, theirs), false, 1},
                 "%s", work.text);
    report_memory(job, ours.peak_heap, 3, work.text);
}

static void compare_on_footers(void)
{
    enum { TEXTS = 1000000, BODY = 20, FOOTER = 120 };
    struct corpus corpus = corpus_make(shapes[SHAPES - 1], 0, (size_t)TEXTS * (BODY + FOOTER));
    uint64_t *offsets = bench_alloc(TEXTS, sizeof *offsets);
    for (size_t i = 1; i <= TEXTS; i++) {
        offsets[i] = i * (BODY + FOOTER);
        memmove(corpus.text.bytes + offsets[i] - FOOTER, corpus.text.bytes + BODY, FOOTER);
    }
    compare_on_texts((struct job){&corpus, offsets, TEXTS, 100, 0}, FOOTERS);
    free(offsets);
    corpus_destroy(&corpus);
}

/*
 * Runs that grow by one byte, in texts of two windows. Each window has its first occurrence in a
 * place of its own, so no comparison serves two, and librk's quick method gives way to its
 * fallback.
 */
static void compare_on_growing_runs(void)
{
    enum { WINDOW = 3000, TEXTS = 4000 };
    const size_t len = (size_t)TEXTS * 2 * WINDOW;
    struct corpus corpus = corpus_make(shapes[0], 0, len);
    for (size_t at = 0, run = WINDOW / 2; at < len; at += run++) {
        corpus.text.bytes[at] = 'b';
    }
    uint64_t offsets[TEXTS + 1];
    for (size_t i = 0; i <= TEXTS; i++) {
        offsets[i] = i * 2 * WINDOW;
    }
    compare_on_texts((struct job){&corpus, offsets, TEXTS, WINDOW, RK_ALL_COPIES | RK_OTHER_TEXTS},
                     GROWING_RUNS);
    corpus_destroy(&corpus);
}

void run_adversarial(void)
{
    static const size_t change_gaps[] = {0, 10000, 300, 20};
    for (size_t i = 0; i < SHAPES; i++) {
        for (size_t j = 0; j < (shapes[i].kind < TWO_LETTERS ? COUNT_OF(change_gaps) : 1); j++) {
            if (bench_wanted(shape_name(shapes[i], change_gaps[j]).text)) {
                struct corpus corpus = corpus_make(shapes[i], change_gaps[j], LEN);
                compare_at_each_length((struct job){.corpus = &corpus});
                corpus_destroy(&corpus);
            }
        }
    }
    if (bench_wanted(GROWING_RUNS)) {
        compare_on_growing_runs();
    }
    if (bench_wanted(FOOTERS)) {
        compare_on_footers();
    }
}

/* Two texts under both flags need every structure that librk has. */
void run_adversarial_memory(void)
{
    static const size_t lengths[] = {12, 100, 1000, MEMORY_LEN / 3};
    static const uint64_t halves[] = {0, MEMORY_LEN / 2, MEMORY_LEN};
    for (size_t i = 0; i < SHAPES; i += 3) {
        struct corpus corpus = corpus_make(shapes[i], 300, MEMORY_LEN);
        struct job job = {&corpus, halves, 2, 0, RK_ALL_COPIES | RK_OTHER_TEXTS};
        size_t most = 0;
        for (size_t j = 0; j < COUNT_OF(lengths); j++) {
            job.length = lengths[j];
            const size_t peak = librk_outcome(job).peak_heap;
            most = peak > most ? peak : most;
        }
        report_memory(job, most, 3, corpus.name.text);
        corpus_destroy(&corpus);
    }
}

/* Ten times the input, at the same length and at ten times the length, may take 15 times as long.
 */
void run_growth(void)
{
    for (size_t i = 0; i < SHAPES; i += 2) {
        struct corpus large = corpus_make(shapes[i], 10000, 10 * (size_t)LEN);
        struct corpus small = {.text = {large.text.bytes, LEN}};
        for (size_t factor = 1; factor <= 10; factor *= 10) {
            const size_t length = factor == 1 ? 100 : 100000;
            const struct job jobs[] = {{.corpus = &large, .length = length * factor},
                                       {.corpus = &small, .length = length}};
            bench_report((struct bench_row){"s", librk_outcome(jobs[0]).seconds, "15 x a tenth",
                                            15 * librk_outcome(jobs[1]).seconds, true, 1},
                         "%s, length %zu", large.name.text, jobs[0].length);
        }
        corpus_destroy(&large);
    }
}
