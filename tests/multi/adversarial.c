/* The answers for inputs that are made to be slow. The benchmark has their times. */
#include "support/searching.h"

static uint64_t count_in(const struct pattern_set *set, const uint8_t *text, size_t len)
{
    uint64_t seed = 1;
    uint64_t count = UINT64_MAX;
    rk_multi *multi = multi_build(set, 0, &seed);
    ck_assert_int_eq(rk_multi_count(multi, text, len, &count), RK_STATUS_OK);
    rk_multi_free(multi);
    return count;
}

/* Seven patterns a...ab of up to half the text's length, and the same for a period. */
START_TEST(near_misses_of_a_run)
{
    enum { LONGEST = 140000, LEN = 2 * LONGEST };
    static uint8_t text[LEN];
    const size_t period = _i == 0 ? 1 : 5;
    for (size_t at = 0; at < LEN; at++) {
        text[at] = (uint8_t)('c' + at % period);
    }
    struct pattern_set set = {0};
    for (size_t len = LONGEST / 7; len <= LONGEST; len += LONGEST / 7) {
        pattern_set_add(&set, text, len)[len - 1] = 'b';
    }
    ck_assert_uint_eq(count_in(&set, text, LEN), 0);
    text[LEN - 1] = 'b';
    ck_assert_uint_eq(count_in(&set, text, LEN), 7);
    pattern_set_free(&set);
}
END_TEST

/* Every way for the carries of an addition of `addend` to go, from `bit` to the end of its half. */
static void add_differences(struct pattern_set *set, uint64_t addend, uint32_t bit, uint64_t carry,
                            uint64_t difference)
{
    difference |= ((addend >> bit & 1) ^ carry) << bit;
    if (bit % 32 == 31) {
        const uint64_t first = (uint64_t)(bit / 32) << 63;
        const uint64_t words[2] = {first, difference ^ first};
        (void)pattern_set_add(set, words, sizeof words);
        return;
    }
    add_differences(set, addend, bit + 1, carry, difference);
    if ((addend >> bit & 1) != carry) {
        add_differences(set, addend, bit + 1, !carry, difference);
    }
}

/* Two of these collide under any seed, in a hash that multiplies by the golden ratio and folds. */
START_TEST(a_set_made_to_collide_is_built)
{
    struct pattern_set set = {0};
    for (uint32_t i = 0; i < 4; i++) {
        add_differences(&set, UINT64_C(0x9e3779b97f4a7c15) >> 1, i / 2 * 32, i % 2, 0);
    }
    ck_assert_uint_gt(set.count, 600000);
    const uint8_t *last = set.bytes + set.total_len - 16;
    uint64_t copies = 0;
    for (size_t at = 0; at < set.total_len; at += 16) {
        copies += memcmp(set.bytes + at, last, 16) == 0;
    }
    ck_assert_uint_eq(count_in(&set, last, 16), copies);
    pattern_set_free(&set);
}
END_TEST

/* They are taken one by one, while a start that takes a megabyte to walk stays open after them. */
START_TEST(a_flush_gives_many_matches_before_a_long_open_start)
{
    enum { SHORT = 32, LONG = 1 << 20, MATCHES = 4000, RUN = SHORT * MATCHES };
    static uint8_t text[RUN + LONG];
    uint64_t seed = 2;
    memset(text, 'x', RUN);
    text_fill(text + RUN, LONG, TEXT_DNA, &seed);
    struct pattern_set set = {0};
    (void)pattern_set_add(&set, text, SHORT);
    (void)pattern_set_add(&set, text + RUN, LONG);
    rk_multi *multi = multi_build(&set, RK_LEFTMOST_LONGEST, &seed);
    rk_scan *scan = NULL;
    rk_match match;
    ck_assert_int_eq(rk_multi_scan(&scan, multi), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_feed(scan, text, RUN + LONG - 1), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_flush(scan), RK_STATUS_OK);
    for (uint64_t start = 0; start < RUN; start += SHORT) {
        REQUIRE(rk_scan_next(scan, &match, 1) == 1 &&
                    match_equals(match, (rk_match){start, SHORT, 0}),
                "a match is missing");
    }
    ck_assert_int_eq(rk_scan_next(scan, &match, 1), 0);
    ck_assert_uint_eq(rk_scan_settled(scan), RUN);

    ck_assert_int_eq(rk_scan_feed(scan, text + RUN + LONG - 1, 1), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_flush(scan), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_next(scan, &match, 1), 1);
    ck_assert(match_equals(match, (rk_match){RUN, LONG, 1}));
    rk_scan_free(scan);
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

/* Each row is costly to walk, and has an occurrence that reaches into the next before any other. */
START_TEST(costly_rows_with_occurrences_across_their_edges)
{
    enum { ROWS = 200, ROW = 500, LONGEST = 400 };
    static uint8_t text[ROWS * ROW];
    uint64_t offsets[ROWS + 1] = {0};
    rk_match firsts[ROWS];
    uint64_t seed = 3;
    memset(text, 'a', sizeof text);
    struct pattern_set set = {0};
    (void)pattern_set_add(&set, "x-", 2);
    (void)pattern_set_add(&set, "x--", 3);
    for (size_t len = 2; len <= LONGEST; len++) {
        pattern_set_add(&set, text, len)[len - 1] = 'b';
    }
    for (size_t row = 0; row < ROWS; row++) {
        offsets[row + 1] = (row + 1) * ROW;
        memset(text + row * ROW, '-', 2);
        text[row * ROW + 2 + random_below(&seed, ROW - 5)] = '-';
        memset(text + (row + 1) * ROW - 3, '-', 3);
        text[(row + 1) * ROW - (row % 3 == 0 ? 2 : 1)] = 'x';
    }
    rk_multi *multi = multi_build(&set, _i == 0 ? 0 : RK_WHOLE_WORDS | RK_LEFTMOST_LONGEST, &seed);
    ck_assert_int_eq(rk_multi_find_each(multi, text, offsets, ROWS, firsts), (ROWS + 2) / 3);
    for (size_t row = 0; row < ROWS; row++) {
        REQUIRE(match_equals(firsts[row],
                             row % 3 == 0 ? (rk_match){ROW - 2, 2, 0} : (rk_match){0, 0, 0}),
                "row %zu", row);
    }
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_flush_gives_many_matches_before_a_long_open_start);
    tcase_add_loop_test(tests, costly_rows_with_occurrences_across_their_edges, 0, 2);
    tcase_add_loop_test(tests, near_misses_of_a_run, 0, 2);
    tcase_add_test(tests, a_set_made_to_collide_is_built);
}
