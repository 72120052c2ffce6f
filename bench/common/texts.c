/* Rows on real texts. */
#include "common.h"

#include <inttypes.h>

static bool pair_named(struct pair *pair, const char *a, const char *b, const char *work)
{
    if (!bench_wanted(work) || !text_present(a, work) || !text_present(b, work)) {
        return false;
    }
    *pair = (struct pair){text_named(a), text_named(b), 0};
    return true;
}

/* The first and the last `most` bytes of a text, or its halves if those would overlap. */
static struct pair ends_of(struct bench_text text, size_t most)
{
    const size_t len = most < text.len / 2 ? most : text.len / 2;
    return (struct pair){{text.bytes, len}, {text.bytes + text.len - len, len}, 0};
}

/* Returns the peer's time. `known` is the right answer, or 0 to leave that to the peer. */
static double compare_longest(struct pair pair, uint64_t known, double target, const char *work)
{
    const struct outcome ours = timed(call_longest, pair, 0);
    const struct outcome theirs = suffix_array_longest(pair, work);
    require_match(pair, ours.match, known != 0 ? known : ours.match.length, work);
    if (theirs.seconds != 0) {
        require_match(pair, ours.match, theirs.match.length, work);
    }
    report_time(ours.seconds, "libdivsufsort", theirs.seconds, target, work);
    return theirs.seconds;
}

void run_longest(void)
{
    static const struct {
        const char *a, *b;
        uint64_t longest;
        double target;
    } genomes[] = {{"K12", "536", 2548, 40}, {"COL", "N315", 6559, 40}, {"K12", "COL", 66, 12}};
    struct pair pair;
    for (size_t i = 0; i < COUNT_OF(genomes); i++) {
        const struct bench_name work = bench_name("longest, %s and %s", genomes[i].a, genomes[i].b);
        if (pair_named(&pair, genomes[i].a, genomes[i].b, work.text)) {
            (void)compare_longest(pair, genomes[i].longest, genomes[i].target, work.text);
        }
    }
    const char *work = "longest, the first and last 8 MB of gcide";
    if (pair_named(&pair, "gcide", "gcide", work)) {
        (void)compare_longest(ends_of(pair.a, 8000000), 239, 12, work);
    }
}

void run_matches(void)
{
    static const struct {
        size_t length;
        uint64_t count;
        double target;
    } rows[] = {{20, 58878, 20}, {50, 24181, 12}, {100, 9436, 12}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct bench_name work =
            bench_name("maximal matches, K12 and 536, L = %zu", rows[i].length);
        struct pair pair;
        if (!pair_named(&pair, "K12", "536", work.text)) {
            continue;
        }
        const char *peer = NULL;
        const struct outcome ours = timed(call_matches, pair, rows[i].length);
        const struct outcome theirs = genome_tool_matches(pair, rows[i].length, work.text, &peer);
        bench_require(ours.count == rows[i].count, "%s: %" PRIu64 " matches", work.text,
                      ours.count);
        bench_require(theirs.seconds == 0 || ours.checksum == theirs.checksum, "%s: %s disagrees",
                      work.text, peer);
        report_time(ours.seconds, peer, theirs.seconds, rows[i].target, work.text);
    }
}

/* The genome tools take no binary data, so the baseline is the suffix array that a tool would
 * start from, and the check is that the swapped texts give the mirrored matches. */
static void compare_both(struct pair pair, const char *name)
{
    enum { LENGTH = 100 };
    const double peer_seconds = compare_longest(pair, 0, 0, bench_name("longest, %s", name).text);
    const struct outcome ours = timed(call_matches, pair, LENGTH);
    const struct outcome mirrored = call_matches((struct pair){pair.b, pair.a, 0}, LENGTH);
    bench_require(ours.checksum == mirrored.checksum, "%s: the mirrored matches differ", name);
    report_time(
        ours.seconds, "libdivsufsort", peer_seconds, 0,
        bench_name("%s matches, %s, L = %d", bench_grouped(ours.count).text, name, LENGTH).text);
}

static void compare_halves(const char *name)
{
    const struct bench_name work = bench_name("halves of %s", name);
    struct pair pair;
    if (pair_named(&pair, name, name, work.text)) {
        compare_both(ends_of(pair.a, 4000000), work.text);
    }
}

void run_other_data(void)
{
    struct pair pair;
    const char *work = "cc1 and lto1";
    if (pair_named(&pair, "cc1", "lto1", work)) {
        compare_both(pair, work);
    }
    compare_halves("code");
    for (size_t i = 0; i < COUNT_OF(other_texts); i++) {
        compare_halves(other_texts[i]);
    }
    work = "longest, gcide's ends, ignoring case";
    if (pair_named(&pair, "gcide", "gcide", work)) {
        pair = ends_of(pair.a, 8000000);
        const double plain = timed(call_longest, pair, 0).seconds;
        pair.flags = RK_IGNORE_CASE;
        report_time(timed(call_longest, pair, 0).seconds, "heeding case", plain, 0, work);
    }
}

/* The greatest step in time between neighbouring lengths. Below `first`, the number of chance
 * matches is what changes, fourfold from each length to the next. */
static void sweep_lengths(call function, struct pair pair, size_t first, const char *name)
{
    enum { LAST = 130 };
    double worst[2] = {1, 1};
    size_t worst_length = first;
    double previous = 0;
    for (size_t length = first; length <= LAST; length++) {
        const double seconds = timed(function, pair, length).seconds;
        const double slow = seconds > previous ? seconds : previous;
        const double fast = seconds > previous ? previous : seconds;
        if (length > first && slow / fast >= worst[0] / worst[1]) {
            worst[0] = slow;
            worst[1] = fast;
            worst_length = length;
        }
        previous = seconds;
    }
    report_time(worst[0], bench_name("its neighbour, at L = %zu", worst_length).text, worst[1], 0,
                bench_name("%s, L = %zu to %d: worst step", name, first, LAST).text);
}

void run_lengths(void)
{
    enum { LEN = 1000000 };
    struct pair pair;
    if (pair_named(&pair, "K12", "COL", "maximal matches in DNA")) {
        pair = (struct pair){text_prefix(pair.a, LEN), text_prefix(pair.b, LEN), 0};
        sweep_lengths(call_matches, pair, 11, "matches in DNA");
    }
    if (pair_named(&pair, "compressed", "compressed", "find in compressed")) {
        sweep_lengths(call_find, ends_of(pair.a, LEN), 8, "find in compressed");
    }
}

void run_memory(void)
{
    struct pair pair;
    if (pair_named(&pair, "K12", "536", "the index of 536")) {
        size_t most = 0;
        for (size_t length = 100; length < 10000; length += length < 130 ? 1 : length) {
            rk_common *index = NULL;
            bench_require(rk_common_new(&index, pair.b.bytes, pair.b.len, length, 0) == 0,
                          "no index");
            most = rk_common_memory(index) > most ? rk_common_memory(index) : most;
            rk_common_free(index);
        }
        const double allowed = 3.0 * (double)pair.b.len + 256 * 1024;
        bench_report(
            (struct bench_row){"MB", (double)most * 1e-6, "allowed", allowed * 1e-6, true, 1},
            "the largest index of 536 from L = 100 up");
        report_peak_heap(pair, 12, "K12 and 536");
        report_peak_heap((struct pair){text_prefix(pair.a, 1000), pair.b, 0}, 4,
                         "1 kB of K12 and 536");
    }
}
