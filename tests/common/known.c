/* Cases whose answers are known without computing them. */
#include "common/reference.h"

#include <sys/mman.h>

static const rk_common_match NOT_FOUND = {0, 0, 0};

static void expect_longest(const char *a, const char *b, uint32_t flags, rk_common_match expected)
{
    rk_common_match found = {1, 1, 1};
    const rk_status status = rk_common_longest(a, strlen(a), b, strlen(b), flags, &found);
    require_answer("longest", status, found, expected);
}

static void expect_find(const char *a, const char *b, size_t length, rk_common_match expected)
{
    rk_common_match found = {1, 1, 1};
    const rk_status status = rk_common_find(a, strlen(a), b, strlen(b), length, 0, &found);
    require_answer("find", status, found, expected);
}

/* In the cursor's order. */
static struct match_list all_matches(const void *a, size_t a_len, const void *b, size_t b_len,
                                     size_t min_length)
{
    rk_common *index = NULL;
    rk_common_cursor *cursor = NULL;
    ck_assert_int_eq(rk_common_new(&index, b, b_len, min_length, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_common_cursor_new(&cursor, index, a, a_len), RK_STATUS_OK);
    struct match_list list = {NULL, 0, 0};
    for (rk_common_match match; rk_common_cursor_next(cursor, &match, 1) == 1;) {
        list_append(&list, match);
    }
    rk_common_cursor_free(cursor);
    rk_common_free(index);
    return list;
}

static void expect_list(struct match_list list, const rk_common_match *expected, size_t count)
{
    ck_assert_uint_eq(list.count, count);
    for (size_t i = 0; i < count; i++) {
        require_answer("the cursor", RK_STATUS_OK, list.matches[i], expected[i]);
    }
    free(list.matches);
}

START_TEST(longest_takes_the_first_of_a_tie)
{
    expect_longest("xyab", "abxy", 0, (rk_common_match){0, 2, 2});
    expect_longest("ab", "xabyab", 0, (rk_common_match){0, 1, 2});
    expect_longest("abc", "def", 0, NOT_FOUND);
    expect_longest("", "def", 0, NOT_FOUND);
    expect_longest("abc", "", 0, NOT_FOUND);
}
END_TEST

START_TEST(only_ascii_letters_fold)
{
    expect_longest("low TIDE", "Tide", 0, (rk_common_match){4, 0, 1});
    expect_longest("low TIDE", "Tide", RK_IGNORE_CASE, (rk_common_match){4, 0, 4});
    expect_longest("[@\xc1", "{`\xe1", RK_IGNORE_CASE, NOT_FOUND);
}
END_TEST

START_TEST(find_gives_exactly_the_length)
{
    expect_find("zabcabc", "abcab", 3, (rk_common_match){1, 0, 3});
    expect_find("zabcabc", "abcab", 5, (rk_common_match){1, 0, 5});
    expect_find("zabcabc", "abcab", 6, NOT_FOUND);
    expect_find("abc", "abc", SIZE_MAX, NOT_FOUND);
}
END_TEST

START_TEST(a_run_matches_along_its_edges)
{
    static const rk_common_match expected[] = {{0, 0, 3}, {0, 1, 2}, {1, 0, 3}, {2, 0, 2}};
    expect_list(all_matches("aaaa", 4, "aaa", 3, 2), expected, COUNT_OF(expected));
    expect_list(all_matches("aaaa", 4, "aaa", 3, 4), NULL, 0);
    expect_list(all_matches("aaaa", 4, "aaa", 3, SIZE_MAX), NULL, 0);
}
END_TEST

/* Comparing each of these matches would read 2 * 10^11 bytes. */
START_TEST(a_long_repeat_matches_itself_at_every_period)
{
    enum { LEN = 450000, MIN_LENGTH = 200 };
    static const size_t periods[] = {1, 7, 90};
    const size_t period = periods[_i];
    uint8_t *text = malloc(LEN);
    ck_assert_ptr_nonnull(text);
    for (size_t i = 0; i < LEN; i++) {
        text[i] = (uint8_t)(i % period);
    }
    struct match_list expected = {NULL, 0, 0};
    for (size_t shift = 0; LEN - shift >= MIN_LENGTH; shift += period) {
        list_append(&expected, (rk_common_match){0, shift, LEN - shift});
    }
    for (size_t shift = period; LEN - shift >= MIN_LENGTH; shift += period) {
        list_append(&expected, (rk_common_match){shift, 0, LEN - shift});
    }
    expect_list(all_matches(text, LEN, text, LEN, MIN_LENGTH), expected.matches, expected.count);
    free(expected.matches);
    free(text);
}
END_TEST

START_TEST(a_text_matches_itself_whole)
{
    enum { LEN = 70000 };
    uint64_t seed = 1;
    struct pair pair = pair_new(LEN, LEN, 0, GUARD_AFTER);
    text_fill(pair.a, LEN, (enum text_kind)_i, &seed);
    memcpy(pair.b, pair.a, LEN);
    const uint8_t *others[] = {pair.a, pair.b};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        rk_common_match found;
        const rk_status status = rk_common_longest(pair.a, LEN, others[i], LEN, 0, &found);
        require_answer("longest", status, found, (rk_common_match){0, 0, LEN});
    }
    pair_free(&pair);
}
END_TEST

