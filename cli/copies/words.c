#include "words.h"

#include <stdlib.h>

#include "support/dictionary.h"
#include "support/utf8.h"

enum role { SEPARATOR, LETTER, WORD_BY_ITSELF };

/* Unicode's main blocks of spaces, punctuation and symbols. Any other character counts as a letter,
 * which needs no tables and does not depend on the locale. */
static const struct code_range separators[] = {
    {0x0080, 0x00a9}, {0x00ab, 0x00b4}, {0x00b6, 0x00b9}, {0x00bb, 0x00bf}, {0x00d7, 0x00d7},
    {0x00f7, 0x00f7}, {0x060c, 0x060c}, {0x0964, 0x0965}, {0x1680, 0x1680}, {0x2000, 0x200b},
    {0x200e, 0x206f}, {0x2190, 0x2bff}, {0x2e00, 0x2e7f}, {0x3000, 0x3004}, {0x3008, 0x3020},
    {0x30fb, 0x30fb}, {0xfe30, 0xfe6f}, {0xfeff, 0xff0f}, {0xff1a, 0xff20}, {0xff5b, 0xff65},
};

/* Thai, Lao, Tibetan, Myanmar, Khmer, the kana and the Han ideographs. */
static const struct code_range unspaced_scripts[] = {
    {0x0e00, 0x109f}, {0x1780, 0x17ff}, {0x2e80, 0x312f},   {0x3190, 0x9fff},
    {0xf900, 0xfaff}, {0xff66, 0xff9f}, {0x20000, 0x3ffff},
};

static bool is_ascii_word_byte(uint8_t byte)
{
    return (uint8_t)((byte | 0x20) - 'a') < 26 || (uint8_t)(byte - '0') < 10 || byte == '_';
}

/* Of the character at bytes[at]. A stray byte is taken for a letter of some code page. */
static enum role role_at(const uint8_t *bytes, size_t len, size_t at, size_t *width)
{
    *width = 1;
    if (bytes[at] < 0x80) {
        return is_ascii_word_byte(bytes[at]) ? LETTER : SEPARATOR;
    }
    const struct character next = decode_utf8(bytes + at, len - at);
    *width = next.width;
    if (next.code == STRAY_BYTE) {
        return no_break_space_at(bytes, len, at) > 0 ? SEPARATOR : LETTER;
    }
    return in_ranges(next.code, separators, COUNT_OF(separators))               ? SEPARATOR
           : in_ranges(next.code, unspaced_scripts, COUNT_OF(unspaced_scripts)) ? WORD_BY_ITSELF
                                                                                : LETTER;
}

static size_t skip_role(const uint8_t *bytes, size_t len, size_t at, enum role role)
{
    for (size_t width; at < len && role_at(bytes, len, at, &width) == role;) {
        at += width;
    }
    return at;
}

static size_t end_of_word_at(const uint8_t *bytes, size_t len, size_t start)
{
    size_t width;
    return role_at(bytes, len, start, &width) == WORD_BY_ITSELF
               ? start + width
               : skip_role(bytes, len, start + width, LETTER);
}

struct words number_words(const struct corpus *corpus)
{
    struct words words = {.offsets = resize(NULL, corpus->count + 1, sizeof *words.offsets)};
    struct dictionary dictionary = {0};
    size_t count = 0;
    size_t room = 0;
    words.offsets[0] = 0;
    for (size_t file = 0; file < corpus->count; file++) {
        const uint8_t *bytes = file_bytes(corpus, file);
        const size_t len = file_size(corpus, file);
        for (size_t start, end = 0; (start = skip_role(bytes, len, end, SEPARATOR)) < len;
             count++) {
            if (count == room) {
                words.numbers = make_room(words.numbers, &room, count, sizeof *words.numbers);
                words.starts = resize(words.starts, room, sizeof *words.starts);
            }
            end = end_of_word_at(bytes, len, start);
            words.numbers[count] = number_of(&dictionary, bytes + start, end - start);
            words.starts[count] = (uint32_t)start;
        }
        words.offsets[file + 1] = count;
    }
    free_dictionary(&dictionary);
    return words;
}

void free_words(struct words *words)
{
    free(words->numbers);
    free(words->starts);
    free(words->offsets);
}

size_t word_start(const struct words *words, size_t file, uint64_t index)
{
    return words->starts[words->offsets[file] + index];
}

size_t word_end(const struct words *words, const struct corpus *corpus, size_t file, uint64_t index)
{
    return end_of_word_at(file_bytes(corpus, file), file_size(corpus, file),
                          word_start(words, file, index));
}
