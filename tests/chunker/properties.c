/* Seeded streams against the definitions, and the promises that the header makes of them. */
#include "chunker/streams.h"

enum { MAX_LEN = 12000, BOTH_RULES = 2 };

/* Any kind of text. For half of those cut at maxima, with hashes that rise to the horizon. */
static void random_stream(uint8_t *bytes, size_t len, struct rule rule, uint64_t *seed)
{
    const size_t kind = random_below(seed, 2) ? TEXT_BYTES : random_below(seed, TEXT_KINDS);
    text_fill(bytes, len, (enum text_kind)kind, seed);
    if (random_below(seed, 4) == 0) {
        const size_t first = random_below(seed, len + 1);
        memset(bytes + first, 0, random_below(seed, len - first + 1));
    }
    if (rule.average == 0 && random_below(seed, 2)) {
        const size_t gaps[] = {4, 30, rule.min - 1, rule.min, rule.min + 1};
        const size_t gap = gaps[random_below(seed, COUNT_OF(gaps))];
        plant_rising(bytes, len, rule, gap, (size_t)8 << random_below(seed, 10), seed);
    }
}

START_TEST(ends_are_those_of_the_definition)
{
    static uint8_t bytes[MAX_LEN];
    uint64_t seed = 1;
    for (size_t round = 0; round < 600; round++) {
        const struct rule rule = random_rule(_i, &seed);
        const size_t len = random_below(&seed, round % 4 == 0 ? 3 * rule.min : MAX_LEN);
        random_stream(bytes, len, rule, &seed);
        verify_stream(bytes, len, rule, &seed);
    }
}
END_TEST

START_TEST(the_feed_may_be_cut_anywhere)
{
    enum { LEN = 1300 };
    static uint8_t bytes[LEN];
    uint64_t seed = 2;
    for (size_t round = 0; round < 8; round++) {
        const struct rule rule = random_rule(_i, &seed);
        random_stream(bytes, LEN, rule, &seed);
        const struct ends expected = reference_ends(bytes, LEN, rule);
        rk_chunker *chunker = chunker_for(rule);
        for (size_t cut = 0; cut <= LEN; cut++) {
            require_ends(chunker, rule, bytes, LEN, expected,
                         (struct feeding){.first = cut, .later = LEN, .capacity = 1});
        }
        /* A byte at a time holds the promise on delay to the byte. */
        require_ends(chunker, rule, bytes, LEN, expected,
                     (struct feeding){.first = 1, .later = 1, .capacity = 1});
        rk_chunker_free(chunker);
        free(expected.at);
    }
}
END_TEST

/* The last cuts depend on where the stream ends, also when that is near the horizon. */
START_TEST(the_stream_may_end_anywhere)
{
    enum { LEN = 1100 };
    static uint8_t bytes[LEN];
    uint64_t seed = 3;
    for (size_t round = 0; round < 6; round++) {
        struct rule rule = random_rule(_i, &seed);
        rule.min = 64 + round;
        text_fill(bytes, LEN, TEXT_BYTES, &seed);
        if (round > 0) {
            plant_rising(bytes, LEN, rule, 13 * round, 1000, &seed);
        }
        rk_chunker *chunker = chunker_for(rule);
        for (size_t len = 0; len <= LEN; len++) {
            const struct ends expected = reference_ends(bytes, len, rule);
            require_ends(
                chunker, rule, bytes, len, expected,
                (struct feeding){.first = len, .capacity = 2, .finish_early = len % 3 == 0});
            free(expected.at);
        }
        rk_chunker_free(chunker);
    }
}
END_TEST

/* What the library gives for the whole stream. The caller frees the list. */
static struct ends library_ends(const uint8_t *bytes, size_t len, struct rule rule)
{
    struct ends ends = ends_for(len);
    rk_chunker *chunker = chunker_for(rule);
    REQUIRE(rk_chunker_feed(chunker, bytes, len) == RK_STATUS_OK &&
                rk_chunker_finish(chunker) == RK_STATUS_OK,
            "the stream was refused");
    ends.count = (size_t)rk_chunker_next(chunker, ends.at, len / LEAST_CHUNK + 1);
    rk_chunker_free(chunker);
    return ends;
}

