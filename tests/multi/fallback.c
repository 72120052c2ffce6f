/* That the fallback is reached, and is exact by itself, collisions or not. */
#include "insides.h"

enum { TEXT_LEN = 6000 };

static uint8_t text[TEXT_LEN];
static struct rki_rounds rounds;

/* Gives any set a fallback, under `base`, and starts rounds that use nothing else. */
static rk_multi *start_in_fallback(const struct pattern_set *set, uint32_t flags, uint64_t base,
                                   uint64_t *seed)
{
    rki_secret_base_override(base);
    rk_multi *multi = multi_build(set, flags, seed);
    if (!rki_set_has_fallback(multi)) {
        uint32_t *shared = shared_lengths(&multi->patterns);
        ck_assert(rki_fallback_build(&multi->fallback, &multi->patterns, shared, 0));
        free(shared);
    }
    rki_secret_base_override(0);
    rki_rounds_init(&rounds, multi, NULL, RKI_ROUND_STARTS);
    rounds.fallback_until = UINT64_MAX;
    return multi;
}

/* The second text, a changed copy of the first, meets the first one's history. */
START_TEST(the_fallback_alone_is_exact)
{
    static const uint64_t bases[] = {0 /* a secret one */, 1, RKI_M61 - 1};
    uint64_t seed = 1 + (uint64_t)_i;
    for (size_t round = 0; round < (size_t)SET_SHAPES * TEXT_KINDS; round++) {
        const uint32_t flags = random_below(&seed, 3) == 0 ? RK_IGNORE_CASE : 0;
        text_fill(text, TEXT_LEN, (enum text_kind)(round % TEXT_KINDS), &seed);
        struct pattern_set set =
            pattern_set_draw((enum set_shape)(round / TEXT_KINDS), 1 + random_size(&seed, 100),
                             round % 2 ? 300 : random_size(&seed, 600), text, TEXT_LEN, &seed);
        rk_multi *multi = start_in_fallback(&set, flags, bases[_i], &seed);
        (void)verify_rounds(&rounds, &set, text, TEXT_LEN / 2, flags, &seed);
        /* Under a weak base, bytes two apart can change places and leave every hash as it was. */
        for (size_t at = 0; at + 2 < TEXT_LEN / 2; at += 1 + random_below(&seed, 1000)) {
            const uint8_t byte = text[at];
            text[at] = text[at + 2];
            text[at + 2] = byte;
        }
        rki_rounds_reset(&rounds);
        rounds.fallback_until = UINT64_MAX;
        (void)verify_rounds(&rounds, &set, text, TEXT_LEN / 2, flags, &seed);
        rki_rounds_destroy(&rounds);
        rk_multi_free(multi);
        pattern_set_free(&set);
    }
}
END_TEST

