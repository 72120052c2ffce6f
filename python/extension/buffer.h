/* Bytes that grow without the interpreter lock, and the object that hands them to Python. */
#ifndef EXTENSION_BUFFER_H
#define EXTENSION_BUFFER_H

#include "support.h"

/* All zeros is an empty buffer. */
struct buffer {
    uint8_t *bytes;
    size_t len;
    size_t capacity;
    bool failed; /* an allocation has failed, so bytes are missing; a loop may check at its end */
};

bool buffer_grow(struct buffer *buffer, size_t count, size_t size);

/* Makes room for `count` more items of `size` bytes, and returns where they go, or NULL. */
static inline void *buffer_reserve(struct buffer *buffer, size_t count, size_t size)
{
    const bool fits = count < (buffer->capacity - buffer->len) / size;
    return fits || buffer_grow(buffer, count, size) ? buffer->bytes + buffer->len : NULL;
}

static inline void buffer_append(struct buffer *buffer, const void *bytes, size_t len)
{
    void *room = buffer_reserve(buffer, len, 1);
    if (room != NULL && len != 0) {
        memcpy(room, bytes, len);
        buffer->len += len;
    }
}

static inline void buffer_append_u64(struct buffer *buffer, uint64_t value)
{
    buffer_append(buffer, &value, sizeof value);
}

static inline void buffer_free(struct buffer *buffer)
{
    if (buffer->bytes != NULL) {
        PyMem_RawFree(buffer->bytes);
    }
    *buffer = (struct buffer){0};
}

/* A Block is a read-only Python buffer that owns its memory. */
extern PyTypeObject block_type;

/* Moves the bytes into a new Block without a copy, or raises. Either way the buffer is emptied. */
PyObject *buffer_to_block(struct buffer *buffer);

/* The memory of a Block or a `bytes`. It cannot change, so the library may go on borrowing it. */
struct frozen {
    PyObject *owner; /* not a reference of its own */
    const void *bytes;
    size_t len;
};

/* A converter for PyArg_ParseTuple's "O&". */
int parse_frozen(PyObject *object, void *frozen);

#endif
