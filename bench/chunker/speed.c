/* Speed against FastCDC's own loop: on real data, and on the data that is hardest for librk. */
#include <math.h>

#include "chunker.h"

/* The longest input is more than the caches hold. */
enum { HARD_LEN = 8000000, LONGEST_INPUT = 64000000, MIN_RUNS = 3 };

struct feed {
    const char *name;
    size_t piece_len;
    double target;
};

static rk_chunker *new_fastcdc(const struct sizes *sizes)
{
    rk_chunker *chunker;
    const rk_status status =
        rk_chunker_new_fastcdc(&chunker, sizes->min, sizes->average, sizes->max, 1, 0);
    bench_require(status == RK_STATUS_OK, "cannot make a chunker");
    return chunker;
}

static bool same_ends(const struct chunks *a, const struct chunks *b)
{
    return a->count == b->count && memcmp(a->ends, b->ends, a->count * sizeof *a->ends) == 0;
}

/* With a minimum size of 0 it times librk's FastCDC, which must agree with the baseline. */
static void compare(const char *input, struct bench_text text, const struct sizes *sizes,
                    size_t min_size, struct feed feed)
{
    const struct bench_name name = bench_name("%s, %s: %s, %s", input, sizes->name,
                                              min_size == 0 ? "FastCDC" : "maxima", feed.name);
    if (!bench_wanted(name.text)) {
        return;
    }
    rk_chunker *chunker = min_size == 0 ? new_fastcdc(sizes) : new_chunker(min_size, 0);
    struct chunks ours = chunks_for(text);
    struct chunks theirs = chunks_for(text);
    struct bench_row row = {.unit = "GB/s", .peer = "FastCDC loop", .target = feed.target};
    /* The two take turns, since a busy neighbour on the core can halve the speed of either. */
    const double deadline = bench_now() + bench_seconds(0.05);
    for (size_t run = 0; run < MIN_RUNS || bench_now() < deadline; run++) {
        const double start = bench_now();
        chunk_by_baseline(&theirs, sizes);
        const double middle = bench_now();
        chunk_by_librk(&ours, chunker, feed.piece_len);
        row.ours = fmax(row.ours, (double)text.len * 1e-9 / (bench_now() - middle));
        row.theirs = fmax(row.theirs, (double)text.len * 1e-9 / (middle - start));
    }
    bench_require(min_size != 0 || same_ends(&ours, &theirs), "%s: the cuts differ", name.text);
    bench_report(row, "%s", name.text);
    rk_chunker_free(chunker);
    free(ours.ends);
    free(theirs.ends);
}

static void compare_at_equal_means(const char *input, struct bench_text text,
                                   const struct sizes *sizes)
{
    static const struct feed feeds[] = {
        {"whole", SIZE_MAX, 2.3}, {"64 KiB", 65536, 2.3}, {"4 KiB", 4096, 1.5}};
    struct chunks theirs = chunks_for(text);
    chunk_by_baseline(&theirs, sizes);
    const size_t min_size = min_size_for(text, theirs.count);
    free(theirs.ends);
    for (size_t i = 0; i < COUNT_OF(feeds); i++) {
        compare(input, text, sizes, min_size, feeds[i]);
    }
    for (size_t i = 0; i < COUNT_OF(feeds); i++) {
        compare(input, text, sizes, 0, (struct feed){feeds[i].name, feeds[i].piece_len, 1});
    }
}

void run_speed(void)
{
    static const char *const inputs[] = {"code", "binary", "database", "log", "linux"};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        struct bench_text text = load_input(inputs[i]);
        if (text.bytes == NULL) {
            bench_report((struct bench_row){.unit = "GB/s", .peer = "FastCDC loop"}, "%s",
                         inputs[i]);
            continue;
        }
        text.len = text.len < LONGEST_INPUT ? text.len : LONGEST_INPUT;
        for (size_t k = 0; k < SIZE_CHOICES; k++) {
            compare_at_equal_means(inputs[i], text, &size_choices[k]);
        }
        free(text.bytes);
    }
}

/* Means cannot be made equal on such data, so the sizes are those that agree on random bytes. */
static void compare_hard(const char *input, struct bench_text text)
{
    const struct feed feed = {"64 KiB", 65536, 0.3};
    for (size_t i = 0; i < SIZE_CHOICES; i++) {
        compare(input, text, &size_choices[i], size_choices[i].maxima_min, feed);
        compare(input, text, &size_choices[i], 0, feed);
    }
}

void run_adversarial(void)
{
    static const size_t periods[] = {7, 1000};
    static const size_t gaps[] = {4, 29, 100, 300};
    const struct bench_text text = {bench_alloc(HARD_LEN, 1), HARD_LEN};
    memset(text.bytes, 0, text.len);
    compare_hard("zeros", text);
    for (size_t i = 0; i < COUNT_OF(periods); i++) {
        fill_periodic(text, periods[i]);
        compare_hard(bench_name("period %zu", periods[i]).text, text);
    }
    for (size_t i = 0; i < COUNT_OF(gaps); i++) {
        fill_rising(text, gaps[i]);
        compare_hard(bench_name("rising every %zu", gaps[i]).text, text);
    }
    free(text.bytes);
}
