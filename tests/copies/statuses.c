/* Bad arguments, and the edges of the protocol. */
#include "support/support.h"

static const char TEXTS[] = "low tidehigh tide";
static const uint64_t OFFSETS[] = {0, 8, 17};

static rk_sources *two_texts(uint32_t flags)
{
    static const uint64_t in_words[] = {0, 2, 4};
    rk_sources *sources = NULL;
    ck_assert_int_eq(rk_sources_new(&sources, TEXTS, flags != 0 ? in_words : OFFSETS, 2, 4, flags),
                     RK_STATUS_OK);
    return sources;
}

/* The call must give the status, and clear the object. */
#define REFUSED(object, call, status)     \
    do {                                  \
        (object) = (void *)&(object);     \
        ck_assert_int_eq((call), status); \
        ck_assert_ptr_null(object);       \
    } while (0)

START_TEST(bad_sources)
{
    static const uint64_t falling[] = {0, 9, 8};
    static const uint64_t huge[] = {0, (UINT64_C(1) << 40) + 1};
    static const uint64_t huge_in_words[] = {0, (UINT64_C(1) << 38) + 1};
    static const uint32_t bad_flags[] = {RK_SYMBOLS_16 | RK_SYMBOLS_32,
                                         RK_UTF8,
                                         RK_OTHER_TEXTS,
                                         RK_ALL_COPIES,
                                         RK_IGNORE_CASE,
                                         UINT32_C(1) << 31};
    rk_sources *out;
    ck_assert_int_eq(rk_sources_new(NULL, TEXTS, OFFSETS, 2, 4, 0), RK_STATUS_NULL_ARGUMENT);
    REFUSED(out, rk_sources_new(&out, NULL, OFFSETS, 2, 4, 0), RK_STATUS_NULL_ARGUMENT);
    REFUSED(out, rk_sources_new(&out, TEXTS, NULL, 2, 4, 0), RK_STATUS_NULL_ARGUMENT);
    REFUSED(out, rk_sources_new(&out, TEXTS, OFFSETS, 2, 0, 0), RK_STATUS_ZERO_LENGTH);
    REFUSED(out, rk_sources_new(&out, TEXTS, falling, 2, 4, 0), RK_STATUS_BAD_OFFSETS);
    REFUSED(out, rk_sources_new(&out, TEXTS, huge, 1, 4, 0), RK_STATUS_TOO_LARGE);
    REFUSED(out, rk_sources_new(&out, TEXTS, huge_in_words, 1, 4, RK_SYMBOLS_32),
            RK_STATUS_TOO_LARGE);
    REFUSED(out, rk_sources_new(&out, TEXTS, OFFSETS, SIZE_MAX, 4, 0), RK_STATUS_TOO_LARGE);
    for (size_t i = 0; i < COUNT_OF(bad_flags); i++) {
        REFUSED(out, rk_sources_new(&out, TEXTS, OFFSETS, 2, 4, bad_flags[i]), RK_STATUS_BAD_FLAGS);
    }
}
END_TEST

