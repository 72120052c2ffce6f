/* Hashes with known values, which no platform or release may change. */
#include "support/support.h"

#define TWO_TO_32 (UINT64_C(1) << 32)

static rk_hasher *hasher_for(uint64_t base, uint64_t modulus)
{
    rk_hasher *hasher = NULL;
    ck_assert_int_eq(rk_hasher_new(&hasher, base, modulus), RK_STATUS_OK);
    return hasher;
}

static void fill_counting(uint8_t bytes[256])
{
    for (size_t i = 0; i < 256; i++) {
        bytes[i] = (uint8_t)i;
    }
}

static const struct {
    uint64_t base, modulus;
    const char *text;
    uint64_t hash;
} STRINGS[] = {
    {256, 983, "ab", 355},
    {256, 983, "abc", 543},
    {256, 983, "bc", 612},
    {256, 2038077073, "hello", 1247187},
    {256, 2038077073, "ellow", 1500326098},
    {256, 3221225533, "hello", 627854160},
    {10, 3221225533, "\1\2\3", 123},
    {RK_DEFAULT_BASE, RK_DEFAULT_MODULUS, "", 0},
    {RK_DEFAULT_BASE, RK_DEFAULT_MODULUS, "abc", 0x0140d49830f95620},
    {RK_DEFAULT_BASE, RK_DEFAULT_MODULUS, "hello", 0x15ce3e7903bf1ac8},
    {UINT64_MAX - 60, UINT64_MAX - 58, "\xff\xff\xff\xff\xff\xff\xff\xff\xff", 0xaa55},
    {4294967291, 0, "abc", 0xfffffc98000007f2},
    {31, TWO_TO_32, "Aa", 2112}, /* Java's String.hashCode */
    {31, TWO_TO_32, "BB", 2112},
    {16777619, TWO_TO_32, "abc", 0xc8f0fc72}, /* Go's string search */
};

START_TEST(every_way_to_hash_a_string_gives_its_value)
{
    const char *text = STRINGS[_i].text;
    const size_t len = strlen(text);
    rk_hasher *hasher = hasher_for(STRINGS[_i].base, STRINGS[_i].modulus);
    ck_assert_uint_eq(rk_hasher_hash(hasher, text, len), STRINGS[_i].hash);
    for (size_t i = 0; i < len; i++) {
        ck_assert_int_eq(rk_hasher_append(hasher, (uint8_t)text[i]), RK_STATUS_OK);
    }
    ck_assert_uint_eq(rk_hasher_value(hasher), STRINGS[_i].hash);
    ck_assert_int_eq(rk_hasher_set(hasher, text, len), RK_STATUS_OK);
    ck_assert_uint_eq(rk_hasher_value(hasher), STRINGS[_i].hash);
    ck_assert_uint_eq(rk_hasher_length(hasher), len);
    rk_hasher_free(hasher);
}
END_TEST

START_TEST(skip_drops_the_front)
{
    rk_hasher *hasher = hasher_for(256, 983);
    rk_hasher_set(hasher, "abc", 3);
    rk_hasher_skip(hasher, 'a');
    ck_assert_uint_eq(rk_hasher_value(hasher), 612);
    rk_hasher_free(hasher);

    hasher = hasher_for(257, INT32_MAX);
    rk_hasher_set(hasher, "abcd", 4);
    rk_hasher_skip(hasher, 'a');
    ck_assert_uint_eq(rk_hasher_value(hasher), 6498345);
    rk_hasher_free(hasher);
}
END_TEST

START_TEST(the_window_slides_both_ways)
{
    rk_hasher *hasher = hasher_for(256, 2038077073);
    rk_hasher_set(hasher, "hello", 5);
    rk_hasher_slide(hasher, 'h', 'w');
    ck_assert_uint_eq(rk_hasher_value(hasher), 1500326098);
    rk_hasher_free(hasher);

    hasher = hasher_for(10, 3221225533);
    rk_hasher_set(hasher, "\1\2\3", 3);
    rk_hasher_slide(hasher, 1, 4);
    ck_assert_uint_eq(rk_hasher_value(hasher), 234);
    rk_hasher_slide_back(hasher, 4, 1);
    ck_assert_uint_eq(rk_hasher_value(hasher), 123);
    rk_hasher_free(hasher);
}
END_TEST

START_TEST(windows_of_decimal_digits_are_numbers)
{
    const uint8_t digits[] = {4, 8, 9, 0, 2, 1, 0, 7};
    const uint64_t expected[] = {48902, 89021, 90210, 2107, 0};
    uint64_t hashes[5] = {0};
    rk_hasher *hasher = hasher_for(10, 1000003);
    ck_assert_int_eq(rk_hasher_windows(hasher, digits, sizeof digits, 5, hashes, 5), 4);
    ck_assert_mem_eq(hashes, expected, sizeof expected);
    rk_hasher_free(hasher);
}
END_TEST

