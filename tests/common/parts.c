/* The module's parts, each against its definition. */
#include "common/lce.h"
#include "common/reference.h"
#include "common/runs.h"
#include "common/table.h"

static size_t greatest_common_divisor(size_t x, size_t y)
{
    while (y != 0) {
        const size_t rest = x % y;
        x = y;
        y = rest;
    }
    return x;
}

static void require_complete(struct rki_sampling sampling, size_t length)
{
    REQUIRE(sampling.span == sampling.indexed_stride * sampling.streamed_stride &&
                greatest_common_divisor(sampling.indexed_stride, sampling.streamed_stride) == 1 &&
                sampling.width >= 1 && sampling.span + sampling.width - 1 <= length &&
                (sampling.span > 1 || sampling.width == length),
            "length %zu: strides %zu and %zu, width %zu", length, sampling.indexed_stride,
            sampling.streamed_stride, sampling.width);
}

START_TEST(every_sampling_leaves_a_seed_in_each_match)
{
    static const size_t sizes[] = {0, 20, 1000, 1000000, UINT32_MAX};
    for (size_t length = 1; length < 100000; length += 1 + length / 100) {
        for (size_t i = 0; i < COUNT_OF(sizes) * COUNT_OF(sizes); i++) {
            const size_t indexed = sizes[i / COUNT_OF(sizes)];
            const size_t streamed = sizes[i % COUNT_OF(sizes)];
            require_complete(rki_sampling_for(length, indexed, streamed), length);
            if (length >= 32) {
                require_complete(rki_sampling_wide(length, indexed, streamed), length);
            }
        }
    }
}
END_TEST

static const struct rki_sampling one_of_each_method[] = {
    {1, 1, 1, 14}, {1, 1, 1, 100}, {3, 2, 6, 32}, {11, 2, 22, 200}};

static uint64_t fingerprint_at(const struct rki_gram_hasher *hasher, const uint8_t *gram)
{
    struct rki_grams grams = rki_grams_every(hasher, (struct rki_text){gram, hasher->width}, 1);
    uint64_t fingerprint = 0;
    rki_grams_fingerprint(&grams, 0, 1, &fingerprint);
    return fingerprint;
}

START_TEST(a_fingerprint_is_the_same_however_it_is_reached)
{
    enum { LEN = 20000 };
    const struct rki_sampling sampling = one_of_each_method[_i / 2];
    const bool fold = _i % 2 != 0;
    uint64_t seed = 1;
    struct pair pair = pair_new(LEN, LEN, 0, GUARD_AFTER);
    text_fill(pair.a, LEN, TEXT_MIXED_CASE, &seed);
    rki_copy_folding(pair.b, pair.a, LEN, fold);
    struct rki_gram_hasher hasher;
    rki_gram_hasher_init(&hasher, &sampling, rki_secret_base(), fold);
    ck_assert(hasher.method == (_i / 2 == 3 ? RKI_GRAM_ROLLED : (enum rki_gram_method)(_i / 2)));
    struct rki_grams grams =
        rki_grams_every(&hasher, (struct rki_text){pair.a, LEN}, sampling.indexed_stride);
    for (size_t first = 0; first + 10 <= grams.count; first += 5 + random_below(&seed, 70)) {
        uint64_t fingerprints[10];
        rki_grams_fingerprint(&grams, first, 10, fingerprints);
        for (size_t i = 0; i < 10; i++) {
            const uint8_t *gram = pair.b + rki_gram_position(&grams, first + i);
            REQUIRE(fingerprints[i] == fingerprint_at(&hasher, gram), "entry %zu", first + i);
        }
    }
    pair_free(&pair);
}
END_TEST

/* The tests that rely on a weak base would prove nothing if this failed. */
START_TEST(a_weak_base_collides_where_a_secret_one_does_not)
{
    const struct rki_sampling sampling = one_of_each_method[_i];
    const size_t half = sampling.width / 2;
    uint64_t seed = 2;
    uint8_t text[400];
    text_fill(text, sampling.width, TEXT_BYTES, &seed);
    memcpy(text + sampling.width, text, half);
    struct rki_gram_hasher hasher;
    rki_gram_hasher_init(&hasher, &sampling, 1, false);
    ck_assert_uint_eq(fingerprint_at(&hasher, text), fingerprint_at(&hasher, text + half));
    rki_gram_hasher_init(&hasher, &sampling, rki_secret_base(), false);
    ck_assert_uint_ne(fingerprint_at(&hasher, text), fingerprint_at(&hasher, text + half));
}
END_TEST

