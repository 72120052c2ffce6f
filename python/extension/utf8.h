/* From Python's strings to UTF-8, and from offsets in bytes back to offsets in characters. */
#ifndef EXTENSION_UTF8_H
#define EXTENSION_UTF8_H

#include "buffer.h"

/*
 * Appends the characters of `string` from `start` up to `end`. It needs no lock. A lone surrogate
 * takes three bytes, as under "surrogatepass": they match nothing, and count as one character.
 */
void utf8_append(struct buffer *out, PyObject *string, size_t start, size_t end);

/* The inverse of utf8_append. */
PyObject *utf8_to_string(const struct buffer *utf8);

bool has_surrogate(PyObject *string);

static inline bool utf8_is_continuation(uint8_t byte)
{
    return (byte & 0xc0) == 0x80;
}

/* How many characters start in these bytes. */
size_t utf8_count(const uint8_t *bytes, size_t len);

#endif
