/* The rules of scan.h, for each kind of parent. Every parent finds "abc" as pattern 0. */
#include "support/searching.h"

enum parent { SEARCH, SET_OF_ONE, SMALL_SET, LARGE_SET, PARENTS };

static rk_search *search;
static rk_multi *multi;
static rk_scan *scan;
static rk_match matches[8];

static void open_scan(int parent)
{
    if (parent == SEARCH) {
        ck_assert_int_eq(rk_search_new(&search, "abc", 3, 0), RK_STATUS_OK);
        ck_assert_int_eq(rk_search_scan(&scan, search), RK_STATUS_OK);
        return;
    }
    const size_t count = parent == SET_OF_ONE ? 1 : parent == SMALL_SET ? 3 : 5000;
    struct pattern_set set = {0};
    (void)pattern_set_add(&set, "abc", 3);
    while (set.count < count) {
        const uint8_t absent[] = {(uint8_t)set.count, 0xff, (uint8_t)(set.count >> 8)};
        (void)pattern_set_add(&set, absent, 2 + set.count % 2);
    }
    ck_assert_int_eq(rk_multi_new_packed(&multi, set.bytes, set.lengths, count, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_multi_scan(&scan, multi), RK_STATUS_OK);
    pattern_set_free(&set);
}

static void free_parent(void)
{
    rk_search_free(search);
    rk_multi_free(multi);
    search = NULL;
    multi = NULL;
}

static void close_scan(void)
{
    rk_scan_free(scan);
    free_parent();
}

static rk_status feed(const char *chunk)
{
    return rk_scan_feed(scan, chunk, strlen(chunk));
}

/* Asks for `capacity` matches, and expects one at each of the digits in `starts`. */
static void expect_batch(size_t capacity, const char *starts)
{
    ck_assert_int_eq(rk_scan_next(scan, matches, capacity), (ptrdiff_t)strlen(starts));
    for (size_t i = 0; starts[i] != '\0'; i++) {
        ck_assert(match_equals(matches[i], (rk_match){(uint64_t)(starts[i] - '0'), 3, 0}));
    }
}

START_TEST(a_new_scan_has_nothing_to_give)
{
    open_scan(_i);
    expect_batch(1, "");
    ck_assert_int_eq(rk_scan_finish(scan), RK_STATUS_OK);
    expect_batch(1, "");
    close_scan();
}
END_TEST

START_TEST(a_chunk_is_borrowed_until_a_short_batch)
{
    open_scan(_i);
    ck_assert_int_eq(feed("abcabc"), RK_STATUS_OK);
    ck_assert_int_eq(feed("abc"), RK_STATUS_BAD_STATE);
    expect_batch(1, "0");
    ck_assert_int_eq(feed("abc"), RK_STATUS_BAD_STATE);
    expect_batch(1, "3");
    ck_assert_int_eq(feed("abc"), RK_STATUS_BAD_STATE);
    ck_assert_int_eq(feed(""), RK_STATUS_BAD_STATE);
    expect_batch(1, "");
    ck_assert_int_eq(feed("abc"), RK_STATUS_OK);
    expect_batch(2, "6");
    ck_assert_int_eq(feed("abc"), RK_STATUS_OK);
    close_scan();
}
END_TEST

START_TEST(even_one_byte_with_no_match_is_borrowed)
{
    open_scan(_i);
    ck_assert_int_eq(feed("a"), RK_STATUS_OK);
    ck_assert_int_eq(feed("bc"), RK_STATUS_BAD_STATE);
    expect_batch(1, "");
    ck_assert_int_eq(feed("bc"), RK_STATUS_OK);
    expect_batch(2, "0");
    close_scan();
}
END_TEST

START_TEST(an_empty_chunk_is_not_borrowed)
{
    open_scan(_i);
    ck_assert_int_eq(rk_scan_feed(scan, NULL, 0), RK_STATUS_OK);
    ck_assert_int_eq(feed(""), RK_STATUS_OK);
    ck_assert_int_eq(feed("-ab"), RK_STATUS_OK);
    expect_batch(1, "");
    ck_assert_int_eq(rk_scan_feed(scan, NULL, 0), RK_STATUS_OK);
    ck_assert_int_eq(feed("c"), RK_STATUS_OK);
    expect_batch(2, "1");
    close_scan();
}
END_TEST

START_TEST(finish_may_follow_feed_and_be_repeated)
{
    open_scan(_i);
    ck_assert_int_eq(feed("abc-abc"), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_finish(scan), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_finish(scan), RK_STATUS_OK);
    expect_batch(1, "0");
    ck_assert_int_eq(rk_scan_finish(scan), RK_STATUS_OK);
    expect_batch(8, "4");
    ck_assert_int_eq(rk_scan_finish(scan), RK_STATUS_OK);
    expect_batch(8, "");
    close_scan();
}
END_TEST

START_TEST(nothing_is_fed_after_finish)
{
    open_scan(_i);
    ck_assert_int_eq(feed("ab"), RK_STATUS_OK);
    expect_batch(1, "");
    ck_assert_int_eq(rk_scan_finish(scan), RK_STATUS_OK);
    for (size_t round = 0; round < 2; round++) {
        ck_assert_int_eq(feed("c"), RK_STATUS_BAD_STATE);
        ck_assert_int_eq(rk_scan_feed(scan, NULL, 0), RK_STATUS_BAD_STATE);
        expect_batch(1, "");
    }
    close_scan();
}
END_TEST

START_TEST(reset_works_after_any_number_of_steps)
{
    open_scan(_i);
    for (size_t steps = 0; steps <= 6; steps++) {
        struct guarded chunk = guarded_copy("abcabcab", 8, GUARD_AFTER);
        rk_scan_reset(scan);
        ck_assert(steps < 1 || rk_scan_feed(scan, chunk.bytes, 8) == RK_STATUS_OK);
        ck_assert(steps < 2 || rk_scan_next(scan, matches, 1) == 1);
        ck_assert(steps < 3 || rk_scan_next(scan, matches, 1) == 1);
        ck_assert(steps < 4 || rk_scan_next(scan, matches, 1) == 0);
        ck_assert(steps < 5 || rk_scan_finish(scan) == RK_STATUS_OK);
        ck_assert(steps < 6 || rk_scan_next(scan, matches, 1) == 0);
        rk_scan_reset(scan);
        guarded_free(&chunk);
        expect_batch(8, "");
        ck_assert_int_eq(feed("cabc"), RK_STATUS_OK);
        expect_batch(8, "1");
    }
    close_scan();
}
END_TEST

START_TEST(errors_leave_the_scan_as_it_was)
{
    open_scan(_i);
    ck_assert_int_eq(rk_scan_feed(scan, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(feed("abcabc"), RK_STATUS_OK);
    expect_batch(1, "0");
    ck_assert_int_eq(rk_scan_next(scan, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_scan_next(scan, matches, 0), RK_STATUS_ZERO_LENGTH);
    ck_assert_int_eq(feed("abc"), RK_STATUS_BAD_STATE);
    expect_batch(8, "3");
    close_scan();
}
END_TEST

START_TEST(a_scan_may_be_freed_after_its_parent_and_its_chunk)
{
    open_scan(_i);
    struct guarded chunk = guarded_copy("abcabc", 6, GUARD_AFTER);
    ck_assert_int_eq(rk_scan_feed(scan, chunk.bytes, 6), RK_STATUS_OK);
    expect_batch(1, "0");
    free_parent();
    guarded_free(&chunk);
    rk_scan_free(scan);
}
END_TEST

START_TEST(a_flush_settles_up_to_the_first_open_start)
{
    open_scan(_i);
    ck_assert_int_eq(rk_scan_flush(scan), RK_STATUS_OK);
    expect_batch(1, "");
    ck_assert_uint_eq(rk_scan_settled(scan), 0);
    ck_assert_int_eq(feed("--a"), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_flush(scan), RK_STATUS_OK);
    ck_assert_int_eq(feed("b"), RK_STATUS_BAD_STATE);
    expect_batch(1, "");
    ck_assert_uint_eq(rk_scan_settled(scan), 2);
    ck_assert_int_eq(feed("bc-"), RK_STATUS_OK);
    ck_assert_uint_eq(rk_scan_settled(scan), 2);
    expect_batch(2, "2");
    ck_assert_int_eq(rk_scan_flush(scan), RK_STATUS_OK);
    expect_batch(1, "");
    ck_assert_uint_eq(rk_scan_settled(scan),
                      _i == LARGE_SET ? 5 : 6); /* there any byte begins one */
    ck_assert_int_eq(feed("ab"), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_finish(scan), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_flush(scan), RK_STATUS_OK);
    expect_batch(1, "");
    ck_assert_uint_eq(rk_scan_settled(scan), 8);
    rk_scan_reset(scan);
    ck_assert_uint_eq(rk_scan_settled(scan), 0);
    close_scan();
}
END_TEST

START_TEST(a_null_scan_is_refused)
{
    ck_assert_int_eq(rk_scan_feed(NULL, "a", 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_scan_finish(NULL), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_scan_next(NULL, matches, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_scan_flush(NULL), RK_STATUS_NULL_ARGUMENT);
    rk_scan_free(NULL);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_new_scan_has_nothing_to_give, 0, PARENTS);
    tcase_add_loop_test(tests, a_chunk_is_borrowed_until_a_short_batch, 0, PARENTS);
    tcase_add_loop_test(tests, even_one_byte_with_no_match_is_borrowed, 0, PARENTS);
    tcase_add_loop_test(tests, an_empty_chunk_is_not_borrowed, 0, PARENTS);
    tcase_add_loop_test(tests, finish_may_follow_feed_and_be_repeated, 0, PARENTS);
    tcase_add_loop_test(tests, nothing_is_fed_after_finish, 0, PARENTS);
    tcase_add_loop_test(tests, reset_works_after_any_number_of_steps, 0, PARENTS);
    tcase_add_loop_test(tests, errors_leave_the_scan_as_it_was, 0, PARENTS);
    tcase_add_loop_test(tests, a_scan_may_be_freed_after_its_parent_and_its_chunk, 0, PARENTS);
    tcase_add_loop_test(tests, a_flush_settles_up_to_the_first_open_start, 0, PARENTS);
    tcase_add_test(tests, a_null_scan_is_refused);
}
