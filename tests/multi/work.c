/* The time bounds, held on counted work. Each test checks its answer too. */
#include "insides.h"

enum { LEN = 1 << 18, BATCH = 256, MOST_ROWS = LEN / 16 };

static uint8_t text[LEN];
static uint64_t offsets[MOST_ROWS + 1];
static rk_match firsts[MOST_ROWS];

/* The steps since the last call. A vector takes many bytes in one. */
static uint64_t take_steps(void)
{
    const uint64_t steps = rki_work[RKI_WORK_TRIE_STEPS] + rki_work[RKI_WORK_LOOKUPS] +
                           rki_work[RKI_WORK_HASHED] / 4 +
                           (rki_work[RKI_WORK_COMPARED] + rki_work[RKI_WORK_COPIED]) / 32;
    (void)rki_work_take();
    return steps;
}

struct outcome {
    uint64_t matches, steps;
};

static uint64_t drain(rk_scan *scan, size_t capacity)
{
    rk_match matches[BATCH];
    uint64_t total = 0;
    for (size_t count = capacity; count == capacity; total += count) {
        count = (size_t)rk_scan_next(scan, matches, capacity);
    }
    return total;
}

struct feeding {
    size_t chunk; /* 0 for random sizes */
    bool flush;
    size_t capacity;
};

static const struct feeding WHOLE = {LEN, false, BATCH};

/* Frees the patterns. */
static struct outcome stream(struct pattern_set *set, uint32_t flags, size_t len,
                             struct feeding feeding)
{
    uint64_t seed = 1;
    rk_multi *multi = multi_build(set, flags, &seed);
    rk_scan *scan = NULL;
    ck_assert_int_eq(rk_multi_scan(&scan, multi), RK_STATUS_OK);
    uint64_t matches = 0;
    (void)take_steps();
    for (size_t at = 0, chunk; at < len; at += chunk) {
        chunk = rki_min(feeding.chunk != 0 ? feeding.chunk : random_size(&seed, 200), len - at);
        REQUIRE(rk_scan_feed(scan, text + at, chunk) == RK_STATUS_OK &&
                    (!feeding.flush || rk_scan_flush(scan) == RK_STATUS_OK),
                "a chunk was refused");
        matches += drain(scan, feeding.capacity);
    }
    ck_assert_int_eq(rk_scan_finish(scan), RK_STATUS_OK);
    matches += drain(scan, feeding.capacity);
    const struct outcome outcome = {matches, take_steps()};
    rk_scan_free(scan);
    rk_multi_free(multi);
    pattern_set_free(set);
    return outcome;
}

static void repeat(const char *unit, size_t len)
{
    for (size_t at = 0, period = strlen(unit); at < len; at++) {
        text[at] = (uint8_t)unit[at % period];
    }
}

/* A pattern of 16 times the length must not cost more than a constant for each byte of text. */
START_TEST(flushes_in_a_period_take_linear_time)
{
    static const char *const units[] = {"0", "abcde", "a long period of thirty-one B, "};
    static const size_t chunks[] = {LEN, 1500, 0};
    const size_t longest = _i % 2 ? 64000 : 4000;
    const char *unit = units[_i / 2 % 3];
    repeat(unit, LEN);
    struct pattern_set set = {0};
    for (size_t phase = 0; phase < rki_min(strlen(unit), 5); phase++) {
        pattern_set_add(&set, text + phase, longest + 1)[longest] = '1';
    }
    (void)pattern_set_add(&set, "hello", 5);
    /* Each `e` closes all the starts that were held back. The first and last are near misses. */
    memset(text + LEN / 2, 'e', 101);
    memset(text + LEN - 101, 'e', 101);
    const struct outcome outcome = stream(&set, 0, LEN, (struct feeding){chunks[_i / 6], true, 1});
    ck_assert_uint_eq(outcome.matches, 0);
    ck_assert_uint_le(outcome.steps, (uint64_t)24 * LEN);
}
END_TEST

