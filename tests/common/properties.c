/* Seeded comparisons of all three calls with brute force. */
#include "common/reference.h"

START_TEST(short_texts_agree_with_brute_force)
{
    verify_random_pairs((enum text_kind)_i, 400, 80, 1);
}
END_TEST

START_TEST(longer_texts_agree_with_brute_force)
{
    verify_random_pairs((enum text_kind)_i, 60, 1500, 2);
}
END_TEST

/* The end of b, and then its start, must not pass for one match. Zeros must not match padding. */
START_TEST(no_match_wraps_round_a_short_text)
{
    uint64_t seed = 8;
    for (size_t len = 1; len <= 200; len++) {
        struct pair pair = pair_new(len + len / 2, len, 0, (enum guard_side)(len % 2));
        text_fill(pair.b, len, TEXT_BYTES, &seed);
        memcpy(pair.a, pair.b + len / 2, len - len / 2);
        memcpy(pair.a + len - len / 2, pair.b, len / 2);
        verify_pair(&pair, len - len / 2 + len % 3 / 2, 100, NULL);
        pair_free(&pair);
    }
}
END_TEST

/* Runs of a few periods and of any length, which at times touch and at times have noise between. */
static void fill_patchwork(uint8_t *text, size_t len, uint64_t *seed)
{
    static const size_t periods[] = {1, 1, 1, 2, 3, 64, 65};
    const size_t longest = 100 + random_below(seed, len);
    for (size_t at = 0; at < len;) {
        const size_t period = periods[random_below(seed, COUNT_OF(periods))];
        for (size_t i = random_below(seed, longest); i > 0 && at < len; i--) {
            text[at++] = (uint8_t)('a' + i % period);
        }
        for (size_t i = random_below(seed, 4); i > 0 && at < len; i--) {
            text[at++] = (uint8_t)('A' + random_below(seed, 3));
        }
    }
}

START_TEST(patchworks_of_runs_agree_with_brute_force)
{
    uint64_t seed = 7;
    for (size_t round = 0; round < 30; round++) {
        struct pair pair = pair_random(TEXT_RUNS, 4000, &seed);
        fill_patchwork(pair.a, pair.a_len, &seed);
        fill_patchwork(pair.b, pair.b_len, &seed);
        verify_pair(&pair, 1 + random_below(&seed, (size_t)30 << round % 6), 100, NULL);
        pair_free(&pair);
    }
}
END_TEST

START_TEST(every_length_works)
{
    uint64_t seed = 3;
    for (size_t length = 1; length <= 260; length++) {
        struct pair pair = pair_random((enum text_kind)_i, 300 + length, &seed);
        verify_pair(&pair, length, 7, NULL);
        pair_free(&pair);
    }
}
END_TEST

/* Sampling must not miss a match of exactly the length, however it falls between the samples. */
START_TEST(a_bare_match_is_found_at_every_offset)
{
    static const size_t lengths[] = {5, 12, 13, 17, 20, 33, 50, 100, 223, 1000, 8191, 8192, 8300};
    const size_t length = lengths[_i];
    enum { ROOM = 150 };
    uint64_t seed = 4;
    struct pair pair = pair_new(length + ROOM, length + ROOM, 0, GUARD_AFTER);
    uint8_t *piece = malloc(length);
    ck_assert_ptr_nonnull(piece);
    text_fill(piece, length, TEXT_BYTES, &seed);
    for (size_t round = 0; round < 600; round++) {
        const size_t a_start = round < 400 ? round / 20 : ROOM - random_below(&seed, ROOM);
        const size_t b_start = round < 400 ? round % 20 : ROOM - random_below(&seed, ROOM);
        memset(pair.a, 'a', pair.a_len);
        memset(pair.b, 'b', pair.b_len);
        memcpy(pair.a + a_start, piece, length);
        memcpy(pair.b + b_start, piece, length);
        rk_common_match expected = {a_start, b_start, length};
        rk_common_match found;
        rk_status status = rk_common_longest(pair.a, pair.a_len, pair.b, pair.b_len, 0, &found);
        require_answer("longest", status, found, expected);
        status = rk_common_find(pair.a, pair.a_len, pair.b, pair.b_len, length, 0, &found);
        require_answer("find", status, found, expected);
        status = rk_common_find(pair.a, pair.a_len, pair.b, pair.b_len, length + 1, 0, &found);
        require_answer("find", status, found, (rk_common_match){0, 0, 0});

        rk_common *index = NULL;
        rk_common_cursor *cursor = NULL;
        REQUIRE(rk_common_new(&index, pair.b, pair.b_len, length, 0) == RK_STATUS_OK &&
                    rk_common_cursor_new(&cursor, index, pair.a, pair.a_len) == RK_STATUS_OK,
                "no cursor");
        require_list(cursor, (struct match_list){&expected, 1, 1}, 2);
        rk_common_cursor_free(cursor);
        rk_common_free(index);
    }
    free(piece);
    pair_free(&pair);
}
END_TEST

START_TEST(a_tiny_text_meets_a_large_one)
{
    uint64_t seed = 5;
    for (size_t round = 0; round < 4; round++) {
        const bool tiny_a = round % 2 == 0;
        struct pair pair = pair_new(tiny_a ? 60 : 30000, tiny_a ? 30000 : 60, 0, GUARD_AFTER);
        text_fill(pair.a, pair.a_len, (enum text_kind)_i, &seed);
        text_fill(pair.b, pair.b_len, (enum text_kind)_i, &seed);
        copy_piece(pair.a, pair.a_len, pair.b, pair.b_len, &seed);
        verify_pair(&pair, 10 + 10 * round, 100, NULL);
        pair_free(&pair);
    }
}
END_TEST

/* `find` tries the start of a long text first; the match may lie on either side of that. */
START_TEST(find_takes_the_first_match_in_long_texts)
{
    enum { LEN = 80000 };
    const size_t length = _i == 0 ? 8 : 40;
    uint64_t seed = 6;
    struct pair pair = pair_new(LEN, LEN, 0, GUARD_AFTER);
    text_fill(pair.b, LEN, TEXT_BYTES, &seed);
    memcpy(pair.b + 70000, pair.b + 50000, length);
    static const size_t starts[] = {0, 1, 4094, 4095, 4096, 4097, 60000};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        text_fill(pair.a, LEN, TEXT_DNA, &seed);
        memcpy(pair.a + starts[i], pair.b + 50000, length);
        memcpy(pair.a + starts[i] + 100, pair.b, 500);
        rk_common_match found;
        const rk_status status = rk_common_find(pair.a, LEN, pair.b, LEN, length, 0, &found);
        require_answer("find", status, found, (rk_common_match){starts[i], 50000, length});
    }
    pair_free(&pair);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, short_texts_agree_with_brute_force, 0, TEXT_KINDS);
    tcase_add_loop_test(tests, longer_texts_agree_with_brute_force, 0, TEXT_KINDS);
    tcase_add_test(tests, no_match_wraps_round_a_short_text);
    tcase_add_test(tests, patchworks_of_runs_agree_with_brute_force);
    tcase_add_loop_test(tests, every_length_works, 0, TEXT_KINDS);
    tcase_add_loop_test(tests, a_bare_match_is_found_at_every_offset, 0, 13);
    tcase_add_loop_test(tests, a_tiny_text_meets_a_large_one, 0, TEXT_KINDS);
    tcase_add_loop_test(tests, find_takes_the_first_match_in_long_texts, 0, 2);
}
