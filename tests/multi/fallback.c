/* That the fallback is exact by itself, collisions or not. */
#include "multi/verify/fallback.h"
#include "insides.h"

enum { TEXT_LEN = 3000 };

static uint8_t text[TEXT_LEN];

/* A set whose every round takes the fallback, under `base`. */
static rk_multi *build_in_fallback(const struct pattern_set *set, uint32_t flags, uint64_t base)
{
    const uint32_t forbidden = RKI_METHOD_BIT(RKI_TRIE_WALKS) | RKI_METHOD_BIT(RKI_DIRECT_PATH) |
                               RKI_METHOD_BIT(RKI_RECURRENCES);
    rki_secret_base_override(base);
    rk_multi *multi = build_with(set, flags, (struct rki_multi_options){forbidden, 0});
    rki_secret_base_override(0);
    return multi;
}

/* The text's second half is a changed copy of the first, and meets its history. */
START_TEST(the_fallback_alone_is_exact)
{
    enum { HALF = TEXT_LEN / 2 };
    static const uint64_t bases[] = {0 /* a secret one */, 1, RKI_M61 - 1};
    uint64_t seed = 1 + (uint64_t)_i;
    for (size_t round = (size_t)_i; round < (size_t)SET_SHAPES * TEXT_KINDS; round += 3) {
        const uint32_t flags = random_below(&seed, 3) == 0 ? RK_IGNORE_CASE : 0;
        text_fill(text, HALF, (enum text_kind)(round % TEXT_KINDS), &seed);
        struct pattern_set set =
            pattern_set_draw((enum set_shape)(round / TEXT_KINDS), 1 + random_size(&seed, 100),
                             round % 2 ? 300 : random_size(&seed, 600), text, HALF, &seed);
        memcpy(text + HALF, text, HALF);
        /* Under a weak base, bytes two apart can change places and leave every hash as it was. */
        for (size_t at = HALF; at + 2 < TEXT_LEN; at += 1 + random_below(&seed, 1000)) {
            const uint8_t byte = text[at];
            text[at] = text[at + 2];
            text[at + 2] = byte;
        }
        multi_verify_built(build_in_fallback(&set, flags, bases[_i]), &set, text, TEXT_LEN, flags,
                           RANDOM_CUTS, &seed);
        pattern_set_free(&set);
    }
}
END_TEST

/* Under base 1 "badc" hits "abcd", which sends the binary search past the true match "ba". */
START_TEST(a_collision_hides_no_match)
{
    struct pattern_set set = {0};
    pattern_set_add(&set, "ba", 2);
    pattern_set_add(&set, "abcd", 4);
    rk_multi *multi = build_in_fallback(&set, 0, 1);
    rk_match first;
    ck_assert_int_eq(rk_multi_find(multi, "badc", 4, &first), RK_STATUS_OK);
    ck_assert(match_equals(first, (rk_match){0, 2, 0}));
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
    ck_assert_uint_le(rk_multi_memory(multi), set.total_len + set.total_len / 4 +
                                                  shapes[_i].allowed * set.count + (256 << 10));
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, shared_markers_stay_within_the_memory_promised, 0, 3);
    tcase_add_loop_test(tests, the_fallback_alone_is_exact, 0, 3);
    tcase_add_test(tests, a_collision_hides_no_match);
    tcase_add_loop_test(tests, rare_matches_in_repetitive_texts_are_all_found, 0, 12);
}