static size_t longest_run_of_full_buckets(const struct rki_table *table)
{
    size_t longest = 0;
    for (size_t bucket = 0, run = 0; bucket < table->bucket_count; bucket++) {
        run = (table->tags[bucket] >> 56 & 0x7f) != 0 ? run + 1 : 0;
        longest = rki_max(longest, run);
    }
    return longest;
}

/* Consecutive grams must leave quick codes in use (0). Grams picked for their quick codes (1, 2)
 * would fill 500 buckets in a row, and must not. */
START_TEST(chosen_fingerprints_do_not_cluster)
{
    enum { COUNT = 4000, WIDTH = 7 };
    static uint8_t text[COUNT * WIDTH + 1];
    const struct rki_code_keys keys = rki_secret_code_keys();
    const struct rki_sampling sampling = rki_sampling_all(WIDTH);
    struct rki_gram_hasher hasher;
    rki_gram_hasher_init(&hasher, &sampling, RK_DEFAULT_BASE, false);
    uint64_t number = 0;
    for (uint8_t *gram = text; gram < text + COUNT * WIDTH; gram += WIDTH) {
        do {
            rki_store64(gram, ++number);
        } while (_i != 0 && rki_quick_code(&keys, fingerprint_at(&hasher, gram)) >> 56 != 0);
    }
    struct rki_grams grams = rki_grams_every(&hasher, (struct rki_text){text, sizeof text}, WIDTH);
    struct rki_table table;
    ck_assert(rki_table_build(&table, grams, _i == 2 ? &grams : NULL));
    ck_assert(table.scattered == (_i != 0));
    ck_assert_uint_lt(longest_run_of_full_buckets(&table), 100);
    for (size_t entry = 0; entry < COUNT; entry++) {
        struct rki_hit hit;
        REQUIRE(rki_table_look_up(&table, &grams, entry, 1, &hit) == 1, "gram %zu is lost", entry);
        while (hit.first < entry) {
            hit.first = table.next[hit.first];
        }
        REQUIRE(hit.first == entry, "gram %zu is not in its group", entry);
    }
    rki_table_destroy(&table);
}
END_TEST

/* A table in which the fingerprint from with_code() has the code asked for. */
static struct rki_table transparent_table(size_t groups)
{
    struct rki_table table;
    ck_assert(rki_table_init(&table, groups, 0));
    table.scattered = false;
    table.keys.multiplier = (struct rki_wide){1, 1};
    return table;
}

static uint64_t with_code(const struct rki_table *table, uint64_t code)
{
    const uint64_t fingerprint = code ^ code >> 30 ^ code >> 60;
    REQUIRE(rki_quick_code(&table->keys, fingerprint) == code, "the code is another");
    return fingerprint;
}

START_TEST(a_group_is_refused_only_past_the_probe_limit)
{
    enum { ROOM = 8 * RKI_PROBE_LIMIT };
    struct rki_table table = transparent_table(2 * ROOM);
    for (uint32_t i = 0; i <= ROOM; i++) {
        uint64_t fingerprint = with_code(&table, i);
        uint32_t entry = i;
        REQUIRE(rki_table_group(&table, &fingerprint, &entry, 1) == (i < ROOM), "group %u",
                (unsigned)i);
    }
    rki_table_destroy(&table);
}
END_TEST

START_TEST(a_table_wraps_round_from_its_last_bucket)
{
    enum { COUNT = 100 };
    struct rki_table table = transparent_table(COUNT);
    for (uint32_t round = 0; round < 2; round++) {
        uint64_t fingerprints[COUNT];
        uint32_t entries[COUNT];
        for (uint32_t i = 0; i < COUNT; i++) {
            fingerprints[i] = with_code(&table, UINT64_MAX << 32 | i * 0x1040);
            entries[i] = round * COUNT + i;
        }
        ck_assert(rki_table_group(&table, fingerprints, entries, COUNT));
        for (uint32_t i = 0; i < COUNT; i++) {
            REQUIRE(entries[i] == i, "entry %u in round %u", (unsigned)i, (unsigned)round);
        }
    }
    rki_table_destroy(&table);
}
END_TEST

