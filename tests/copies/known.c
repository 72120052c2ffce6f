/* Cases with known answers, and the choice among sources. */
#include "copies/reference.h"

enum { ASKED, WITHIN, OTHER_TEXTS };

static struct corpus corpus_of(const char *const *texts, size_t length)
{
    struct corpus corpus = {.length = length};
    for (; texts[corpus.count] != NULL; corpus.count++) {
        corpus.offsets[corpus.count + 1] =
            corpus.offsets[corpus.count] + strlen(texts[corpus.count]);
    }
    corpus.symbols = guarded_copy(NULL, (size_t)corpus.offsets[corpus.count], GUARD_AFTER);
    for (size_t i = 0; i < corpus.count; i++) {
        memcpy(corpus.symbols.bytes + corpus.offsets[i], texts[i], strlen(texts[i]));
    }
    return corpus;
}

/* With ASKED, the last text is asked about, and the others are the sources. */
static struct copy_list copies_of(const struct corpus *corpus, size_t kind)
{
    const size_t source_count = corpus->count - (kind == ASKED);
    rk_sources *sources = index_sources(corpus, source_count);
    const struct copy_list list = list_copies(sources, question_of(corpus, source_count, kind), 16);
    rk_sources_free(sources);
    return list;
}

static const struct {
    const char *texts[5];
    size_t kind, length, count;
    rk_copy copies[2];
} CASES[] = {
    {{"low tide", "high sea", "a high tide"}, ASKED, 4, 2, {{0, 2, 5, 1, 0}, {0, 7, 4, 0, 4}}},
    {{"ab", "cd", "abcd"}, ASKED, 3, 0, {{0}}},
    {{"HEAD one", "HEAD two", "HEAD two"}, ASKED, 4, 1, {{0, 0, 8, 1, 0}}},
    {{"banana"}, WITHIN, 3, 1, {{0, 3, 3, 0, 1}}},
    {{"aaaaa"}, WITHIN, 2, 1, {{0, 1, 4, 0, 0}}},
    {{"aaaaa"}, OTHER_TEXTS, 2, 0, {{0}}},
    {{"", "tide", "tide", "tide"}, ASKED, 4, 1, {{0, 0, 4, 1, 0}}},
    {{"abcd", "cdef", "abcdef"}, ASKED, 3, 2, {{0, 0, 4, 0, 0}, {0, 4, 2, 1, 2}}},
    {{"tide", "tide"}, ASKED, SIZE_MAX, 0, {{0}}},
    {{"a long enough source", "tide"}, ASKED, 10, 0, {{0}}},
};

START_TEST(known_answers)
{
    struct corpus corpus = corpus_of(CASES[_i].texts, CASES[_i].length);
    const struct copy_list list = copies_of(&corpus, CASES[_i].kind);
    ck_assert_uint_eq(list.count, CASES[_i].count);
    ck_assert_mem_eq(list.copies, CASES[_i].copies, list.count * sizeof(rk_copy));
    free(list.copies);
    guarded_free(&corpus.symbols);
}
END_TEST

/* Lists the copies of the last text of three, of which there must be fewer than 40. */
static void require_few_copies(const struct corpus *corpus, size_t kind)
{
    const size_t source_count = kind == ASKED ? 2 : 3;
    rk_sources *sources = index_sources(corpus, source_count);
    struct question question = question_of(corpus, source_count, kind);
    question.first = 2;
    rk_copies *copies = NULL;
    rk_copy found[40];
    ck_assert_int_eq(open_cursor(&copies, sources, question), RK_STATUS_OK);
    const ptrdiff_t count = rk_copies_next(copies, found, COUNT_OF(found));
    ck_assert(count > 0 && count < 40);
    const size_t size = symbol_size(corpus->flags);
    const uint8_t *bytes = corpus->symbols.bytes;
    uint64_t covered = 0;
    for (const rk_copy *copy = found; copy < found + count; covered += copy++->length) {
        const uint64_t source = corpus->offsets[copy->source_text] + copy->source_start;
        REQUIRE(copy->start == covered &&
                    memcmp(bytes + (corpus->offsets[2] + covered) * size, bytes + source * size,
                           (size_t)copy->length * size) == 0,
                "a wrong copy");
    }
    ck_assert_uint_eq(covered, corpus->offsets[3] - corpus->offsets[2]);
    rk_copies_free(copies);
    rk_sources_free(sources);
}

START_TEST(zeros_come_from_the_longest_run)
{
    struct corpus corpus = {
        guarded_copy(NULL, 17000050, GUARD_AFTER), {0, 50, 1000050, 17000050}, 3, 50, 0};
    require_few_copies(&corpus, ASKED);
    guarded_free(&corpus.symbols);
}
END_TEST

