/* The hasher's time bounds, held to counted work. */
#include "support/support.h"

#include "core/debug.h"

enum { LEN = 100000 };

/*
 * Each window costs one roll, and the first its width. Starting the chains hashes at most twice
 * the distance between their starts. Their overlap adds a few hundred rolls at most.
 */
START_TEST(all_windows_cost_linear_work_whatever_the_width)
{
    static uint8_t text[LEN];
    static uint64_t hashes[LEN];
    uint64_t seed = 1;
    text_fill(text, LEN, TEXT_BYTES, &seed);
    rk_hasher *hasher;
    ck_assert_int_eq(rk_hasher_new(&hasher, RK_DEFAULT_BASE, RK_DEFAULT_MODULUS), RK_STATUS_OK);
    for (size_t width = 1; width <= LEN; width += width / 4 + 1) {
        const size_t count = LEN - width + 1;
        (void)rki_work_take();
        REQUIRE(rk_hasher_windows(hasher, text, LEN, width, hashes, LEN) == (ptrdiff_t)count,
                "width %zu", width);
        const size_t work = (size_t)rki_work_take();
        REQUIRE(work >= LEN && work <= width + 3 * count + 500, "%zu at width %zu", work, width);
    }
    rk_hasher_free(hasher);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, all_windows_cost_linear_work_whatever_the_width);
}
