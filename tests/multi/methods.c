/* That each method of a multi-search is reached, and is exact by itself, collisions or not. */
#include "multi/echo.h"
#include "multi/resolve.h"
#include "support/searching.h"

enum { TEXT_LEN = 6000 };

static uint8_t text[TEXT_LEN];
static struct rki_resolver resolver;

static rk_multi *compile(const struct pattern_set *set, uint32_t flags)
{
    rk_multi *multi;
    ck_assert_int_eq(rk_multi_new_packed(&multi, set->bytes, set->lengths, set->count, flags),
                     RK_STATUS_OK);
    return multi;
}

/* Returns the scratch space. */
static void *start_resolver(const rk_multi *multi)
{
    void *scratch = malloc(rki_climb_size(&multi->patterns));
    resolver.multi = multi;
    rki_climb_init(&resolver.climb, &multi->patterns, scratch);
    rki_resolver_reset(&resolver);
    return scratch;
}

/* Holds the resolver, in rounds of random sizes, to the longest match at each start. */
static void verify_longest(const struct pattern_set *set, uint32_t flags, uint64_t *seed)
{
    size_t len = TEXT_LEN;
    const struct match_list all = reference_occurrences(set, text, &len, flags);
    uint64_t *unfound = calloc(len + 1, sizeof *unfound);
    for (size_t i = 0; i < all.count; i++) {
        const rk_match match = all.matches[i];
        unfound[match.start] =
            match.length > unfound[match.start] ? match.length : unfound[match.start];
    }
    struct guarded copy = guarded_copy(text, len, GUARD_AFTER);
    for (size_t at = 0, starts; at < len; at += starts) {
        starts = rki_min(random_size(seed, RKI_ROUND_STARTS), len - at);
        REQUIRE(rki_resolve(&resolver, (struct rki_round){copy.bytes + at, len - at, starts}, at),
                "stalled");
        while (resolver.findings.summary != 0) {
            const size_t offset = rki_findings_take(&resolver.findings);
            const size_t found =
                resolver.multi->patterns.nodes[resolver.findings.longest[offset]].len;
            REQUIRE(found == unfound[at + offset], "wrong at %zu", at + offset);
            unfound[at + offset] = 0;
        }
    }
    for (size_t at = 0; at < len; at++) {
        REQUIRE(unfound[at] == 0, "missed at %zu", at);
    }
    guarded_free(&copy);
    free(unfound);
    free(all.matches);
}

START_TEST(the_ladder_alone_is_exact)
{
    static const uint64_t bases[] = {0 /* a secret one */, 1, RKI_M61 - 1};
    uint64_t seed = 1 + (uint64_t)_i;
    rki_secret_base_override(bases[_i]);
    for (size_t round = 0; round < (size_t)SET_SHAPES * TEXT_KINDS; round++) {
        const uint32_t flags = random_below(&seed, 3) == 0 ? RK_IGNORE_CASE : 0;
        text_fill(text, TEXT_LEN, (enum text_kind)(round % TEXT_KINDS), &seed);
        struct pattern_set set =
            pattern_set_draw((enum set_shape)(round / TEXT_KINDS), 1 + random_size(&seed, 200),
                             random_size(&seed, 600), text, TEXT_LEN, &seed);
        rk_multi *multi = compile(&set, flags);
        void *scratch = start_resolver(multi);
        resolver.climb_until = UINT64_MAX;
        verify_longest(&set, flags, &seed);
        free(scratch);
        rk_multi_free(multi);
        pattern_set_free(&set);
    }
    rki_secret_base_override(0);
}
END_TEST

