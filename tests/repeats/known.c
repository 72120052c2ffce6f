/* Cases with known answers, and bad input. */
#include "repeats/reference.h"

#define BOTH (RK_ALL_COPIES | RK_OTHER_TEXTS)

static const struct {
    const char *texts; /* parted by | */
    size_t length;
    uint32_t flags;
    size_t span_count;
    rk_span spans[2];
} cases[] = {
    {"banana", 3, 0, 1, {{0, 3, 3}}},
    {"banana", 3, RK_ALL_COPIES, 1, {{0, 1, 5}}},
    {"aaaaa", 2, 0, 1, {{0, 1, 4}}},
    {"aaaaa", 2, RK_ALL_COPIES, 1, {{0, 0, 5}}},
    {"aaaaa", 2, RK_OTHER_TEXTS, 0, {{0}}},
    {"aaaaa", 5, RK_ALL_COPIES, 0, {{0}}},
    {"aaaaa", SIZE_MAX, 0, 0, {{0}}},
    {"ab|cd|abcd", 3, 0, 0, {{0}}},
    {"ab|cd|abcd", 2, 0, 1, {{2, 0, 4}}},
    {"|ab||ab|ab|", 2, 0, 2, {{3, 0, 2}, {4, 0, 2}}},
    {"xyxy|yxq", 2, RK_OTHER_TEXTS, 1, {{1, 0, 2}}},
    {"xyxy|yxq", 2, BOTH, 2, {{0, 1, 2}, {1, 0, 2}}},
    {"\303\2511|\303\2501", 1, 0, 2, {{1, 0, 1}, {1, 2, 1}}},
    {"\303\2511|\303\2501", 1, RK_UTF8, 1, {{1, 2, 1}}},
    /* A continuation byte in the next text does not shorten a span. */
    {"ab|ab|\251", 2, RK_UTF8, 1, {{1, 0, 2}}},
};

static void expect(const void *symbols, const uint64_t *offsets, size_t count, size_t length,
                   uint32_t flags, struct span_list expected)
{
    rk_repeats *repeats = NULL;
    ck_assert_int_eq(rk_repeats_new(&repeats, symbols, offsets, count, length, flags),
                     RK_STATUS_OK);
    require_spans(repeats, expected, 1);
    rk_repeats_free(repeats);
}

START_TEST(small_cases)
{
    char bytes[32];
    uint64_t offsets[8] = {0};
    size_t count = 1;
    for (const char *each = cases[_i].texts; *each != '\0'; each++) {
        if (*each == '|') {
            offsets[count + 1] = offsets[count];
            count++;
        } else {
            bytes[offsets[count]++] = *each;
        }
    }
    rk_span spans[] = {cases[_i].spans[0], cases[_i].spans[1]};
    expect(bytes, offsets, count, cases[_i].length, cases[_i].flags,
           (struct span_list){spans, cases[_i].span_count});
}
END_TEST

START_TEST(bytes_out_of_step_are_no_repeat)
{
    const uint16_t narrow[] = {256, 512, 768, 1, 2, 3};
    const uint32_t wide[] = {1 << 16, 2 << 16, 3 << 16, 1, 2, 3};
    const uint64_t offsets[] = {0, 3, 6};
    expect(narrow, offsets, 2, 1, RK_SYMBOLS_16, (struct span_list){NULL, 0});
    expect(wide, offsets, 2, 1, RK_SYMBOLS_32, (struct span_list){NULL, 0});
}
END_TEST

START_TEST(many_texts_with_one_footer)
{
    enum { TEXTS = 16000, BODY = 50, FOOTER = 200, LEN = BODY + FOOTER };
    static uint8_t bytes[TEXTS * LEN];
    static uint64_t offsets[TEXTS + 1];
    uint64_t seed = 1;
    text_fill(bytes, sizeof bytes, TEXT_BYTES, &seed);
    for (size_t i = 1; i <= TEXTS; i++) {
        offsets[i] = i * LEN;
        memmove(bytes + i * LEN - FOOTER, bytes + BODY, FOOTER);
    }
    rk_repeats *repeats = NULL;
    rk_span span;
    ck_assert_int_eq(rk_repeats_new(&repeats, bytes, offsets, TEXTS, 100, 0), RK_STATUS_OK);
    for (size_t i = 1; i < TEXTS; i++) {
        /* A body's last bytes can be those of an earlier one. */
        REQUIRE(rk_repeats_next(repeats, &span, 1) == 1 && span.text == i && span.start <= BODY &&
                    span.start >= BODY - 4 && span.start + span.length == LEN,
                "text %zu has the wrong span", i);
    }
    ck_assert_int_eq(rk_repeats_next(repeats, &span, 1), 0);
    rk_repeats_free(repeats);
}
END_TEST