static void require_size(struct rule rule, uint64_t size, bool first, bool last)
{
    const bool maxima = rule.average == 0;
    const size_t least = maxima ? rule.min : rule.min / 2 * 2;
    const bool may_be_short = last && (first || !maxima);
    REQUIRE(size >= (may_be_short ? 1 : least) && size <= (maxima ? 2 * rule.min - 1 : rule.max),
            "a chunk of %" PRIu64 " bytes for a minimum of %zu", size, rule.min);
}

START_TEST(sizes_are_in_range_and_any_end_is_a_fresh_start)
{
    static uint8_t bytes[MAX_LEN];
    uint64_t seed = 4;
    for (size_t round = 0; round < 100; round++) {
        const struct rule rule = random_rule(_i, &seed);
        const size_t len = 1 + random_below(&seed, MAX_LEN);
        random_stream(bytes, len, rule, &seed);
        const struct ends ends = library_ends(bytes, len, rule);
        ck_assert_uint_eq(ends.at[ends.count - 1], len);
        for (size_t i = 0, start = 0; i < ends.count; start = (size_t)ends.at[i++]) {
            require_size(rule, ends.at[i] - start, i == 0, i + 1 == ends.count);
            const struct ends later = library_ends(bytes + start, len - start, rule);
            REQUIRE(later.count == ends.count - i, "a fresh start changed the number of ends");
            for (size_t k = 0; k < later.count; k++) {
                REQUIRE(start + later.at[k] == ends.at[i + k], "a fresh start moved an end");
            }
            free(later.at);
        }
        free(ends.at);
    }
}
END_TEST

START_TEST(the_mean_size_is_as_stated)
{
    enum { LEN = 4000000, MIN = 500 };
    static uint8_t bytes[LEN];
    uint64_t seed = 5;
    text_fill(bytes, LEN, TEXT_BYTES, &seed);
    const struct ends ends = library_ends(bytes, LEN, (struct rule){.min = MIN});
    ck_assert_double_eq_tol((double)LEN / (double)ends.count / (double)MIN, 1.34, 0.02);
    free(ends.at);
}
END_TEST

/* Each average has masks of its own, and long searches have many words of records. */
START_TEST(large_sizes)
{
    enum { LEN = 1 << 21 };
    static uint8_t bytes[LEN];
    uint64_t seed = 6;
    text_fill(bytes, LEN, TEXT_BYTES, &seed);
    for (size_t average = 256; average <= LEN / 8; average *= 2) {
        const size_t len = 40 * average < LEN ? 40 * average : LEN;
        const uint32_t level = (uint32_t)random_below(&seed, 4);
        verify_stream(bytes, len, (struct rule){average / 4, average, 4 * average, level, 0},
                      &seed);
    }
    verify_stream(bytes, LEN / 4, (struct rule){.min = 30001}, &seed);
    const struct rule rule = {.min = 4099, .seed = 7};
    plant_rising(bytes, LEN / 16, rule, 30, 100000, &seed);
    verify_stream(bytes, LEN / 16, rule, &seed);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ends_are_those_of_the_definition, 0, BOTH_RULES);
    tcase_add_loop_test(tests, the_feed_may_be_cut_anywhere, 0, BOTH_RULES);
    tcase_add_loop_test(tests, the_stream_may_end_anywhere, 0, BOTH_RULES);
    tcase_add_loop_test(tests, sizes_are_in_range_and_any_end_is_a_fresh_start, 0, BOTH_RULES);
    tcase_add_test(tests, the_mean_size_is_as_stated);
    tcase_add_test(tests, large_sizes);
}
