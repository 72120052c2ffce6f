#include "encoding.h"

#include <string.h>

#include <rk/search.h>

#include "messages.h"
#include "utf8.h"

/* How many bytes tell UTF-16. */
enum { UTF16_OPENING = 32 };

/* In UTF-8, the first byte of é and of the combining accent U+0301, and of their neighbours. */
enum { ACCENTED_LETTER_LEAD = 0xc3, COMBINING_ACCENT_LEAD = 0xcc };

static bool has_utf16_mark(const uint8_t *bytes, size_t len)
{
    return len >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0);
}

/* Whether the opening is ASCII text in which every other byte is NUL. */
static bool alternates_with_nul(const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len && i < UTF16_OPENING; i++) {
        const uint8_t byte = bytes[i];
        const bool text =
            (byte >= ' ' && byte <= '~') || byte == '\t' || byte == '\n' || byte == '\r';
        if (i % 2 == (bytes[0] != '\0') ? byte != '\0' : !text) {
            return false;
        }
    }
    return true;
}

bool is_utf16(const uint8_t *bytes, size_t len)
{
    return has_utf16_mark(bytes, len) || (len >= 4 && alternates_with_nul(bytes, len));
}

bool may_become_utf16(const uint8_t *bytes, size_t len)
{
    return len >= 2 && len < UTF16_OPENING && alternates_with_nul(bytes, len);
}

static void survey_byte_by_byte(struct survey *survey, const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        const uint8_t byte = bytes[i];
        if (survey->missing > 0 && is_continuation(byte)) {
            survey->begun++;
            if (--survey->missing == 0) {
                survey->in_sequences += survey->begun;
                survey->begun = 0;
            }
            continue;
        }
        const bool leads = byte >= 0xc2 && byte <= 0xf4;
        survey->stray += survey->begun + (byte >= 0x80 && !leads);
        survey->composed |= byte == ACCENTED_LETTER_LEAD;
        survey->decomposed |= byte == COMBINING_ACCENT_LEAD;
        survey->begun = leads;
        survey->missing = !leads ? 0 : byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
    }
}

/* Has the same effect, for bytes that are well-formed UTF-8, in a fraction of the time. */
static void survey_utf8(struct survey *survey, const uint8_t *bytes, size_t len)
{
    uint32_t beyond_ascii = 0;
    for (size_t i = 0; i < len; i++) {
        beyond_ascii += bytes[i] >> 7;
    }
    survey->in_sequences += beyond_ascii;
    survey->composed |= memchr(bytes, ACCENTED_LETTER_LEAD, len) != NULL;
    survey->decomposed |= memchr(bytes, COMBINING_ACCENT_LEAD, len) != NULL;
}

static bool has_sample(const struct survey *survey)
{
    return survey->in_sequences + survey->stray >= SURVEY_SAMPLE;
}

void survey_add(struct survey *survey, const uint8_t *bytes, size_t len)
{
    /* A broken byte sends one piece of this size the slow way. */
    enum { PIECE = 4096 };
    if (len == 0 || has_sample(survey)) {
        return;
    }
    survey->binary = survey->binary || memchr(bytes, '\0', len) != NULL;
    for (size_t piece; len > 0 && !survey->binary && !has_sample(survey); len -= piece) {
        piece = len < PIECE ? len : PIECE;
        while (piece < len && piece < PIECE + 3 && is_continuation(bytes[piece])) {
            piece++;
        }
        if (survey->begun != 0 || !is_utf8(bytes, piece)) {
            survey_byte_by_byte(survey, bytes, piece);
        } else if (!is_ascii(bytes, piece)) {
            survey_utf8(survey, bytes, piece);
        }
        bytes += piece;
    }
}

/* UTF-8 may have a few broken bytes, and a code page may form a few
 * sequences by chance, so the majority decides. */
enum encoding surveyed_encoding(const struct survey *survey)
{
    const size_t stray = survey->stray + survey->begun;
    if (survey->binary || stray + survey->in_sequences == 0) {
        return ASCII_OR_BINARY;
    }
    if (survey->in_sequences <= stray) {
        return CODE_PAGE;
    }
    return survey->decomposed ? UTF8_DECOMPOSED : survey->composed ? UTF8_COMPOSED : UTF8;
}

enum encoding encoding_of(const void *bytes, size_t len)
{
    struct survey survey = {0};
    survey_add(&survey, bytes, len);
    return surveyed_encoding(&survey);
}

