/* Inputs on which sampling fails or sources are many: runs, periods and few letters. */
#include "copies.h"

#include "support/heap.h"

enum { LEN = 8000000, MEMORY_LEN = 32000000 };

/* Both kinds of work include building the index, and together read the whole corpus. */
struct work {
    struct bench_text text;
    size_t length;
    bool within; /* or else the second half against the first */
    struct listing listing;
};

static void build_and_ask(void *context)
{
    struct work *work = context;
    const size_t indexed = work->within ? work->text.len : work->text.len / 2;
    const struct column first = ONE_TEXT(work->text.bytes, indexed);
    const struct column rest = ONE_TEXT(work->text.bytes + indexed, work->text.len - indexed);
    rk_sources *sources = sources_of(first, work->length);
    work->listing =
        work->within ? list_copies_within(sources) : list_copies(sources, rest, NULL, NULL);
    rk_sources_free(sources);
}

/* Returns the time within. The peer's time is that for finding repeats, which names no sources. */
static double measure_length(struct corpus *corpus, size_t length)
{
    const struct job job = {.corpus = corpus, .length = length};
    const struct bench_name name = bench_name("%s, length %zu", corpus->name.text, length);
    struct work within = {.text = corpus->text, .length = length, .within = true};
    struct work halves = {.text = corpus->text, .length = length};
    struct outcome ours[] = {{.seconds = bench_time_briefly(build_and_ask, &within)},
                             {.seconds = bench_time_briefly(build_and_ask, &halves)}};
    ours[0].checksum = within.listing.checksum;
    const struct outcome theirs = checked_peer(job, ours[0], name.text);
    for (size_t i = 0; i < COUNT_OF(ours); i++) {
        bench_report((struct bench_row){"MB/s", megabytes_per_second(job, ours[i]), "libdivsufsort",
                                        megabytes_per_second(job, theirs), false, 1},
                     "%s, %s", name.text, i == 0 ? "within" : "half against half");
    }
    return ours[0].seconds;
}

static void measure_lengths(struct corpus *corpus)
{
    (void)measure_length(corpus, 3);
    (void)measure_length(corpus, 30);
    double before = measure_length(corpus, 10);
    for (size_t length = 100; length <= 100000; length *= 10) {
        const double seconds = measure_length(corpus, length);
        bench_report(
            (struct bench_row){"ms", seconds * 1e3, "3 x a tenth", 3 * before * 1e3, true, 1},
            "%s, ten times the length, %zu", corpus->name.text, length);
        before = seconds;
    }
}

void run_hard_inputs(void)
{
    static const size_t change_gaps[] = {0, 10000, 300, 20};
    for (size_t i = 0; i < SHAPES; i++) {
        for (size_t j = 0; j < (shapes[i].kind < TWO_LETTERS ? COUNT_OF(change_gaps) : 1); j++) {
            if (bench_wanted(shape_name(shapes[i], change_gaps[j]).text)) {
                struct corpus corpus = corpus_make(shapes[i], change_gaps[j], LEN);
                measure_lengths(&corpus);
                corpus_destroy(&corpus);
            }
        }
    }
}

void run_hard_memory(void)
{
    static const size_t lengths[] = {4, 16, 18, 30, 100, 1000};
    for (size_t i = 0; i < SHAPES; i += 3) {
        struct corpus corpus = corpus_make(shapes[i], 20, MEMORY_LEN);
        size_t most = 0;
        for (size_t j = 0; j < COUNT_OF(lengths); j++) {
            heap_watch();
            build_and_ask(
                &(struct work){.text = corpus.text, .length = lengths[j], .within = true});
            const size_t peak = heap_peak();
            most = peak > most ? peak : most;
        }
        report_memory((struct job){.corpus = &corpus}, most, 20, corpus.name.text);
        corpus_destroy(&corpus);
    }
}
