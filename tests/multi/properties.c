/* Seeded sets of every shape in texts of every kind, against the reference. */
#include "support/searching.h"

enum { MAX_TEXT = 200000 };

static uint8_t text[MAX_TEXT];

static void verify_set(struct pattern_set *set, size_t len, enum cuts cuts, uint64_t *seed)
{
    multi_verify(set, text, len, search_flags[random_below(seed, COUNT_OF(search_flags))], cuts,
                 seed);
    pattern_set_free(set);
}

/* Repetitive texts are soon cut short by their many matches, so half are of other kinds. */
static void fill_text(size_t len, uint64_t *seed)
{
    const size_t kind = random_below(seed, TEXT_KINDS + 4);
    if (kind < TEXT_KINDS) {
        text_fill(text, len, (enum text_kind)kind, seed);
    } else if (kind == TEXT_KINDS) {
        text_fill(text, len, TEXT_BYTES, seed);
    } else if (kind == TEXT_KINDS + 1) {
        for (size_t i = 0; i < len; i++) {
            text[i] = (uint8_t) "   eeeEttTaaAooiinnsshrdlcumwfgypbvk,.\n"[random_below(seed, 39)];
        }
    } else {
        text_fill_patchwork(text, len, seed);
    }
}

static void verify_drawn(int shape, size_t count, size_t min_len, size_t len, enum cuts cuts,
                         uint64_t *seed)
{
    fill_text(len, seed);
    struct pattern_set set =
        pattern_set_draw((enum set_shape)shape, count, min_len, text, len, seed);
    verify_set(&set, len, cuts, seed);
}

START_TEST(every_small_count)
{
    uint64_t seed = 100 + (uint64_t)_i;
    for (size_t count = 0; count <= 70; count++) {
        const size_t min_len = random_size(&seed, 80);
        verify_drawn(_i, count, min_len, random_size(&seed, 2000), RANDOM_CUTS, &seed);
    }
}
END_TEST

START_TEST(every_minimum_length)
{
    uint64_t seed = 200 + (uint64_t)_i;
    for (size_t min_len = 1; min_len <= 80; min_len += min_len < 20 ? 1 : random_size(&seed, 7)) {
        const size_t count = 1 + random_size(&seed, 3000);
        verify_drawn(_i, count, min_len, 200 + random_size(&seed, 2000), RANDOM_CUTS, &seed);
    }
}
END_TEST

START_TEST(streams_cut_everywhere)
{
    uint64_t seed = 300 + (uint64_t)_i;
    for (size_t round = 0; round < 8; round++) {
        const size_t count = 1 + random_size(&seed, 100);
        const size_t min_len = random_size(&seed, 70);
        verify_drawn(_i, count, min_len, min_len + random_below(&seed, 200), EVERY_CUT, &seed);
    }
}
END_TEST

START_TEST(long_texts)
{
    uint64_t seed = 400 + (uint64_t)_i;
    for (size_t scale = 4; scale <= 1024; scale *= 4) {
        const size_t count = scale + random_below(&seed, scale);
        const size_t min_len = random_size(&seed, 2000 / (1 + scale / 16));
        verify_drawn(_i, count, min_len, MAX_TEXT / random_size(&seed, 10), RANDOM_CUTS, &seed);
    }
}
END_TEST

START_TEST(large_sets)
{
    uint64_t seed = 500 + (uint64_t)_i;
    verify_drawn(_i, 5000, random_size(&seed, 100), 30000, RANDOM_CUTS, &seed);
    verify_drawn(_i, 30000, 3 + random_size(&seed, 40), 30000, RANDOM_CUTS, &seed);
}
END_TEST

START_TEST(k_mers_and_signatures)
{
    static const size_t counts[] = {10, 300, 3000, 40000};
    const size_t len = 60000;
    uint64_t seed = 600 + (uint64_t)_i;
    text_fill(text, len, TEXT_DNA, &seed);
    struct pattern_set set = pattern_set_draw(SET_ONE_LENGTH, counts[_i], 32, text, len, &seed);
    verify_set(&set, len, RANDOM_CUTS, &seed);
    text_fill(text, len, TEXT_BYTES, &seed);
    memset(text + len / 2, 0, len / 100);
    set = pattern_set_draw(SET_MANY_LENGTHS, counts[_i], 16, text, len, &seed);
    verify_set(&set, len, RANDOM_CUTS, &seed);
}
END_TEST

