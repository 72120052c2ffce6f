/* That each filter and each form of the trie is exact by itself, and that the text picks them. */
#include "insides.h"
#include "multi/direct.h"

enum { TEXT_LEN = 3000, LONG_LEN = 400000 };

static uint8_t text[LONG_LEN];
static struct rki_rounds rounds;

/* The rare bytes are no filter of starts, so they go with the first bytes. */
static void keep_only(rk_multi *multi, enum rki_method method, bool direct)
{
    const enum rki_method in_rounds = method == RKI_PREFIXES ? RKI_TIERS : method;
    multi->defaults.first = in_rounds;
    multi->defaults.direct = multi->filters[method == RKI_RARE_BYTES ? RKI_FIRST_BYTES : method];
    multi->defaults.rare_from = method == RKI_RARE_BYTES ? 0 : SIZE_MAX;
    multi->defaults.find_starts = multi->defaults.list_starts = direct ? TEXT_LEN : 0;
    rki_direct_prepare(multi);
    for (size_t other = 0; other < RKI_METHODS; other++) {
        multi->filters[other].mark = other == in_rounds ? multi->filters[other].mark : NULL;
    }
}

START_TEST(each_filter_alone_is_exact)
{
    const enum rki_method method = (enum rki_method)(_i / 2);
    uint64_t seed = 1 + (uint64_t)_i;
    size_t tried = 0;
    /* Few sets get prefixes, above all where there are no probes for their short patterns. */
    const size_t sets = (method == RKI_PREFIXES ? 16U : 4U) * (size_t)SET_SHAPES;
    for (size_t round = 0; round < sets; round++) {
        const uint32_t flags = search_flags[round % COUNT_OF(search_flags)];
        const size_t len = random_size(&seed, TEXT_LEN);
        text_fill(text, len, round % 3 == 0 ? TEXT_MIXED_CASE : TEXT_BYTES, &seed);
        struct pattern_set set =
            pattern_set_draw((enum set_shape)(round % SET_SHAPES), 1 + random_size(&seed, 40),
                             random_size(&seed, 40), text, len, &seed);
        rk_multi *multi = multi_build(&set, flags, &seed);
        if (multi->filters[method].seek != NULL) {
            keep_only(multi, method, _i % 2);
            verify_altered(multi, &set, text, len, flags, &seed);
            tried++;
        } else {
            rk_multi_free(multi);
        }
        pattern_set_free(&set);
    }
    const bool needs_shuffles = method >= RKI_PROBES && method < RKI_PREFIXES;
    ck_assert(tried >= SET_SHAPES || (needs_shuffles && rki_filter_kernels()->lookup_bytes == 0));
}
END_TEST

START_TEST(a_byte_set_passes_its_members_and_no_others)
{
    uint64_t seed = 20;
    for (size_t count = 2; count <= 300; count += 1 + count / 4) {
        struct pattern_set set = {0};
        bool has[256] = {false};
        while (set.count < count) {
            has[*pattern_set_add(&set, &(uint8_t){(uint8_t)random_next(&seed)}, 1)] = true;
        }
        rk_multi *multi = multi_build(&set, 0, &seed);
        for (size_t byte = 0; byte < 256; byte++) {
            text[byte] = (uint8_t)byte;
        }
        uint64_t bitmap[RKI_BITMAP_WORDS];
        (void)multi->filters[RKI_FIRST_BYTES].mark(&multi->first_bytes, text, 256, 0, 256, bitmap);
        for (size_t byte = 0; byte < 256; byte++) {
            REQUIRE((bitmap[byte / 64] >> byte % 64 & 1) == has[byte], "byte %zu of %zu", byte,
                    count);
        }
        rk_multi_free(multi);
        pattern_set_free(&set);
    }
}
END_TEST

static size_t units_with(const struct rki_trie *trie, uint32_t least, uint32_t most)
{
    size_t count = 0;
    for (const struct rki_unit *unit = trie->units; (const void *)unit != trie->long_edges;
         unit++) {
        count += unit->value >= least && unit->value <= most;
    }
    return count;
}

