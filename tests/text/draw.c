/* Random patterns over a few letters, and a text that spells them in every case and amid rubble. */
#include "cases.h"

enum { MAX_ALPHABET = 24 };

struct writer {
    uint8_t *bytes;
    size_t len, room;
    uint64_t *seed;
    size_t other_case_odds; /* a letter takes a random case one time in so many */
};

/* The last thing written may be cut short. */
static void put(struct writer *writer, const char *bytes, size_t len)
{
    len = len < writer->room - writer->len ? len : writer->room - writer->len;
    memcpy(writer->bytes + writer->len, bytes, len);
    writer->len += len;
}

static const char *spell(struct writer *writer, const struct letter *letter)
{
    size_t cases = 0;
    while (letter->cases[cases] != NULL) {
        cases++;
    }
    const bool other = random_below(writer->seed, writer->other_case_odds) == 0;
    return letter->cases[other ? random_below(writer->seed, cases) : 0];
}

static void put_letters(struct writer *writer, const struct letter *const *word, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *spelling = spell(writer, word[i]);
        put(writer, spelling, strlen(spelling));
    }
}

static void put_broken(struct writer *writer, const struct letter *letter)
{
    static const char *const never[] = {"\xff",         "\xc1\xab",         "\xe0\x81\xab",
                                        "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xf0\x80\x81\xab"};
    const char *spelling = spell(writer, letter);
    const size_t cut = random_below(writer->seed, strlen(spelling));
    switch (random_below(writer->seed, 4)) {
    case 0:
        spelling = never[random_below(writer->seed, COUNT_OF(never))];
        put(writer, spelling, strlen(spelling));
        break;
    case 1:
        put(writer, spelling + cut, strlen(spelling) - cut);
        break;
    default:
        put(writer, spelling, cut);
    }
}

struct vocabulary {
    const struct letter *alphabet[MAX_ALPHABET];
    size_t alphabet_len;
    size_t count, longest;
    const struct letter **words; /* each in `longest` places */
    size_t *sizes;
};

static const struct letter *any_letter(const struct vocabulary *vocabulary, uint64_t *seed)
{
    return vocabulary->alphabet[random_below(seed, vocabulary->alphabet_len)];
}

static void draw_alphabet(struct vocabulary *vocabulary, uint64_t *seed)
{
    static const struct letter space = {{" "}, false};
    const size_t first = random_below(seed, letter_count);
    const size_t spread = random_size(seed, letter_count);
    vocabulary->alphabet_len = random_size(seed, MAX_ALPHABET);
    for (size_t i = 0; i < vocabulary->alphabet_len; i++) {
        vocabulary->alphabet[i] =
            i > 0 && random_below(seed, 8) == 0
                ? &space
                : &letters[(first + random_below(seed, spread)) % letter_count];
    }
}

/* Many begin as an earlier one does. */
static void draw_words(struct vocabulary *vocabulary, uint64_t *seed)
{
    const size_t longest = vocabulary->longest;
    const size_t shortest = random_size(seed, longest < 8 ? longest : 8);
    for (size_t i = 0; i < vocabulary->count; i++) {
        const struct letter **word = vocabulary->words + i * longest;
        const size_t model = random_below(seed, i + 1);
        const size_t shared = model < i ? random_below(seed, vocabulary->sizes[model] + 1) : 0;
        vocabulary->sizes[i] =
            i == 1 ? longest : shortest - 1 + random_size(seed, longest - shortest + 1);
        for (size_t j = 0; j < vocabulary->sizes[i]; j++) {
            word[j] =
                j < shared ? vocabulary->words[model * longest + j] : any_letter(vocabulary, seed);
        }
    }
}

/* Some texts are nearly all filler, so that the first match comes late. */
static void write_text(struct writer *writer, const struct vocabulary *vocabulary)
{
    static const char *const fillers[] = {" ", "-x", "\u4e2d", "\u0430 ", "\u042f\u3002"};
    uint64_t *seed = writer->seed;
    const size_t most_filler = random_size(seed, writer->room + 1);
    size_t filler_len = random_next(seed) & 1 ? random_below(seed, writer->room + 1) : 0;
    while (writer->len < writer->room) {
        const char *filler = fillers[random_below(seed, COUNT_OF(fillers))];
        for (const size_t start = writer->len;
             writer->len - start < filler_len && writer->len < writer->room;) {
            put(writer, filler, strlen(filler));
        }
        const size_t kind = random_below(seed, 16);
        const size_t i = random_below(seed, vocabulary->count);
        const struct letter *letter =
            kind % 2 ? any_letter(vocabulary, seed) : &letters[random_below(seed, letter_count)];
        filler_len = kind == 0 ? random_size(seed, most_filler) : random_below(seed, 2);
        if (kind < 4) {
            put_letters(writer, &letter, 1);
        } else if (kind < 7) {
            put_broken(writer, letter);
        } else {
            put_letters(writer, vocabulary->words + i * vocabulary->longest,
                        kind < 10 ? random_below(seed, vocabulary->sizes[i])
                                  : vocabulary->sizes[i]);
        }
    }
}

struct text_case text_case_draw(uint32_t flags, size_t count, size_t longest, size_t len,
                                uint64_t *seed)
{
    struct text_case test = {.flags = flags, .text = malloc(len + 1), .len = len};
    struct vocabulary vocabulary = {.count = count, .longest = longest};
    vocabulary.words = calloc(count * longest, sizeof(const struct letter *));
    vocabulary.sizes = calloc(count, sizeof *vocabulary.sizes);
    struct writer writer = {malloc(4 * longest), 0, 4 * longest, seed, random_size(seed, 32)};
    if (!test.text || !vocabulary.words || !vocabulary.sizes || !writer.bytes) {
        abort();
    }
    draw_alphabet(&vocabulary, seed);
    draw_words(&vocabulary, seed);
    for (size_t i = 0; i < count; i++, writer.len = 0) {
        put_letters(&writer, vocabulary.words + i * longest, vocabulary.sizes[i]);
        (void)pattern_set_add(&test.set, writer.bytes, writer.len);
    }
    free(writer.bytes);
    writer = (struct writer){test.text, 0, len, seed, random_size(seed, 4 * longest)};
    write_text(&writer, &vocabulary);
    spoil_unknown_characters(test.text, len);
    free((void *)vocabulary.words);
    free(vocabulary.sizes);
    return test;
}