/* The last one overflows into a bucket that has its signature, where look-ups will find that. */
START_TEST(an_overflow_joins_the_group_with_its_signature)
{
    enum { FULL = 8, SIGNATURE = 0x1234 };
    struct rki_table table = transparent_table(100);
    const uint64_t second_bucket = (uint64_t)(UINT32_MAX / table.bucket_count + 1) << 32;
    for (uint32_t round = 0; round < 2; round++) {
        uint64_t fingerprints[] = {1, 2, 3, 4, 5, 6, 7, 8, second_bucket | SIGNATURE, SIGNATURE};
        uint32_t entries[] = {0, 1, 2, 3, 4, 5, 6, 7, FULL, FULL + 1};
        for (size_t i = 0; i < COUNT_OF(fingerprints); i++) {
            fingerprints[i] = with_code(&table, fingerprints[i]);
        }
        ck_assert(rki_table_group(&table, fingerprints, entries, COUNT_OF(entries)));
        ck_assert_uint_eq(entries[FULL], FULL);
        ck_assert_uint_eq(entries[FULL + 1], FULL);
    }
    rki_table_destroy(&table);
}
END_TEST

START_TEST(an_lce_index_is_as_exact_as_a_comparison)
{
    enum { LEN = 300000 };
    static const size_t periods[] = {1, 1000, 70001};
    const size_t period = periods[_i / 2];
    const bool fold = period == 1000;
    uint64_t seed = 3;
    struct guarded text = guarded_copy(NULL, LEN, GUARD_AFTER);
    text_fill(text.bytes, period, TEXT_MIXED_CASE, &seed);
    for (size_t i = period; i < LEN; i++) {
        const uint8_t byte = text.bytes[i - period];
        text.bytes[i] = fold && i % 7 == 0 && rki_is_letter(byte) ? byte ^ RKI_CASE_BIT : byte;
    }
    text.bytes[20000] = text.bytes[290000] = 0;
    struct rki_lce lce;
    ck_assert(rki_lce_init(&lce, (struct rki_text){text.bytes, LEN},
                           _i % 2 == 0 ? rki_secret_base() : 1, fold));
    ck_assert_ptr_nonnull(lce.levels[1].names);
    for (size_t round = 0; round < 500; round++) {
        const size_t x = random_below(&seed, LEN);
        const size_t y = x % period + random_below(&seed, LEN / period) * period;
        const size_t limit =
            (LEN - rki_max(x, y)) >> (round % 4 == 0 ? random_below(&seed, 12) : 0);
        REQUIRE(rki_lce_query(&lce, x, y, limit) ==
                    rki_common_prefix(text.bytes + x, text.bytes + y, limit, fold),
                "%zu and %zu, up to %zu", x, y, limit);
    }
    rki_lce_destroy(&lce);
    guarded_free(&text);
}
END_TEST

START_TEST(only_windows_with_an_original_count_as_copies)
{
    uint8_t text[20 * RKI_TEXT_BLOCK] = {0};
    text[15 * RKI_TEXT_BLOCK + 99] = 1;
    uint32_t blocks[] = {2, 3, 4, 6, 7, 13, 14, 15};
    static const size_t copied_blocks[] = {0, 2, 1, 0, 1, 0, 1, 0};
    struct rki_gram_hasher hasher;
    rki_gram_hasher_init(&hasher, &one_of_each_method[1], 2, false);
    const struct rki_grams windows =
        rki_grams_within(&hasher, (struct rki_text){text, sizeof text},
                         (struct rki_region){blocks, COUNT_OF(blocks)});
    for (size_t i = 0, run_end = 0; i < COUNT_OF(blocks); i++) {
        ck_assert_uint_eq(rki_copied_windows(&windows, i * RKI_TEXT_BLOCK, &run_end),
                          copied_blocks[i] * RKI_TEXT_BLOCK);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    const int methods = (int)COUNT_OF(one_of_each_method);
    tcase_add_test(tests, every_sampling_leaves_a_seed_in_each_match);
    tcase_add_loop_test(tests, a_fingerprint_is_the_same_however_it_is_reached, 0, 2 * methods);
    tcase_add_loop_test(tests, a_weak_base_collides_where_a_secret_one_does_not, 0, methods);
    tcase_add_loop_test(tests, chosen_fingerprints_do_not_cluster, 0, 3);
    tcase_add_test(tests, a_group_is_refused_only_past_the_probe_limit);
    tcase_add_test(tests, a_table_wraps_round_from_its_last_bucket);
    tcase_add_test(tests, an_overflow_joins_the_group_with_its_signature);
    tcase_add_loop_test(tests, an_lce_index_is_as_exact_as_a_comparison, 0, 6);
    tcase_add_test(tests, only_windows_with_an_original_count_as_copies);
}