/* Under base 1 "badc" hits "abcd", which sends the binary search past the true match "ba". */
START_TEST(a_collision_on_the_ladder_hides_no_match)
{
    struct pattern_set set = {0};
    pattern_set_add(&set, "ba", 2);
    pattern_set_add(&set, "abcd", 4);
    rki_secret_base_override(1);
    rk_multi *multi = compile(&set, 0);
    rki_secret_base_override(0);
    void *scratch = start_resolver(multi);
    const struct rki_round round = {(const uint8_t *)"badc", 4, 1};
    uint16_t undecided[1];
    ck_assert_uint_eq(rki_ladder_kernels()->climb(&multi->ladder, &multi->patterns, &resolver.climb,
                                                  round, 0, &resolver.findings, undecided),
                      1);
    resolver.climb_until = UINT64_MAX;
    ck_assert(rki_resolve(&resolver, round, 0));
    ck_assert_uint_eq(resolver.findings.summary, 1);
    ck_assert_uint_eq(multi->patterns.nodes[resolver.findings.longest[0]].index, 0);
    free(scratch);
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

START_TEST(only_a_hard_text_leaves_the_trie)
{
    uint64_t seed = 5;
    const bool hard = _i;
    memset(text, 'a', TEXT_LEN);
    struct pattern_set set = {0};
    for (size_t len = 300; len < 400; len++) {
        pattern_set_add(&set, text, len)[len - 2] = 'b';
    }
    text_fill(text, hard ? 100 : TEXT_LEN, TEXT_TWO_LETTER, &seed);
    rk_multi *multi = compile(&set, 0);
    void *scratch = start_resolver(multi);
    verify_longest(&set, 0, &seed);
    ck_assert_int_eq(resolver.climb_until != 0, hard);
    free(scratch);
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

START_TEST(the_plan_follows_the_patterns)
{
    uint64_t seed = 6;
    struct pattern_set set = {0};
    pattern_set_add(&set, "Q", 1);
    while (set.count < 20000) {
        text_fill(pattern_set_add(&set, text, 32), 32, TEXT_DNA, &seed);
    }
    rk_multi *multi = compile(&set, 0);
    const struct rki_tier *tiers = multi->trie.tiers;
    ck_assert_uint_eq(multi->trie.tier_count, 2);
    ck_assert_int_eq(tiers[0].filter.kind, rki_filter_kernels()->lookup_bytes != 0
                                               ? RKI_FILTER_SHUFFLE
                                               : RKI_FILTER_GRAM);
    ck_assert_int_eq(tiers[1].filter.kind, RKI_FILTER_GRAM);
    ck_assert_uint_eq(tiers[1].filter.stride, RKI_MAX_GRAM_STRIDE);
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

START_TEST(an_echo_settles_the_starts_that_it_covers_and_no_more)
{
    enum { LONGEST = 50, FLAW = 5000, POSITION = 1000 };
    for (size_t i = 0; i < TEXT_LEN; i++) {
        text[i] = (uint8_t)('a' + i % 7);
    }
    text[FLAW] = '!';
    const struct rki_view view = {text, TEXT_LEN, 0, true, false};
    struct rki_echo echo = {.quiet_from = POSITION - 7};
    ck_assert_uint_eq(POSITION + rki_echo_skip(&echo, &view, POSITION, LONGEST),
                      FLAW - LONGEST + 1);
    echo.quiet_from = POSITION - 6; /* less than a period is known to be quiet */
    ck_assert_uint_eq(rki_echo_skip(&echo, &view, POSITION, LONGEST), 0);
}
END_TEST

/* Long enough for the ladder, echoes and the return to the trie to follow one another. */
START_TEST(rare_matches_in_hard_texts_are_all_found)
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
        const size_t len = 20 + random_below(&seed, 500);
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

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_ladder_alone_is_exact, 0, 3);
    tcase_add_test(tests, a_collision_on_the_ladder_hides_no_match);
    tcase_add_loop_test(tests, only_a_hard_text_leaves_the_trie, 0, 2);
    tcase_add_test(tests, the_plan_follows_the_patterns);
    tcase_add_test(tests, an_echo_settles_the_starts_that_it_covers_and_no_more);
    tcase_add_loop_test(tests, rare_matches_in_hard_texts_are_all_found, 0, 12);
}
