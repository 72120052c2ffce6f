/* How good the sources are: the number of copies, and whether a whole file is one copy. */
#include "copies.h"

#ifdef HAVE_DIVSUFSORT

/* A suffix array of more would take minutes. */
enum { HALF = 8000000 };

static int32_t lesser(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

/* For each start in the second half, the longest match that lies in the first half. */
static int32_t *longest_in_first_half(struct suffixes suffixes)
{
    int32_t *longest = bench_alloc(2 * HALF, sizeof *longest);
    for (int32_t step = 1; step >= -1; step -= 2) {
        int32_t best = 0;
        for (int32_t rank = step > 0 ? 0 : 2 * HALF - 1; rank >= 0 && rank < 2 * HALF;
             rank += step) {
            const int32_t start = suffixes.sorted[rank];
            best = step > 0 ? lesser(best, suffixes.shared[start]) : best;
            if (start < HALF) {
                best = best > HALF - start ? best : HALF - start;
            } else if (best > longest[start]) {
                longest[start] = best;
            }
            best = step < 0 ? lesser(best, suffixes.shared[start]) : best;
        }
    }
    return longest;
}

/* For each start, the longest match that starts earlier. A stack holds rising starts. */
static int32_t *longest_earlier(struct suffixes suffixes)
{
    int32_t *longest = bench_alloc(2 * HALF, sizeof *longest);
    int32_t *stack = bench_alloc(2 * HALF, sizeof *stack);
    size_t depth = 0;
    for (size_t rank = 0; rank < 2 * HALF; rank++) {
        const int32_t start = suffixes.sorted[rank];
        int32_t shared = suffixes.shared[start];
        for (; depth != 0 && stack[depth - 1] > start; depth--) {
            int32_t *later = &longest[stack[depth - 1]];
            const int32_t with_below = *later;
            *later = with_below > shared ? with_below : shared;
            shared = lesser(shared, with_below);
        }
        longest[start] = depth != 0 ? shared : 0;
        stack[depth++] = start;
    }
    free(stack);
    return longest;
}

/* The best cover: at each symbol that is still bare, it takes the match that reaches furthest. */
static struct listing fewest(const int32_t *longest, size_t len, size_t length)
{
    struct listing listing = {0};
    struct outcome spans = {0};
    size_t reach = 0;
    size_t span_start = 0;
    for (size_t at = 0, covered_to = 0; at <= len; at++) {
        if (at < len && (size_t)longest[at] >= length && at + (size_t)longest[at] > reach) {
            reach = at + (size_t)longest[at];
        }
        if (at >= covered_to && reach > at) {
            listing.copies++;
            covered_to = reach;
        } else if (at >= covered_to) {
            if (at > span_start) {
                tally(&spans, (rk_span){0, span_start, at - span_start});
            }
            span_start = at + 1;
        }
    }
    listing.checksum = spans.checksum;
    return listing;
}

static void report_count(struct listing ours, struct listing best, const char *name,
                         const char *kind, size_t length)
{
    bench_require(ours.checksum == best.checksum && ours.copies >= best.copies,
                  "%s: librk and the suffix array disagree", name);
    bench_report((struct bench_row){"copies", (double)ours.copies, "fewest", (double)best.copies,
                                    true, 1 / 1.2},
                 "%s, %s, length %zu", name, kind, length);
}

/* The two halves are the starts of the corpus's halves, which for the binaries are two programs. */
static void measure_fewest(struct corpus *corpus)
{
    uint8_t *bytes = corpus->text.bytes;
    bench_require(corpus->text.len >= 2 * HALF, "%s is cut short", corpus->name.text);
    memmove(bytes + HALF, bytes + corpus->text.len / 2, HALF);
    corpus->suffixes = suffixes_sort(bytes, 2 * HALF);
    const struct column first = ONE_TEXT(bytes, HALF);
    const struct column second = ONE_TEXT(bytes + HALF, HALF);
    const struct column both = ONE_TEXT(bytes, 2 * HALF);
    int32_t *in_first = longest_in_first_half(corpus->suffixes);
    int32_t *earlier = longest_earlier(corpus->suffixes);
    for (size_t length = SHORTER_WINDOW; length <= LONGER_WINDOW; length *= 2) {
        rk_sources *half = sources_of(first, length);
        report_count(list_copies(half, second, NULL, NULL), fewest(in_first + HALF, HALF, length),
                     corpus->name.text, "half against half", length);
        rk_sources_free(half);
        rk_sources *all = sources_of(both, length);
        report_count(list_copies_within(all), fewest(earlier, 2 * HALF, length), corpus->name.text,
                     "within", length);
        rk_sources_free(all);
    }
    free(earlier);
    free(in_first);
}

void run_fewest(void)
{
    for_each_corpus(measure_fewest);
}

#else

void run_fewest(void)
{
    bench_report((struct bench_row){.unit = "copies", .peer = "fewest"}, "no libdivsufsort");
}

#endif

struct whole_files {
    const uint64_t *offsets;
    size_t count;
};

static void count_whole(void *context, const rk_copy *copy)
{
    struct whole_files *files = context;
    files->count += copy->length == files->offsets[copy->text + 1] - files->offsets[copy->text];
}

void run_files(void)
{
    struct corpus linux_source;
    if (!corpus_load(&linux_source, "linux", "linux", NULL)) {
        return;
    }
    const struct column files = unpack_files(linux_source.text);
    for (size_t length = SHORTER_WINDOW; length <= LONGER_WINDOW; length *= 2) {
        rk_sources *sources = sources_of(files, length);
        struct whole_files whole = {files.offsets, 0};
        (void)list_copies(sources, files, count_whole, &whole);
        rk_sources_free(sources);
        bench_report((struct bench_row){"files", (double)whole.count, "all", (double)files.count,
                                        false, 0.99},
                     "unchanged files of linux that are one copy, length %zu", length);
    }
    free(files.offsets);
    corpus_destroy(&linux_source);
}