START_TEST(bad_texts_to_ask_about)
{
    static const uint64_t falling[] = {1, 0};
    static const uint64_t huge_in_words[] = {0, (UINT64_C(1) << 38) + 1};
    rk_sources *sources = two_texts(RK_SYMBOLS_32);
    rk_copies *out;
    ck_assert_int_eq(rk_copies_new(NULL, sources, TEXTS, OFFSETS, 0), RK_STATUS_NULL_ARGUMENT);
    REFUSED(out, rk_copies_new(&out, NULL, TEXTS, OFFSETS, 1), RK_STATUS_NULL_ARGUMENT);
    REFUSED(out, rk_copies_new(&out, sources, NULL, OFFSETS, 1), RK_STATUS_NULL_ARGUMENT);
    REFUSED(out, rk_copies_new(&out, sources, TEXTS, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    REFUSED(out, rk_copies_new(&out, sources, TEXTS, falling, 1), RK_STATUS_BAD_OFFSETS);
    REFUSED(out, rk_copies_new(&out, sources, TEXTS, huge_in_words, 1), RK_STATUS_TOO_LARGE);
    rk_sources_free(sources);
}
END_TEST

START_TEST(bad_ranges_and_flags_within)
{
    rk_sources *sources = two_texts(0);
    rk_copies *out;
    ck_assert_int_eq(rk_copies_within(NULL, sources, 0, 2, 0), RK_STATUS_NULL_ARGUMENT);
    REFUSED(out, rk_copies_within(&out, NULL, 0, 0, 0), RK_STATUS_NULL_ARGUMENT);
    REFUSED(out, rk_copies_within(&out, sources, 0, 2, RK_ALL_COPIES), RK_STATUS_BAD_FLAGS);
    REFUSED(out, rk_copies_within(&out, sources, 0, 2, RK_SYMBOLS_16), RK_STATUS_BAD_FLAGS);
    REFUSED(out, rk_copies_within(&out, sources, 0, 3, 0), RK_STATUS_TOO_LARGE);
    REFUSED(out, rk_copies_within(&out, sources, 3, 0, 0), RK_STATUS_TOO_LARGE);
    REFUSED(out, rk_copies_within(&out, sources, 1, SIZE_MAX, 0), RK_STATUS_TOO_LARGE);
    rk_sources_free(sources);
}
END_TEST

START_TEST(a_refused_call_leaves_the_cursor_as_it_was)
{
    rk_sources *sources = two_texts(0);
    rk_copies *copies = NULL;
    ck_assert_int_eq(rk_copies_within(&copies, sources, 1, 1, 0), RK_STATUS_OK);
    /* The array needs no alignment. */
    uint8_t room[2 * sizeof(rk_copy) + 1];
    rk_copy *const found = (void *)(room + 1);
    const rk_copy expected = {1, 4, 5, 0, 3};
    ck_assert_int_eq(rk_copies_next(NULL, found, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_copies_next(copies, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_copies_next(copies, found, 0), RK_STATUS_ZERO_LENGTH);
    ck_assert_int_eq(rk_copies_next(copies, found, 2), 1);
    ck_assert_mem_eq(room + 1, &expected, sizeof expected);
    /* A cursor may outlive its index. */
    rk_sources_free(sources);
    rk_copies_free(copies);
    rk_sources_free(NULL);
    rk_copies_free(NULL);
}
END_TEST

static void require_empty(rk_status status, rk_copies *const *copies)
{
    rk_copy copy;
    ck_assert_int_eq(status, RK_STATUS_OK);
    ck_assert_int_eq(rk_copies_next(*copies, &copy, 1), 0);
    rk_copies_free(*copies);
}

START_TEST(nothing_on_either_side_has_no_copies)
{
    static const uint64_t empty[] = {5, 5};
    rk_sources *some = two_texts(0);
    rk_sources *none = NULL;
    rk_copies *copies = NULL;
    ck_assert_int_eq(rk_sources_new(&none, NULL, NULL, 0, 4, 0), RK_STATUS_OK);
    require_empty(rk_copies_new(&copies, none, TEXTS, OFFSETS, 2), &copies);
    require_empty(rk_copies_within(&copies, none, 0, 0, 0), &copies);
    require_empty(rk_copies_new(&copies, some, NULL, NULL, 0), &copies);
    require_empty(rk_copies_new(&copies, some, NULL, empty, 1), &copies);
    require_empty(rk_copies_within(&copies, some, 2, 0, RK_OTHER_TEXTS), &copies);
    rk_sources_free(none);
    rk_sources_free(some);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, bad_sources);
    tcase_add_test(tests, bad_texts_to_ask_about);
    tcase_add_test(tests, bad_ranges_and_flags_within);
    tcase_add_test(tests, a_refused_call_leaves_the_cursor_as_it_was);
    tcase_add_test(tests, nothing_on_either_side_has_no_copies);
}