START_TEST(long_and_wide_strings_under_the_defaults)
{
    const uint32_t symbols[] = {0x1f600, 0xffffffff, 7};
    uint8_t bytes[1000];
    rk_hasher *hasher = hasher_for(RK_DEFAULT_BASE, RK_DEFAULT_MODULUS);
    fill_counting(bytes);
    ck_assert_uint_eq(rk_hasher_hash(hasher, bytes, 256), 0x128bf03c890dd8ab);
    ck_assert_uint_eq(rk_hasher_hash(hasher, bytes + 1, 255),
                      0x128bf03c890dd8ab); /* less its zero */
    memset(bytes, 0xff, sizeof bytes);
    ck_assert_uint_eq(rk_hasher_hash(hasher, bytes, sizeof bytes), 0x1baf5abd2d69925d);
    ck_assert_uint_eq(rk_hasher_hash_u32(hasher, symbols, 3), 0x1c87aa49c08c28ec);
    rk_hasher_free(hasher);
}
END_TEST

START_TEST(librsync_checksums_start_from_one)
{
    uint8_t bytes[256];
    fill_counting(bytes);
    rk_hasher *hasher = hasher_for(0x08104225, TWO_TO_32);
    ck_assert_uint_eq(rk_hasher_concat(hasher, 1, rk_hasher_hash(hasher, bytes, 4), 4), 0xaf981e97);
    ck_assert_uint_eq(rk_hasher_concat(hasher, 1, rk_hasher_hash(hasher, bytes, 256), 256),
                      0xc1972381);
    rk_hasher_free(hasher);
}
END_TEST

static uint64_t hash_reversed(rk_hasher *hasher, const char *letters)
{
    rk_hasher_set(hasher, NULL, 0);
    for (; *letters != '\0'; letters++) {
        rk_hasher_prepend(hasher, (uint8_t)(*letters - 'A' + 1));
    }
    return rk_hasher_value(hasher);
}

START_TEST(lowest_power_first_is_the_reversed_string)
{
    const uint8_t acdccba_reversed[] = {1, 2, 3, 3, 4, 3, 1};
    const uint64_t expected[] = {2, 6, 2, 6};
    uint64_t hashes[4];
    rk_hasher *hasher = hasher_for(3, 11);
    ck_assert_uint_eq(hash_reversed(hasher, "ACDC"), 6);
    ck_assert_uint_eq(hash_reversed(hasher, "BBAB"), 5);
    ck_assert_uint_eq(hash_reversed(hasher, "ABCC"), 5);
    ck_assert_int_eq(rk_hasher_windows(hasher, acdccba_reversed, 7, 4, hashes, 4), 4);
    ck_assert_mem_eq(hashes, expected, sizeof expected);
    rk_hasher_free(hasher);
}
END_TEST

START_TEST(base_256_repeats_after_61_steps)
{
    const uint8_t first[62] = {[0] = 'x'};
    const uint8_t last[62] = {[61] = 'x'};
    rk_hasher *hasher = hasher_for(256, RK_DEFAULT_MODULUS);
    ck_assert_uint_eq(rk_hasher_hash(hasher, first, 62), 'x');
    ck_assert_uint_eq(rk_hasher_hash(hasher, last, 62), 'x');
    rk_hasher_free(hasher);
}
END_TEST

START_TEST(thue_morse_collides_only_under_a_power_of_two)
{
    uint64_t seed = 1;
    uint8_t text[2048]; /* the second half is the complement of the first */
    text_fill(text, sizeof text, TEXT_THUE_MORSE, &seed);
    rk_hasher *wrapping = hasher_for(random_next(&seed) | 1, 0);
    rk_hasher *prime = hasher_for(RK_DEFAULT_BASE, RK_DEFAULT_MODULUS);
    ck_assert_uint_eq(rk_hasher_hash(wrapping, text, 1024),
                      rk_hasher_hash(wrapping, text + 1024, 1024));
    ck_assert_uint_ne(rk_hasher_hash(prime, text, 1024), rk_hasher_hash(prime, text + 1024, 1024));
    rk_hasher_free(wrapping);
    rk_hasher_free(prime);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_way_to_hash_a_string_gives_its_value, 0, COUNT_OF(STRINGS));
    tcase_add_test(tests, skip_drops_the_front);
    tcase_add_test(tests, the_window_slides_both_ways);
    tcase_add_test(tests, windows_of_decimal_digits_are_numbers);
    tcase_add_test(tests, long_and_wide_strings_under_the_defaults);
    tcase_add_test(tests, librsync_checksums_start_from_one);
    tcase_add_test(tests, lowest_power_first_is_the_reversed_string);
    tcase_add_test(tests, base_256_repeats_after_61_steps);
    tcase_add_test(tests, thue_morse_collides_only_under_a_power_of_two);
}
