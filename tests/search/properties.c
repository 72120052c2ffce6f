/* Seeded patterns and texts of every kind, against the reference. */
#include "support/searching.h"

/* The kinds of support.h, and a patchwork of them. */
enum { KINDS = TEXT_KINDS + 1 };

enum { MAX_TEXT = 300000, MAX_PATTERN = 9000 };

static uint8_t text[MAX_TEXT + MAX_PATTERN];
static uint8_t pattern[MAX_PATTERN];

static uint32_t any_flags(uint64_t *seed)
{
    return search_flags[random_below(seed, COUNT_OF(search_flags))];
}

/* The pattern is cut from the text or from just past it, perhaps spoiled, and planted again. */
static void verify_drawn(int kind, size_t pattern_len, size_t len, enum cuts cuts, uint64_t *seed)
{
    if (kind == TEXT_KINDS) {
        text_fill_patchwork(text, len + pattern_len, seed);
    } else {
        text_fill(text, len + pattern_len, (enum text_kind)kind, seed);
    }
    memcpy(pattern, text + random_below(seed, len + 1), pattern_len);
    if (random_next(seed) & 1) {
        bytes_spoil(pattern, pattern_len, seed);
    }
    for (size_t copies = random_size(seed, 16) - 1; copies > 0; copies--) {
        text_plant(text, len, pattern, pattern_len, seed);
    }
    search_verify(pattern, pattern_len, text, len, any_flags(seed), cuts, seed);
}

START_TEST(every_pattern_length)
{
    uint64_t seed = 100 + (uint64_t)_i;
    for (size_t pattern_len = 1; pattern_len <= 300; pattern_len++) {
        verify_drawn(_i, pattern_len, pattern_len + random_size(&seed, 8000), RANDOM_CUTS, &seed);
    }
}
END_TEST

START_TEST(every_short_text_length)
{
    uint64_t seed = 200 + (uint64_t)_i;
    for (size_t len = 0; len <= 300; len++) {
        verify_drawn(_i, random_size(&seed, len + 2), len, RANDOM_CUTS, &seed);
    }
}
END_TEST

START_TEST(streams_cut_everywhere)
{
    uint64_t seed = 300 + (uint64_t)_i;
    for (size_t round = 0; round < 30; round++) {
        const size_t pattern_len = random_size(&seed, 300);
        verify_drawn(_i, pattern_len, 2 * pattern_len + random_below(&seed, 200), EVERY_CUT, &seed);
    }
}
END_TEST

/* Around the length at which an easy text leaves the direct path. */
START_TEST(short_patterns_in_texts_of_middle_length)
{
    uint64_t seed = 800 + (uint64_t)_i;
    for (size_t pattern_len = 1; pattern_len <= 80; pattern_len += 1 + pattern_len / 8) {
        verify_drawn(_i, pattern_len, 16380 + random_size(&seed, 16000), RANDOM_CUTS, &seed);
    }
}
END_TEST

START_TEST(long_texts)
{
    uint64_t seed = 400 + (uint64_t)_i;
    for (size_t scale = 2; scale <= MAX_PATTERN / 2; scale *= 2) {
        const size_t pattern_len = scale + random_below(&seed, scale);
        verify_drawn(_i, pattern_len, MAX_TEXT / random_size(&seed, 10), RANDOM_CUTS, &seed);
    }
}
END_TEST

START_TEST(a_lone_match_at_every_offset)
{
    static const size_t lengths[] = {1, 2, 3, 7, 16, 17, 33, 64, 100, 257};
    const size_t pattern_len = lengths[_i];
    const size_t len = 4 * pattern_len + 600;
    uint64_t seed = 500 + (uint64_t)_i;
    rk_search *search = NULL;
    text_fill(pattern, pattern_len, TEXT_DNA, &seed);
    pattern[pattern_len / 2] = 'N';
    ck_assert_int_eq(rk_search_new(&search, pattern, pattern_len, RK_IGNORE_CASE), RK_STATUS_OK);
    for (size_t at = 0; at + pattern_len <= len; at++) {
        text_fill(text, len, TEXT_DNA, &seed);
        memcpy(text + at, pattern, pattern_len);
        REQUIRE(rk_find(text, len, pattern, pattern_len) == at &&
                    rk_rfind(text, len, pattern, pattern_len) == at &&
                    rk_search_find(search, text, len) == at &&
                    rk_search_rfind(search, text, len) == at &&
                    rk_search_count(search, text, len) == 1,
                "missed the match at %zu", at);
    }
    rk_search_free(search);
}
END_TEST

