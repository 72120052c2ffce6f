/* That each method of a search is reached, and stays exact when the rolling hash collides. */
#include "search/direct.h"
#include "support/searching.h"

enum { TEXT_LEN = 300000, PATTERN_LEN = 100 };

static uint8_t text[TEXT_LEN];
static struct rki_pattern pattern;
static struct rki_adaptive search;

static size_t count_in(const uint8_t *bytes, size_t len, uint64_t *sampler_words, size_t text_len)
{
    rki_pattern_init(&pattern, bytes, len, 0, sampler_words);
    rki_adaptive_start(&search, &pattern, 0);
    return rki_adaptive_list(&search, &(struct rki_view){text, text_len, 0, true, false}, NULL,
                             SIZE_MAX);
}

START_TEST(a_failing_byte_becomes_a_probe)
{
    uint8_t bytes[1000];
    memset(text, 'a', sizeof text);
    memset(bytes, 'a', sizeof bytes);
    bytes[700] = 'e';
    ck_assert_uint_eq(count_in(bytes, sizeof bytes, NULL, 50000), 0);
    ck_assert_uint_eq(search.prefilter.probes.count, 3);
    ck_assert_uint_eq(search.prefilter.probes.offset[2], 700);
    ck_assert_uint_eq(search.roll_until, 0);
}
END_TEST

START_TEST(probes_are_dropped_when_the_text_changes)
{
    uint64_t seed = 1;
    text_fill(text, 10000, TEXT_DNA, &seed);
    memset(text + 10000, '.', sizeof text - 10000);
    ck_assert_uint_eq(count_in(text + 5000, 24, NULL, 10000), 1);
    const size_t learned = search.prefilter.probes.count;
    ck_assert_uint_gt(learned, 2);
    ck_assert_uint_eq(count_in(text + 5000, 24, NULL, sizeof text), 1);
    ck_assert_uint_lt(search.prefilter.probes.count, learned);
}
END_TEST

/* Each miss here is dear enough to replace a probe, and no probe helps. */
START_TEST(replacing_probes_does_not_put_off_rolling)
{
    static uint8_t bytes[TEXT_LEN / 3];
    memset(bytes, 'a', sizeof bytes);
    memset(text, 'a', sizeof text);
    for (size_t at = sizeof bytes - 1; at < sizeof text; at += sizeof bytes) {
        text[at] = 'b';
    }
    ck_assert_uint_eq(count_in(bytes, sizeof bytes, NULL, sizeof text), 0);
    ck_assert_uint_gt(search.prefilter.replaced, 0);
    ck_assert_uint_lt(search.prefilter.replaced, 20);
    ck_assert_uint_gt(search.roll_until, sizeof text);
}
END_TEST

START_TEST(a_byte_that_the_pattern_lacks_is_skipped_without_hashing)
{
    uint8_t bytes[PATTERN_LEN];
    memset(bytes, 'a', sizeof bytes);
    memset(text, 'a', sizeof text);
    for (size_t at = 37; at < sizeof text; at += PATTERN_LEN - at % 3) {
        text[at] = 'b';
    }
    ck_assert_uint_eq(count_in(bytes, sizeof bytes, NULL, sizeof text), 0);
    ck_assert_uint_gt(search.roll_until, sizeof text);
    ck_assert_uint_eq(search.roller.base, 0);

    uint64_t seed = 5;
    memset(text + 150000, 'a', PATTERN_LEN);
    search_verify(bytes, sizeof bytes, text, sizeof text, search_flags[_i], RANDOM_CUTS, &seed);
}
END_TEST

/* Drains a view of the text's first `len` bytes, and tells whether that left the direct path. */
static bool leaves_direct_path(const uint8_t *bytes, size_t pattern_len, size_t len)
{
    static struct rki_search_state state = {.pattern = &pattern};
    const struct rki_view view = {.bytes = text, .len = len};
    rk_match match;
    rki_pattern_init(&pattern, bytes, pattern_len, 0, NULL);
    rki_search_reset(&state);
    while (rki_search_calls_for(&pattern)->list(&state, &view, &match, 1) == 1) {
    }
    return state.position == RKI_LEFT_DIRECT_PATH;
}

