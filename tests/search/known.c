/* Cases with known answers, and every status. */
#include "support/searching.h"

#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

static const struct {
    const uint8_t *pattern;
    size_t pattern_len;
    const uint8_t *text;
    size_t len;
    uint32_t flags;
    const char *starts; /* a digit each */
} cases[] = {
    {BYTES("abaa"), BYTES("acbabaabcbac"), 0, "3"},
    {BYTES("0001"), BYTES("00001000101001"), 0, "15"},
    {BYTES("hardware"), BYTES("hardware haha"), 0, "0"},
    {BYTES("hardware"), BYTES(" hardware haha"), 0, "1"},
    {BYTES("hardware"), BYTES("haha hardware"), 0, "5"},
    {BYTES("hardware"), BYTES("haha software"), 0, ""},
    {BYTES("hardWARE"), BYTES("haha HARDware"), 0, ""},
    {BYTES("hardWARE"), BYTES("haha HARDware"), RK_IGNORE_CASE, "5"},
    {BYTES("AAA"), BYTES("AAAAAAAA"), 0, "012345"},
    {BYTES("AAA"), BYTES("AAAAAAAA"), RK_LEFTMOST_FIRST, "03"},
    {BYTES("AAA"), BYTES("AAAAAAAA"), RK_LEFTMOST_LONGEST, "03"},
    {BYTES("\xe9\x41"), BYTES("\x7a\xe9\x41\xe9\x41"), 0, "13"},
    {BYTES("\0\0\0\0"), BYTES("xxxxxxxxxx"), 0, ""},
    {BYTES("x\0"), BYTES("xxxxxxxxxx"), 0, ""},
    {BYTES("\0x"), BYTES("xxxxxxxxxx"), 0, ""},
    {BYTES("tide"), (const uint8_t *)"low tide", 7, 0, ""},
    {BYTES("["), BYTES("{\xe1"), RK_IGNORE_CASE, ""},
    {BYTES("\xc1"), BYTES("{\xe1"), RK_IGNORE_CASE, ""},
};

START_TEST(known_starts)
{
    rk_search *search = NULL;
    rk_scan *scan = NULL;
    rk_match matches[10];
    ck_assert_int_eq(
        rk_search_new(&search, cases[_i].pattern, cases[_i].pattern_len, cases[_i].flags),
        RK_STATUS_OK);
    ck_assert_int_eq(rk_search_scan(&scan, search), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_feed(scan, cases[_i].text, cases[_i].len), RK_STATUS_OK);
    const size_t count = strlen(cases[_i].starts);
    ck_assert_int_eq(rk_scan_next(scan, matches, COUNT_OF(matches)), (ptrdiff_t)count);
    for (size_t i = 0; i < count; i++) {
        const rk_match right = {(uint64_t)(cases[_i].starts[i] - '0'), cases[_i].pattern_len, 0};
        ck_assert(match_equals(matches[i], right));
    }
    ck_assert_uint_eq(rk_search_count(search, cases[_i].text, cases[_i].len), count);
    rk_scan_free(scan);
    rk_search_free(search);
}
END_TEST

START_TEST(known_cases_at_every_alignment)
{
    uint64_t seed = (uint64_t)_i;
    uint8_t text[300];
    for (size_t padding = 0; padding <= 130; padding++) {
        memset(text, '.', sizeof text);
        memcpy(text + padding, cases[_i].text, cases[_i].len);
        const size_t len = padding + cases[_i].len;
        search_verify(cases[_i].pattern, cases[_i].pattern_len, text, len, cases[_i].flags,
                      EVERY_CUT, &seed);
        search_verify(cases[_i].pattern, cases[_i].pattern_len, text + padding, len,
                      cases[_i].flags, RANDOM_CUTS, &seed);
    }
}
END_TEST

START_TEST(leftmost_flags_do_not_move_rfind)
{
    rk_search *search = NULL;
    ck_assert_int_eq(rk_search_new(&search, "AAA", 3, RK_LEFTMOST_FIRST), RK_STATUS_OK);
    ck_assert_uint_eq(rk_search_rfind(search, "AAAAAAAA", 8), 5);
    rk_search_free(search);
}
END_TEST

START_TEST(a_pattern_does_not_hang_over_either_end)
{
    uint64_t seed = 1;
    uint8_t pattern[300];
    uint8_t text[2000];
    text_fill(pattern, sizeof pattern, TEXT_BYTES, &seed);
    text_fill(text, sizeof text, TEXT_BYTES, &seed);
    memcpy(text, pattern, sizeof pattern);
    memcpy(text + sizeof text - sizeof pattern, pattern, sizeof pattern);
    for (size_t cut = 1; cut < sizeof pattern; cut++) {
        const size_t len = sizeof text - 2 * cut;
        ck_assert_uint_eq(rk_rfind(text + cut, len, pattern, sizeof pattern), RK_NO_MATCH);
        ck_assert_uint_eq(rk_find(text + cut, len, pattern, sizeof pattern), RK_NO_MATCH);
        search_verify(pattern, sizeof pattern, text + cut, len, 0, RANDOM_CUTS, &seed);
    }
}
END_TEST

