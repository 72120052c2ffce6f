/* Offsets and lengths past 4 GiB. The texts are mostly untouched pages of zeros. */
#include "support/searching.h"

#include <sys/mman.h>

static const size_t FOUR_GIB = (size_t)1 << 32;
static const size_t LEN = ((size_t)1 << 32) + ((size_t)1 << 24);

static uint8_t *zeros(size_t len)
{
    uint8_t *text =
        mmap(NULL, len, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    REQUIRE(text != MAP_FAILED, "mmap failed");
#ifdef MADV_HUGEPAGE
    (void)madvise(text, len, MADV_HUGEPAGE);
#endif
    return text;
}

/* Across the 4 GiB mark, past it, and at the very end. */
static void plant_thrice(uint8_t *text, const uint8_t *pattern, size_t len, uint64_t index,
                         rk_match planted[3])
{
    const size_t starts[] = {FOUR_GIB - len / 2, FOUR_GIB + 1000003, LEN - len};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        memcpy(text + starts[i], pattern, len);
        planted[i] = (rk_match){starts[i], len, index};
    }
}

static void expect_in_chunks(rk_scan *scan, const uint8_t *text, size_t chunk,
                             const rk_match planted[3])
{
    rk_match matches[4];
    size_t count = 0;
    rk_scan_reset(scan);
    for (size_t at = 0; at < LEN; at += chunk) {
        const bool last = LEN - at <= chunk;
        REQUIRE(rk_scan_feed(scan, text + at, last ? LEN - at : chunk) == RK_STATUS_OK &&
                    (!last || rk_scan_finish(scan) == RK_STATUS_OK),
                "a chunk was refused");
        count += (size_t)rk_scan_next(scan, matches + count, COUNT_OF(matches) - count);
        REQUIRE(count <= 3, "too many matches");
    }
    ck_assert_uint_eq(count, 3);
    for (size_t i = 0; i < count; i++) {
        ck_assert_uint_eq(matches[i].start, planted[i].start);
        ck_assert(match_equals(matches[i], planted[i]));
    }
}

static void expect_and_free(rk_scan *scan, const uint8_t *text, const rk_match planted[3])
{
    expect_in_chunks(scan, text, LEN, planted);
    expect_in_chunks(scan, text, 999983, planted);
    rk_scan_free(scan);
}