/* The byte is 0, like the padding of a partial vector. */
START_TEST(one_byte_in_lines_of_every_length)
{
    for (size_t len = 1; len <= 300; len++) {
        struct guarded line = guarded_copy(NULL, len, _i == 0 ? GUARD_AFTER : GUARD_BEFORE);
        memset(line.bytes, 'a', len);
        REQUIRE(rk_find(line.bytes, len, "", 1) == RK_NO_MATCH, "a match in %zu bytes", len);
        for (size_t at = len; at-- > 0;) {
            line.bytes[at] = 0;
            REQUIRE(rk_find(line.bytes, len, "", 1) == at, "missed %zu of %zu", at, len);
        }
        guarded_free(&line);
    }
}
END_TEST

/* One long repeat, and a piece of it as the pattern, with a flaw in either or in both. */
START_TEST(near_misses_everywhere)
{
    static const char *const units[] = {"a", "ab", "aab", "abaabab"};
    const size_t period = strlen(units[_i]);
    uint64_t seed = 600 + (uint64_t)_i;
    for (size_t round = 0; round < 24; round++) {
        const size_t pattern_len = 8 + random_size(&seed, 4000);
        const size_t len = 10 * pattern_len + random_size(&seed, 60000);
        for (size_t i = 0; i < len; i++) {
            text[i] = (uint8_t)units[_i][i % period];
        }
        memcpy(pattern, text, pattern_len);
        if (round % 2) {
            bytes_spoil(pattern, pattern_len, &seed);
        }
        for (size_t at = pattern_len - 1; round % 4 >= 2 && at < len; at += pattern_len) {
            text[at] = 'c';
        }
        for (size_t copies = round % 3; copies > 0; copies--) {
            text_plant(text, len, pattern, pattern_len, &seed);
        }
        search_verify(pattern, pattern_len, text, len, any_flags(&seed), RANDOM_CUTS, &seed);
    }
}
END_TEST

/* Patterns over a and b, all up to 8 bytes and some up to 11, in a text of their own prefixes. */
START_TEST(open_starts_of_short_patterns)
{
    uint64_t seed = 700;
    for (size_t bits = 2; bits < 4096; bits += 1 + bits / 512) {
        size_t pattern_len = 0;
        for (size_t rest = bits; rest > 1; rest /= 2) {
            pattern[pattern_len++] = (uint8_t)('a' + rest % 2);
        }
        size_t len = 0;
        for (size_t prefix = 0; prefix <= pattern_len; prefix++) {
            memcpy(text + len, pattern, prefix);
            len += prefix;
            text[len++] = (uint8_t)('a' + random_below(&seed, 2));
        }
        search_verify(pattern, pattern_len, text, len, any_flags(&seed), RANDOM_CUTS, &seed);
    }
}
END_TEST

/* A flush that looked at the whole held-back text would make this quadratic. */
START_TEST(a_long_period_flushed_after_every_byte)
{
    static const char *const units[] = {"a", "ab", "aab", "abaabab"};
    const size_t period = strlen(units[_i]);
    const size_t pattern_len = MAX_TEXT / 2;
    for (size_t i = 0; i < MAX_TEXT; i++) {
        text[i] = (uint8_t)units[_i][i % period];
    }
    rk_search *search = NULL;
    rk_scan *scan = NULL;
    const uint8_t replaced = text[pattern_len - 1];
    text[pattern_len - 1] = 'c';
    ck_assert_int_eq(rk_search_new(&search, text, pattern_len, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_search_scan(&scan, search), RK_STATUS_OK);
    text[pattern_len - 1] = replaced;
    for (size_t fed = 1; fed <= MAX_TEXT; fed++) {
        rk_match match;
        REQUIRE(rk_scan_feed(scan, text + fed - 1, 1) == RK_STATUS_OK &&
                    rk_scan_flush(scan) == RK_STATUS_OK && rk_scan_next(scan, &match, 1) == 0,
                "a match or an error at %zu", fed);
        const size_t open = fed < pattern_len ? 0 : ((fed - pattern_len) / period + 1) * period;
        REQUIRE(rk_scan_settled(scan) == open, "%zu is not settled at %zu", open, fed);
    }
    rk_scan_free(scan);
    rk_search_free(search);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_pattern_length, 0, KINDS);
    tcase_add_loop_test(tests, every_short_text_length, 0, KINDS);
    tcase_add_loop_test(tests, streams_cut_everywhere, 0, KINDS);
    tcase_add_loop_test(tests, short_patterns_in_texts_of_middle_length, 0, KINDS);
    tcase_add_loop_test(tests, long_texts, 0, KINDS);
    tcase_add_loop_test(tests, one_byte_in_lines_of_every_length, 0, 2);
    tcase_add_loop_test(tests, a_lone_match_at_every_offset, 0, 10);
    tcase_add_loop_test(tests, near_misses_everywhere, 0, 4);
    tcase_add_test(tests, open_starts_of_short_patterns);
    tcase_add_loop_test(tests, a_long_period_flushed_after_every_byte, 0, 4);
}
