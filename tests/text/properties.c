/* Seeded cases under every combination of flags, against the reference. */
#include "cases.h"

struct sizes {
    size_t cases, patterns, longest, len;
};

/* Each size is drawn from `least` up to `most`. */
static void verify_drawn(size_t number, struct sizes least, struct sizes most, enum cuts cuts)
{
    const uint32_t flags = text_flags(number);
    const uint32_t folding = RK_UTF8 | RK_IGNORE_CASE;
    const size_t cases = (flags & folding) == folding ? most.cases : least.cases;
    size_t matches = 0;
    for (size_t i = 0; i < cases; i++) {
        uint64_t seed = (most.len * ALL_FLAGS + number) * 1000 + i;
        const size_t patterns =
            least.patterns - 1 + random_size(&seed, most.patterns - least.patterns + 1);
        const size_t longest =
            least.longest - 1 + random_size(&seed, most.longest - least.longest + 1);
        const size_t len = least.len + random_below(&seed, most.len - least.len + 1);
        struct text_case test = text_case_draw(flags, patterns, longest, len, &seed);
        text_case_solve(&test, &seed);
        text_case_verify(&test, cuts, &seed);
        matches += test.expected.count;
        text_case_free(&test);
    }
    ck_assert_msg(cases == 0 || matches > 0, "cases with no matches check little");
}

START_TEST(short_texts_cut_at_every_byte)
{
    verify_drawn((size_t)_i, (struct sizes){20, 1, 1, 0}, (struct sizes){60, 12, 6, 140},
                 EVERY_CUT);
}
END_TEST

START_TEST(sets_of_many_sizes)
{
    verify_drawn((size_t)_i, (struct sizes){8, 1, 2, 100}, (struct sizes){24, 300, 24, 2000},
                 RANDOM_CUTS);
}
END_TEST

START_TEST(texts_of_many_blocks)
{
    verify_drawn((size_t)_i, (struct sizes){2, 1, 3, 6000}, (struct sizes){6, 12, 12, 50000},
                 RANDOM_CUTS);
}
END_TEST

START_TEST(patterns_longer_than_a_block)
{
    verify_drawn((size_t)_i, (struct sizes){0, 2, 1500, 10000}, (struct sizes){2, 3, 6000, 30000},
                 RANDOM_CUTS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, short_texts_cut_at_every_byte, 0, ALL_FLAGS);
    tcase_add_loop_test(tests, sets_of_many_sizes, 0, ALL_FLAGS);
    tcase_add_loop_test(tests, texts_of_many_blocks, 0, ALL_FLAGS);
    tcase_add_loop_test(tests, patterns_longer_than_a_block, 0, ALL_FLAGS);
}
