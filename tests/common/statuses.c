/* Bad input gets its status, and leaves things as they were. */
#include "common/reference.h"

/* Never read: the length alone is refused. */
static const size_t TOO_LARGE = SIZE_MAX > UINT32_MAX ? (size_t)UINT32_MAX + 1 : SIZE_MAX / 2 + 1;

static const struct {
    const char *text;
    size_t len;
    uint32_t flags;
    rk_status status;
} bad_texts[] = {
    {NULL, 1, 0, RK_STATUS_NULL_ARGUMENT},
    {"abc", SIZE_MAX, 0, RK_STATUS_TOO_LARGE},
    {"abc", 3, RK_LEFTMOST_FIRST, RK_STATUS_BAD_FLAGS},
    {"abc", 3, RK_IGNORE_CASE | RK_LEFTMOST_LONGEST, RK_STATUS_BAD_FLAGS},
    {"", 0, 1U << 31, RK_STATUS_BAD_FLAGS},
};

static void expect_refusal(rk_status status, rk_status expected, rk_common_match *match)
{
    ck_assert_int_eq(status, expected);
    ck_assert(same_match(*match, (rk_common_match){0, 0, 0}));
    *match = (rk_common_match){1, 1, 1};
}

START_TEST(every_call_refuses_a_bad_text)
{
    const char *text = bad_texts[_i].text;
    const size_t len = bad_texts[_i].len;
    const uint32_t flags = bad_texts[_i].flags;
    const rk_status status = bad_texts[_i].status;
    rk_common_match match = {1, 1, 1};
    expect_refusal(rk_common_find(text, len, "a", 1, 1, flags, &match), status, &match);
    expect_refusal(rk_common_find("a", 1, text, len, 1, flags, &match), status, &match);
    expect_refusal(rk_common_longest(text, len, "a", 1, flags, &match), status, &match);
    expect_refusal(rk_common_longest("a", 1, text, len, flags, &match), status, &match);

    rk_common *good = NULL;
    ck_assert_int_eq(rk_common_new(&good, "a", 1, 1, 0), RK_STATUS_OK);
    rk_common *index = good;
    ck_assert_int_eq(rk_common_new(&index, text, len, 1, flags), status);
    ck_assert_ptr_null(index);
    if (flags == 0) {
        rk_common_cursor *cursor = (rk_common_cursor *)(void *)&match;
        ck_assert_int_eq(rk_common_cursor_new(&cursor, good, text, len), status);
        ck_assert_ptr_null(cursor);
    }
    rk_common_free(good);
}
END_TEST

START_TEST(one_byte_past_the_limit_is_refused)
{
    rk_common_match match;
    rk_common *index = NULL;
    ck_assert_int_eq(rk_common_longest("a", TOO_LARGE, "", 0, 0, &match), RK_STATUS_TOO_LARGE);
    ck_assert_int_eq(rk_common_longest("a", TOO_LARGE - 1, "", 0, 0, &match), RK_STATUS_NOT_FOUND);
    ck_assert_int_eq(rk_common_new(&index, "a", TOO_LARGE, 100, 0), RK_STATUS_TOO_LARGE);
}
END_TEST

START_TEST(a_length_of_zero_is_refused)
{
    rk_common_match match = {1, 1, 1};
    expect_refusal(rk_common_find("a", 1, "a", 1, 0, 0, &match), RK_STATUS_ZERO_LENGTH, &match);
    rk_common *index = NULL;
    ck_assert_int_eq(rk_common_new(&index, "a", 1, 0, 0), RK_STATUS_ZERO_LENGTH);
    ck_assert_ptr_null(index);
}
END_TEST

START_TEST(null_results_and_objects_are_refused)
{
    rk_common_match match;
    rk_common_cursor *cursor = NULL;
    ck_assert_int_eq(rk_common_find("a", 1, "a", 1, 1, 0, NULL), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_common_longest("a", 1, "a", 1, 0, NULL), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_common_new(NULL, "a", 1, 1, 0), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_common_cursor_new(&cursor, NULL, "a", 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_common_cursor_next(NULL, &match, 1), RK_STATUS_NULL_ARGUMENT);
    rk_common_cursor_free(NULL);
    rk_common_free(NULL);
}
END_TEST

START_TEST(a_refused_call_loses_no_match)
{
    rk_common *index = NULL;
    rk_common_cursor *cursor = NULL;
    rk_common_match match = {0, 0, 2};
    ck_assert_int_eq(rk_common_new(&index, "ab", 2, 1, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_common_cursor_new(NULL, index, "ab", 2), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_common_cursor_new(&cursor, index, "ab", 2), RK_STATUS_OK);
    ck_assert_int_eq(rk_common_cursor_next(cursor, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_common_cursor_next(cursor, &match, 0), RK_STATUS_ZERO_LENGTH);
    require_list(cursor, (struct match_list){&match, 1, 1}, 1);
    rk_common_cursor_free(cursor);
    rk_common_free(index);
}
END_TEST

START_TEST(null_is_an_empty_text)
{
    static const char text[] = "a text that is longer than the longest length tried";
    rk_common_match match;
    ck_assert_int_eq(rk_common_find(NULL, 0, NULL, 0, 1, 0, &match), RK_STATUS_NOT_FOUND);
    ck_assert_int_eq(rk_common_longest(NULL, 0, NULL, 0, 0, &match), RK_STATUS_NOT_FOUND);
    for (size_t length = 1; length <= 40; length++) {
        const bool empty_a = length % 2 == 0;
        rk_common *index = NULL;
        rk_common_cursor *cursor = NULL;
        ck_assert_int_eq(
            rk_common_new(&index, empty_a ? text : NULL, empty_a ? sizeof text : 0, length, 0),
            RK_STATUS_OK);
        ck_assert_int_eq(
            rk_common_cursor_new(&cursor, index, empty_a ? NULL : text, empty_a ? 0 : sizeof text),
            RK_STATUS_OK);
        ck_assert_int_eq(rk_common_cursor_next(cursor, &match, 1), 0);
        rk_common_cursor_free(cursor);
        rk_common_free(index);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_call_refuses_a_bad_text, 0, (int)COUNT_OF(bad_texts));
    tcase_add_test(tests, one_byte_past_the_limit_is_refused);
    tcase_add_test(tests, a_length_of_zero_is_refused);
    tcase_add_test(tests, null_results_and_objects_are_refused);
    tcase_add_test(tests, a_refused_call_loses_no_match);
    tcase_add_test(tests, null_is_an_empty_text);
}