START_TEST(search_past_4_gib)
{
    const size_t len = _i == 0 ? 5 : 3000;
    uint8_t pattern[3000];
    uint64_t seed = 1;
    text_fill(pattern, len, TEXT_DNA, &seed);
    uint8_t *text = zeros(LEN);
    ck_assert_uint_eq(rk_rfind(text, LEN, pattern, len), RK_NO_MATCH);
    rk_match planted[3];
    plant_thrice(text, pattern, len, 0, planted);
    ck_assert_uint_eq(rk_find(text, LEN, pattern, len), planted[0].start);
    ck_assert_uint_eq(rk_rfind(text, LEN - 1, pattern, len), planted[1].start);

    rk_search *search = NULL;
    rk_scan *scan = NULL;
    ck_assert_int_eq(rk_search_new(&search, pattern, len, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_search_scan(&scan, search), RK_STATUS_OK);
    ck_assert_uint_eq(rk_search_count(search, text, LEN), 3);
    expect_and_free(scan, text, planted);
    text[planted[0].start] = 0;
    ck_assert_uint_eq(rk_search_find(search, text, LEN), planted[1].start);
    rk_search_free(search);
    ck_assert_int_eq(munmap(text, LEN), 0);
}
END_TEST

START_TEST(more_matches_than_32_bits_count)
{
    const size_t len = _i == 0 ? 1 : 100;
    uint8_t *text = zeros(LEN);
    rk_search *search = NULL;
    ck_assert_int_eq(rk_search_new(&search, text, len, 0), RK_STATUS_OK);
    const size_t count = rk_search_count(search, text, LEN);
    ck_assert_uint_eq(count, LEN - len + 1);
    rk_search_free(search);
    ck_assert_int_eq(munmap(text, LEN), 0);
}
END_TEST

START_TEST(multi_past_4_gib)
{
    uint64_t seed = 2;
    struct pattern_set set = {0};
    uint8_t pattern[64];
    size_t len = 0;
    while (set.count < (_i == 0 ? 10 : 20000)) {
        len = (_i == 0 ? 6 : 24) + random_below(&seed, 40);
        text_fill(pattern, len, TEXT_BYTES, &seed);
        (void)pattern_set_add(&set, pattern, len);
    }
    uint8_t *text = zeros(LEN);
    rk_match planted[3];
    plant_thrice(text, pattern, len, set.count - 1, planted);

    rk_multi *multi = NULL;
    rk_scan *scan = NULL;
    ck_assert_int_eq(rk_multi_new_packed(&multi, set.bytes, set.lengths, set.count,
                                         _i == 0 ? 0 : RK_LEFTMOST_LONGEST),
                     RK_STATUS_OK);
    ck_assert_int_eq(rk_multi_scan(&scan, multi), RK_STATUS_OK);
    expect_and_free(scan, text, planted);
    memset(text + planted[0].start, 0, len);
    rk_match first;
    ck_assert_int_eq(rk_multi_find(multi, text, LEN, &first), RK_STATUS_OK);
    ck_assert(match_equals(first, planted[1]));
    rk_multi_free(multi);
    pattern_set_free(&set);
    ck_assert_int_eq(munmap(text, LEN), 0);
}
END_TEST

/* The hash of a 1 and then n zeros is base^n, which concat() finds by another road. */
START_TEST(a_window_of_over_4_gib)
{
    uint8_t *text = zeros(LEN);
    text[0] = 1;
    text[LEN - 1] = 7;
    rk_hasher *hasher = NULL;
    ck_assert_int_eq(rk_hasher_new(&hasher, RK_DEFAULT_BASE, RK_DEFAULT_MODULUS), RK_STATUS_OK);
    ck_assert_int_eq(rk_hasher_set(hasher, text, LEN), RK_STATUS_OK);
    ck_assert_uint_eq(rk_hasher_length(hasher), LEN);
    ck_assert_uint_eq(rk_hasher_value(hasher), rk_hasher_concat(hasher, 1, 7, LEN - 1));
    ck_assert_int_eq(rk_hasher_skip(hasher, 1), RK_STATUS_OK);
    ck_assert_uint_eq(rk_hasher_value(hasher), 7);
    uint64_t hashes[3];
    ck_assert_int_eq(rk_hasher_windows(hasher, text, LEN, LEN - 1, hashes, 3), 2);
    ck_assert_uint_eq(hashes[0], rk_hasher_concat(hasher, 1, 0, LEN - 2));
    ck_assert_uint_eq(hashes[1], 7);
    rk_hasher_free(hasher);
    ck_assert_int_eq(munmap(text, LEN), 0);
}
END_TEST

/* One side is as long as may be, and ends with the whole of the other. */
START_TEST(common_substrings_at_the_limit)
{
    enum { PIECE = 50000 };
    const size_t most = FOUR_GIB - 1;
    uint8_t *text = zeros(FOUR_GIB);
    uint8_t *piece = text + most - PIECE;
    uint64_t seed = 3;
    text_fill(piece, PIECE, TEXT_DNA, &seed);
    const uint8_t *sides[] = {text, piece};
    const size_t lengths[] = {most, PIECE};
    const uint64_t starts[] = {most - PIECE, 0};
    const size_t a = (size_t)_i;
    const size_t b = 1 - a;

    rk_common_match found[4];
    rk_common *index = NULL;
    rk_common_cursor *cursor = NULL;
    ck_assert_int_eq(rk_common_longest(sides[a], lengths[a], sides[b], lengths[b], 0, &found[0]),
                     RK_STATUS_OK);
    ck_assert_int_eq(
        rk_common_find(sides[a], lengths[a], sides[b], lengths[b], PIECE, 0, &found[1]),
        RK_STATUS_OK);
    ck_assert_int_eq(rk_common_new(&index, text, FOUR_GIB, PIECE, 0), RK_STATUS_TOO_LARGE);
    ck_assert_int_eq(rk_common_new(&index, sides[b], lengths[b], PIECE / 2, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_common_cursor_new(&cursor, index, sides[a], lengths[a]), RK_STATUS_OK);
    ck_assert_int_eq(rk_common_cursor_next(cursor, &found[2], 2), 1);
    for (size_t i = 0; i < 3; i++) {
        ck_assert_uint_eq(found[i].a_start, starts[a]);
        ck_assert_uint_eq(found[i].b_start, starts[b]);
        ck_assert_uint_eq(found[i].length, PIECE);
    }
    rk_common_cursor_free(cursor);
    rk_common_free(index);
    ck_assert_int_eq(munmap(text, FOUR_GIB), 0);
}
END_TEST

/*
 * Two pieces occur twice each among the zeros: one across the 4 GiB mark, and one only past it. All
 * the rest is a copy of something earlier, except the first zero.
 */
START_TEST(repeats_past_4_gib_in_a_read_only_mapping)
{
    enum { PIECE = 1 << 20, EARLY = 4000 };
    static const struct {
        size_t length;
        uint32_t flags;
    } calls[] = {
        {100, 0}, {30, 0}, {1000, 0}, {50, RK_SYMBOLS_16}, {100, RK_ALL_COPIES | RK_OTHER_TEXTS}};
    const size_t late = FOUR_GIB + 2 * PIECE;
    uint8_t *text = zeros(LEN);
    uint64_t seed = 4;
    for (size_t i = 0; i < PIECE; i++) {
        text[EARLY + i] = text[FOUR_GIB - PIECE / 2 + i] = (uint8_t)(1 + random_below(&seed, 100));
        text[late + i] = text[LEN - 2 * PIECE + i] = (uint8_t)(101 + random_below(&seed, 100));
    }
    ck_assert_int_eq(mprotect(text, LEN, PROT_READ), 0);

    const size_t size = calls[_i].flags & RK_SYMBOLS_16 ? 2 : 1;
    const size_t cut = FOUR_GIB - PIECE;
    const bool two_texts = (calls[_i].flags & RK_OTHER_TEXTS) != 0;
    const uint64_t offsets[] = {0, two_texts ? cut : LEN / size, LEN};
    /* In bytes. Cut in two, the texts share all but the second piece. */
    const rk_span in_one[] = {{0, size, EARLY - size},
                              {0, EARLY + PIECE, late - EARLY - PIECE},
                              {0, late + PIECE, LEN - late - PIECE}};
    const rk_span in_two[] = {{0, 0, cut},
                              {1, 0, late - cut},
                              {1, late + PIECE - cut, LEN - 3 * PIECE - late},
                              {1, LEN - PIECE - cut, PIECE}};
    const rk_span *expected = two_texts ? in_two : in_one;
    const size_t count = two_texts ? COUNT_OF(in_two) : COUNT_OF(in_one);

    rk_repeats *repeats = NULL;
    rk_span spans[5];
    ck_assert_int_eq(rk_repeats_new(&repeats, text, offsets, two_texts ? 2 : 1, calls[_i].length,
                                    calls[_i].flags),
                     RK_STATUS_OK);
    ck_assert_int_eq(rk_repeats_next(repeats, spans, COUNT_OF(spans)), (ptrdiff_t)count);
    for (size_t i = 0; i < count; i++) {
        ck_assert_uint_eq(spans[i].text, expected[i].text);
        ck_assert_uint_eq(spans[i].start * size, expected[i].start);
        ck_assert_uint_eq(spans[i].length * size, expected[i].length);
    }
    rk_repeats_free(repeats);
    ck_assert_int_eq(munmap(text, LEN), 0);
}
END_TEST

/* Two pieces lie among zeros in the sources, across the 4 GiB mark and past it, and again later. */
START_TEST(copies_past_4_gib_in_a_read_only_mapping)
{
    enum { PIECE = 1 << 20 };
    const size_t starts[] = {FOUR_GIB - PIECE / 2, FOUR_GIB + 2 * PIECE};
    const size_t cut = LEN - 2 * PIECE;
    uint8_t *text = zeros(LEN);
    uint64_t seed = 5;
    for (size_t i = 0; i < PIECE; i++) {
        text[starts[0] + i] = text[cut + i] = (uint8_t)(1 + random_below(&seed, 100));
        text[starts[1] + i] = text[cut + PIECE + i] = (uint8_t)(101 + random_below(&seed, 100));
    }
    ck_assert_int_eq(mprotect(text, LEN, PROT_READ), 0);

    const uint64_t offsets[] = {0, cut, LEN};
    const rk_copy later[] = {{1, 0, PIECE, 0, starts[0]}, {1, PIECE, PIECE, 0, starts[1]}};
    const rk_copy itself = {0, 0, cut, 0, 0};
    rk_sources *sources = NULL;
    rk_copies *copies = NULL;
    rk_copy found[4];
    ck_assert_int_eq(rk_sources_new(&sources, text, offsets, 2, _i == 0 ? 100 : 1000, 0),
                     RK_STATUS_OK);
    ck_assert_int_eq(rk_copies_within(&copies, sources, 0, 2, RK_OTHER_TEXTS), RK_STATUS_OK);
    ck_assert_int_eq(rk_copies_next(copies, found, COUNT_OF(found)), 2);
    ck_assert_mem_eq(found, later, sizeof later);
    rk_copies_free(copies);
    ck_assert_int_eq(rk_copies_new(&copies, sources, text, offsets, 1), RK_STATUS_OK);
    ck_assert_int_eq(rk_copies_next(copies, found, COUNT_OF(found)), 1);
    ck_assert_mem_eq(found, &itself, sizeof itself);
    rk_copies_free(copies);
    rk_sources_free(sources);
    ck_assert_int_eq(munmap(text, LEN), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, search_past_4_gib, 0, 2);
    tcase_add_loop_test(tests, more_matches_than_32_bits_count, 0, 2);
    tcase_add_loop_test(tests, multi_past_4_gib, 0, 2);
    tcase_add_test(tests, a_window_of_over_4_gib);
    tcase_add_loop_test(tests, common_substrings_at_the_limit, 0, 2);
    tcase_add_loop_test(tests, repeats_past_4_gib_in_a_read_only_mapping, 0, 5);
    tcase_add_loop_test(tests, copies_past_4_gib_in_a_read_only_mapping, 0, 2);
}
