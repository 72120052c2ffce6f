/* What the hasher refuses, and that a refusal changes nothing. */
#include "support/support.h"

static rk_hasher *hasher;

static void make_hasher(void)
{
    ck_assert_int_eq(rk_hasher_new(&hasher, 10, 1000003), RK_STATUS_OK);
}

static void free_hasher(void)
{
    rk_hasher_free(hasher);
}

static const struct {
    uint64_t base, modulus;
    rk_status status;
} REFUSED[] = {
    {256, UINT64_C(1) << 32, RK_STATUS_BAD_BASE},
    {256, 0, RK_STATUS_BAD_BASE},
    {10, 100, RK_STATUS_BAD_BASE},
    {0, 983, RK_STATUS_BAD_BASE},
    {0, 0, RK_STATUS_BAD_BASE},
    {2949, 983, RK_STATUS_BAD_BASE},
    {RK_DEFAULT_MODULUS, RK_DEFAULT_MODULUS, RK_STATUS_BAD_BASE},
    {641, UINT64_MAX, RK_STATUS_BAD_BASE},
    {3, 1, RK_STATUS_BAD_MODULUS},
    {0, 1, RK_STATUS_BAD_MODULUS},
};

START_TEST(bad_parameters_are_refused)
{
    rk_hasher *out = hasher;
    ck_assert_int_eq(rk_hasher_new(&out, REFUSED[_i].base, REFUSED[_i].modulus),
                     REFUSED[_i].status);
    ck_assert_ptr_null(out);
}
END_TEST

START_TEST(a_null_hasher_is_refused)
{
    const uint32_t symbol = 1;
    uint64_t hash;
    rk_hasher *out = hasher;
    const ptrdiff_t statuses[] = {
        rk_hasher_new(NULL, 3, 11),
        rk_hasher_new_random(NULL),
        rk_hasher_copy(NULL, hasher),
        rk_hasher_copy(&out, NULL),
        rk_hasher_append(NULL, 1),
        rk_hasher_append_u32(NULL, 1),
        rk_hasher_prepend(NULL, 1),
        rk_hasher_prepend_u32(NULL, 1),
        rk_hasher_skip(NULL, 1),
        rk_hasher_skip_u32(NULL, 1),
        rk_hasher_pop(NULL, 1),
        rk_hasher_pop_u32(NULL, 1),
        rk_hasher_slide(NULL, 1, 2),
        rk_hasher_slide_u32(NULL, 1, 2),
        rk_hasher_slide_back(NULL, 1, 2),
        rk_hasher_slide_back_u32(NULL, 1, 2),
        rk_hasher_set(NULL, "a", 1),
        rk_hasher_set_u32(NULL, &symbol, 1),
        rk_hasher_extend(NULL, "a", 1),
        rk_hasher_extend_u32(NULL, &symbol, 1),
        rk_hasher_windows(NULL, "a", 1, 1, &hash, 1),
        rk_hasher_windows_u32(NULL, &symbol, 1, 1, &hash, 1),
    };
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        ck_assert_msg(statuses[i] == RK_STATUS_NULL_ARGUMENT, "call %zu", i);
    }
    ck_assert_ptr_null(out);
    rk_hasher_free(NULL);
}
END_TEST