START_TEST(only_a_long_or_hard_text_leaves_the_direct_path)
{
    uint64_t seed = 6;
    text_fill(text, sizeof text, TEXT_BYTES, &seed);
    ck_assert(!leaves_direct_path(text + 500, 20, RKI_DIRECT_STARTS + 19));
    ck_assert(leaves_direct_path(text + 500, 20, RKI_DIRECT_STARTS + 20));

    /* Overlapping matches, then near misses. The budget must outlast each call. */
    uint8_t bytes[1000];
    memset(text, 'a', 2000);
    memset(bytes, 'a', sizeof bytes);
    ck_assert(leaves_direct_path(bytes, sizeof bytes, 2000));
    bytes[700] = 'e';
    ck_assert(leaves_direct_path(bytes, sizeof bytes, 2000));
}
END_TEST

START_TEST(sampling_settles_starts_whose_window_is_not_yet_in_view)
{
    static uint64_t words[RKI_MAX_SAMPLER_WORDS];
    uint8_t bytes[500];
    uint64_t seed = 2;
    text_fill(bytes, sizeof bytes, TEXT_BYTES, &seed);
    memset(text, '.', sizeof text);
    ck_assert_uint_eq(count_in(bytes, sizeof bytes, words, sizeof text), 0);
    ck_assert_uint_eq(search.position, sizeof text - RKI_GRAM + 1);
}
END_TEST

/* Under base 1 the hash is the sum of the bytes, which swapping two of them does not change. */
START_TEST(collisions_occur_and_are_rejected)
{
    uint8_t bytes[PATTERN_LEN];
    for (size_t at = 0; at < sizeof text; at++) {
        text[at] = (uint8_t)(at % PATTERN_LEN < 2 ? "ba" : "ab")[at % 2];
        bytes[at % PATTERN_LEN] = (uint8_t) "ab"[at % 2];
    }
    ck_assert_uint_eq(rki_fingerprint_extend(1, 0, text + 7, PATTERN_LEN, false),
                      rki_fingerprint_extend(1, 0, bytes, PATTERN_LEN, false));
    rki_secret_base_override(1);
    ck_assert_uint_eq(count_in(bytes, sizeof bytes, NULL, sizeof text), 0);
    ck_assert_uint_gt(search.roll_until, sizeof text / 2);
    ck_assert_uint_eq(rki_m61_reduce(search.window_hash), search.pattern_hash);

    uint64_t seed = 3;
    memcpy(text + 150000, bytes, PATTERN_LEN);
    memcpy(text + 50000, bytes, PATTERN_LEN);
    search_verify(bytes, sizeof bytes, text, sizeof text, search_flags[_i], RANDOM_CUTS, &seed);
    rki_secret_base_override(0);
}
END_TEST

START_TEST(a_weak_base_changes_no_answer)
{
    static const uint64_t weak_bases[] = {1, 2, RKI_M61 - 1};
    uint64_t seed = 4 + (uint64_t)_i;
    rki_secret_base_override(weak_bases[_i]);
    for (size_t round = 0; round < 40; round++) {
        const size_t len = 30000;
        uint8_t bytes[600];
        const size_t pattern_len = 20 + random_below(&seed, sizeof bytes - 20);
        text_fill(text, len, round % 2 ? TEXT_RUNS : TEXT_PERIODIC, &seed);
        memcpy(bytes, text + random_below(&seed, len - pattern_len), pattern_len);
        search_verify(bytes, pattern_len, text, len, search_flags[round % COUNT_OF(search_flags)],
                      RANDOM_CUTS, &seed);
    }
    rki_secret_base_override(0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_failing_byte_becomes_a_probe);
    tcase_add_test(tests, probes_are_dropped_when_the_text_changes);
    tcase_add_test(tests, replacing_probes_does_not_put_off_rolling);
    tcase_add_loop_test(tests, a_byte_that_the_pattern_lacks_is_skipped_without_hashing, 0,
                        COUNT_OF(search_flags));
    tcase_add_test(tests, only_a_long_or_hard_text_leaves_the_direct_path);
    tcase_add_test(tests, sampling_settles_starts_whose_window_is_not_yet_in_view);
    tcase_add_loop_test(tests, collisions_occur_and_are_rejected, 0, COUNT_OF(search_flags));
    tcase_add_loop_test(tests, a_weak_base_changes_no_answer, 0, 3);
}
