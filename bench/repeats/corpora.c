/* Real texts: prose, binaries, genomes and source code. */
#include "repeats.h"

static void measure_length(struct corpus *corpus, size_t length, double target,
                           double bytes_per_byte)
{
    const struct job job = {.corpus = corpus, .length = length};
    const struct bench_name work = bench_name("%s, length %zu", corpus->name.text, length);
    report_memory(job, compare(job, target, work.text).peak_heap, bytes_per_byte, work.text);
}

static void measure_usual_lengths(struct corpus *corpus)
{
    measure_length(corpus, 50, 10, 1);
    measure_length(corpus, 100, 20, 1);
}

void run_corpora(void)
{
    for_each_corpus(measure_usual_lengths);
}

static void measure_short_length(struct corpus *corpus)
{
    measure_length(corpus, 12, 2, 3);
}

void run_short(void)
{
    for_each_corpus(measure_short_length);
}

/* Cuts the bytes into texts of 1 to 3 KB. */
static uint64_t *cut(size_t len, size_t *count)
{
    uint64_t *offsets = bench_alloc(len / 1000 + 1, sizeof *offsets);
    uint64_t seed = 1;
    for (*count = 0; offsets[*count] < len; ++*count) {
        const uint64_t end = offsets[*count] + 1000 + bench_random(&seed) % 2000;
        offsets[*count + 1] = end < len ? end : len;
    }
    return offsets;
}

static void measure_modes(struct corpus *corpus)
{
    static const struct {
        const char *name;
        bool cut;
        uint32_t flags;
    } modes[] = {{"texts of 2 KB", true, 0},
                 {"all copies", false, RK_ALL_COPIES},
                 {"texts of 2 KB, all copies", true, RK_ALL_COPIES},
                 {"texts of 2 KB, other texts", true, RK_OTHER_TEXTS},
                 {"texts of 2 KB, both flags", true, RK_ALL_COPIES | RK_OTHER_TEXTS},
                 {"16-bit symbols", false, RK_SYMBOLS_16},
                 {"32-bit symbols", false, RK_SYMBOLS_32}};
    size_t count;
    uint64_t *offsets = cut(corpus->text.len, &count);
    for (size_t length = 50; length <= 100; length *= 2) {
        const struct job plain = {.corpus = corpus, .length = length};
        const double plain_speed = megabytes_per_second(plain, librk_outcome(plain));
        for (size_t i = 0; i < COUNT_OF(modes); i++) {
            const struct job job = {corpus, modes[i].cut ? offsets : NULL, count,
                                    length / symbol_size(modes[i].flags), modes[i].flags};
            const struct bench_name work =
                bench_name("%s, length %zu, %s", corpus->name.text, length, modes[i].name);
            const struct outcome ours = librk_outcome(job);
            (void)checked_peer(job, ours, work.text);
            bench_report((struct bench_row){"MB/s", megabytes_per_second(job, ours), "plain",
                                            plain_speed, false, 0.6},
                         "%s", work.text);
        }
    }
    free(offsets);
}

void run_modes(void)
{
    for_each_corpus(measure_modes);
}

/* The suffix array would take 12 GB and several minutes, so the spans go unchecked here. */
void run_linux_all(void)
{
    struct corpus all;
    if (corpus_load(&all, "all of linux", "linux-all", NULL)) {
        struct corpus part = {.text = {all.text.bytes, 200000000}};
        const struct job jobs[] = {{.corpus = &all, .length = 100},
                                   {.corpus = &part, .length = 100}};
        bench_require(all.text.len > part.text.len, "linux-all is cut short");
        const struct outcome ours = librk_outcome(jobs[0]);
        bench_report(
            (struct bench_row){"MB/s", megabytes_per_second(jobs[0], ours), "its first 200 MB",
                               megabytes_per_second(jobs[1], librk_outcome(jobs[1])), false, 0.5},
            "all of linux, length 100");
        report_memory(jobs[0], ours.peak_heap, 3, "all of linux, length 100");
        corpus_destroy(&all);
    }
}