/* Every filter passes every place, and next to nothing matches. */
START_TEST(near_misses_everywhere)
{
    static const enum text_kind kinds[] = {TEXT_RUNS, TEXT_PERIODIC, TEXT_THUE_MORSE,
                                           TEXT_FIBONACCI};
    const size_t len = 40000;
    uint64_t seed = 700 + (uint64_t)_i;
    for (size_t count = 3; count <= 3000; count *= 10) {
        text_fill(text, len, kinds[_i], &seed);
        const size_t min_len = 8 + random_size(&seed, 400);
        struct pattern_set set = {0};
        while (set.count < count) {
            const size_t pattern_len = min_len + random_below(&seed, 2 * min_len);
            uint8_t *pattern =
                pattern_set_add(&set, text + random_below(&seed, len - pattern_len), pattern_len);
            pattern[random_below(&seed, pattern_len)] = 'd';
        }
        const uint8_t *pattern = set.bytes;
        for (size_t i = 0; i < count && i < 10; pattern += set.lengths[i++]) {
            text_plant(text, len, pattern, set.lengths[i], &seed);
        }
        verify_set(&set, len, RANDOM_CUTS, &seed);
    }
}
END_TEST

/* More matches at one start than any batch holds, in an order that the lengths do not follow. */
START_TEST(runs_of_every_length_in_a_run)
{
    uint64_t seed = 800;
    memset(text, 'a', 900);
    text[500] = 'b';
    struct pattern_set set = {0};
    for (size_t i = 1; i <= 400; i++) {
        (void)pattern_set_add(&set, text, 1 + i * 37 % 331);
    }
    multi_verify(&set, text, 900, search_flags[_i], RANDOM_CUTS, &seed);
    pattern_set_free(&set);
}
END_TEST

/* Sets that want more than they may have: many tiers, long shared paths, many lengths, or outputs.
 */
START_TEST(memory_stays_within_its_promise)
{
    static const size_t longest[] = {40, 400, 100};
    uint64_t seed = 900 + (uint64_t)_i;
    text_fill(text, MAX_TEXT, _i == 2 ? TEXT_TWO_LETTER : TEXT_BYTES, &seed);
    for (size_t count = 30; count <= 30000; count = count * 5 / 2) {
        struct pattern_set set = {0};
        while (set.count < count) {
            const size_t from = random_below(&seed, _i == 0 ? MAX_TEXT / 2 : count / 30 + 1);
            const size_t len = 1 + random_below(&seed, longest[_i]);
            pattern_set_add(&set, text + from, len)[len - 1] ^= (uint8_t)(_i == 1);
        }
        verify_set(&set, 300, RANDOM_CUTS, &seed);
    }
}
END_TEST

/* Large enough for a table of pairs, with matches at nearly every start. */
START_TEST(dictionaries)
{
    static const uint32_t flags[] = {0, RK_LEFTMOST_LONGEST, RK_LEFTMOST_LONGEST | RK_IGNORE_CASE};
    const size_t len = 4000;
    uint64_t seed = 1000 + (uint64_t)_i;
    for (size_t i = 0; i < MAX_TEXT; i++) {
        text[i] = (uint8_t) "  eEtTaAoinshrdlcumwfg\xc3\xa9"[random_below(&seed, 24)];
    }
    struct pattern_set set = {0};
    while (set.count < 50000) {
        (void)pattern_set_add(&set, text + random_below(&seed, MAX_TEXT - 20),
                              1 + random_size(&seed, 12) + random_below(&seed, 3));
    }
    (void)pattern_set_add(&set, "e", 1);
    multi_verify(&set, text, len, flags[_i], RANDOM_CUTS, &seed);
    pattern_set_free(&set);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, memory_stays_within_its_promise, 0, 3);
    tcase_add_loop_test(tests, dictionaries, 0, 3);
    tcase_add_loop_test(tests, every_small_count, 0, SET_SHAPES);
    tcase_add_loop_test(tests, every_minimum_length, 0, SET_SHAPES);
    tcase_add_loop_test(tests, streams_cut_everywhere, 0, SET_SHAPES);
    tcase_add_loop_test(tests, long_texts, 0, SET_SHAPES);
    tcase_add_loop_test(tests, large_sets, 0, SET_SHAPES);
    tcase_add_loop_test(tests, k_mers_and_signatures, 0, 4);
    tcase_add_loop_test(tests, near_misses_everywhere, 0, 4);
    tcase_add_loop_test(tests, runs_of_every_length_in_a_run, 0, COUNT_OF(search_flags));
}
