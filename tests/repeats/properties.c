/* Seeded corpora against the reference, through the public calls. */
#include "repeats/reference.h"

static void verify_random(size_t len, size_t length, uint32_t flags, uint64_t *seed)
{
    const enum text_kind kind = (enum text_kind)random_below(seed, TEXT_KINDS);
    struct corpus corpus = random_corpus(len, length, flags, kind, seed);
    verify_corpus(&corpus, 1 + random_below(seed, 40));
    guarded_free(&corpus.symbols);
}

START_TEST(tiny_corpora)
{
    uint64_t seed = (uint64_t)_i;
    for (size_t len = 0; len < 140; len++) {
        verify_random(len, 1 + random_below(&seed, len / 2 + 2), flag_set((size_t)_i), &seed);
    }
}
END_TEST

/* The lengths pass every threshold of the method. */
START_TEST(every_length)
{
    uint64_t seed = 100 + (uint64_t)_i;
    const uint32_t flags = flag_set((size_t)_i);
    const size_t step = symbol_size(flags) == 1 ? 8 : 8 / symbol_size(flags);
    for (size_t length = 1 + (size_t)_i % step; length * symbol_size(flags) < 560; length += step) {
        verify_random(4 * length + random_below(&seed, 1000), length, flags, &seed);
    }
}
END_TEST

START_TEST(corpora_of_many_stretches)
{
    static const size_t lengths[] = {2, 12, 25, 50, 100, 700, 2500};
    uint64_t seed = 200 + (uint64_t)_i;
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        verify_random(8000 + random_below(&seed, 4000), lengths[i], flag_set((size_t)_i), &seed);
    }
}
END_TEST

/* The first text starts at a page's start, and the symbols before it would be in a guard page. */
START_TEST(nothing_before_the_first_offset_is_read)
{
    enum { LEN = 3000, SKIPPED = 333 };
    uint64_t seed = 300 + (uint64_t)_i;
    const uint32_t flags = flag_set((size_t)_i);
    struct corpus corpus = random_corpus(LEN, 40, flags, TEXT_PERIODIC, &seed);
    const struct span_list expected = reference_spans(&corpus);
    struct guarded moved =
        guarded_copy(corpus.symbols.bytes, LEN * symbol_size(flags), GUARD_BEFORE);
    for (size_t i = 0; i <= corpus.count; i++) {
        corpus.offsets[i] += SKIPPED;
    }
    rk_repeats *repeats = NULL;
    ck_assert_int_eq(rk_repeats_new(&repeats, moved.bytes - SKIPPED * symbol_size(flags),
                                    corpus.offsets, corpus.count, corpus.length, flags),
                     RK_STATUS_OK);
    require_spans(repeats, expected, 7);
    rk_repeats_free(repeats);
    free(expected.spans);
    guarded_free(&moved);
    guarded_free(&corpus.symbols);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, tiny_corpora, 0, FLAG_SETS);
    tcase_add_loop_test(tests, every_length, 0, FLAG_SETS);
    tcase_add_loop_test(tests, corpora_of_many_stretches, 0, FLAG_SETS);
    tcase_add_loop_test(tests, nothing_before_the_first_offset_is_read, 0, FLAG_SETS);
}
