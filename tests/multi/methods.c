/* That each method is exact by itself, and that the answers are the same without it. */
#include "insides.h"
#include "multi/filter/recurrence.h"
#include "text/cases.h"

enum { TEXT_LEN = 3000, LONG_LEN = 100000 };

static uint8_t text[LONG_LEN];

START_TEST(each_filter_alone_is_exact)
{
    const enum rki_method method = (enum rki_method)(_i / 2);
    const struct rki_multi_options options = {
        all_filters_but(method) | (_i % 2 ? RKI_METHOD_BIT(RKI_DIRECT_PATH) : 0), 0};
    uint64_t seed = 1 + (uint64_t)_i;
    size_t forced = 0;
    for (size_t round = 0; round < 3 * (size_t)SET_SHAPES; round++) {
        const uint32_t flags = search_flags[round % COUNT_OF(search_flags)];
        const size_t len = random_size(&seed, TEXT_LEN);
        text_fill(text, len, round % 3 == 0 ? TEXT_MIXED_CASE : TEXT_BYTES, &seed);
        struct pattern_set set =
            pattern_set_draw((enum set_shape)(round % SET_SHAPES), 1 + random_size(&seed, 40),
                             random_size(&seed, 40), text, len, &seed);
        rk_multi *multi = build_with(&set, flags, options);
        forced += rki_multi_filters(multi) == RKI_METHOD_BIT(method);
        multi_verify_built(multi, &set, text, len, flags, RANDOM_CUTS, &seed);
        pattern_set_free(&set);
    }
    /* Without a byte shuffle, the processor has no Teddy. */
    ck_assert(forced >= SET_SHAPES || (forced == 0 && method >= RKI_TEDDY_1 && method < RKI_TIERS));
}
END_TEST

START_TEST(the_answers_are_the_same_without_a_method)
{
    const struct rki_multi_options options = {RKI_METHOD_BIT(_i), 0};
    uint64_t seed = 20 + (uint64_t)_i;
    for (size_t round = 0; round < ALL_FLAGS; round += 1 + random_below(&seed, 3)) {
        struct text_case test = text_case_draw(text_flags(round), 300, 12, TEXT_LEN, &seed);
        text_case_solve(&test, &seed);
        multi_verify_and_free(build_with(&test.set, test.flags, options),
                              text_case_stream(&test, NULL, &seed), RANDOM_CUTS);
        text_case_free(&test);
    }
}
END_TEST

/* Each least length allows other grams and strides. Some sets share a prefix, which is skipped. */
START_TEST(hashed_grams_of_every_length_are_exact)
{
    const uint32_t flags = _i == 0 ? 0 : RK_IGNORE_CASE;
    const struct rki_multi_options options = {
        all_filters_but(RKI_TIERS) | RKI_METHOD_BIT(RKI_TEDDY_TIERS), 0};
    uint64_t seed = 60 + (uint64_t)_i;
    for (size_t shortest = 1; shortest <= 40; shortest += 1 + shortest / 8) {
        text_fill(text, TEXT_LEN, shortest % 2 ? TEXT_DNA : TEXT_BYTES, &seed);
        struct pattern_set set =
            pattern_set_draw(shortest % 3 ? SET_FEW_LENGTHS : SET_SHARED_PREFIX,
                             random_size(&seed, 600) + 1, shortest, text, TEXT_LEN, &seed);
        verify_with(&set, text, TEXT_LEN - random_below(&seed, 64), flags, options, &seed);
        pattern_set_free(&set);
    }
}
END_TEST

START_TEST(a_trie_short_of_memory_is_exact)
{
    uint64_t seed = 30 + (uint64_t)_i;
    for (size_t round = 0; round < SET_SHAPES; round++) {
        const uint32_t flags = search_flags[random_below(&seed, COUNT_OF(search_flags))];
        text_fill(text, TEXT_LEN, round % 2 ? TEXT_DNA : TEXT_MIXED_CASE, &seed);
        struct pattern_set set = pattern_set_draw(
            (enum set_shape)round, 1500, 8 + random_size(&seed, 30), text, TEXT_LEN, &seed);
        const struct rki_multi_options options = {0, 1 + (size_t)_i * 8 * set.count};
        verify_with(&set, text, TEXT_LEN, flags, options, &seed);
        pattern_set_free(&set);
    }
}
END_TEST

/* A walker among many would go past what its bits can tell. */
START_TEST(a_walk_of_megabytes_is_exact)
{
    enum { SHARED = 5 << 20, LEN = SHARED + 20 };
    uint64_t seed = 35;
    uint8_t *bytes = malloc(LEN);
    text_fill(bytes, LEN, TEXT_DNA, &seed);
    memcpy(bytes, (const uint8_t[]){'!', '!', '!', '!', '!', '?'}, 6);
    struct pattern_set set = {0};
    pattern_set_add(&set, "!", 1);
    pattern_set_add(&set, bytes + 5, SHARED + 1)[SHARED] = 'x';
    pattern_set_add(&set, bytes + 5, SHARED + 9);
    rk_multi *multi = multi_build(&set, 0, &seed);
    uint64_t count = 0;
    ck_assert_int_eq(rk_multi_count(multi, bytes, LEN, &count), RK_STATUS_OK);
    ck_assert_uint_eq(count, 6);
    rk_multi_free(multi);
    pattern_set_free(&set);
    free(bytes);
}
END_TEST

