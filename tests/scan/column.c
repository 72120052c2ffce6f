/* rk_scan_column() on known cases and bad arguments. The property tests have random columns. */
#include "support/searching.h"

static rk_multi *multi;
static rk_scan *scan;

/* Each string is a list of words. A single one goes to rk_search. */
static void open_scan(const char *words, uint32_t flags)
{
    struct pattern_set set = {0};
    for (size_t len; *words != '\0'; words += len + (words[len] != '\0')) {
        len = strcspn(words, " ");
        (void)pattern_set_add(&set, words, len);
    }
    ck_assert_int_eq(rk_multi_new_packed(&multi, set.bytes, set.lengths, set.count, flags),
                     RK_STATUS_OK);
    ck_assert_int_eq(rk_multi_scan(&scan, multi), RK_STATUS_OK);
    pattern_set_free(&set);
}

static void close_scan(void)
{
    rk_scan_free(scan);
    rk_multi_free(multi);
}

static void expect(const rk_match *due, size_t count)
{
    rk_match found[8];
    ck_assert_int_eq(rk_scan_next(scan, found, COUNT_OF(found)), (ptrdiff_t)count);
    for (size_t i = 0; i < count; i++) {
        ck_assert(match_equals(found[i], due[i]));
    }
}

enum { FOLD = RK_UTF8 | RK_IGNORE_CASE };

static const struct {
    const char *patterns, *text;
    uint32_t flags;
    size_t rows;
    uint64_t offsets[4];
    size_t count;
    rk_match matches[3];
} cases[] = {
    {"a b", "a b a", 0, 1, {0, 5}, 3, {{0, 1, 0}, {2, 1, 1}, {4, 1, 0}}},
    {"ab abc cd", "abcd", RK_LEFTMOST_LONGEST, 3, {0, 2, 2, 4}, 2, {{0, 2, 0}, {2, 2, 2}}},
    {"ab cd", "abcd", RK_WHOLE_WORDS, 2, {0, 2, 4}, 2, {{0, 2, 0}, {2, 2, 1}}},
    /* An occurrence across the edge must not hide the match that it overlaps. */
    {"aa", "aaa", RK_LEFTMOST_FIRST, 2, {0, 1, 3}, 1, {{1, 2, 0}}},
    {"a b", "abab", 0, 1, {1, 3}, 2, {{1, 1, 1}, {2, 1, 0}}},
    /* The kelvin sign shrinks when it is folded. */
    {"k ok", "O\xe2\x84\xaaOK", FOLD, 3, {0, 1, 4, 6}, 3, {{1, 3, 0}, {4, 2, 1}, {5, 1, 0}}},
};

START_TEST(known_columns)
{
    open_scan(cases[_i].patterns, cases[_i].flags);
    ck_assert_int_eq(rk_scan_column(scan, cases[_i].text, cases[_i].offsets, cases[_i].rows),
                     RK_STATUS_OK);
    expect(cases[_i].matches, cases[_i].count);
    expect(NULL, 0);
    close_scan();
}
END_TEST

static const char *const kinds[] = {"ab", "ab cd"};

START_TEST(a_bad_column_leaves_the_scan_as_it_was)
{
    open_scan(kinds[_i], 0);
    ck_assert_int_eq(rk_scan_feed(scan, "xa", 2), RK_STATUS_OK);
    expect(NULL, 0);
    const uint64_t good[] = {0, 1};
    ck_assert_int_eq(rk_scan_column(NULL, "a", good, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_scan_column(scan, NULL, good, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_scan_column(scan, "a", NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_scan_column(scan, "ab", (const uint64_t[]){0, 2, 1}, 2),
                     RK_STATUS_BAD_OFFSETS);
    ck_assert_int_eq(rk_scan_column(scan, "ab", (const uint64_t[]){0, UINT64_MAX}, 1),
                     RK_STATUS_TOO_LARGE);
    ck_assert_int_eq(rk_scan_feed(scan, "b", 1), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_finish(scan), RK_STATUS_OK);
    expect(&(rk_match){1, 2, 0}, 1);
    close_scan();
}
END_TEST

START_TEST(a_column_is_finished_until_the_next_reset)
{
    const uint64_t offsets[] = {0, 2, 4};
    open_scan(kinds[_i % 2], 0);
    const size_t rows = (size_t)_i / 2;
    ck_assert_uint_lt(rows, COUNT_OF(offsets));
    ck_assert_int_eq(rk_scan_column(scan, rows ? "abab" : NULL, rows ? offsets : NULL, rows),
                     RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_feed(scan, "ab", 2), RK_STATUS_BAD_STATE);
    ck_assert_int_eq(rk_scan_flush(scan), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_finish(scan), RK_STATUS_OK);
    expect((const rk_match[]){{0, 2, 0}, {2, 2, 0}}, rows);
    ck_assert_int_eq(rk_scan_feed(scan, "ab", 2), RK_STATUS_BAD_STATE);
    ck_assert_uint_eq(rk_scan_settled(scan), offsets[rows]);
    rk_scan_reset(scan);
    ck_assert_int_eq(rk_scan_feed(scan, "xab", 3), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_finish(scan), RK_STATUS_OK);
    expect(&(rk_match){1, 2, 0}, 1);
    close_scan();
}
END_TEST

START_TEST(empty_rows_need_no_bytes)
{
    open_scan(kinds[_i], 0);
    for (size_t rows = 1; rows <= 2; rows++) {
        ck_assert_int_eq(rk_scan_column(scan, NULL, (const uint64_t[]){7, 7, 7}, rows),
                         RK_STATUS_OK);
        expect(NULL, 0);
    }
    close_scan();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, known_columns, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, a_bad_column_leaves_the_scan_as_it_was, 0, 2);
    tcase_add_loop_test(tests, a_column_is_finished_until_the_next_reset, 0, 6);
    tcase_add_loop_test(tests, empty_rows_need_no_bytes, 0, 2);
}
