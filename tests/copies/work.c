/* The time bound, on counted work: a constant for each byte, whatever the windows' length. */
#include "copies/hardships.h"

enum {
    LEN = 400000,
    /* The most seen is about 60. Comparing each window in full would take up to 30,000. */
    WORK_PER_BYTE = 150
};

/* Builds an index of the first `source_count` texts, and asks every kind of question. */
static void require_linear(const struct corpus *corpus, size_t source_count, uint32_t hardships)
{
    const uint64_t most = WORK_PER_BYTE * corpus->offsets[corpus->count];
    (void)rki_work_take();
    rk_sources *sources = index_under(corpus, source_count, hardships, 0);
    ck_assert_ptr_nonnull(sources);
    for (size_t kind = 0; kind <= QUESTION_KINDS; kind++) {
        const uint64_t work = rki_work_take();
        REQUIRE(work <= most, "%zu steps a byte at length %zu",
                (size_t)(work / corpus->offsets[corpus->count]), corpus->length);
        if (kind < QUESTION_KINDS) {
            free(list_copies(sources, question_of(corpus, source_count, kind), 256).copies);
        }
    }
    rk_sources_free(sources);
}

static void require_linear_at_each_length(struct corpus *corpus)
{
    static const size_t lengths[] = {100, 1000, 30000};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        corpus->length = lengths[i];
        require_linear(corpus, corpus->count - 1, 0);
    }
    require_linear(corpus, corpus->count - 1, NO_LEVELS);
    guarded_free(&corpus->symbols);
}

static struct corpus three_texts(void)
{
    return (struct corpus){
        guarded_copy(NULL, LEN, GUARD_AFTER), {0, LEN / 3, LEN / 3 * 2, LEN}, 3, 0, 0};
}

START_TEST(every_kind_of_text_with_and_without_flaws)
{
    uint64_t seed = (uint64_t)_i;
    struct corpus corpus = three_texts();
    text_fill(corpus.symbols.bytes, LEN, (enum text_kind)(_i / 2), &seed);
    for (size_t i = 0; _i % 2 != 0 && i < 40; i++) {
        corpus.symbols.bytes[random_below(&seed, LEN)] ^= 1;
    }
    require_linear_at_each_length(&corpus);
}
END_TEST

/* Each window has its first occurrence in a place of its own, so no comparison serves two. */
START_TEST(runs_that_grow_by_one)
{
    struct corpus corpus = three_texts();
    for (size_t at = 0, run = 400; at < LEN; at += run++) {
        corpus.symbols.bytes[at] = 1;
    }
    require_linear_at_each_length(&corpus);
}
END_TEST

/*
 * The sources are ever longer beginnings of one text, which is then asked about. Each
 * match agrees back to the text's start, so following each back at once would be quadratic.
 */
START_TEST(beginnings_of_one_text)
{
    enum { STEP = 8, STEPS = 1200, TEXT = STEP * STEPS };
    static uint64_t offsets[STEPS + 1];
    static uint8_t text[TEXT];
    uint64_t seed = 1;
    text_fill(text, TEXT, TEXT_BYTES, &seed);
    struct guarded all = guarded_copy(NULL, (size_t)TEXT * (STEPS + 1) / 2, GUARD_AFTER);
    for (size_t i = 1; i <= STEPS; i++) {
        memcpy(all.bytes + offsets[i - 1], text, i * STEP);
        offsets[i] = offsets[i - 1] + i * STEP;
    }
    rk_sources *sources = NULL;
    rk_copies *copies = NULL;
    rk_copy found[2];
    const uint64_t whole[] = {0, TEXT};
    ck_assert_int_eq(rk_sources_new(&sources, all.bytes, offsets, STEPS, STEP, 0), RK_STATUS_OK);
    (void)rki_work_take();
    ck_assert_int_eq(rk_copies_new(&copies, sources, text, whole, 1), RK_STATUS_OK);
    ck_assert_int_eq(rk_copies_next(copies, found, 2), 1);
    ck_assert_uint_le(rki_work_take(), 30 * TEXT);
    rk_copies_free(copies);
    rk_sources_free(sources);
    guarded_free(&all);
}
END_TEST

/* A long copy is followed by comparing, and only the surroundings of an edit are looked up. */
START_TEST(a_new_version_takes_few_look_ups)
{
    enum { HALF = LEN / 2, EDITS = 20 };
    struct corpus corpus = {guarded_copy(NULL, LEN, GUARD_AFTER), {0, HALF, LEN}, 2, 50, 0};
    uint64_t seed = 2;
    text_fill(corpus.symbols.bytes, HALF, TEXT_BYTES, &seed);
    memcpy(corpus.symbols.bytes + HALF, corpus.symbols.bytes, HALF);
    for (size_t i = 0; i < EDITS; i++) {
        corpus.symbols.bytes[HALF + i * (HALF / EDITS) + 5000] ^= 1;
    }
    rk_sources *sources = index_sources(&corpus, 1);
    (void)rki_work_take();
    const struct copy_list list = list_copies(sources, question_of(&corpus, 1, 0), 256);
    ck_assert_uint_eq(list.count, EDITS + 1);
    ck_assert_uint_le(rki_work[RKI_WORK_LOOKUPS], 50 * EDITS);
    free(list.copies);
    rk_sources_free(sources);
    guarded_free(&corpus.symbols);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_kind_of_text_with_and_without_flaws, 0, 2 * TEXT_KINDS);
    tcase_add_test(tests, runs_that_grow_by_one);
    tcase_add_test(tests, beginnings_of_one_text);
    tcase_add_test(tests, a_new_version_takes_few_look_ups);
}
