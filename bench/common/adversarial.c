/* Rows on repetitive texts. */
#include "common.h"

#include <inttypes.h>

enum { TEXT_LEN = 1000000 };

static struct bench_text noise(size_t len, size_t letters, uint64_t seed)
{
    const struct bench_text text = {bench_alloc(len, 1), len};
    for (size_t i = 0; i < len; i++) {
        text.bytes[i] = (uint8_t)('a' + bench_random(&seed) % letters);
    }
    return text;
}

static struct bench_text periodic(size_t len, size_t period)
{
    const struct bench_text text = noise(len, 26, 1);
    for (size_t i = period; i < len; i++) {
        text.bytes[i] = text.bytes[i - period];
    }
    return text;
}

/* Changes a letter at random places, up to `gap` apart. */
static struct bench_text flawed(struct bench_text text, size_t gap, uint64_t seed)
{
    for (size_t i = 0; i < text.len; i += 1 + bench_random(&seed) % gap) {
        text.bytes[i] ^= 3;
    }
    return text;
}

/* Each of these makes a, or b if `side` is 1. */

static struct bench_text one_run(size_t len, uint64_t side)
{
    (void)side;
    return periodic(len, 1);
}

static struct bench_text broken_run(size_t len, uint64_t side)
{
    const struct bench_text text = periodic(len, 1);
    text.bytes[len / 2] ^= (uint8_t)side;
    return text;
}

static struct bench_text random_runs(size_t len, uint64_t side)
{
    return flawed(periodic(len, 1), 1000, side);
}

static struct bench_text growing_runs(size_t len, uint64_t side)
{
    const struct bench_text text = periodic(len, 1);
    for (size_t i = 0, run = 1; i < len; i += ++run) {
        text.bytes[side == 0 ? i : len - 1 - i] = (uint8_t)side;
    }
    return text;
}

/* Twenty runs of zeros, which make up a tenth of the text. */
static struct bench_text zero_pages(size_t len, uint64_t side)
{
    const struct bench_text text = noise(len, 256, side + 2);
    for (size_t i = 0; i < 20; i++) {
        memset(text.bytes + i * (len / 20), 0, len / 200);
    }
    return text;
}

static struct bench_text short_period(size_t len, uint64_t side)
{
    return flawed(periodic(len, 7), len / 2, side);
}

static struct bench_text flawed_period(size_t len, uint64_t side)
{
    return flawed(text_repeating("ab", len), 1000, side);
}

static struct bench_text long_period(size_t len, uint64_t side)
{
    return flawed(periodic(len, 4099), len / 4, side);
}

/* Copies of 99 bytes, each with its own ends, which never agree between the sides. */
static struct bench_text near_misses(size_t len, uint64_t side)
{
    enum { PERIOD = 103 };
    const struct bench_text text = periodic(len, PERIOD);
    uint64_t seed = side;
    for (size_t i = 0; i < len; i++) {
        if (i % PERIOD >= 99) {
            text.bytes[i] = (uint8_t)(128 + 64 * side + bench_random(&seed) % 64);
        }
    }
    return text;
}

static struct bench_text thue_morse(size_t len, uint64_t side)
{
    const struct bench_text text = text_thue_morse(len);
    for (size_t i = 0; i < len; i++) {
        text.bytes[i] ^= (uint8_t)(3 * side);
    }
    return text;
}

static struct bench_text flawed_thue_morse(size_t len, uint64_t side)
{
    return flawed(text_thue_morse(len), 1000, side);
}

static struct bench_text fibonacci(size_t len, uint64_t side)
{
    const size_t shift = len / 3 * side;
    const struct bench_text text = text_fibonacci(len + shift);
    memmove(text.bytes, text.bytes + shift, len);
    return text_prefix(text, len);
}

static struct bench_text flawed_fibonacci(size_t len, uint64_t side)
{
    return flawed(text_fibonacci(len), 1000, side);
}

static struct bench_text two_letters(size_t len, uint64_t side)
{
    return noise(len, 2, side + 2);
}

static struct bench_text identical(size_t len, uint64_t side)
{
    (void)side;
    return noise(len, 4, 2);
}

