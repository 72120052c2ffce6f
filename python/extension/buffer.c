#include "buffer.h"

bool buffer_grow(struct buffer *buffer, size_t count, size_t size)
{
    /* The spare item keeps `bytes` from being NULL after a request for nothing. */
    if (buffer->failed || count >= ((size_t)PY_SSIZE_T_MAX - buffer->len) / size) {
        buffer->failed = true;
        return false;
    }
    const size_t needed = buffer->len + (count + 1) * size;
    const size_t capacity = Py_MAX(needed, Py_MIN(2 * buffer->capacity, (size_t)PY_SSIZE_T_MAX));
    uint8_t *bytes = PyMem_RawRealloc(buffer->bytes, capacity);
    if (bytes == NULL) {
        buffer->failed = true;
        return false;
    }
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

struct block {
    PyObject head;
    struct buffer buffer;
};

PyObject *buffer_to_block(struct buffer *buffer)
{
    uint8_t *bytes = buffer->failed ? NULL : buffer->bytes;
    /* This gives back much spare capacity, and gives an empty block an address. */
    if (!buffer->failed && buffer->len <= buffer->capacity - buffer->capacity / 4) {
        bytes = PyMem_RawRealloc(bytes, buffer->len);
    }
    if (bytes == NULL) {
        buffer_free(buffer);
        return PyErr_NoMemory();
    }
    buffer->bytes = bytes;
    struct block *block = PyObject_New(struct block, &block_type);
    if (block == NULL) {
        buffer_free(buffer);
        return NULL;
    }
    block->buffer = *buffer;
    *buffer = (struct buffer){0};
    return &block->head;
}

static void block_dealloc(PyObject *self)
{
    buffer_free(&((struct block *)self)->buffer);
    PyObject_Free(self);
}

static int block_export(PyObject *self, Py_buffer *view, int flags)
{
    const struct buffer *buffer = &((struct block *)self)->buffer;
    return PyBuffer_FillInfo(view, self, buffer->bytes, (Py_ssize_t)buffer->len, 1, flags);
}

static PyBufferProcs block_as_buffer = {.bf_getbuffer = block_export};

PyTypeObject block_type = {
    .ob_base = {PyObject_HEAD_INIT(NULL) 0},
    .tp_name = "librk._core.Block",
    .tp_doc = "Read-only memory that holds a result.",
    .tp_basicsize = sizeof(struct block),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_dealloc = block_dealloc,
    .tp_as_buffer = &block_as_buffer,
};

int parse_frozen(PyObject *object, void *frozen)
{
    struct frozen *out = frozen;
    if (PyBytes_Check(object)) {
        *out = (struct frozen){object, PyBytes_AS_STRING(object), (size_t)PyBytes_GET_SIZE(object)};
    } else if (Py_IS_TYPE(object, &block_type)) {
        const struct buffer *buffer = &((struct block *)object)->buffer;
        *out = (struct frozen){object, buffer->bytes, buffer->len};
    } else {
        PyErr_Format(PyExc_TypeError, "expected bytes, not %s", Py_TYPE(object)->tp_name);
        return 0;
    }
    return 1;
}
