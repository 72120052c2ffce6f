/*
 * Tells how a text was saved. rk compares bytes, so the same words saved in two ways do not match,
 * and the user should hear why. Nothing is ever converted.
 */
#ifndef CLI_ENCODING_H
#define CLI_ENCODING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UTF16_ADVICE "convert it first, as with iconv -f UTF-16 -t UTF-8"

/* How many bytes are enough to tell a text's form. */
enum { SURVEY_SAMPLE = 64 * 1024 };

/* Both take the opening of a text. */
bool is_utf16(const uint8_t *bytes, size_t len);
bool may_become_utf16(const uint8_t *bytes, size_t len); /* so that more is worth waiting for */

/* What a text's bytes beyond ASCII have looked like so far. It starts as zeros. */
struct survey {
    size_t in_sequences; /* bytes in what has the form of UTF-8 */
    size_t stray;
    size_t begun, missing; /* bytes of the present sequence */
    bool binary;
    bool composed;   /* it has an accented Latin letter as one character */
    bool decomposed; /* it has an accent as a character of its own */
};

enum encoding { ASCII_OR_BINARY, CODE_PAGE, UTF8, UTF8_COMPOSED, UTF8_DECOMPOSED };

void survey_add(struct survey *survey, const uint8_t *bytes, size_t len);

/* For a text that has ended. */
enum encoding surveyed_encoding(const struct survey *survey);

enum encoding encoding_of(const void *bytes, size_t len);

/* Returns whether it warned. */
bool warn_if_encodings_differ(const char *a_name, enum encoding a, const char *b_name,
                              enum encoding b);

/* "LF", "CRLF" or "CR" for how the first line ends; NULL if it does not, or the text is binary. */
const char *line_end_of(const uint8_t *bytes, size_t len);

/* The length of the no-break space that starts at bytes[at], or 0. It is U+00A0 or U+202F in UTF-8,
 * or a byte 0xa0 between ASCII characters, as Windows' code pages have it. */
size_t no_break_space_at(const uint8_t *bytes, size_t len, size_t at);

/* Where the first no-break space from `from` on starts, or `len`. */
size_t find_no_break_space(const uint8_t *bytes, size_t len, size_t from);

/* Takes the opening of a text. Returns whether it warned. */
bool warn_if_fasta(const char *name, const uint8_t *bytes, size_t len);

#endif