START_TEST(a_trie_short_of_memory_is_exact)
{
    uint64_t seed = 30 + (uint64_t)_i;
    size_t pruned = 0;
    size_t long_edges = 0;
    for (size_t round = 0; round < SET_SHAPES; round++) {
        const uint32_t flags = search_flags[random_below(&seed, COUNT_OF(search_flags))];
        text_fill(text, TEXT_LEN, round % 2 ? TEXT_DNA : TEXT_MIXED_CASE, &seed);
        struct pattern_set set = pattern_set_draw(
            (enum set_shape)round, 1500, 8 + random_size(&seed, 30), text, TEXT_LEN, &seed);
        rk_multi *multi = multi_build(&set, flags, &seed);
        const size_t budget = (size_t)_i * 8 * multi->patterns.count;
        rebuild_trie(multi, budget);
        ck_assert_uint_le(multi->trie.memory, rki_max(budget, 16384));
        pruned += units_with(&multi->trie, RKI_TRIE_PRUNED, RKI_TRIE_PRUNED);
        long_edges += units_with(&multi->trie, RKI_TRIE_LONG_EDGE, RKI_TRIE_PRUNED - 1);
        verify_altered(multi, &set, text, TEXT_LEN, flags, &seed);
        pattern_set_free(&set);
    }
    ck_assert(pruned > 0 && long_edges > 0);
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
START_TEST(the_filter_follows_the_text)
{
    static const char *const words[] = {"maze", "quartz", "jinx", "zealot"};
    static const char *const alphabets[] = {"abcdefghiklmnoprstuvwy ", "jqxzmae"};
    uint64_t seed = 40;
    struct pattern_set set = {0};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        pattern_set_add(&set, words[i], strlen(words[i]));
    }
    for (size_t at = 0; at < LONG_LEN; at++) {
        const char *alphabet = alphabets[at >= LONG_LEN / 4];
        text[at] = (uint8_t)alphabet[random_below(&seed, strlen(alphabet))];
    }
    rk_multi *multi = multi_build(&set, 0, &seed);
    rki_rounds_init(&rounds, multi, NULL, RKI_ROUND_STARTS);
    const struct trace calm = verify_rounds(&rounds, &set, text, LONG_LEN / 4, 0, &seed);
    ck_assert_uint_eq(calm.changes, 0);
    rki_rounds_reset(&rounds);
    const struct trace busy = verify_rounds(&rounds, &set, text, LONG_LEN, 0, &seed);
    ck_assert_uint_ge(busy.changes, 1);
    ck_assert_uint_ge(rounds.choice.method, RKI_PROBES + 1);
    verify_altered(multi, &set, text, LONG_LEN, 0, &seed);
    pattern_set_free(&set);
}
END_TEST

/* After a first round at most, no start in the filler is walked. */
START_TEST(a_filler_passes_no_filter_in_use)
{
    static const struct {
        const char *unit;
        size_t period, len;
    } fillers[] = {{".", 1, 6}, {".", 1, 128}, {"\0", 1, 8}, {"=-", 2, 16}, {"DEADBEEF", 8, 400}};
    uint64_t seed = 50;
    for (size_t at = 0; at < LONG_LEN; at++) {
        text[at] = (uint8_t)fillers[_i].unit[at % fillers[_i].period];
    }
    struct pattern_set set = {0};
    pattern_set_add(&set, text, fillers[_i].len + 1)[fillers[_i].len] = 'x';
    memcpy(pattern_set_add(&set, text, fillers[_i].len + 3), (const uint8_t[]){'t', 'a', 'g'}, 3);
    pattern_set_add(&set, "hello", 5);
    rk_multi *multi = multi_build(&set, 0, &seed);
    rki_rounds_init(&rounds, multi, NULL, RKI_ROUND_STARTS);
    size_t passed = 0;
    for (size_t at = 0; at < LONG_LEN; passed += rounds.passed) {
        at = rki_round_run(&rounds, &(struct rki_view){text, LONG_LEN, 0, true, false}, at,
                           LONG_LEN);
        ck_assert_uint_eq(rounds.found.count, 0);
    }
    ck_assert_uint_le(passed, (size_t)2 * RKI_MOST_FOUND);
    text_plant(text, LONG_LEN / 8, set.bytes, set.lengths[0], &seed);
    verify_altered(multi, &set, text, LONG_LEN / 8, 0, &seed);
    pattern_set_free(&set);
}
END_TEST