/* Stretches that lack the rare bytes, that are full of them, and that are full of first bytes. */
START_TEST(a_text_that_changes_its_kind_is_searched_exactly)
{
    static const char *const words[] = {"maze", "quartz", "jinx", "zealot"};
    static const char *const alphabets[] = {"abcdefghiklmnoprstuvwy ", "jqxzmae"};
    uint64_t seed = 40;
    struct pattern_set set = {0};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        pattern_set_add(&set, words[i], strlen(words[i]));
    }
    for (size_t at = 0; at < LONG_LEN; at++) {
        const char *alphabet = alphabets[at / (LONG_LEN / 4) % 2];
        text[at] = (uint8_t)alphabet[random_below(&seed, strlen(alphabet))];
    }
    multi_verify(&set, text, LONG_LEN, 0, RANDOM_CUTS, &seed);
    pattern_set_free(&set);
}
END_TEST

/* Runs of a few fillers, parted by other bytes. The patterns are cut from anywhere in it. */
START_TEST(patterns_that_begin_or_end_in_a_filler_are_all_found)
{
    enum { LEN = 12000 };
    static const char *const fillers[] = {".", "aA", "\xe2\x94\x80", "=-", "DEADBEEF", "abcde"};
    uint64_t seed = 50 + (uint64_t)_i;
    for (size_t at = 0; at < LEN;) {
        const char *filler = fillers[random_below(&seed, 1 + (size_t)_i % COUNT_OF(fillers))];
        for (size_t i = 0, len = 60 + random_size(&seed, 900); i < len && at < LEN; i++) {
            text[at++] = (uint8_t)filler[i % strlen(filler)];
        }
        for (size_t i = random_size(&seed, 20); i > 0 && at < LEN; i--) {
            text[at++] = (uint8_t)('x' + random_below(&seed, 3));
        }
    }
    struct pattern_set set = {0};
    while (set.count < 60) {
        const size_t len = (_i % 3 == 0 ? 1 : 400) + random_size(&seed, 800);
        pattern_set_add(&set, text + random_below(&seed, LEN - len), len);
    }
    multi_verify(&set, text, LEN, search_flags[(size_t)_i / 3 % COUNT_OF(search_flags)],
                 RANDOM_CUTS, &seed);
    pattern_set_free(&set);
}
END_TEST

START_TEST(a_recurrence_settles_the_starts_that_it_covers_and_no_more)
{
    enum { HORIZON = 50, FLAW = 2500, AT = 1000 };
    for (size_t i = 0; i < TEXT_LEN; i++) {
        text[i] = (uint8_t)('a' + i % 7);
    }
    const struct rki_view view = {text, TEXT_LEN, 0, true, false};
    ck_assert_uint_eq(AT + rki_recurrence_skip(&(struct rki_recurrence){0}, &view, AT, 0, HORIZON),
                      TEXT_LEN);
    /* A whole word may end with the text. */
    ck_assert_uint_eq(AT + rki_recurrence_skip(&(struct rki_recurrence){0}, &view, AT, 1, HORIZON),
                      TEXT_LEN - HORIZON + 1);
    text[FLAW] = '!';
    struct rki_recurrence recurrence = {.unmatched_from = AT - 7};
    ck_assert_uint_eq(AT + rki_recurrence_skip(&recurrence, &view, AT, 0, HORIZON),
                      FLAW - HORIZON + 1);
    recurrence.unmatched_from = AT - 6; /* less than a period is known */
    ck_assert_uint_eq(rki_recurrence_skip(&recurrence, &view, AT, 0, HORIZON), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_filter_alone_is_exact, 0, 2 * (int)RKI_FILTERS);
    tcase_add_loop_test(tests, the_answers_are_the_same_without_a_method, RKI_TIERS, RKI_METHODS);
    tcase_add_loop_test(tests, hashed_grams_of_every_length_are_exact, 0, 2);
    tcase_add_loop_test(tests, a_trie_short_of_memory_is_exact, 0, 3);
    tcase_add_test(tests, a_walk_of_megabytes_is_exact);
    tcase_add_test(tests, a_text_that_changes_its_kind_is_searched_exactly);
    tcase_add_loop_test(tests, patterns_that_begin_or_end_in_a_filler_are_all_found, 0, 18);
    tcase_add_test(tests, a_recurrence_settles_the_starts_that_it_covers_and_no_more);
}
