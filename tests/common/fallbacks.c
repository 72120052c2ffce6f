/* Each fallback is reached and stays exact, also under bases that make collisions common. */
#include "common/best.h"
#include "common/cursor.h"
#include "common/dot_plot.h"
#include "common/reference.h"

/* 0 draws a secret one. Under 1 a hash is a sum, and under -1 an alternating sum. */
static const uint64_t bases[] = {0, 1, RKI_M61 - 1};

static struct {
    enum rki_coverage coverage;
    bool has_run_ends, has_lce;
} reached;

static void note_fallbacks(const rk_common_cursor *cursor)
{
    reached.coverage = cursor->coverage;
    reached.has_run_ends = cursor->extender.run_ends != NULL;
    reached.has_lce = cursor->extender.has_lce;
}

static void repeat(uint8_t *text, size_t len, size_t period, uint64_t seed)
{
    text_fill(text, period, TEXT_DNA, &seed);
    for (size_t i = period; i < len; i++) {
        text[i] = text[i - period];
    }
}

/* Checks the pair under one base, then with its case scrambled and ignored. */
static void verify_and_free(struct pair *pair, size_t length, uint64_t base)
{
    rki_secret_base_override(base);
    verify_pair(pair, length, 64, note_fallbacks);
    for (size_t i = 0; i < pair->b_len; i += 1 + i % 5) {
        pair->b[i] ^= rki_is_letter(pair->b[i]) ? RKI_CASE_BIT : 0;
    }
    pair->flags = RK_IGNORE_CASE;
    verify_pair(pair, length, 1, NULL);
    pair_free(pair);
}

START_TEST(ordinary_texts_need_no_fallback)
{
    uint64_t seed = 1;
    struct pair pair = pair_new(2000, 2000, 0, GUARD_AFTER);
    text_fill(pair.a, pair.a_len, TEXT_DNA, &seed);
    text_fill(pair.b, pair.b_len, TEXT_DNA, &seed);
    memcpy(pair.a + 100, pair.b + 700, 1000);
    verify_and_free(&pair, 30, 0);
    ck_assert(reached.coverage == RKI_COVERS_NONE && !reached.has_run_ends && !reached.has_lce);
}
END_TEST

START_TEST(runs_are_listed_and_measured_by_their_ends)
{
    uint64_t seed = 2;
    struct pair pair = pair_new(3000, 3000, 0, GUARD_AFTER);
    text_fill(pair.a, pair.a_len, TEXT_BYTES, &seed);
    memcpy(pair.b, pair.a, pair.b_len);
    memset(pair.a + 200, 'N', 900);
    memset(pair.b + 100, 'N', 1000);
    repeat(pair.a + 1500, 1500, 5, 1);
    repeat(pair.b + 1700, 1100, 5, 1);
    verify_and_free(&pair, 40, bases[_i]);
    ck_assert(reached.coverage != RKI_COVERS_NONE && reached.has_run_ends && !reached.has_lce);
}
END_TEST

START_TEST(a_short_text_sizes_the_window_index)
{
    struct pair pair = pair_new(300, 6000, 0, GUARD_BEFORE);
    repeat(pair.a, pair.a_len, 3, 2);
    repeat(pair.b, pair.b_len, 3, 2);
    pair.a[100] = pair.b[2000] = pair.b[4001] = 'x';
    verify_and_free(&pair, 25, bases[_i]);
    ck_assert(reached.coverage != RKI_COVERS_NONE);
}
END_TEST

/* The period is coprime to the stride, so no gram is frequent, and yet the seeds are many. */
START_TEST(sparse_seeds_can_cost_a_full_window_index)
{
    struct pair pair = pair_new(2500, 2500, 0, GUARD_AFTER);
    repeat(pair.a, pair.a_len, 61, 3);
    repeat(pair.b, pair.b_len, 61, 3);
    pair.a[2000] = 'x';
    verify_and_free(&pair, 16, bases[_i]);
    ck_assert(reached.coverage == RKI_COVERS_ALL);
}
END_TEST

START_TEST(a_full_window_index_replaces_a_frequent_one)
{
    struct pair pair = pair_new(3000, 3000, 0, GUARD_AFTER);
    repeat(pair.a + 500, 2500, 61, 3);
    repeat(pair.b, 2500, 61, 3);
    verify_and_free(&pair, 16, bases[_i]);
    ck_assert(reached.coverage == RKI_COVERS_ALL);
}
END_TEST

START_TEST(long_periods_are_measured_by_an_lce_index)
{
    struct pair pair = pair_new(16000, 1500, 0, GUARD_AFTER);
    repeat(pair.a, pair.a_len, 67, 4);
    repeat(pair.b, pair.b_len, 67, 4);
    pair.a[15000] = pair.b[1450] = 'x';
    rki_secret_base_override(bases[_i]);
    verify_pair(&pair, 300, 64, note_fallbacks);
    ck_assert(reached.has_lce);
    pair_free(&pair);
}
END_TEST

