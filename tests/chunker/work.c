/* The bounds on time and memory of docs/internals/chunker.md, on counted work. */
#include "chunker/maxima.h"
#include "chunker/streams.h"
#include "core/debug.h"

enum { LEN = 200000, SHAPES = 6 };

static void fill(uint8_t *bytes, size_t shape, struct rule rule)
{
    const enum text_kind kinds[] = {TEXT_BYTES, TEXT_PERIODIC};
    const size_t gaps[] = {4, 40, rule.min - 1};
    uint64_t seed = shape;
    memset(bytes, 0, LEN);
    if (shape < COUNT_OF(kinds)) {
        text_fill(bytes, LEN, kinds[shape], &seed);
    } else if (shape - COUNT_OF(kinds) < COUNT_OF(gaps)) {
        plant_rising(bytes, LEN, rule, gaps[shape - COUNT_OF(kinds)], LEN, &seed);
    }
}

/* Leaves the work of chunking the shape in the counters, and returns the number of pieces. */
static size_t count_work(size_t shape, struct rule rule, size_t piece_len)
{
    static uint8_t bytes[LEN];
    fill(bytes, shape, rule);
    const struct ends expected = reference_ends(bytes, LEN, rule);
    rk_chunker *chunker = chunker_for(rule);
    (void)rki_work_take();
    require_ends(chunker, rule, bytes, LEN, expected,
                 (struct feeding){.first = piece_len, .later = piece_len, .capacity = 1});
    rk_chunker_free(chunker);
    free(expected.at);
    return (LEN + piece_len - 1) / piece_len;
}

START_TEST(maxima_take_linear_work_at_any_size)
{
    static const size_t min_sizes[] = {64, 100, 1000, 10000};
    static const size_t piece_lens[] = {LEN, 1000};
    for (size_t i = 0; i < COUNT_OF(min_sizes) * COUNT_OF(piece_lens); i++) {
        const size_t min_size = min_sizes[i / COUNT_OF(piece_lens)];
        const size_t pieces = count_work((size_t)_i, (struct rule){.min = min_size},
                                         piece_lens[i % COUNT_OF(piece_lens)]);
        ck_assert_uint_ge(rki_work[RKI_WORK_HASHED], LEN - 2 * min_size);
        ck_assert_uint_le(rki_work[RKI_WORK_HASHED],
                          LEN + RKI_RECORD_BLOCK * (3 * LEN / min_size + pieces));
        ck_assert_uint_le(rki_work[RKI_WORK_LOOKUPS], LEN);
        ck_assert_uint_le(rki_work[RKI_WORK_COPIED], 9 * LEN / 4 + 1000 * pieces);
    }
}
END_TEST

START_TEST(fastcdc_hashes_no_byte_twice)
{
    (void)count_work((size_t)_i, (struct rule){64, 256, 1024, 1, 0}, 100);
    ck_assert_uint_gt(rki_work[RKI_WORK_HASHED], 0);
    ck_assert_uint_le(rki_work_take(), LEN);
}
END_TEST

/* chunker.c asserts that all else takes at most 31 KiB. */
START_TEST(records_take_two_bytes_for_each_of_the_minimum)
{
    for (size_t min_size = 64; min_size <= 1 << 24; min_size += min_size / 3) {
        ck_assert_uint_le(rki_maxima_words(min_size) * sizeof(struct rki_record_word),
                          2 * min_size + 1024);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, maxima_take_linear_work_at_any_size, 0, SHAPES);
    tcase_add_loop_test(tests, fastcdc_hashes_no_byte_twice, 0, SHAPES);
    tcase_add_test(tests, records_take_two_bytes_for_each_of_the_minimum);
}
