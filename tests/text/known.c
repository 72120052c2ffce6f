/* Whole words, UTF-8, flushing and columns: cases with known answers, and bad input. */
#include "cases.h"

#define KELVIN "\u212a"

enum {
    WORDS = RK_WHOLE_WORDS,
    FOLD = RK_UTF8 | RK_IGNORE_CASE,
    LONGEST = RK_LEFTMOST_LONGEST,
    MAX_PATTERNS = 3
};

struct row {
    const char *patterns[MAX_PATTERNS];
    const char *text;
    uint32_t flags;
    rk_match matches[4]; /* up to one of length 0 */
};

static const struct row rows[] = {
    {{"a", "a b"}, "a bc", WORDS | LONGEST, {{0, 1, 0}}},
    {{"art show", "show"}, "dart show", WORDS | LONGEST, {{5, 4, 1}}},
    {{"ab", "abc"}, "abc", WORDS | RK_LEFTMOST_FIRST, {{0, 3, 1}}},
    {{"c++"}, "c++11 c++", WORDS, {{6, 3, 0}}},
    {{"hlt"}, "zählt", WORDS, {{3, 3, 0}}},
    {{"hlt"}, "zählt", WORDS | RK_UTF8, {{0}}},
    {{"tide"}, "“tide”", WORDS | RK_UTF8, {{3, 4, 0}}},
    {{"волна"}, "ВОЛНА", FOLD, {{0, 10, 0}}},
    {{"k"}, KELVIN, FOLD, {{0, 3, 0}}},
    {{"tide"}, "İİ TIDE", FOLD, {{5, 4, 0}}},
    {{"σ"}, "Σς", FOLD, {{0, 2, 0}, {2, 2, 0}}},
    {{"ß"}, "SS ẞ", FOLD, {{3, 3, 0}}},
    /* Without RK_UTF8 only ASCII has a case. */
    {{"волна", "k"}, "ВОЛНА " KELVIN, RK_IGNORE_CASE, {{0}}},
    /* Patterns that fold alike are duplicates, whatever their lengths. */
    {{KELVIN, "k"}, "K", FOLD, {{0, 1, 0}, {0, 1, 1}}},
    {{"ks", KELVIN "s"}, "kſ", FOLD | LONGEST, {{0, 3, 0}}},
    {{KELVIN, "ks"}, "ks", FOLD | LONGEST, {{0, 2, 1}}},
    {{"ⱥ", "Ⱥb"}, "ȺⱥB", FOLD, {{0, 2, 0}, {2, 3, 0}, {2, 4, 1}}},
    {{"as", "ask"}, "Aſ" KELVIN, FOLD | LONGEST, {{0, 6, 1}}},
    {{"art show", "show", "s"}, "ДART ſHOW", FOLD | WORDS | LONGEST, {{6, 5, 1}}},
    /* The last pair that Unicode has, in Adlam. */
    {{"\U0001e943"}, "\U0001e921", FOLD, {{0, 4, 0}}},
    /* No normalisation, and a mark belongs to its word. */
    {{"é", "e"}, "E\u0301", FOLD, {{0, 1, 1}}},
    {{"é", "e"}, "E\u0301", FOLD | WORDS, {{0}}},
    {{"s"}, "e\u0301s", WORDS | RK_UTF8, {{0}}},
    /* But the marks that end an emoji belong to no word. */
    {{"alarm"}, "\u26a0\ufe0fAlarm", FOLD | WORDS, {{6, 5, 0}}},
    {{"alarm"}, "\u26a0\ufe0ealarm", WORDS | RK_UTF8, {{6, 5, 0}}},
    {{"pin42"}, "\U0001f5dd\ufe0fpin42", WORDS | RK_UTF8, {{7, 5, 0}}},
    {{"go"}, "1\ufe0f\u20e3go", WORDS | RK_UTF8, {{7, 2, 0}}},
    {{"\u2764"}, "I \u2764\ufe0f it", WORDS | RK_UTF8, {{2, 3, 0}}},
    /* Broken bytes match nothing and part words. */
    {{"k"}, "\xc1\xab\xe2\x84k\xe2\x84\xd0\x90", FOLD | WORDS, {{4, 1, 0}}},
    {{"р"}, "\xd0\xd0\xa0\xa0\xd0 \xd0", FOLD | WORDS, {{1, 2, 0}}},
};

static rk_multi *make(const char *const *patterns, size_t count, uint32_t flags)
{
    size_t lengths[MAX_PATTERNS] = {0};
    for (size_t i = 0; i < count; i++) {
        lengths[i] = strlen(patterns[i]);
    }
    rk_multi *multi;
    ck_assert_int_eq(rk_multi_new(&multi, patterns, lengths, count, flags), RK_STATUS_OK);
    return multi;
}