/* Under base 1 "badc" hits "abcd", which sends the binary search past the true match "ba". */
START_TEST(a_collision_hides_no_match)
{
    uint64_t seed = 4;
    struct pattern_set set = {0};
    pattern_set_add(&set, "ba", 2);
    pattern_set_add(&set, "abcd", 4);
    rk_multi *multi = start_in_fallback(&set, 0, 1, &seed);
    ck_assert_uint_eq(rki_round_run(&rounds,
                                    &(struct rki_view){(const uint8_t *)"badc", 4, 0, true, false},
                                    0, 4),
                      4);
    ck_assert_uint_eq(rounds.found.count, 1);
    ck_assert_uint_eq(multi->patterns.nodes[rounds.found.nodes[0]].index, 0);
    rki_rounds_destroy(&rounds);
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

START_TEST(only_a_costly_text_leaves_the_trie)
{
    uint64_t seed = 5;
    const bool costly = _i;
    struct pattern_set set = {0};
    memset(text, 'a', TEXT_LEN);
    for (size_t len = 300; len < 400; len++) {
        pattern_set_add(&set, text, len)[len - 2] = 'b';
    }
    pattern_set_add(&set, text, 250);
    text_fill(text, costly ? 100 : TEXT_LEN, TEXT_TWO_LETTER, &seed);
    rk_multi *multi = multi_build(&set, 0, &seed);
    rki_rounds_init(&rounds, multi, NULL, RKI_ROUND_STARTS);
    ck_assert_int_eq(verify_rounds(&rounds, &set, text, TEXT_LEN, 0, &seed).methods >> RKI_METHODS,
                     costly);
    rki_rounds_destroy(&rounds);
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

/* Long enough for the fallback, skips and the return to the trie to follow one another. */
START_TEST(rare_matches_in_repetitive_texts_are_all_found)
{
    enum { LEN = 150000 };
    static uint8_t long_text[LEN];
    static const enum text_kind kinds[] = {TEXT_RUNS, TEXT_PERIODIC, TEXT_THUE_MORSE,
                                           TEXT_FIBONACCI};
    uint64_t seed = 7 + (uint64_t)_i;
    text_fill(long_text, LEN, kinds[_i % 4], &seed);
    for (size_t at = 1000; _i % 4 < 2 && at < LEN; at++) {
        long_text[at] = long_text[at - 1000];
    }
    struct pattern_set set = {0};
    while (set.count < 300) {
        const size_t len = 20 + random_below(&seed, set.count == 0 ? 4000 : 500);
        pattern_set_add(&set, long_text + random_below(&seed, 5000),
                        len)[random_below(&seed, len)] = 'x';
    }
    for (size_t i = 0, offset = 0; i < 12; offset += set.lengths[i++]) {
        text_plant(long_text, LEN, set.bytes + offset, set.lengths[i], &seed);
    }
    multi_verify(&set, long_text, LEN, search_flags[_i % 6], RANDOM_CUTS, &seed);
    pattern_set_free(&set);
}
END_TEST

/*
 * Most patterns have the highest rank, which has the most markers. They share those all together,
 * or in pairs, each of which then needs its own marker too.
 */
START_TEST(shared_markers_stay_within_the_memory_promised)
{
    enum { COUNT = 20000 };
    static const struct {
        size_t lengths, sharing, allowed;
    } shapes[] = {{511, COUNT, 100}, {31, 2, 100}, {255, 2, 100 + 3 * 11}};
    const size_t longest = RKI_LONG_ENTRY_LEN + shapes[_i].lengths - 1;
    uint64_t seed = 6;
    struct pattern_set set = {0};
    for (size_t i = 0; i < COUNT; i++) {
        if (i % shapes[_i].sharing == 0) {
            text_fill(text, longest, TEXT_BYTES, &seed);
        }
        memcpy(text + longest - 3, (uint8_t[]){(uint8_t)i, (uint8_t)(i >> 8)}, 2);
        (void)pattern_set_add(&set, text, longest);
    }
    /* These make the walks long enough for a fallback. */
    for (size_t len = RKI_LONG_ENTRY_LEN; len < longest; len++) {
        (void)pattern_set_add(&set, text, len);
    }
    rk_multi *multi = NULL;
    ck_assert_int_eq(rk_multi_new_packed(&multi, set.bytes, set.lengths, set.count, 0),
                     RK_STATUS_OK);
    ck_assert(rki_set_has_fallback(multi));
    ck_assert_uint_le(rk_multi_memory(multi),
                      set.total_len + shapes[_i].allowed * set.count + (256 << 10));
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, shared_markers_stay_within_the_memory_promised, 0, 3);
    tcase_add_loop_test(tests, the_fallback_alone_is_exact, 0, 3);
    tcase_add_test(tests, a_collision_hides_no_match);
    tcase_add_loop_test(tests, only_a_costly_text_leaves_the_trie, 0, 2);
    tcase_add_loop_test(tests, rare_matches_in_repetitive_texts_are_all_found, 0, 12);
}