START_TEST(empty_corpora_need_no_pointers)
{
    const uint64_t offsets[] = {7, 7, 7};
    expect(NULL, NULL, 0, 1, BOTH, (struct span_list){NULL, 0});
    expect(NULL, offsets, 2, 1, 0, (struct span_list){NULL, 0});
    rk_repeats_free(NULL);
}
END_TEST

static void expect_refusal(rk_status status, const void *symbols, const uint64_t *offsets,
                           size_t count, size_t length, uint32_t flags)
{
    rk_repeats *repeats = (void *)&status;
    ck_assert_int_eq(rk_repeats_new(&repeats, symbols, offsets, count, length, flags), status);
    ck_assert_ptr_null(repeats);
}

START_TEST(bad_arguments_get_their_status)
{
    const uint64_t offsets[] = {0, 4, 3, 4};
    ck_assert_int_eq(rk_repeats_new(NULL, "abab", offsets, 1, 2, 0), RK_STATUS_NULL_ARGUMENT);
    expect_refusal(RK_STATUS_NULL_ARGUMENT, NULL, offsets, 1, 2, 0);
    expect_refusal(RK_STATUS_NULL_ARGUMENT, "abab", NULL, 1, 2, 0);
    expect_refusal(RK_STATUS_ZERO_LENGTH, "abab", offsets, 1, 0, 0);
    expect_refusal(RK_STATUS_ZERO_LENGTH, NULL, NULL, 0, 0, 0);
    expect_refusal(RK_STATUS_BAD_OFFSETS, "abab", offsets, 2, 2, 0);
    expect_refusal(RK_STATUS_BAD_OFFSETS, "abab", offsets, 3, 100, 0);

    const uint32_t kinds[] = {RK_UTF8, RK_SYMBOLS_16, RK_SYMBOLS_32};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        expect_refusal(RK_STATUS_BAD_FLAGS, "abab", offsets, 1, 2, kinds[i] | kinds[(i + 1) % 3]);
    }
    for (uint32_t flag = 1; flag != 0; flag <<= 1) {
        if ((flag & (BOTH | kinds[0] | kinds[1] | kinds[2])) == 0) {
            expect_refusal(RK_STATUS_BAD_FLAGS, "abab", offsets, 1, 2, flag);
        }
    }
}
END_TEST

START_TEST(sizes_past_the_limit_are_refused_unread)
{
    const uint64_t limit = UINT64_C(1) << 40;
    expect_refusal(RK_STATUS_TOO_LARGE, "", (uint64_t[]){0, limit + 1}, 1, 2, 0);
    expect_refusal(RK_STATUS_TOO_LARGE, "", (uint64_t[]){0, limit / 2 + 1}, 1, 2, RK_SYMBOLS_16);
    expect_refusal(RK_STATUS_TOO_LARGE, "", (uint64_t[]){0, UINT64_C(1) << 62}, 1, 2,
                   RK_SYMBOLS_32);
    expect_refusal(RK_STATUS_TOO_LARGE, "", (uint64_t[]){UINT64_MAX - 9, UINT64_MAX}, 1, 2, 0);
    expect_refusal(RK_STATUS_TOO_LARGE, "", (uint64_t[]){0}, SIZE_MAX, 2, 0);
}
END_TEST

START_TEST(a_refused_next_loses_no_span)
{
    rk_repeats *repeats = NULL;
    rk_span span = {0, 2, 2};
    ck_assert_int_eq(rk_repeats_new(&repeats, "abab", (uint64_t[]){0, 4}, 1, 2, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_repeats_next(NULL, &span, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_repeats_next(repeats, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_repeats_next(repeats, &span, 0), RK_STATUS_ZERO_LENGTH);
    require_spans(repeats, (struct span_list){&span, 1}, 5);
    rk_repeats_free(repeats);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, small_cases, 0, COUNT_OF(cases));
    tcase_add_test(tests, bytes_out_of_step_are_no_repeat);
    tcase_add_test(tests, many_texts_with_one_footer);
    tcase_add_test(tests, empty_corpora_need_no_pointers);
    tcase_add_test(tests, bad_arguments_get_their_status);
    tcase_add_test(tests, sizes_past_the_limit_are_refused_unread);
    tcase_add_test(tests, a_refused_next_loses_no_span);
}