START_TEST(flushes_among_nested_patterns_take_linear_time)
{
    repeat("a", LEN);
    struct pattern_set set = {0};
    for (size_t len = 1; len <= 3000; len++) {
        pattern_set_add(&set, text, len + 1)[len] = 'b';
    }
    for (size_t at = 3500; at < LEN; at += 3500) {
        text[at] = 'c';
    }
    const struct outcome outcome = stream(&set, 0, LEN, (struct feeding){1500, true, BATCH});
    ck_assert_uint_eq(outcome.matches, 0);
    ck_assert_uint_le(outcome.steps, (uint64_t)32 * LEN);
}
END_TEST

/* Characters that shrink make a folded scan flush its inner one unasked. */
START_TEST(a_flush_that_folding_forces_takes_linear_time)
{
    const size_t longest = _i ? 32000 : 2000;
    repeat("a", LEN);
    struct pattern_set set = {0};
    pattern_set_add(&set, text, longest + 1)[longest] = 'b';
    (void)pattern_set_add(&set, "kelvin", 6);
    for (size_t at = longest - 10; at + 9 < LEN; at += longest - 1) {
        memcpy(text + at, "\xe2\x84\xaa\xe2\x84\xaa\xe2\x84\xaa", 3 * (size_t)3);
    }
    const struct outcome outcome =
        stream(&set, RK_UTF8 | RK_IGNORE_CASE, LEN, (struct feeding){4096, false, BATCH});
    ck_assert_uint_eq(outcome.matches, 0);
    ck_assert_uint_le(outcome.steps, (uint64_t)8 * LEN);
}
END_TEST

/* The matches are taken one by one, while a start that is long to walk stays open after them. */
START_TEST(a_start_that_stays_open_is_not_tested_again)
{
    enum { SHORT = 32, RUN = LEN / 2, LONG = LEN - RUN };
    uint64_t seed = 2;
    repeat("x", RUN);
    text_fill(text + RUN, LONG, TEXT_DNA, &seed);
    struct pattern_set set = {0};
    (void)pattern_set_add(&set, text, SHORT);
    (void)pattern_set_add(&set, text + RUN, LONG);
    const struct outcome outcome =
        stream(&set, RK_LEFTMOST_LONGEST, LEN, (struct feeding){_i ? 100 : LEN - 1, true, 1});
    ck_assert_uint_eq(outcome.matches, RUN / SHORT + 1);
    ck_assert_uint_le(outcome.steps, (uint64_t)8 * LEN);
}
END_TEST

/* Long signatures, of which many begin with zeros, in pages that end in zeros. */
START_TEST(zero_padding_is_skipped)
{
    enum { PAGE = 4096, USED = 512 };
    uint64_t seed = 3;
    struct pattern_set set = {0};
    memset(text, 0, LEN);
    for (size_t lead = 1; lead < PAGE - USED; lead += 7) {
        uint8_t *pattern = pattern_set_add(&set, text, PAGE);
        text_fill(pattern + lead, PAGE - lead, TEXT_DNA, &seed);
    }
    for (size_t at = 0; at < LEN; at += PAGE) {
        text_fill(text + at, USED, TEXT_BYTES, &seed);
    }
    memcpy(text + LEN - PAGE, set.bytes + set.total_len - PAGE, PAGE);
    const struct outcome outcome = stream(&set, 0, LEN, (struct feeding){1500, _i, BATCH});
    ck_assert_uint_eq(outcome.matches, 1);
    /* Walking from each zero would take some hundreds of steps. */
    ck_assert_uint_le(outcome.steps, (uint64_t)(_i ? 4 : 1) * LEN);
}
END_TEST

START_TEST(nested_whole_words_cost_a_constant_for_each_start)
{
    static const struct {
        const char *unit;
        uint32_t flags;
    } kinds[] = {{"a ", 0}, {"a ", RK_LEFTMOST_LONGEST}, {"-", RK_LEFTMOST_FIRST}};
    const size_t period = strlen(kinds[_i].unit);
    repeat(kinds[_i].unit, LEN);
    struct pattern_set set = {0};
    for (size_t count = 1; count <= 2048; count++) {
        (void)pattern_set_add(&set, text, count * period);
    }
    const struct outcome outcome = stream(&set, RK_WHOLE_WORDS | kinds[_i].flags, LEN, WHOLE);
    /* Only the text's end follows a space with no letter. Each dash is a word by itself. */
    ck_assert_uint_eq(outcome.matches, _i == 0 ? 2048 : _i == 1 ? 1 : LEN);
    ck_assert_uint_le(outcome.steps, (uint64_t)32 * LEN);
}
END_TEST

