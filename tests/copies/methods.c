/* The paths that ordinary corpora seldom take, and that no secret or vector changes a copy. */
#include "copies/hardships.h"

#include "hasher/rolling.h"

static void verify_random(uint32_t hardships, uint64_t base, uint64_t *seed)
{
    static const size_t lengths[] = {1, 5, 20, 40, 70, 150, 300, 600};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        const size_t length = lengths[i] + random_below(seed, 4);
        struct corpus corpus = random_corpus(4 * length + random_below(seed, 2500), length,
                                             width_flag(random_below(seed, 3)),
                                             (enum text_kind)random_below(seed, TEXT_KINDS), seed);
        const size_t source_count = 1 + random_below(seed, corpus.count);
        rki_secret_base_override(rki_base_from_entropy(random_next(seed)));
        rk_sources *usual = index_sources(&corpus, source_count);
        rki_secret_base_override(base);
        rk_sources *sources = index_under(&corpus, source_count, hardships, random_next(seed));
        rki_secret_base_override(0);
        verify_index(sources, usual, &corpus, source_count);
        rk_sources_free(sources);
        rk_sources_free(usual);
        guarded_free(&corpus.symbols);
    }
}

START_TEST(hardships_and_other_secrets_change_no_copy)
{
    uint64_t seed = (uint64_t)_i;
    verify_random((uint32_t)_i % INDEX_HARDSHIP_SETS, rki_base_from_entropy(random_next(&seed)),
                  &seed);
}
END_TEST

/* Under a base of 1, windows with the same symbols in any order have one fingerprint. */
START_TEST(nor_does_a_weak_base)
{
    static const uint32_t hardships[] = {0, NO_LEVELS, TIGHT_MEMORY};
    uint64_t seed = 100 + (uint64_t)_i;
    verify_random(hardships[_i / 2], _i % 2 == 0 ? 1 : RKI_M61 - 1, &seed);
}
END_TEST

/* Or else the remainder would hide their faults, at many times the cost. */
START_TEST(the_levels_alone_index_every_kind_of_text)
{
    uint64_t seed = 200 + (uint64_t)_i;
    rki_secret_base_override(rki_base_from_entropy(random_next(&seed)));
    for (size_t length = 3; length < 10000; length *= 5) {
        struct corpus corpus = random_corpus(60000, length, width_flag(random_below(&seed, 3)),
                                             (enum text_kind)_i, &seed);
        rk_sources *sources = index_sources(&corpus, corpus.count);
        ck_assert_ptr_null(sources->remainder.entries);
        rk_sources_free(sources);
        guarded_free(&corpus.symbols);
    }
    rki_secret_base_override(0);
}
END_TEST

/* The kernel may give up, but must do so for every instruction set or for none. */
START_TEST(periods_are_the_least_and_those_of_the_portable_kernel)
{
    uint64_t seed = 300 + (uint64_t)_i;
    size_t found = 0;
    for (size_t i = 0; i < 200; i++) {
        const size_t scale = rki_run_scale(i % 8 == 0);
        struct guarded text = guarded_copy(NULL, 2 * scale, GUARD_AFTER);
        text_fill(text.bytes, 2 * scale, (enum text_kind)_i, &seed);
        const size_t planted = 1 + random_below(&seed, scale + scale / 4);
        for (size_t at = planted; at < 2 * scale; at++) {
            text.bytes[at] = text.bytes[at - planted];
        }
        size_t least = 1;
        while (least <= scale && memcmp(text.bytes, text.bytes + least, scale) != 0) {
            least++;
        }
        const size_t period = rki_run_kernels()->period(text.bytes, scale);
        REQUIRE(period == 0 || period == least, "a period of %zu, not %zu", period, least);
        REQUIRE(period == rki_run_kernels_portable.period(text.bytes, scale), "kernels differ");
        found += period != 0;
        guarded_free(&text);
    }
    ck_assert_uint_gt(found, 100);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, hardships_and_other_secrets_change_no_copy, 0,
                        2 * INDEX_HARDSHIP_SETS);
    tcase_add_loop_test(tests, nor_does_a_weak_base, 0, 6);
    tcase_add_loop_test(tests, the_levels_alone_index_every_kind_of_text, 0, TEXT_KINDS);
    tcase_add_loop_test(tests, periods_are_the_least_and_those_of_the_portable_kernel, 0,
                        TEXT_KINDS);
}