START_TEST(one_changed_byte_parts_a_match)
{
    enum { LEN = 20001, MIDDLE = LEN / 2 };
    uint64_t seed = 2;
    struct pair pair = pair_new(LEN, LEN, 0, GUARD_BEFORE);
    text_fill(pair.a, LEN, TEXT_BYTES, &seed);
    memcpy(pair.b, pair.a, LEN);
    pair.b[MIDDLE] ^= 0x20;
    static const rk_common_match expected[] = {{0, 0, MIDDLE}, {MIDDLE + 1, MIDDLE + 1, MIDDLE}};
    for (size_t min_length = 8; min_length <= MIDDLE; min_length *= 5) {
        expect_list(all_matches(pair.a, LEN, pair.b, LEN, min_length), expected, 2);
    }
    pair_free(&pair);
}
END_TEST

static int by_b_start(const void *left, const void *right)
{
    const rk_common_match *x = left;
    const rk_common_match *y = right;
    const uint64_t x_key = x->b_start << 32 | x->a_start;
    const uint64_t y_key = y->b_start << 32 | y->a_start;
    return (x_key > y_key) - (x_key < y_key);
}

START_TEST(swapping_the_texts_mirrors_the_matches)
{
    enum { A_LEN = 9000, B_LEN = 14000, MIN_LENGTH = 150 };
    uint64_t seed = 3;
    struct pair pair = pair_new(A_LEN, B_LEN, 0, GUARD_AFTER);
    text_fill(pair.a, A_LEN, (enum text_kind)_i, &seed);
    text_fill(pair.b, B_LEN, (enum text_kind)_i, &seed);
    memcpy(pair.a + 500, pair.b + 7000, 3000);
    const struct match_list list = all_matches(pair.a, A_LEN, pair.b, B_LEN, MIN_LENGTH);
    ck_assert_uint_gt(list.count, 0);
    qsort(list.matches, list.count, sizeof *list.matches, by_b_start);
    for (size_t i = 0; i < list.count; i++) {
        const rk_common_match match = list.matches[i];
        list.matches[i] = (rk_common_match){match.b_start, match.a_start, match.length};
    }
    expect_list(all_matches(pair.b, B_LEN, pair.a, A_LEN, MIN_LENGTH), list.matches, list.count);
    free(list.matches);
    pair_free(&pair);
}
END_TEST