START_TEST(the_tiers_follow_the_patterns)
{
    uint64_t seed = 6;
    struct pattern_set set = {0};
    pattern_set_add(&set, "Q", 1);
    while (set.count < 20000) {
        text_fill(pattern_set_add(&set, text, 32), 32, TEXT_DNA, &seed);
    }
    rk_multi *multi = multi_build(&set, 0, &seed);
    const struct rki_tier *tiers = multi->tiers.tiers;
    ck_assert_uint_eq(multi->tiers.count, 2);
    ck_assert_int_eq(tiers[0].kind,
                     rki_filter_kernels()->lookup_bytes != 0 ? RKI_TIER_SHUFFLE : RKI_TIER_GRAM);
    ck_assert_int_ne(tiers[1].kind, RKI_TIER_SHUFFLE);
    ck_assert_uint_eq(tiers[1].stride, RKI_MAX_GRAM_STRIDE);
    ck_assert_int_eq(multi->defaults.first, RKI_TIERS);
    ck_assert(!rki_set_has_fallback(multi));
    rk_multi_free(multi);
    pattern_set_free(&set);
}
END_TEST

static void fill_with_records(uint8_t *bytes, size_t len, uint64_t *seed)
{
    static const char record[] = "      \"name\": \"??????\",\n      \"code\": \"???\",\n";
    for (size_t at = 0; at < len; at++) {
        const char byte = record[at % (sizeof record - 1)];
        bytes[at] = (uint8_t)(byte == '?' ? 'a' + random_below(seed, 26) : (size_t)byte);
    }
}

/* Sets of each least length, of records and of noise, so that the plans take every stride. */
START_TEST(fine_tiers_and_tagged_grams_of_every_stride_are_exact)
{
    const uint32_t flags = _i == 0 ? 0 : RK_IGNORE_CASE;
    uint64_t seed = 60 + (uint64_t)_i;
    size_t strides = 0;
    size_t longest_gram = 0;
    size_t fine_sets = 0;
    for (size_t round = 0; round < 28; round++) {
        const bool fine = round % 2 != 0;
        const size_t shortest = 3 + round / 2;
        if (fine) {
            fill_with_records(text, LONG_LEN / 8, &seed);
        } else {
            text_fill(text, LONG_LEN / 8, TEXT_BYTES, &seed);
        }
        struct pattern_set set = {0};
        while (set.count < (fine ? 300 : 2000)) {
            pattern_set_add(&set, text + random_below(&seed, LONG_LEN / 10),
                            shortest + random_below(&seed, fine ? 24 : 2));
        }
        rk_multi *multi = multi_build(&set, flags, &seed);
        const bool use_fine = fine && multi->fine_tiers.count != 0;
        const struct rki_tiers *tiers = use_fine ? &multi->fine_tiers : &multi->tiers;
        for (size_t i = 0; i < tiers->count; i++) {
            if (tiers->tiers[i].kind == RKI_TIER_TAGGED_GRAM) {
                strides |= tiers->tiers[i].stride;
                longest_gram = rki_max(longest_gram, tiers->tiers[i].gram);
            }
        }
        fine_sets += use_fine;
        ck_assert_uint_ne(tiers->count, 0);
        keep_only(multi, use_fine ? RKI_FINE_TIERS : RKI_TIERS, false);
        verify_altered(multi, &set, text, TEXT_LEN - random_below(&seed, 64), flags, &seed);
        pattern_set_free(&set);
    }
    ck_assert_uint_ge(fine_sets, 7);
    const bool has_tags = rki_filter_kernels()->lookup_bytes == 32;
    ck_assert_uint_eq(strides, has_tags ? 2 * RKI_MAX_GRAM_STRIDE - 1 : 0);
    ck_assert_int_eq(longest_gram > 8, has_tags);
}
END_TEST