START_TEST(null_data_is_refused_unless_empty)
{
    rk_hasher_set(hasher, "\1\2", 2);
    ck_assert_int_eq(rk_hasher_set(hasher, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_hasher_set_u32(hasher, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_hasher_extend(hasher, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_hasher_extend_u32(hasher, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_hasher_extend(hasher, NULL, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_hasher_extend_u32(hasher, NULL, 0), RK_STATUS_OK);
    ck_assert_uint_eq(rk_hasher_hash(hasher, NULL, 0), 0);
    ck_assert_uint_eq(rk_hasher_hash_u32(hasher, NULL, 0), 0);
    ck_assert_uint_eq(rk_hasher_value(hasher), 12);
    ck_assert_uint_eq(rk_hasher_length(hasher), 2);
    ck_assert_int_eq(rk_hasher_set_u32(hasher, NULL, 0), RK_STATUS_OK);
    ck_assert_uint_eq(rk_hasher_length(hasher), 0);
}
END_TEST

START_TEST(nothing_leaves_an_empty_window)
{
    const rk_status statuses[] = {
        rk_hasher_skip(hasher, 1),          rk_hasher_skip_u32(hasher, 1),
        rk_hasher_pop(hasher, 1),           rk_hasher_pop_u32(hasher, 1),
        rk_hasher_slide(hasher, 1, 2),      rk_hasher_slide_u32(hasher, 1, 2),
        rk_hasher_slide_back(hasher, 1, 2), rk_hasher_slide_back_u32(hasher, 1, 2),
    };
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        ck_assert_msg(statuses[i] == RK_STATUS_EMPTY_WINDOW, "call %zu", i);
    }
    rk_hasher_prepend(hasher, 7);
    ck_assert_uint_eq(rk_hasher_value(hasher), 7);
    ck_assert_uint_eq(rk_hasher_length(hasher), 1);
}
END_TEST

START_TEST(an_emptied_window_is_zero_even_after_a_wrong_symbol)
{
    rk_hasher_append(hasher, 5);
    rk_hasher_skip(hasher, 6);
    ck_assert_uint_eq(rk_hasher_value(hasher), 0);
    rk_hasher_append(hasher, 5);
    rk_hasher_pop(hasher, 6);
    ck_assert_uint_eq(rk_hasher_value(hasher), 0);
}
END_TEST

START_TEST(windows_checks_its_sizes)
{
    uint64_t hash = 77;
    ck_assert_int_eq(rk_hasher_windows(hasher, NULL, 2, 1, &hash, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_hasher_windows(hasher, "ab", 2, 1, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_hasher_windows(hasher, "ab", 2, 0, &hash, 1), RK_STATUS_ZERO_LENGTH);
    ck_assert_int_eq(rk_hasher_windows(hasher, NULL, 0, 0, &hash, 1), RK_STATUS_ZERO_LENGTH);
    ck_assert_int_eq(rk_hasher_windows(hasher, "ab", 2, 2, &hash, 0), RK_STATUS_ZERO_LENGTH);
    ck_assert_int_eq(rk_hasher_windows(hasher, "ab", 2, 3, NULL, 0), 0);
    ck_assert_int_eq(rk_hasher_windows(hasher, "ab", 2, SIZE_MAX, &hash, 1), 0);
    ck_assert_int_eq(rk_hasher_windows_u32(hasher, NULL, 0, 1, NULL, 0), 0);
    ck_assert_uint_eq(hash, 77);
    ck_assert_int_eq(rk_hasher_windows(hasher, "\1\2", 2, 2, &hash, SIZE_MAX), 1);
    ck_assert_uint_eq(hash, 12);
}
END_TEST

START_TEST(a_copy_goes_its_own_way)
{
    rk_hasher *copy = NULL;
    rk_hasher_set(hasher, "\1\2", 2);
    ck_assert_int_eq(rk_hasher_copy(&copy, hasher), RK_STATUS_OK);
    rk_hasher_append(hasher, 3);
    rk_hasher_slide(copy, 1, 9);
    ck_assert_uint_eq(rk_hasher_value(hasher), 123);
    ck_assert_uint_eq(rk_hasher_value(copy), 29);
    rk_hasher_free(copy);
}
END_TEST

START_TEST(random_hashers_differ)
{
    rk_hasher *first = NULL;
    rk_hasher *second = NULL;
    ck_assert_int_eq(rk_hasher_new_random(&first), RK_STATUS_OK);
    ck_assert_int_eq(rk_hasher_new_random(&second), RK_STATUS_OK);
    ck_assert_uint_eq(rk_hasher_modulus(first), RK_DEFAULT_MODULUS);
    ck_assert_uint_ne(rk_hasher_base(first), rk_hasher_base(second));
    ck_assert_uint_eq(rk_hasher_hash(first, "\1\0", 2), rk_hasher_base(first));
    rk_hasher_free(first);
    rk_hasher_free(second);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_hasher, free_hasher);
    tcase_add_loop_test(tests, bad_parameters_are_refused, 0, COUNT_OF(REFUSED));
    tcase_add_test(tests, a_null_hasher_is_refused);
    tcase_add_test(tests, null_data_is_refused_unless_empty);
    tcase_add_test(tests, nothing_leaves_an_empty_window);
    tcase_add_test(tests, an_emptied_window_is_zero_even_after_a_wrong_symbol);
    tcase_add_test(tests, windows_checks_its_sizes);
    tcase_add_test(tests, a_copy_goes_its_own_way);
    tcase_add_test(tests, random_hashers_differ);
}