START_TEST(near_misses_give_nothing)
{
    enum { PERIOD = 103 };
    struct pair pair = pair_new(3500, 3500, 0, GUARD_AFTER);
    repeat(pair.a, pair.a_len, PERIOD, 5);
    repeat(pair.b, pair.b_len, PERIOD, 5);
    for (size_t i = 0; i < pair.a_len; i += PERIOD) {
        pair.a[i] = (uint8_t)(128 + i / PERIOD);
        pair.b[i] = (uint8_t)(192 + i / PERIOD);
    }
    verify_and_free(&pair, PERIOD, bases[_i]);
}
END_TEST

/* Each guess can be beaten by the next run, which drives `longest` to bisect. */
START_TEST(graded_runs_are_ranked)
{
    struct pair pair = pair_new(3000, 3000, 0, GUARD_AFTER);
    for (size_t i = 0, run = 1; i < pair.a_len; i += ++run) {
        pair.a[i] = 'a';
        pair.b[pair.b_len - 1 - i] = 'b';
    }
    verify_and_free(&pair, 70, bases[_i]);
}
END_TEST

START_TEST(collisions_never_change_an_answer)
{
    const enum text_kind kind = (enum text_kind)(_i / 2);
    rki_secret_base_override(bases[1 + _i % 2]);
    verify_random_pairs(kind, 100, 100, 7);
    verify_random_pairs(kind, 12, 1000, 8);
}
END_TEST

/* The public calls give these pairs to the dot plot. */
START_TEST(sweeps_are_exact_on_short_texts)
{
    uint64_t seed = 9;
    rki_secret_base_override(bases[_i]);
    for (size_t round = 0; round < 1000; round++) {
        struct pair pair = pair_random((enum text_kind)(round % TEXT_KINDS), 100, &seed);
        const struct rki_text a = {pair.a, pair.a_len};
        const struct rki_text b = {pair.b, pair.b_len};
        const size_t length = 1 + random_below(&seed, rki_min(a.len, b.len));
        rk_common_match longest;
        const struct match_list list = brute_force(&pair, length, &longest);
        rk_common_match found = {0, 0, 0};
        rk_status status = rki_best_longest(a, b, pair.flags != 0, &found);
        require_answer("longest", status, found, longest);
        found = (rk_common_match){0, 0, 0};
        status = rki_best_first(a, b, length, pair.flags != 0, &found);
        require_answer("find", status, found, first_of(list, length));
        free(list.matches);
        pair_free(&pair);
    }
}
END_TEST

START_TEST(the_largest_dot_plots_and_the_next_sizes_are_exact)
{
    static const size_t b_lens[] = {1, 7, 8, 63, 64, 255, 256, 399, 4096, 10239};
    const size_t b_len = b_lens[_i];
    const size_t most = rki_dot_plot_kernels()->max_bytes / (b_len / 8 + 1);
    uint64_t seed = 10;
    for (size_t round = 0; round < 2 * TEXT_KINDS; round++) {
        const size_t a_len = most + round % 2;
        ck_assert(rki_dot_plot_fits((struct rki_text){NULL, a_len},
                                    (struct rki_text){NULL, b_len}) == (a_len == most));
        struct pair pair = pair_new(a_len, b_len, 0, GUARD_AFTER);
        text_fill(pair.a, a_len, (enum text_kind)(round / 2), &seed);
        text_fill(pair.b, b_len, (enum text_kind)(round / 2), &seed);
        const size_t tail = 1 + random_below(&seed, rki_min(a_len, b_len));
        memcpy(pair.a + a_len - tail, pair.b + b_len - tail, tail);
        verify_pair(&pair, tail, 1000, NULL);
        pair_free(&pair);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    const int count = (int)COUNT_OF(bases);
    tcase_add_test(tests, ordinary_texts_need_no_fallback);
    tcase_add_loop_test(tests, runs_are_listed_and_measured_by_their_ends, 0, count);
    tcase_add_loop_test(tests, a_short_text_sizes_the_window_index, 0, count);
    tcase_add_loop_test(tests, sparse_seeds_can_cost_a_full_window_index, 0, count);
    tcase_add_loop_test(tests, a_full_window_index_replaces_a_frequent_one, 0, count);
    tcase_add_loop_test(tests, long_periods_are_measured_by_an_lce_index, 0, count);
    tcase_add_loop_test(tests, near_misses_give_nothing, 0, count);
    tcase_add_loop_test(tests, graded_runs_are_ranked, 0, count);
    tcase_add_loop_test(tests, collisions_never_change_an_answer, 0, 2 * TEXT_KINDS);
    tcase_add_loop_test(tests, sweeps_are_exact_on_short_texts, 0, count);
    tcase_add_loop_test(tests, the_largest_dot_plots_and_the_next_sizes_are_exact, 0, 10);
}