/* All but the start of a is unreadable, so a call that went on would fault. */
START_TEST(an_early_match_spares_the_rest_of_the_text)
{
    enum { B_LEN = 1000, READABLE = 1 << 18, A_LEN = 1 << 24, LENGTHS = 3 };
    static const size_t lengths[LENGTHS] = {8, 30, 300};
    uint64_t seed = 4;
    uint8_t b[B_LEN];
    uint8_t *a = mmap(NULL, A_LEN, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    ck_assert(a != MAP_FAILED && mprotect(a, READABLE, PROT_READ | PROT_WRITE) == 0);
    text_fill(a, READABLE, TEXT_BYTES, &seed);
    memcpy(b, a + 5000, B_LEN);
    for (size_t i = 0; i < LENGTHS; i++) {
        rk_common_match found;
        const rk_status status = rk_common_find(a, A_LEN, b, B_LEN, lengths[i], 0, &found);
        require_answer("find", status, found, (rk_common_match){5000, 0, lengths[i]});

        rk_common *index = NULL;
        rk_common_cursor *cursor = NULL;
        ck_assert_int_eq(rk_common_new(&index, b, B_LEN, lengths[i], 0), RK_STATUS_OK);
        ck_assert_int_eq(rk_common_cursor_new(&cursor, index, a, A_LEN), RK_STATUS_OK);
        ck_assert_int_eq(rk_common_cursor_next(cursor, &found, 1), 1);
        require_answer("the cursor", RK_STATUS_OK, found, (rk_common_match){5000, 0, B_LEN});
        rk_common_cursor_free(cursor);
        rk_common_free(index);
    }
    ck_assert_int_eq(munmap(a, A_LEN), 0);
}
END_TEST

START_TEST(one_index_serves_many_cursors_at_once)
{
    rk_common *index = NULL;
    rk_common_cursor *first = NULL;
    rk_common_cursor *second = NULL;
    ck_assert_int_eq(rk_common_new(&index, "low tide", 8, 3, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_common_cursor_new(&first, index, "tidal flow", 10), RK_STATUS_OK);
    ck_assert_int_eq(rk_common_cursor_new(&second, index, "wide", 4), RK_STATUS_OK);
    rk_common_match found;
    ck_assert_int_eq(rk_common_cursor_next(first, &found, 1), 1);
    ck_assert(same_match(found, (rk_common_match){0, 4, 3}));
    ck_assert_int_eq(rk_common_cursor_next(second, &found, 1), 1);
    ck_assert(same_match(found, (rk_common_match){1, 5, 3}));
    ck_assert_int_eq(rk_common_cursor_next(first, &found, 1), 1);
    ck_assert(same_match(found, (rk_common_match){7, 0, 3}));
    rk_common_cursor_free(first);
    rk_common_free(index);
    rk_common_cursor_free(second);
}
END_TEST

START_TEST(the_index_is_small_for_long_matches)
{
    enum { LEN = 300000 };
    uint64_t seed = 5;
    uint8_t *text = malloc(LEN);
    ck_assert_ptr_nonnull(text);
    text_fill(text, LEN, _i == 0 ? TEXT_DNA : TEXT_RUNS, &seed);
    for (size_t length = 100; length < 10000; length += length < 130 ? 1 : length) {
        rk_common *index = NULL;
        ck_assert_int_eq(rk_common_new(&index, text, LEN, length, 0), RK_STATUS_OK);
        ck_assert_uint_le(rk_common_memory(index), 3 * LEN);
        ck_assert_uint_ge(rk_common_memory(index), LEN / 100);
        rk_common_free(index);
    }
    rk_common *index = NULL;
    ck_assert_int_eq(rk_common_new(&index, text, LEN, 8, 0), RK_STATUS_OK);
    ck_assert_uint_le(rk_common_memory(index), 22 * LEN);
    ck_assert_uint_ge(rk_common_memory(index), 8 * LEN);
    rk_common_free(index);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, longest_takes_the_first_of_a_tie);
    tcase_add_test(tests, only_ascii_letters_fold);
    tcase_add_test(tests, find_gives_exactly_the_length);
    tcase_add_test(tests, a_run_matches_along_its_edges);
    tcase_add_loop_test(tests, a_long_repeat_matches_itself_at_every_period, 0, 3);
    tcase_add_loop_test(tests, a_text_matches_itself_whole, 0, TEXT_KINDS);
    tcase_add_test(tests, one_changed_byte_parts_a_match);
    tcase_add_loop_test(tests, swapping_the_texts_mirrors_the_matches, 0, TEXT_KINDS);
    tcase_add_test(tests, an_early_match_spares_the_rest_of_the_text);
    tcase_add_test(tests, one_index_serves_many_cursors_at_once);
    tcase_add_loop_test(tests, the_index_is_small_for_long_matches, 0, 2);
}
