#include "handle.h"

/* Records asked for at once: enough to hide the call, and still a small first allocation. */
enum { RECORD_BATCH = 256 };

static void destroy_capsule(PyObject *capsule)
{
    struct handle *handle = handle_of(capsule, PyCapsule_GetName(capsule));
    handle->destroy(handle->object);
    Py_XDECREF(handle->borrowed[0]);
    Py_XDECREF(handle->borrowed[1]);
    PyMem_Free(handle);
}

PyObject *handle_new(const char *name, struct handle handle)
{
    struct handle *kept = PyMem_Malloc(sizeof *kept);
    PyObject *capsule =
        kept != NULL ? PyCapsule_New(kept, name, destroy_capsule) : PyErr_NoMemory();
    if (kept == NULL || capsule == NULL) {
        handle.destroy(handle.object);
        PyMem_Free(kept);
        return NULL;
    }
    *kept = handle;
    Py_XINCREF(kept->borrowed[0]);
    Py_XINCREF(kept->borrowed[1]);
    return capsule;
}

rk_status collect_records(struct buffer *out, next_function *next, void *cursor, size_t size)
{
    for (ptrdiff_t count = RECORD_BATCH; count == RECORD_BATCH;) {
        void *room = buffer_reserve(out, RECORD_BATCH, size);
        count = room != NULL ? next(cursor, room, RECORD_BATCH) : RK_STATUS_NO_MEMORY;
        if (count < 0) {
            return (rk_status)count;
        }
        out->len += (size_t)count * size;
    }
    return RK_STATUS_OK;
}

PyObject *records_to_block(struct buffer *records, ptrdiff_t status)
{
    if (status < 0) {
        buffer_free(records);
        return raise_status(status);
    }
    return buffer_to_block(records);
}
