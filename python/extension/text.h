/* A `str` or any buffer, as the bytes that the library searches. */
#ifndef EXTENSION_TEXT_H
#define EXTENSION_TEXT_H

#include "utf8.h"

/* Texts that are used together are all `str` or all buffers. The first one decides which. */
enum text_type { TEXT_UNDECIDED, TEXT_STR, TEXT_BYTES };

struct text {
    const uint8_t *bytes;
    size_t len;

    /*
     * A string with characters beyond ASCII, or NULL. Until text_encode(), `bytes` is NULL and
     * `len` counts characters. CPython's own UTF-8 would need the lock, and stay with the string.
     */
    PyObject *non_ascii;

    Py_buffer view;     /* keeps a buffer from being resized or freed; `obj` is NULL without one */
    struct buffer copy; /* the UTF-8, or the bytes of a buffer that is not contiguous */
};

/*
 * Checks the object against `*type`, and sets that if it is undecided. The caller keeps a reference
 * to the object until text_release(), which is needed only after success.
 */
bool text_borrow(struct text *text, PyObject *object, enum text_type *type, struct name name);

/* Makes `bytes` and `len` valid. It needs no lock, and is false if memory ran out. */
bool text_encode(struct text *text);

/* Appends the text's bytes, with or without text_encode() before it. It needs no lock. */
void text_append(struct buffer *out, const struct text *text);

void text_release(struct text *text);

/* Borrows, appends and releases. With `well_formed` it refuses a lone surrogate. */
bool append_object(struct buffer *out, PyObject *object, enum text_type *type, struct name name,
                   bool well_formed);

/* A `str` or a `bytes` with the buffer's content, or an exception if the buffer has failed. */
PyObject *text_from_buffer(const struct buffer *buffer, enum text_type type);

#endif
