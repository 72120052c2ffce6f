/* One of the library's objects in a capsule, together with the Python objects that it borrows. */
#ifndef EXTENSION_HANDLE_H
#define EXTENSION_HANDLE_H

#include "buffer.h"

struct handle {
    void *object;
    void (*destroy)(void *object);
    PyObject *borrowed[2]; /* either may be NULL */
    bool in_use;           /* see claim() */
};

/*
 * Takes over `handle.object`, also on an error, and adds a reference to each borrowed object. The
 * name is a literal that tells what the object is.
 */
PyObject *handle_new(const char *name, struct handle handle);

/* The handle in a capsule of that name, or NULL with an exception. */
static inline struct handle *handle_of(PyObject *capsule, const char *name)
{
    return PyCapsule_GetPointer(capsule, name);
}

/* One of the library's `next` calls. */
typedef ptrdiff_t next_function(void *cursor, void *records, size_t capacity);

/* Appends records of `size` bytes until the cursor has no more. It needs no lock. */
rk_status collect_records(struct buffer *out, next_function *next, void *cursor, size_t size);

/* A Block of the records, or the exception for a negative status. It empties the buffer. */
PyObject *records_to_block(struct buffer *records, ptrdiff_t status);

#endif
