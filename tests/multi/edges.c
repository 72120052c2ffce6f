/* Long patterns in runs, and empty sets, under every combination of flags. */
#include "text/cases.h"

enum { ROUNDS = 20, ALPHABET = 4, MOST_LETTERS = 2500, MOST_PERIOD = 30, LONGEST = 700 };

/* Runs of one filler, parted by single letters. The patterns and the text both spell parts of it.
 */
struct runs {
    const struct letter *letters[MOST_LETTERS];
    size_t count;
};

static void draw_runs(struct runs *runs, uint64_t *seed)
{
    static const struct letter space = {{" "}, false};
    const struct letter *alphabet[ALPHABET] = {&space};
    for (size_t i = 1; i < ALPHABET; i++) {
        /* Many of the first letters change their length when they are folded. */
        alphabet[i] = &letters[random_below(seed, random_next(seed) & 1 ? 13 : letter_count)];
    }
    const struct letter *filler[MOST_PERIOD] = {&space};
    const size_t period = random_size(seed, random_next(seed) & 3 ? 4 : MOST_PERIOD);
    for (size_t i = 0; i < period; i++) {
        filler[i] = alphabet[random_below(seed, ALPHABET)];
    }
    const size_t spacing = 20 + random_below(seed, 2 * (size_t)LONGEST);
    runs->count = 1 + random_below(seed, MOST_LETTERS);
    for (size_t i = 0; i < runs->count; i++) {
        runs->letters[i] = random_below(seed, spacing) == 0 ? alphabet[random_below(seed, ALPHABET)]
                                                            : filler[i % period];
    }
}

/* Writes the letter, in a random case one time in `odds`, and returns its length. */
static size_t spell(uint8_t *to, const struct letter *letter, size_t odds, uint64_t *seed)
{
    size_t cases = 1;
    while (letter->cases[cases] != NULL) {
        cases++;
    }
    const char *spelling =
        letter->cases[random_below(seed, odds) == 0 ? random_below(seed, cases) : 0];
    size_t len = 0;
    for (; spelling[len] != '\0'; len++) {
        to[len] = (uint8_t)spelling[len];
    }
    return len;
}

/* Some patterns end in a letter from elsewhere, so that they fail only at their end. */
static void add_pattern(struct pattern_set *set, const struct runs *runs, uint64_t *seed)
{
    uint8_t bytes[4 * (LONGEST + 1)];
    const size_t first = random_below(seed, runs->count);
    const size_t wanted =
        random_next(seed) & 3 ? 1 + random_below(seed, LONGEST) : random_size(seed, 64);
    size_t len = 0;
    for (size_t i = first; i < first + wanted && i < runs->count; i++) {
        len += spell(bytes + len, runs->letters[i], 4 * (size_t)LONGEST, seed);
    }
    if (random_next(seed) & 1) {
        len += spell(bytes + len, &letters[random_below(seed, letter_count)], 1, seed);
    }
    (void)pattern_set_add(set, bytes, len);
}

/* A few of the text's characters are cut short. */
static struct text_case draw_case(uint32_t flags, size_t pattern_count, uint64_t *seed)
{
    static struct runs runs;
    draw_runs(&runs, seed);
    struct text_case test = {.flags = flags, .text = malloc(4 * (size_t)MOST_LETTERS)};
    if (test.text == NULL) {
        abort();
    }
    for (size_t i = 0; i < pattern_count; i++) {
        add_pattern(&test.set, &runs, seed);
    }
    const size_t odds = random_size(seed, flags & RK_IGNORE_CASE ? 2000 : 2) +
                        (flags & RK_IGNORE_CASE ? 0 : (size_t)LONGEST);
    for (size_t i = 0; i < runs.count; i++) {
        const size_t len = spell(test.text + test.len, runs.letters[i], odds, seed);
        test.len += random_below(seed, MOST_LETTERS) == 0 ? 1 + random_below(seed, len) : len;
    }
    spoil_unknown_characters(test.text, test.len);
    return test;
}

static void verify_case(uint32_t flags, size_t pattern_count, uint64_t *seed)
{
    struct text_case test = draw_case(flags, pattern_count, seed);
    text_case_solve(&test, seed);
    text_case_verify(&test, RANDOM_CUTS, seed);
    text_case_free(&test);
}

START_TEST(long_patterns_in_runs_are_exact)
{
    uint64_t seed = 1 + (uint64_t)_i;
    for (size_t round = 0; round < ROUNDS; round++) {
        verify_case(text_flags((size_t)_i), random_size(&seed, 8), &seed);
    }
}
END_TEST

START_TEST(an_empty_set_matches_nothing_and_holds_nothing_back)
{
    uint64_t seed = 1 + (uint64_t)_i;
    verify_case(text_flags((size_t)_i), 0, &seed);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, long_patterns_in_runs_are_exact, 0, ALL_FLAGS);
    tcase_add_loop_test(tests, an_empty_set_matches_nothing_and_holds_nothing_back, 0, ALL_FLAGS);
}
