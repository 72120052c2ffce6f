/* The paths that ordinary corpora seldom take, and the kernels on their own. */
#include "repeats/hardships.h"

#include "hasher/rolling.h"
#include "repeats/minimizers.h"
#include "repeats/quick.h"

static struct corpus any_corpus(size_t number, uint64_t *seed)
{
    static const size_t lengths[] = {1, 5, 20, 40, 70, 150, 300, 600};
    const size_t length = lengths[random_below(seed, COUNT_OF(lengths))] + random_below(seed, 4);
    return random_corpus(4 * length + random_below(seed, 2500), length, flag_set(number),
                         (enum text_kind)random_below(seed, TEXT_KINDS), seed);
}

START_TEST(hardships_change_no_answer)
{
    uint64_t seed = (uint64_t)_i;
    rki_secret_base_override(rki_base_from_entropy(random_next(&seed)));
    for (size_t i = 0; i < FLAG_SETS; i++) {
        struct corpus corpus = any_corpus(i, &seed);
        verify_under(&corpus, (uint32_t)_i, &seed);
        guarded_free(&corpus.symbols);
    }
    rki_secret_base_override(0);
}
END_TEST

/* Under a base of 1, windows with the same symbols in any order have one fingerprint. */
START_TEST(nor_does_a_weak_base)
{
    static const uint32_t hardships[] = {0, NO_BUDGET, NO_BUDGET | SMALL_TABLE, SMALL_BUDGET};
    uint64_t seed = 100 + (uint64_t)_i;
    rki_secret_base_override(_i % 2 == 0 ? 1 : RKI_M61 - 1);
    for (size_t i = 0; i < FLAG_SETS; i++) {
        struct corpus corpus = any_corpus(i, &seed);
        verify_under(&corpus, hardships[_i / 2], &seed);
        guarded_free(&corpus.symbols);
    }
    rki_secret_base_override(0);
}
END_TEST

/* Or else the fallback would hide its faults, at many times the cost. */
START_TEST(the_quick_method_alone_decides_every_kind_of_text)
{
    uint64_t seed = 200 + (uint64_t)_i;
    rki_secret_base_override(rki_base_from_entropy(random_next(&seed)));
    for (size_t length = 3; length < 10000; length *= 5) {
        struct corpus corpus = random_corpus(
            60000, length, flag_set(random_below(&seed, FLAG_SETS)), (enum text_kind)_i, &seed);
        const struct rki_corpus inner = inner_corpus(&corpus);
        const struct rki_repeats_limits limits = rki_repeats_limits_for(&inner);
        uint64_t *pending = rki_bitset_new(inner.len);
        uint64_t *marks = rki_bitset_new(inner.len);
        REQUIRE(pending != NULL && marks != NULL, "out of memory");
        rki_corpus_add_windows(&inner, pending);
        ck_assert_int_eq(rki_quick_decide(&inner, &limits, pending, marks), RKI_QUICK_DECIDED);
        rki_free(marks);
        rki_free(pending);
        guarded_free(&corpus.symbols);
    }
    rki_secret_base_override(0);
}
END_TEST

static size_t plain_anchor(const uint32_t *ranks, size_t window, size_t span, size_t reach)
{
    size_t lowest = 0;
    for (size_t i = 1; i < span; i++) {
        lowest = ranks[window + i] < ranks[window + lowest] ? i : lowest;
    }
    return window + lowest % reach;
}

START_TEST(anchors_and_bundles_are_those_of_the_definition)
{
    enum { WORDS = 5, WINDOWS = WORDS * RKI_WORD_BITS };
    static struct rki_minimizers found;
    static uint32_t ranks[RKI_MAX_RANKS];
    static uint8_t bytes[RKI_MAX_RANKS * sizeof(uint32_t)];
    uint64_t seed = 300 + (uint64_t)_i;
    rki_minimizers_init(&found);
    for (size_t reach = 2; reach <= RKI_MAX_REACH; reach++) {
        const size_t span = reach * (1 + random_below(&seed, RKI_MAX_SPAN / reach));
        const uint32_t shift = (uint32_t)reach % 3;
        uint64_t pending[WORDS + 1] = {UINT64_MAX, UINT64_MAX, random_next(&seed), 0, UINT64_MAX};
        text_fill(bytes, sizeof bytes, (enum text_kind)_i, &seed);
        rki_minimizer_kernels_portable.rank_symbols(ranks, bytes, WINDOWS + span - 1, shift, seed);
        rki_minimizer_kernels()->rank_symbols(found.ranks, bytes, WINDOWS + span - 1, shift, seed);
        const size_t count =
            rki_minimizer_kernels()->list_bundles(&found, pending, WORDS, span, reach);
        size_t window = 0;
        for (size_t i = 0; i < count; i++) {
            window = rki_bitset_find(pending, window, WINDOWS, true);
            const size_t anchor = plain_anchor(ranks, window, span, reach);
            REQUIRE(found.bundle_firsts[i] == window && found.ranks[window] == anchor,
                    "a wrong start");
            while (window < rki_bitset_find(pending, window, WINDOWS, false) &&
                   plain_anchor(ranks, window, span, reach) == anchor) {
                window++;
            }
            REQUIRE(found.bundle_lasts[i] + 1U == window, "a wrong end");
        }
        REQUIRE(window == WINDOWS, "a bundle is missing");
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, hardships_change_no_answer, 0, HARDSHIP_SETS);
    tcase_add_loop_test(tests, nor_does_a_weak_base, 0, 8);
    tcase_add_loop_test(tests, the_quick_method_alone_decides_every_kind_of_text, 0, TEXT_KINDS);
    tcase_add_loop_test(tests, anchors_and_bundles_are_those_of_the_definition, 0, TEXT_KINDS);
}