/* The column's steps, and those of a call for each row. Both must give the same matches. */
static void compare_with_rows(const rk_multi *multi, size_t row_len, bool only_firsts)
{
    const size_t rows = LEN / row_len;
    for (size_t row = 0; row <= rows; row++) {
        offsets[row] = row * row_len;
    }
    rk_scan *scan = NULL;
    ck_assert_int_eq(rk_multi_scan(&scan, multi), RK_STATUS_OK);
    uint64_t matches = 0;
    (void)take_steps();
    for (size_t row = 0; row < rows; row++) {
        (void)rk_scan_column(scan, text, offsets + row, 1);
        matches += only_firsts
                       ? rk_multi_find(multi, text + offsets[row], row_len, firsts) == RK_STATUS_OK
                       : drain(scan, BATCH);
    }
    const uint64_t alone = take_steps() + 8 * rows;
    (void)rk_scan_column(scan, text, offsets, rows);
    ck_assert_uint_eq(only_firsts ? (uint64_t)rk_multi_find_each(multi, text, offsets, rows, firsts)
                                  : drain(scan, BATCH),
                      matches);
    ck_assert_uint_le(take_steps(), alone + alone / 2);
    rk_scan_free(scan);
}

START_TEST(a_column_costs_little_more_than_its_rows)
{
    static const struct {
        size_t shortest, longest, row_len;
        char last;
    } kinds[] = {{1, 100, 64, 'a'},
                 {100, 1000, 20, 'a'},
                 {2, 1000, 20, 'b'},
                 {300, 300, 256, 'a'},
                 {200, 200, 100, 'a'}};
    uint64_t seed = 4;
    repeat("a", LEN);
    struct pattern_set set = {0};
    for (size_t len = kinds[_i / 2].shortest; len <= kinds[_i / 2].longest; len++) {
        pattern_set_add(&set, text, len)[len - 1] = (uint8_t)kinds[_i / 2].last;
    }
    if (_i >= 8) {
        (void)pattern_set_add(&set, "QQ", 2);
    }
    rk_multi *multi = multi_build(&set, _i % 2 ? 0 : RK_LEFTMOST_LONGEST, &seed);
    compare_with_rows(multi, kinds[_i / 2].row_len, _i % 2);
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

/* The column repeats the long pattern, which no row can hold. */
START_TEST(rows_hide_a_long_pattern_at_no_cost)
{
    const size_t period = _i / 2 ? 6000 : 1;
    uint64_t seed = 7;
    text_fill(text, period, TEXT_DNA, &seed);
    for (size_t at = period; at < LEN; at++) {
        text[at] = text[at - period];
    }
    struct pattern_set set = {0};
    (void)pattern_set_add(&set, text, LEN / 2);
    (void)pattern_set_add(&set, "QQ", 2);
    rk_multi *multi = multi_build(&set, 0, &seed);
    compare_with_rows(multi, 16, _i % 2);
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

/* A long pattern must not make an early match wait for the rest of the text to be folded. */
START_TEST(a_folded_find_stops_at_an_early_match)
{
    uint64_t seed = 5;
    struct pattern_set set = {0};
    (void)pattern_set_add(&set, "\xd0\xb4\xd0\xb0", 4);
    text_fill(pattern_set_add(&set, text, 200000), 200000, TEXT_DNA, &seed);
    repeat("\xd0\x9d\xd0\x95\xd0\xa2 \xd0\x94\xd0\x90 ", LEN);
    rk_multi *multi = multi_build(&set, RK_UTF8 | RK_IGNORE_CASE, &seed);
    (void)take_steps();
    ck_assert_int_eq(rk_multi_find(multi, text, LEN, firsts), RK_STATUS_OK);
    ck_assert(match_equals(firsts[0], (rk_match){7, 4, 0}));
    ck_assert_uint_le(take_steps(), 200);
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

START_TEST(a_match_early_in_a_run_is_found_without_reading_the_rest)
{
    uint64_t seed = 8;
    repeat("a", LEN);
    struct pattern_set set = {0};
    (void)pattern_set_add(&set, text, 40);
    (void)pattern_set_add(&set, "QQ", 2);
    repeat("x", 3000);
    rk_multi *multi = multi_build(&set, 0, &seed);
    (void)take_steps();
    ck_assert_int_eq(rk_multi_find(multi, text, LEN, firsts), RK_STATUS_OK);
    ck_assert(match_equals(firsts[0], (rk_match){3000, 40, 0}));
    ck_assert_uint_le(rki_work[RKI_WORK_COMPARED], LEN / 2);
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

/* Half of the names end in many zeros, which the text lacks. */
START_TEST(a_wrong_guess_at_the_text_is_corrected)
{
    uint64_t seed = 9;
    struct pattern_set set = {0};
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t at = 0; at < LEN; at++) {
            text[at] = (uint8_t)('a' + random_below(&seed, 26));
        }
        while (set.count < 5000) {
            const size_t zeros = set.count % 2 * 40;
            const size_t letters = zeros != 0 ? 4 : 8 + random_below(&seed, 8);
            uint8_t *name = pattern_set_add(&set, text + 16 * set.count, letters + zeros);
            memset(name + letters, '0', zeros);
        }
    }
    const struct outcome outcome = stream(&set, 0, LEN, WHOLE);
    ck_assert_uint_eq(outcome.matches, 0);
    /* Filtering alone is a quarter of a step for each byte. */
    ck_assert_uint_le(outcome.steps, LEN / 2);
}
END_TEST

/* Every character of three bytes is a word, as in a Japanese dictionary. */
START_TEST(an_early_match_of_a_dictionary_takes_one_walk)
{
    uint64_t seed = 6;
    struct pattern_set set = {0};
    for (uint32_t i = 0; i < 20000; i++) {
        uint8_t word[12];
        for (size_t k = 0; k < sizeof word; k++) {
            word[k] = (uint8_t)(k % 3 == 0 ? 0xe3 : 0x80 + random_below(&seed, 24));
        }
        (void)pattern_set_add(&set, word, 3 * (1 + (size_t)i % 4));
    }
    rk_multi *multi = multi_build(&set, 0, &seed);
    repeat("\xe3\x81\x82", LEN);
    (void)take_steps();
    ck_assert_int_eq(rk_multi_find(multi, text, 1280, firsts), RK_STATUS_OK);
    ck_assert_uint_eq(firsts[0].start, 0);
    ck_assert_uint_le(take_steps(), 12);
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, flushes_in_a_period_take_linear_time, 0, 18);
    tcase_add_test(tests, flushes_among_nested_patterns_take_linear_time);
    tcase_add_loop_test(tests, a_flush_that_folding_forces_takes_linear_time, 0, 2);
    tcase_add_loop_test(tests, a_start_that_stays_open_is_not_tested_again, 0, 2);
    tcase_add_loop_test(tests, zero_padding_is_skipped, 0, 2);
    tcase_add_loop_test(tests, nested_whole_words_cost_a_constant_for_each_start, 0, 3);
    tcase_add_loop_test(tests, a_column_costs_little_more_than_its_rows, 0, 10);
    tcase_add_loop_test(tests, rows_hide_a_long_pattern_at_no_cost, 0, 4);
    tcase_add_test(tests, a_match_early_in_a_run_is_found_without_reading_the_rest);
    tcase_add_test(tests, a_wrong_guess_at_the_text_is_corrected);
    tcase_add_test(tests, a_folded_find_stops_at_an_early_match);
    tcase_add_test(tests, an_early_match_of_a_dictionary_takes_one_walk);
}
