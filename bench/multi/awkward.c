/* Small and middling sets for which one of the peers has a method of just the right shape. */
#include "sections.h"

#include <ctype.h>

static bool is_available(const char *work, const char *text, const char *list)
{
    return bench_wanted(work) && text_present(text, work) && text_present(list, work);
}

static void compare_and_free(const char *name, const char *text, struct patterns *set,
                             uint32_t flags, double target)
{
    (void)compare((struct workload){name, text_middle(text), set, false, flags, false}, target);
    patterns_free(set);
}

static bool is_lower_case(const char *word, size_t len)
{
    bool lower = true;
    for (size_t i = 0; i < len; i++) {
        lower &= islower((uint8_t)word[i]) != 0;
    }
    return lower;
}

/* The letter lies at another offset in each word, as their lengths differ. */
static void compare_last_letter(char letter, size_t count)
{
    const struct bench_name name = bench_name("%zu words that end in %c", count, letter);
    if (!is_available(name.text, "english", "words")) {
        return;
    }
    struct patterns all = patterns_lines(text_named("words"), 4);
    struct patterns set = patterns_with_room(count);
    uint64_t seed = count;
    uint32_t lengths_taken = 0;
    for (size_t tries = 0; set.count < count; tries++) {
        bench_require(tries < 100 * all.count, "%s: the list has too few lengths", name.text);
        const size_t drawn = (size_t)(bench_random(&seed) % all.count);
        const char *word = all.starts[drawn];
        const size_t len = all.lengths[drawn];
        if (word[len - 1] == letter && len < 32 && (lengths_taken >> len & 1) == 0 &&
            is_lower_case(word, len)) {
            lengths_taken |= UINT32_C(1) << len;
            patterns_add(&set, (const uint8_t *)word, len);
        }
    }
    patterns_free(&all);
    compare_and_free(name.text, "english", &set, 0, 1);
}

static void compare_pairs(size_t count)
{
    static const char signs[] = "0123456789!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    enum { SIGNS = sizeof signs - 1, PAIRS = SIGNS * SIGNS };
    const struct bench_name name = bench_name("%zu pairs of punctuation and digits", count);
    if (!is_available(name.text, "english", "english")) {
        return;
    }
    uint8_t pairs[PAIRS][2] = {{0}};
    struct patterns set = patterns_with_room(count);
    for (uint64_t seed = count; set.count < count;) {
        const size_t drawn = (size_t)(bench_random(&seed) % PAIRS);
        if (pairs[drawn][0] == 0) {
            pairs[drawn][0] = (uint8_t)signs[drawn / SIGNS];
            pairs[drawn][1] = (uint8_t)signs[drawn % SIGNS];
            patterns_add(&set, pairs[drawn], 2);
        }
    }
    compare_and_free(name.text, "english", &set, 0, 1);
}

static void compare_foreign_words(const char *language, const char *list)
{
    const struct bench_name name = bench_name("1,000 words, most of them %s", language);
    if (is_available(name.text, "english", list) && text_present("dictionary", name.text)) {
        struct patterns set = patterns_foreign_words(list, 1000);
        compare_and_free(name.text, "english", &set, 0, 1.5);
    }
}

static void compare_one_word(const char *mode, uint32_t flags, const char *word, const char *text)
{
    const struct bench_name name = bench_name("%s, %s", mode, word);
    if (is_available(name.text, text, text)) {
        struct patterns set = patterns_with_room(1);
        patterns_add(&set, (const uint8_t *)word, strlen(word));
        compare_and_free(name.text, text, &set, flags, 0.8);
    }
}

void run_awkward(void)
{
    static const char *const english[] = {"that", "quartz", "harbour", "international"};
    static const char *const russian[] = {"волна", "человек"};
    for (size_t count = 2; count <= 8; count *= 2) {
        compare_last_letter('x', count);
        compare_last_letter('z', count);
    }
    for (size_t count = 16; count <= 64; count *= 2) {
        compare_pairs(count);
    }
    compare_foreign_words("French", "french");
    compare_foreign_words("German", "german-words");
    compare_foreign_words("Spanish", "spanish-words");
    for (size_t i = 0; i < COUNT_OF(english); i++) {
        compare_one_word("one whole word", RK_WHOLE_WORDS, english[i], "english");
    }
    const char *any_case = "one word in Unicode case";
    for (size_t i = 0; i < COUNT_OF(english); i++) {
        compare_one_word(any_case, RK_UTF8 | RK_IGNORE_CASE, english[i], "english");
    }
    for (size_t i = 0; i < COUNT_OF(russian); i++) {
        compare_one_word(any_case, RK_UTF8 | RK_IGNORE_CASE, russian[i], "russian");
    }
}