/* Of the starts in many passes over a text. */
static double share_of_fine_tiers(const uint8_t *bytes, size_t len)
{
    enum { PASSES = 40 };
    size_t starts = 0;
    for (size_t pass = 0; pass < PASSES; pass++) {
        rki_rounds_reset(&rounds);
        for (size_t at = 0, next; at < len; at = next) {
            const bool fine = rounds.choice.method == RKI_FINE_TIERS;
            next = rki_round_run(&rounds, &(struct rki_view){bytes, len, 0, true, false}, at, len);
            starts += fine ? next - at : 0;
        }
    }
    return (double)starts / (double)(PASSES * len);
}

/* The patterns are cut from records. The text is noise, then other records, then noise again. */
START_TEST(fine_tiers_run_where_the_text_has_the_phrases)
{
    enum { PART = LONG_LEN / 4 };
    uint64_t seed = 70;
    struct pattern_set set = {0};
    fill_with_records(text, PART, &seed);
    while (set.count < 1000) {
        const uint8_t *piece = text + random_below(&seed, PART - 64);
        const size_t len = set.count % 50 == 0 ? 8 : 24 + random_below(&seed, 8);
        if (len > 8 || (piece[0] >= 'a' && piece[5] >= 'a')) {
            pattern_set_add(&set, piece, len);
        } else {
            text_fill(pattern_set_add(&set, piece, len), len, TEXT_BYTES, &seed);
        }
    }
    rk_multi *multi = multi_build(&set, 0, &seed);
    ck_assert_uint_ne(multi->fine_tiers.count, 0);
    text_fill(text, LONG_LEN, TEXT_BYTES, &seed);
    fill_with_records(text + PART, PART, &seed);
    rki_rounds_init(&rounds, multi, NULL, RKI_ROUND_STARTS);
    ck_assert_double_lt(share_of_fine_tiers(text, PART), 0.25);
    ck_assert_double_gt(share_of_fine_tiers(text + PART, PART), 0.75);
    ck_assert_double_lt(share_of_fine_tiers(text, PART), 0.25);
    rki_rounds_destroy(&rounds);
    rki_rounds_init(&rounds, multi, NULL, RKI_ROUND_STARTS);
    const struct trace mixed = verify_rounds(&rounds, &set, text, LONG_LEN, 0, &seed);
    ck_assert_uint_eq(mixed.methods >> RKI_FINE_TIERS & 1, 1);
    rki_rounds_destroy(&rounds);
    rk_multi_free(multi);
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
    tcase_add_loop_test(tests, each_filter_alone_is_exact, 0, 2 * RKI_FINE_TIERS);
    tcase_add_test(tests, a_byte_set_passes_its_members_and_no_others);
    tcase_add_loop_test(tests, a_trie_short_of_memory_is_exact, 0, 3);
    tcase_add_test(tests, a_walk_of_megabytes_is_exact);
    tcase_add_test(tests, the_filter_follows_the_text);
    tcase_add_loop_test(tests, a_filler_passes_no_filter_in_use, 0, 5);
    tcase_add_test(tests, the_tiers_follow_the_patterns);
    tcase_add_loop_test(tests, fine_tiers_and_tagged_grams_of_every_stride_are_exact, 0, 2);
    tcase_add_test(tests, fine_tiers_run_where_the_text_has_the_phrases);
    tcase_add_test(tests, a_recurrence_settles_the_starts_that_it_covers_and_no_more);
}
