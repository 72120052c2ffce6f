/* Pairs of short strings, a call for each, against the loop that a user would write instead. */
#include "common.h"

enum { PAIRS = 256, MAX_LEN = 256 };

/*
 * Dynamic programming over two rows, with no branch on the bytes. It gives the first of the longest
 * matches or, if `length` is not 0, stops at the first match of that length.
 */
static struct outcome dynamic_programming(struct pair pair, size_t length)
{
    uint32_t rows[2][MAX_LEN + 1];
    memset(rows[0], 0, (pair.b.len + 1) * sizeof rows[0][0]);
    rows[1][0] = 0;
    struct outcome outcome = {0};
    size_t best = length != 0 ? length - 1 : 0;
    for (size_t i = 0; i < pair.a.len; i++) {
        const uint32_t *above = rows[i % 2];
        uint32_t *row = rows[1 - i % 2];
        for (size_t j = 0; j < pair.b.len; j++) {
            row[j + 1] = (above[j] + 1) * (pair.a.bytes[i] == pair.b.bytes[j]);
            if (row[j + 1] > best) {
                best = row[j + 1];
                outcome.match = (rk_common_match){i + 1 - best, j + 1 - best, best};
                if (length != 0) {
                    return outcome;
                }
            }
        }
    }
    return outcome;
}

struct job {
    call function;
    size_t length;
    struct pair pairs[PAIRS];
    rk_common_match matches[PAIRS];
};

static void run_pairs(void *context)
{
    struct job *job = context;
    for (size_t i = 0; i < PAIRS; i++) {
        job->matches[i] = job->function(job->pairs[i], job->length).match;
    }
}

static void compare_calls(struct job *job, call function, size_t length, const char *work)
{
    if (!bench_wanted(work)) {
        return;
    }
    rk_common_match ours[PAIRS];
    job->length = length;
    job->function = function;
    const double seconds = bench_time_briefly(run_pairs, job);
    memcpy(ours, job->matches, sizeof ours);
    job->function = dynamic_programming;
    const double peer_seconds = bench_time_briefly(run_pairs, job);
    bench_require(memcmp(ours, job->matches, sizeof ours) == 0, "%s: the answers differ", work);
    bench_report((struct bench_row){"ns", seconds * 1e9 / (double)PAIRS, "dynamic programming",
                                    peer_seconds * 1e9 / (double)PAIRS, true, 1},
                 "%s", work);
}

/* Both strings are cut from the text. If they are to be `alike`, b is a with a few bytes changed.
 */
static void compare_on(struct bench_text text, bool alike, const char *name)
{
    static struct job job;
    static uint8_t copies[PAIRS][MAX_LEN];
    uint64_t seed = 1;
    for (size_t len = 16; len <= MAX_LEN; len *= 4) {
        for (size_t i = 0; i < PAIRS; i++) {
            uint8_t *a = text.bytes + bench_random(&seed) % (text.len - len);
            memcpy(copies[i], alike ? a : text.bytes + bench_random(&seed) % (text.len - len), len);
            for (size_t change = 0; alike && change < 3; change++) {
                copies[i][bench_random(&seed) % len] ^= 3;
            }
            job.pairs[i] = (struct pair){{a, len}, {copies[i], len}, 0};
        }
        compare_calls(&job, call_longest, 0,
                      bench_name("longest, %zu bytes of %s", len, name).text);
        compare_calls(&job, call_find, 4, bench_name("find 4, %zu bytes of %s", len, name).text);
        compare_calls(&job, call_find, 12, bench_name("find 12, %zu bytes of %s", len, name).text);
    }
}

void run_short(void)
{
    if (text_present("english", "short strings")) {
        compare_on(text_named("english"), false, "english");
        compare_on(text_named("english"), true, "english, edited");
    }
    if (text_present("dna", "short strings")) {
        compare_on(text_named("dna"), false, "dna");
    }
    const struct bench_text fibonacci = text_fibonacci(100000);
    compare_on(fibonacci, false, "Fibonacci");
    free(fibonacci.bytes);
}