static rk_multi *make_for(const struct row *row)
{
    size_t count = 0;
    while (count < MAX_PATTERNS && row->patterns[count] != NULL) {
        count++;
    }
    return make(row->patterns, count, row->flags);
}

/* With spaces before it, so that every byte meets the edge of a vector. */
START_TEST(known_matches)
{
    const struct row *row = &rows[_i];
    for (int padding = 0; padding <= 66; padding++) {
        char text[100];
        const int len = snprintf(text, sizeof text, "%*s%s", padding, "", row->text);
        uint64_t seed = (uint64_t)padding;
        /* No pattern here matches more than 16 bytes. */
        struct stream stream = {.text = (const uint8_t *)text,
                                .len = (size_t)len,
                                .longest = 16 + 4,
                                .seed = &seed,
                                .flags = row->flags};
        for (const rk_match *match = row->matches; match->length != 0; match++) {
            match_list_add(&stream.expected, (rk_match){match->start + (uint64_t)padding,
                                                        match->length, match->pattern});
        }
        multi_verify_and_free(make_for(row), stream, EVERY_CUT);
        free(stream.expected.matches);
    }
}
END_TEST

/* `find` takes a long text piece by piece, and the row passes over their edges. */
START_TEST(known_first_matches_at_any_depth)
{
    const struct row *row = &rows[_i];
    rk_multi *multi = make_for(row);
    for (int depth = 0; depth < 1500; depth++) {
        char text[2200];
        const int len = snprintf(text, sizeof text, "%*s%-600s", depth, "", row->text);
        rk_match due = row->matches[0];
        due.start += due.length != 0 ? (uint64_t)depth : 0;
        rk_match first;
        const rk_status status = rk_multi_find(multi, text, (size_t)len, &first);
        REQUIRE(status == (due.length != 0 ? RK_STATUS_OK : RK_STATUS_NOT_FOUND) &&
                    match_equals(first, due),
                "at depth %d", depth);
    }
    rk_multi_free(multi);
}
END_TEST

/* Far into a text, `find` goes on with a scan. Every occurrence but one is rejected. */
START_TEST(the_first_match_of_a_long_text)
{
    enum { LEN = 70000 };
    static const char word[] = " Волна ";
    rk_multi *multi = make((const char *const[]){"волна", "ss"}, 2, FOLD | WORDS);
    static char text[LEN];
    for (size_t at = 0; at < LEN; at++) {
        text[at] = (_i == 0 ? "волна_волна_яя" : "Волна_волна_ſя")[at % 26];
    }
    for (size_t at = 26; at < LEN - 26; at += 26 * 37) {
        char kept[sizeof word - 1];
        memcpy(kept, text + at, sizeof kept);
        memcpy(text + at, word, sizeof kept);
        rk_match first;
        REQUIRE(rk_multi_find(multi, text, LEN, &first) == RK_STATUS_OK &&
                    match_equals(first, (rk_match){at + 1, 10, 0}),
                "at %zu", at);
        memcpy(text + at, kept, sizeof kept);
    }
    rk_multi_free(multi);
}
END_TEST

/* Feeds and flushes, and requires one match or, with a length of 0, none. */
static void expect_flush(rk_scan *scan, const char *chunk, rk_match due, uint64_t settled)
{
    rk_match matches[2] = {{0, 0, 0}};
    ck_assert_int_eq(rk_scan_feed(scan, chunk, strlen(chunk)), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_flush(scan), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_next(scan, matches, 2), due.length != 0);
    ck_assert(due.length == 0 || match_equals(matches[0], due));
    ck_assert_uint_eq(rk_scan_settled(scan), settled);
}

static const rk_match none = {0, 0, 0};

START_TEST(a_flush_does_not_wait_for_the_longest_pattern)
{
    char long_pattern[3001] = {0};
    memset(long_pattern, 'Z', 3000);
    const char *const patterns[] = {"pw42", long_pattern, "ask"};
    rk_multi *multi = make(patterns, _i < ALL_FLAGS ? 2 : 3, text_flags((size_t)_i));
    rk_scan *scan;
    ck_assert_int_eq(rk_multi_scan(&scan, multi), RK_STATUS_OK);
    expect_flush(scan, "login pw", none, 6);
    expect_flush(scan, "42 ok", (rk_match){6, 4, 0}, 13);
    rk_scan_free(scan);
    rk_multi_free(multi);
}
END_TEST

