/* A `str`, a buffer of bytes or an array of tokens, as a sequence of integers. */
#ifndef EXTENSION_SYMBOLS_H
#define EXTENSION_SYMBOLS_H

#include "text.h"

struct symbols {
    const uint8_t *data;
    size_t count;
    size_t size; /* of one symbol in `data`: 1, 2, 4 or 8 bytes */
    bool is_signed;
    bool is_str;
    struct name name;
    struct text text;
};

/* As text_borrow(). A buffer must be a row of integers in the machine's byte order. */
bool symbols_borrow(struct symbols *symbols, PyObject *object, enum text_type *type,
                    struct name name);

static inline void symbols_release(struct symbols *symbols)
{
    text_release(&symbols->text);
}

/*
 * Appends the symbols with `width` bytes each, or raises. It releases the lock for a long text.
 *
 * A token that does not fit is an error. A character that does not fit becomes the greatest symbol
 * of that width, which the text that it is compared with must therefore lack.
 *
 * Width 3 is for characters that go to a call that knows only bytes. Each byte has 7 bits of the
 * code point, and only the first has its top bit set, so that equal bytes are never out of step.
 */
bool symbols_append(struct buffer *out, const struct symbols *symbols, size_t width);

#endif