/* The first text has each window once and no more. The others start at other phases. */
START_TEST(so_do_runs_of_any_period)
{
    static const size_t periods[] = {1, 2, 3, 7, 61, 64, 65, 500, 1000};
    enum { LENGTH = 50, LONG_RUN = 100000, ASKED_RUN = 1000000 };
    uint64_t seed = (uint64_t)_i;
    const size_t period = periods[_i / 3];
    const uint32_t width = width_flag((size_t)_i);
    const size_t size = symbol_size(width);
    const size_t first = LENGTH + period - 1;
    const size_t len = first + LONG_RUN + ASKED_RUN;
    struct corpus corpus = {guarded_copy(NULL, len * size, GUARD_AFTER),
                            {0, first, first + LONG_RUN, len},
                            3,
                            LENGTH,
                            width};
    uint8_t *bytes = corpus.symbols.bytes;
    text_fill(bytes, period * size, TEXT_BYTES, &seed);
    for (size_t at = period * size; at < len * size; at++) {
        bytes[at] = bytes[at - period * size];
    }
    for (size_t kind = 0; kind < QUESTION_KINDS; kind++) {
        require_few_copies(&corpus, kind);
    }
    guarded_free(&corpus.symbols);
}
END_TEST

START_TEST(a_footer_is_one_copy_in_each_text_but_the_first)
{
    enum { TEXTS = 16000, BODY = 40, FOOTER = 200, TEXT = BODY + FOOTER };
    static uint64_t offsets[TEXTS + 1];
    struct guarded all = guarded_copy(NULL, (size_t)TEXTS * TEXT, GUARD_AFTER);
    uint64_t seed = 1;
    text_fill(all.bytes, (size_t)TEXTS * TEXT, TEXT_BYTES, &seed);
    for (size_t i = 1; i <= TEXTS; i++) {
        offsets[i] = i * TEXT;
        memmove(all.bytes + offsets[i] - FOOTER, all.bytes + BODY, FOOTER);
    }
    rk_sources *sources = NULL;
    rk_copies *copies = NULL;
    ck_assert_int_eq(rk_sources_new(&sources, all.bytes, offsets, TEXTS, 100, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_copies_within(&copies, sources, 0, TEXTS, 0), RK_STATUS_OK);
    rk_copy copy;
    for (size_t text = 1; text < TEXTS; text++) {
        REQUIRE(rk_copies_next(copies, &copy, 1) == 1 && copy.text == text && copy.start <= BODY &&
                    copy.start + copy.length == TEXT && copy.source_text < text,
                "text %zu lacks its copy", text);
    }
    ck_assert_int_eq(rk_copies_next(copies, &copy, 1), 0);
    rk_copies_free(copies);
    rk_sources_free(sources);
    guarded_free(&all);
}
END_TEST

/* The second source has all of the text, and the first has pieces of it in a different order. */
START_TEST(an_unchanged_text_is_one_copy_though_its_parts_came_earlier)
{
    enum { PIECE = 120, PIECES = 1500, LEN = PIECE * PIECES };
    struct corpus corpus = {guarded_copy(NULL, 3 * LEN, GUARD_AFTER),
                            {0, LEN, 2 * LEN, 3 * LEN},
                            3,
                            _i == 0 ? 12 : 50,
                            0};
    uint8_t *bytes = corpus.symbols.bytes;
    uint64_t seed = 2;
    text_fill(bytes + LEN, LEN, TEXT_BYTES, &seed);
    memcpy(bytes + 2 * LEN, bytes + LEN, LEN);
    for (size_t i = 0; i < PIECES; i++) {
        memcpy(bytes + LEN - (i + 1) * PIECE, bytes + LEN + i * (PIECE - corpus.length), PIECE);
    }
    const struct copy_list list = copies_of(&corpus, ASKED);
    const rk_copy whole = {0, 0, LEN, 1, 0};
    ck_assert_uint_eq(list.count, 1);
    ck_assert_mem_eq(list.copies, &whole, sizeof whole);
    free(list.copies);
    guarded_free(&corpus.symbols);
}
END_TEST

START_TEST(the_index_is_as_small_as_the_header_says)
{
    enum { LEN = 2000000 };
    struct corpus corpus = {guarded_copy(NULL, LEN, GUARD_AFTER), {0, LEN}, 1, 50, 0};
    uint64_t seed = 3;
    text_fill(corpus.symbols.bytes, LEN, TEXT_BYTES, &seed);
    rk_sources *sources = index_sources(&corpus, 1);
    ck_assert(rk_sources_memory(sources) > LEN / 2 && rk_sources_memory(sources) < LEN);
    rk_sources_free(sources);
    guarded_free(&corpus.symbols);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, known_answers, 0, COUNT_OF(CASES));
    tcase_add_test(tests, zeros_come_from_the_longest_run);
    tcase_add_loop_test(tests, so_do_runs_of_any_period, 0, 27);
    tcase_add_test(tests, a_footer_is_one_copy_in_each_text_but_the_first);
    tcase_add_loop_test(tests, an_unchanged_text_is_one_copy_though_its_parts_came_earlier, 0, 2);
    tcase_add_test(tests, the_index_is_as_small_as_the_header_says);
}