START_TEST(a_word_waits_for_the_whole_character_after_it)
{
    const char *const patterns[] = {"ok", "ko"};
    rk_multi *multi = make(patterns, _i % 2 ? 2 : 1, WORDS | (_i < 2 ? RK_UTF8 : FOLD));
    rk_scan *scan;
    ck_assert_int_eq(rk_multi_scan(&scan, multi), RK_STATUS_OK);
    expect_flush(scan, "- ok", none, 2);
    expect_flush(scan, "\xe2", none, 2);
    expect_flush(scan, "\x80", none, 2);
    expect_flush(scan, "\x9d", (rk_match){2, 2, 0}, 7);
    expect_flush(scan, "ok\xd0", none, 7);
    expect_flush(scan, "\x90 ok\xe2\x84", none, 12);
    /* The start of another character shows that this one is broken. */
    rk_match match;
    ck_assert_int_eq(rk_scan_feed(scan, "\xd0", 1), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_flush(scan), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_next(scan, &match, 1), 1);
    ck_assert(match_equals(match, (rk_match){12, 2, 0}));
    rk_scan_free(scan);
    rk_multi_free(multi);
}
END_TEST

/* 100,000 characters that each shrink, under a pattern of 3,000 of them, and then one that ends it.
 */
START_TEST(offsets_hold_where_every_character_shrinks)
{
    enum { RUN = 3000, SIGNS = 100000 };
    char pattern[RUN + 2] = {0};
    memset(pattern, 'k', RUN);
    pattern[RUN] = _i == 0 ? 'k' : '!';
    uint8_t *text = malloc(3 * SIGNS + 1);
    ck_assert_ptr_nonnull(text);
    uint64_t seed = 1;
    struct stream stream = {
        .text = text, .len = 3 * SIGNS + 1, .longest = 3 * (RUN + 1) + 4, .seed = &seed};
    for (uint64_t i = 0; i < SIGNS; i++) {
        memcpy(text + 3 * i, (const uint8_t[]){0xe2, 0x84, 0xaa}, 3);
        if (_i == 0 ? i + RUN < SIGNS : i + RUN == SIGNS) {
            match_list_add(&stream.expected, (rk_match){3 * i, 3 * RUN + (_i == 0 ? 3 : 1), 0});
        }
    }
    text[3 * SIGNS] = '!';
    multi_verify_and_free(make((const char *const[]){pattern}, 1, FOLD), stream, RANDOM_CUTS);
    free(stream.expected.matches);
    free(text);
}
END_TEST

static void expect_firsts(rk_multi *multi, const char *bytes, uint64_t cut, rk_match left,
                          rk_match right)
{
    const uint64_t offsets[] = {0, cut, cut, strlen(bytes)};
    rk_match firsts[3];
    memset(firsts, 1, sizeof firsts);
    ck_assert_int_eq(rk_multi_find_each(multi, bytes, offsets, 3, firsts),
                     (left.length != 0) + (right.length != 0));
    ck_assert(match_equals(firsts[0], left) && match_equals(firsts[1], none) &&
              match_equals(firsts[2], right));
    rk_multi_free(multi);
}

START_TEST(nothing_crosses_the_edge_of_a_text)
{
    const uint32_t flags = text_flags((size_t)_i);
    expect_firsts(make((const char *const[]){"bc"}, 1, flags), "abcd", 2, none, none);
    expect_firsts(make((const char *const[]){"ab", "cd"}, 2, flags), "abcd", 2, (rk_match){0, 2, 0},
                  (rk_match){0, 2, 1});
    expect_firsts(make((const char *const[]){"k"}, 1, flags), KELVIN "k", 1, none,
                  (rk_match){2, 1, 0});
    expect_firsts(make((const char *const[]){"р"}, 1, flags), "рРр", 3, (rk_match){0, 2, 0},
                  (rk_match){1, 2, 0});
}
END_TEST

