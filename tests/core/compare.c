#include "core/compare.h"
#include "support/support.h"

START_TEST(a_difference_is_found_at_every_place)
{
    const enum guard_side side = (enum guard_side)_i;
    for (size_t len = 0; len <= 200; len++) {
        struct guarded a = guarded_copy(NULL, len, side);
        struct guarded b = guarded_copy(NULL, len, side);
        ck_assert_uint_eq(rki_common_prefix(a.bytes, b.bytes, len, false), len);
        ck_assert_uint_eq(rki_common_suffix(a.bytes + len, b.bytes + len, len, false), len);
        for (size_t at = 0; at < len; at++) {
            b.bytes[at] = 0x80;
            REQUIRE(rki_common_prefix(a.bytes, b.bytes, len, false) == at, "%zu of %zu", at, len);
            REQUIRE(rki_common_suffix(a.bytes + len, b.bytes + len, len, false) == len - 1 - at,
                    "%zu of %zu", at, len);
            b.bytes[at] = 0;
        }
        guarded_free(&a);
        guarded_free(&b);
    }
}
END_TEST

START_TEST(only_ascii_letters_fold)
{
    uint8_t a[100] = {0};
    uint8_t b[100] = {0};
    for (uint32_t pair = 0; pair <= UINT16_MAX; pair++) {
        a[50] = (uint8_t)pair;
        b[50] = (uint8_t)(pair >> 8);
        const bool same = bytes_match(a + 50, b + 50, 1, RK_IGNORE_CASE);
        REQUIRE((rki_fold(a[50]) == rki_fold(b[50])) == same, "bytes %04x", pair);
        REQUIRE(rki_equal(a + 45, b + 45, 10, true) == same, "words %04x", pair);
        REQUIRE(rki_equal(a, b, sizeof a, true) == same, "vectors %04x", pair);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_difference_is_found_at_every_place, 0, 2);
    tcase_add_test(tests, only_ascii_letters_fold);
}