static const struct kind {
    const char *name;
    struct bench_text (*make)(size_t len, uint64_t side);
    size_t length; /* for maximal matches: one that gives a few million at most */
    bool linear;   /* whether ten times the text has at most ten times those matches */
} kinds[] = {
    {"one run", one_run, 100, true},
    {"a run with a break", broken_run, 100, true},
    {"runs of random lengths", random_runs, 950, false},
    {"growing and shrinking runs", growing_runs, 1300, false},
    {"zero pages", zero_pages, 20, true},
    {"period 7", short_period, 100, true},
    {"period 2 with flaws", flawed_period, 950, false},
    {"period 4,099", long_period, 100, true},
    {"copies that fall a byte short", near_misses, 100, true},
    {"Thue-Morse", thue_morse, 1000, false},
    {"Thue-Morse with flaws", flawed_thue_morse, 500, false},
    {"Fibonacci", fibonacci, 1000, false},
    {"Fibonacci with flaws", flawed_fibonacci, 500, false},
    {"two letters at random", two_letters, 20, false},
    {"identical texts", identical, 100, true},
};

static struct pair make_pair(const struct kind *kind, size_t len)
{
    return (struct pair){kind->make(len, 0), kind->make(len, 1), 0};
}

static void free_pair(struct pair pair)
{
    free(pair.a.bytes);
    free(pair.b.bytes);
}

static void for_each_kind(void (*run)(const struct kind *kind, struct pair pair), size_t len)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (bench_wanted(kinds[i].name)) {
            const struct pair pair = make_pair(&kinds[i], len);
            run(&kinds[i], pair);
            free_pair(pair);
        }
    }
}

/* The slowest over short lengths and those on both sides of the longest. */
static double slowest_find(struct pair pair, size_t longest, const char *work)
{
    const size_t lengths[] = {8, 20, 1000, longest / 2, longest, longest + 1};
    double slowest = 0;
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        const struct outcome found = timed(call_find, pair, lengths[i]);
        require_match(pair, found.match, lengths[i] <= longest ? lengths[i] : 0, work);
        slowest = found.seconds > slowest ? found.seconds : slowest;
    }
    return slowest;
}

static void compare_kind(const struct kind *kind, struct pair pair)
{
    const struct outcome ours = timed(call_longest, pair, 0);
    const struct outcome theirs = suffix_array_longest(pair, kind->name);
    const uint64_t longest = theirs.seconds != 0 ? theirs.match.length : ours.match.length;
    require_match(pair, ours.match, longest, kind->name);
    report_time(ours.seconds, "libdivsufsort", theirs.seconds, 1.0 / 3,
                bench_name("longest, %s", kind->name).text);
    report_time(slowest_find(pair, longest, kind->name), "libdivsufsort", theirs.seconds, 1.0 / 3,
                bench_name("slowest find, %s", kind->name).text);
}

void run_adversarial(void)
{
    for_each_kind(compare_kind, TEXT_LEN);
}

/* The time for each byte of input and each match, against the textbook loop's for a byte. */
static void list_matches(const struct kind *kind, struct pair pair)
{
    const struct outcome ours = timed(call_matches, pair, kind->length);
    const struct outcome mirrored = call_matches((struct pair){pair.b, pair.a, 0}, kind->length);
    bench_require(ours.checksum == mirrored.checksum, "%s: the mirrored matches differ",
                  kind->name);
    const double items = (double)(pair.a.len + pair.b.len + ours.count);
    bench_report((struct bench_row){"ns", ours.seconds * 1e9 / items, "textbook loop",
                                    1 / textbook_speed(), true, 0},
                 "a byte or match, %s (%s)", kind->name, bench_grouped(ours.count).text);
}

void run_adversarial_matches(void)
{
    for_each_kind(list_matches, TEXT_LEN);
}

static void watch_heap(const struct kind *kind, struct pair pair)
{
    report_peak_heap(pair, kind->length, kind->name);
    pair.a = text_prefix(pair.a, 100);
    report_peak_heap(pair, 13, bench_name("%s, a short", kind->name).text);
}

void run_adversarial_memory(void)
{
    for_each_kind(watch_heap, TEXT_LEN / 2);
}

static void grow_call(call function, const char *name, const struct kind *kind, struct pair small,
                      struct pair large)
{
    const size_t length = kind->length;
    const struct bench_name work = bench_name("%s, %s", name, kind->name);
    report_growth(work.text, ", time", timed(function, small, length).seconds,
                  timed(function, large, length).seconds, 15);
    report_growth(work.text, ", memory", (double)peak_heap(function, small, length),
                  (double)peak_heap(function, large, length), 11);
}

static void grow(const struct kind *kind, struct pair small)
{
    const struct pair large = make_pair(kind, 10 * small.a.len);
    grow_call(call_longest, "longest", kind, small, large);
    grow_call(call_find, "find", kind, small, large);
    if (kind->linear) {
        grow_call(call_matches, "matches", kind, small, large);
    }
    free_pair(large);
}

/* With their tables, both sizes are past the second-level cache and within the third. */
void run_growth(void)
{
    for_each_kind(grow, TEXT_LEN / 10);
}
