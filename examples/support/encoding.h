/*
 * Tells how a text was saved. The examples compare bytes, so the same words saved in two ways do
 * not match, and the user should hear why. Nothing is ever converted.
 */
#ifndef EXAMPLES_SUPPORT_ENCODING_H
#define EXAMPLES_SUPPORT_ENCODING_H

#include "program.h"

/* How many bytes tell UTF-16, and how many tell the rest. */
enum { UTF16_OPENING = 32, SURVEY_SAMPLE = 64 * 1024 };

static inline bool has_utf16_mark(const uint8_t *bytes, size_t len)
{
    return len >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0);
}

/* Whether the opening is ASCII text in which every other byte is NUL. */
static inline bool alternates_with_nul(const uint8_t *bytes, size_t len)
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

static inline bool is_utf16(const uint8_t *bytes, size_t len)
{
    return has_utf16_mark(bytes, len) || (len >= 4 && alternates_with_nul(bytes, len));
}

/* What a text's bytes beyond ASCII have looked like so far. It starts as zeros. */
struct survey {
    size_t in_sequences; /* bytes in what has the form of UTF-8 */
    size_t stray;
    size_t begun, missing; /* bytes of the present sequence */
    bool binary;
    bool composed;   /* it has an accented Latin letter as one character */
    bool decomposed; /* it has an accent as a character of its own */
};

static inline void survey_add(struct survey *survey, const uint8_t *bytes, size_t len)
{
    survey->binary = survey->binary || (len > 0 && memchr(bytes, '\0', len) != NULL);
    uint8_t all = 0;
    for (size_t i = 0; i < len; i++) {
        all |= bytes[i];
    }
    if (survey->binary || (all < 0x80 && survey->begun == 0)) {
        return;
    }
    for (size_t i = 0; i < len && survey->in_sequences + survey->stray < SURVEY_SAMPLE; i++) {
        const uint8_t byte = bytes[i];
        if (survey->missing > 0 && (byte & 0xc0) == 0x80) {
            survey->begun++;
            if (--survey->missing == 0) {
                survey->in_sequences += survey->begun;
                survey->begun = 0;
            }
            continue;
        }
        const bool leads = byte >= 0xc2 && byte <= 0xf4;
        survey->stray += survey->begun + (byte >= 0x80 && !leads);
        survey->composed |= byte == 0xc3;
        survey->decomposed |= byte == 0xcc;
        survey->begun = leads;
        survey->missing = !leads ? 0 : byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
    }
}

enum encoding { ASCII_OR_BINARY, CODE_PAGE, UTF8, UTF8_COMPOSED, UTF8_DECOMPOSED };

/* For a text that has ended. UTF-8 may have a few broken bytes, and a code page may form a few
 * sequences by chance, so the majority decides. */
static inline enum encoding surveyed_encoding(const struct survey *survey)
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

static inline enum encoding encoding_of(const void *bytes, size_t len)
{
    struct survey survey = {0};
    survey_add(&survey, bytes, len);
    return surveyed_encoding(&survey);
}

/* Returns whether it warned. */
static inline bool warn_if_encodings_differ(const char *a_name, enum encoding a, const char *b_name,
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

/* How the first line ends, or NULL if it does not or the text is binary. */
static inline const char *line_end_of(const uint8_t *bytes, size_t len)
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

/* How a whole text was saved. */
struct saved_form {
    const char *name;
    bool empty, utf16;
    enum encoding encoding;
    const char *line_end;
};

static inline struct saved_form saved_form_of(const char *name, const uint8_t *bytes, size_t len)
{
    return (struct saved_form){name, len == 0, is_utf16(bytes, len), encoding_of(bytes, len),
                               line_end_of(bytes, len)};
}

/* For two texts that are compared with each other. Returns whether it warned. */
static inline bool warn_if_saved_differently(struct saved_form a, struct saved_form b)
{
    if (a.utf16 != b.utf16 && !a.empty && !b.empty) {
        (void)complain("warning",
                       "%s is UTF-16 but %s is not, so their words do not match; convert it, as "
                       "with iconv -f UTF-16 -t UTF-8",
                       a.utf16 ? a.name : b.name, a.utf16 ? b.name : a.name);
        return true;
    }
    if (warn_if_encodings_differ(a.name, a.encoding, b.name, b.encoding)) {
        return true;
    }
    if (a.line_end != NULL && b.line_end != NULL && strcmp(a.line_end, b.line_end) != 0) {
        (void)complain("warning",
                       "lines end in %s in %s but in %s in %s, so no match spans two lines",
                       a.line_end, a.name, b.line_end, b.name);
        return true;
    }
    return false;
}

#endif
