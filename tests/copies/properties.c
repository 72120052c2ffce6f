/* Seeded corpora against the rules, through the public calls. */
#include "copies/reference.h"

enum { WIDTHS = 3 };

static struct corpus any_corpus(size_t len, size_t length, size_t width, uint64_t *seed)
{
    return random_corpus(len, length, width_flag(width),
                         (enum text_kind)random_below(seed, TEXT_KINDS), seed);
}

static void verify_random(size_t len, size_t length, size_t width, uint64_t *seed)
{
    struct corpus corpus = any_corpus(len, length, width, seed);
    const size_t source_count = random_below(seed, corpus.count + 1);
    rk_sources *sources = index_sources(&corpus, source_count);
    verify_sources(sources, &corpus, source_count, 1 + random_below(seed, 40));
    rk_sources_free(sources);
    guarded_free(&corpus.symbols);
}

START_TEST(tiny_corpora)
{
    uint64_t seed = (uint64_t)_i;
    for (size_t len = 0; len < 140; len++) {
        verify_random(len, 1 + random_below(&seed, len / 3 + 2), (size_t)_i, &seed);
    }
}
END_TEST

/* The lengths pass every threshold of the method. */
START_TEST(every_length)
{
    uint64_t seed = 100 + (uint64_t)_i;
    const size_t size = symbol_size(width_flag((size_t)_i));
    for (size_t length = 1; length * size < 400; length++) {
        verify_random(6 * length + random_below(&seed, 1000), length, (size_t)_i, &seed);
    }
}
END_TEST

START_TEST(corpora_of_many_blocks)
{
    static const size_t lengths[] = {1, 2, 12, 25, 50, 100, 700, 2500};
    uint64_t seed = 200 + (uint64_t)_i;
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        verify_random(20000, lengths[i], (size_t)_i, &seed);
    }
}
END_TEST

START_TEST(copies_within_cover_the_spans_of_repeats)
{
    uint64_t seed = 300 + (uint64_t)_i;
    struct corpus corpus = any_corpus(30000, 4 + random_below(&seed, 90), (size_t)_i, &seed);
    rk_sources *sources = index_sources(&corpus, corpus.count);
    for (size_t kind = 1; kind < QUESTION_KINDS; kind++) {
        const struct question question = question_of(&corpus, corpus.count, kind);
        const struct copy_list list = list_copies(sources, question, 64);
        struct span_list joined = {calloc(list.count + 1, sizeof(rk_span)), 0};
        ck_assert_ptr_nonnull(joined.spans);
        for (const rk_copy *copy = list.copies; copy < list.copies + list.count; copy++) {
            if (joined.count == 0 || copy[-1].text != copy->text ||
                copy[-1].start + copy[-1].length != copy->start) {
                joined.spans[joined.count++] = (rk_span){copy->text, copy->start, 0};
            }
            joined.spans[joined.count - 1].length += copy->length;
        }
        rk_repeats *repeats = NULL;
        ck_assert_int_eq(rk_repeats_new(&repeats, corpus.symbols.bytes, corpus.offsets,
                                        corpus.count, corpus.length, corpus.flags | question.flags),
                         RK_STATUS_OK);
        require_spans(repeats, joined, 50);
        rk_repeats_free(repeats);
        free(joined.spans);
        free(list.copies);
    }
    rk_sources_free(sources);
    guarded_free(&corpus.symbols);
}
END_TEST

/* So a corpus may be cut into batches, or shared out among threads, in any way. */
START_TEST(a_text_alone_has_the_copies_that_it_has_among_others)
{
    uint64_t seed = 400 + (uint64_t)_i;
    struct corpus corpus = any_corpus(30000, 4 + random_below(&seed, 90), (size_t)_i, &seed);
    const size_t source_count = (corpus.count + 1) / 2;
    rk_sources *sources = index_sources(&corpus, source_count);
    for (size_t kind = 0; kind < QUESTION_KINDS; kind++) {
        const struct question all = question_of(&corpus, source_count, kind);
        const struct copy_list expected = list_copies(sources, all, 64);
        size_t done = 0;
        for (size_t text = all.first; text < all.end; text++) {
            struct question one = all;
            one.first = text;
            one.end = text + 1;
            const struct copy_list list = list_copies(sources, one, 5);
            for (size_t i = 0; i < list.count && !all.within; i++) {
                list.copies[i].text += text - all.first;
            }
            REQUIRE(list.count <= expected.count - done, "too many copies");
            require_same_copies(list, (struct copy_list){expected.copies + done, list.count});
            done += list.count;
            free(list.copies);
        }
        ck_assert_uint_eq(done, expected.count);
        free(expected.copies);
    }
    rk_sources_free(sources);
    guarded_free(&corpus.symbols);
}
END_TEST

/* The sources and the other texts each lie against a guard page, with offsets that start past 0. */
START_TEST(nothing_outside_the_texts_is_read)
{
    enum { SKIPPED = 100 };
    uint64_t seed = 500 + (uint64_t)_i;
    struct corpus corpus = any_corpus(3000, _i % 4 < 2 ? 40 : 300, (size_t)_i, &seed);
    const size_t size = symbol_size(corpus.flags);
    const enum guard_side side = _i % 2 == 0 ? GUARD_BEFORE : GUARD_AFTER;
    corpus.count = 2;
    corpus.offsets[1] = 1500;
    corpus.offsets[2] = 3000;
    memcpy(corpus.symbols.bytes + 1500 * size, corpus.symbols.bytes + 1000 * size, 500 * size);
    memcpy(corpus.symbols.bytes + 2500 * size, corpus.symbols.bytes, 500 * size);
    struct guarded first = guarded_copy(corpus.symbols.bytes, 1500 * size, side);
    struct guarded second = guarded_copy(corpus.symbols.bytes + 1500 * size, 1500 * size, side);
    const uint64_t offsets[] = {SKIPPED, SKIPPED + 1500};
    rk_sources *sources = NULL;
    rk_copies *copies = NULL;
    ck_assert_int_eq(rk_sources_new(&sources, first.bytes - SKIPPED * size, offsets, 1,
                                    corpus.length, corpus.flags),
                     RK_STATUS_OK);
    ck_assert_int_eq(rk_copies_new(&copies, sources, second.bytes - SKIPPED * size, offsets, 1),
                     RK_STATUS_OK);
    rk_copy found[200];
    const ptrdiff_t count = rk_copies_next(copies, found, COUNT_OF(found));
    ck_assert_int_gt(count, 0);
    size_t *earliest = earliest_windows(&corpus);
    require_rules(question_of(&corpus, 1, 0), earliest, (struct copy_list){found, (size_t)count});
    free(earliest);
    rk_copies_free(copies);
    rk_sources_free(sources);
    guarded_free(&second);
    guarded_free(&first);
    guarded_free(&corpus.symbols);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, tiny_corpora, 0, 4 * WIDTHS);
    tcase_add_loop_test(tests, every_length, 0, WIDTHS);
    tcase_add_loop_test(tests, corpora_of_many_blocks, 0, 2 * WIDTHS);
    tcase_add_loop_test(tests, copies_within_cover_the_spans_of_repeats, 0, 4 * WIDTHS);
    tcase_add_loop_test(tests, a_text_alone_has_the_copies_that_it_has_among_others, 0, 4 * WIDTHS);
    tcase_add_loop_test(tests, nothing_outside_the_texts_is_read, 0, 4 * WIDTHS);
}