START_TEST(a_column_is_checked)
{
    rk_multi *multi =
        make((const char *const[]){"ask", "b"}, _i < ALL_FLAGS ? 1 : 2, text_flags((size_t)_i));
    const uint64_t offsets[] = {0, 1, 3, 2, 2, 2};
    rk_match firsts[5];
    ck_assert_int_eq(rk_multi_find_each(multi, "ask", offsets, 3, firsts), RK_STATUS_BAD_OFFSETS);
    ck_assert_int_eq(rk_multi_find_each(multi, "ask", offsets + 2, 3, firsts),
                     RK_STATUS_BAD_OFFSETS);
    ck_assert_int_eq(rk_multi_find_each(NULL, "ask", offsets, 1, firsts), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_find_each(multi, NULL, offsets, 1, firsts), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_find_each(multi, "ask", NULL, 1, firsts), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_find_each(multi, "ask", offsets, 1, NULL), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_find_each(multi, NULL, NULL, 0, NULL), 0);
    memset(firsts, 1, sizeof firsts);
    ck_assert_int_eq(rk_multi_find_each(multi, NULL, (const uint64_t[]){0, 0}, 1, firsts), 0);
    ck_assert(match_equals(firsts[0], none));
    rk_multi_free(multi);
}
END_TEST

START_TEST(an_empty_set_matches_nothing)
{
    uint64_t seed = 1;
    const struct stream stream = {.text = (const uint8_t *)"Я" KELVIN, .len = 5, .seed = &seed};
    multi_verify_and_free(make(NULL, 0, text_flags((size_t)_i)), stream, EVERY_CUT);
    expect_firsts(make(NULL, 0, text_flags((size_t)_i)), "Я" KELVIN, 2, none, none);
}
END_TEST

/* The last pair are the halves of one character, which is whole where they lie back to back. */
START_TEST(patterns_must_be_well_formed)
{
    static const char *const pairs[][2] = {
        {"ok", "\xd0"},         {"ok", "\xc1\xab"},         {"\xe0\x81\xab", "ok"},
        {"ok", "\xed\xa0\x80"}, {"ok", "\xf4\x90\x80\x80"}, {"ok", "long enough for a word\x80"},
        {"\xd0", "\xb0"},
    };
    const uint32_t flags = text_flags((size_t)_i);
    const rk_status due = flags & RK_UTF8 ? RK_STATUS_BAD_UTF8 : RK_STATUS_OK;
    for (size_t i = 0; i < 2 * COUNT_OF(pairs); i++) {
        const char *const *pair = pairs[i / 2];
        const size_t lengths[] = {strlen(pair[0]), strlen(pair[1])};
        char packed[32];
        (void)snprintf(packed, sizeof packed, "%s%s", pair[0], pair[1]);
        rk_multi *multi = (rk_multi *)(void *)&multi;
        ck_assert_int_eq(i % 2 ? rk_multi_new(&multi, pair, lengths, 2, flags)
                               : rk_multi_new_packed(&multi, packed, lengths, 2, flags),
                         due);
        ck_assert((multi == NULL) == (due != RK_STATUS_OK));
        rk_multi_free(multi);
    }
}
END_TEST

START_TEST(flags_that_a_call_does_not_take_are_refused)
{
    static const uint32_t others[] = {
        RK_ALL_COPIES, RK_OTHER_TEXTS, RK_SYMBOLS_16, RK_SYMBOLS_32, RK_LEFTMOST_FIRST | LONGEST,
        1U << 31};
    const uint32_t flags = text_flags((size_t)_i);
    const size_t len = 1;
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        rk_multi *multi;
        ck_assert_int_eq(rk_multi_new_packed(&multi, "a", &len, 1, flags | others[i]),
                         RK_STATUS_BAD_FLAGS);
    }
    rk_search *search;
    ck_assert_int_eq(rk_search_new(&search, "a", 1, flags),
                     flags & (WORDS | RK_UTF8) ? RK_STATUS_BAD_FLAGS : RK_STATUS_OK);
    rk_search_free(search);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, known_matches, 0, COUNT_OF(rows));
    tcase_add_loop_test(tests, known_first_matches_at_any_depth, 0, COUNT_OF(rows));
    tcase_add_loop_test(tests, the_first_match_of_a_long_text, 0, 2);
    tcase_add_loop_test(tests, a_flush_does_not_wait_for_the_longest_pattern, 0, 2 * ALL_FLAGS);
    tcase_add_loop_test(tests, a_word_waits_for_the_whole_character_after_it, 0, 4);
    tcase_add_loop_test(tests, offsets_hold_where_every_character_shrinks, 0, 2);
    tcase_add_loop_test(tests, nothing_crosses_the_edge_of_a_text, 0, ALL_FLAGS);
    tcase_add_loop_test(tests, a_column_is_checked, 0, 2 * ALL_FLAGS);
    tcase_add_loop_test(tests, an_empty_set_matches_nothing, 0, ALL_FLAGS);
    tcase_add_loop_test(tests, patterns_must_be_well_formed, 0, ALL_FLAGS);
    tcase_add_loop_test(tests, flags_that_a_call_does_not_take_are_refused, 0, ALL_FLAGS);
}