START_TEST(only_ascii_letters_have_a_case)
{
    uint64_t seed = 1;
    const size_t pattern_len = (size_t)1 << _i;
    uint8_t pattern[128];
    uint8_t text[300];
    for (uint32_t byte = 0; byte < 256; byte++) {
        memset(pattern, (int)byte, pattern_len);
        memset(text, (int)(byte ^ 0x20), sizeof text);
        rk_search *search = NULL;
        REQUIRE(rk_search_new(&search, pattern, pattern_len, RK_IGNORE_CASE) == RK_STATUS_OK,
                "refused");
        const bool letter = (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
        REQUIRE(rk_search_find(search, text, sizeof text) == (letter ? 0 : RK_NO_MATCH), "byte %u",
                byte);
        rk_search_free(search);
        search_verify(pattern, pattern_len, text, sizeof text, RK_IGNORE_CASE, RANDOM_CUTS, &seed);
    }
}
END_TEST

START_TEST(empty_patterns_and_texts)
{
    ck_assert_uint_eq(rk_find("abc", 3, NULL, 0), 0);
    ck_assert_uint_eq(rk_rfind("abc", 3, NULL, 0), 3);
    ck_assert_uint_eq(rk_find(NULL, 0, "", 0), 0);
    ck_assert_uint_eq(rk_rfind(NULL, 0, "", 0), 0);
    ck_assert_uint_eq(rk_find(NULL, 0, "a", 1), RK_NO_MATCH);
    ck_assert_uint_eq(rk_rfind(NULL, 0, "a", 1), RK_NO_MATCH);
    rk_search *search = NULL;
    ck_assert_int_eq(rk_search_new(&search, "a", 1, 0), RK_STATUS_OK);
    ck_assert_uint_eq(rk_search_find(search, NULL, 0), RK_NO_MATCH);
    ck_assert_uint_eq(rk_search_rfind(search, NULL, 0), RK_NO_MATCH);
    ck_assert_uint_eq(rk_search_count(search, NULL, 0), 0);
    rk_search_free(search);
}
END_TEST

static void expect_refusal(const void *pattern, size_t len, uint32_t flags, rk_status status)
{
    rk_search *search = (rk_search *)(void *)&search;
    ck_assert_int_eq(rk_search_new(&search, pattern, len, flags), status);
    ck_assert_ptr_null(search);
}

START_TEST(bad_arguments_get_their_status)
{
    ck_assert_int_eq(rk_search_new(NULL, "a", 1, 0), RK_STATUS_NULL_ARGUMENT);
    expect_refusal(NULL, 1, 0, RK_STATUS_NULL_ARGUMENT);
    expect_refusal("a", 0, 0, RK_STATUS_ZERO_LENGTH);
    expect_refusal(NULL, 0, 0, RK_STATUS_ZERO_LENGTH);
    expect_refusal("a", 1, RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST, RK_STATUS_BAD_FLAGS);
    for (uint32_t flag = 8; flag != 0; flag <<= 1) {
        expect_refusal("a", 1, flag, RK_STATUS_BAD_FLAGS);
    }
    expect_refusal("a", SIZE_MAX / 8 + 1, 0, RK_STATUS_TOO_LARGE);
    expect_refusal("a", SIZE_MAX, 0, RK_STATUS_TOO_LARGE);

    rk_search *search = NULL;
    rk_scan *scan = (rk_scan *)(void *)&scan;
    ck_assert_int_eq(rk_search_scan(&scan, NULL), RK_STATUS_NULL_ARGUMENT);
    ck_assert_ptr_null(scan);
    ck_assert_int_eq(rk_search_new(&search, "a", 1, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_search_scan(NULL, search), RK_STATUS_NULL_ARGUMENT);
    rk_search_free(search);
    rk_search_free(NULL);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, known_starts, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, known_cases_at_every_alignment, 0, COUNT_OF(cases));
    tcase_add_test(tests, leftmost_flags_do_not_move_rfind);
    tcase_add_test(tests, a_pattern_does_not_hang_over_either_end);
    tcase_add_loop_test(tests, only_ascii_letters_have_a_case, 0, 8);
    tcase_add_test(tests, empty_patterns_and_texts);
    tcase_add_test(tests, bad_arguments_get_their_status);
}