bool warn_if_encodings_differ(const char *a_name, enum encoding a, const char *b_name,
                              enum encoding b)
{
    if (a == b || a == ASCII_OR_BINARY || b == ASCII_OR_BINARY) {
        return false;
    }
    if (a == CODE_PAGE || b == CODE_PAGE) {
        (void)complain("warning",
                       "%s is UTF-8 but %s has another encoding, so letters beyond ASCII do not "
                       "match; convert it, as with iconv -f WINDOWS-1252 -t UTF-8",
                       a == CODE_PAGE ? b_name : a_name, a == CODE_PAGE ? a_name : b_name);
        return true;
    }
    if (a != UTF8 && b != UTF8) {
        (void)complain("warning",
                       "%s keeps accents apart from their letters (NFD) but %s does not, so those "
                       "letters do not match; convert it, as with uconv -x NFC",
                       a == UTF8_DECOMPOSED ? a_name : b_name,
                       a == UTF8_DECOMPOSED ? b_name : a_name);
        return true;
    }
    return false;
}

const char *line_end_of(const uint8_t *bytes, size_t len)
{
    if (len == 0 || memchr(bytes, '\0', len) != NULL) {
        return NULL;
    }
    for (size_t i = 0; i < len; i++) {
        if (bytes[i] == '\n' || bytes[i] == '\r') {
            return bytes[i] == '\n' ? "LF" : i + 1 < len && bytes[i + 1] == '\n' ? "CRLF" : "CR";
        }
    }
    return NULL;
}

size_t no_break_space_at(const uint8_t *bytes, size_t len, size_t at)
{
    const struct character next = decode_utf8(bytes + at, len - at);
    if (next.code == 0xa0 || next.code == 0x202f) {
        return next.width;
    }
    return bytes[at] == 0xa0 && (at == 0 || bytes[at - 1] < 0x80) &&
           (at + 1 == len || bytes[at + 1] < 0x80);
}

/* Where the pattern first starts in bytes[from..to), or `to`. */
static size_t find_between(const uint8_t *bytes, size_t from, size_t to, const char *pattern)
{
    /* Most texts lack even the last byte, which is the quickest thing to look for. */
    const size_t len = strlen(pattern);
    if (memchr(bytes + from, pattern[len - 1], to - from) == NULL) {
        return to;
    }
    const size_t found = rk_find(bytes + from, to - from, pattern, len);
    return found == RK_NO_MATCH ? to : from + found;
}

size_t find_no_break_space(const uint8_t *bytes, size_t len, size_t from)
{
    /* 0xa0 is common inside UTF-8 characters. If the first one is not alone, the text is taken for
     * UTF-8, and the others are not visited one by one. */
    size_t first = find_between(bytes, from, len, "\xa0");
    if (first < len && no_break_space_at(bytes, len, first) == 0) {
        first = find_between(bytes, first > from ? first - 1 : from, len, "\xc2\xa0");
    }
    return find_between(bytes, from, first, "\xe2\x80\xaf");
}

static size_t span_of(const uint8_t *bytes, size_t len, const char *members)
{
    size_t span = 0;
    while (span < len && bytes[span] != '\0' && strchr(members, bytes[span]) != NULL) {
        span++;
    }
    return span;
}

/* Whether the line is a few bases, or so many letters that they are not a word. */
static bool is_sequence(const uint8_t *line, size_t len)
{
    enum { FEWEST_BASES = 4, FEWEST_RESIDUES = 20 };
    const size_t letters =
        span_of(line, len, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz*");
    if (letters < len && line[letters] != '\n' && line[letters] != '\r') {
        return false;
    }
    return letters >= FEWEST_RESIDUES ||
           (letters >= FEWEST_BASES && span_of(line, letters, "ACGTUNacgtun") == letters);
}

bool warn_if_fasta(const char *name, const uint8_t *bytes, size_t len)
{
    const size_t start = has_byte_order_mark(bytes, len) ? 3 : 0;
    len = len < SURVEY_SAMPLE ? len : SURVEY_SAMPLE;
    if (start == len || (bytes[start] != '>' && bytes[start] != '@')) {
        return false;
    }
    const uint8_t *header_end = memchr(bytes, '\n', len);
    if (header_end == NULL ||
        !is_sequence(header_end + 1, len - (size_t)(header_end + 1 - bytes))) {
        return false;
    }
    const bool fasta = bytes[start] == '>';
    (void)complain("warning",
                   "%s is %s, whose headers and line ends count as bytes and cut matches short; "
                   "remove them, as with %s | tr -d '\\r\\n'",
                   name, fasta ? "FASTA" : "FASTQ", fasta ? "grep -v '^>'" : "awk 'NR % 4 == 2'");
    return true;
}
