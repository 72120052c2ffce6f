#include "text.h"

static bool borrow_string(struct text *text, PyObject *string)
{
#if PY_VERSION_HEX < 0x030c0000
    if (PyUnicode_READY(string) < 0) {
        return false;
    }
#endif
    text->len = (size_t)PyUnicode_GET_LENGTH(string);
    if (PyUnicode_IS_ASCII(string)) {
        text->bytes = PyUnicode_DATA(string);
    } else {
        text->non_ascii = string;
    }
    return true;
}

static bool borrow_buffer(struct text *text, PyObject *object, struct name name)
{
    Py_buffer *view = &text->view;
    if (PyObject_GetBuffer(object, view, PyBUF_FULL_RO) < 0) {
        return false;
    }
    text->bytes = view->buf;
    text->len = (size_t)view->len;
    if (view->format != NULL && strcmp(view->format, "O") == 0) {
        text_release(text);
        return raise_about(PyExc_TypeError, name, "must hold bytes, not Python objects");
    }
    if (PyBuffer_IsContiguous(view, 'C')) {
        return true;
    }
    void *room = buffer_reserve(&text->copy, text->len, 1);
    if (room == NULL) {
        PyErr_NoMemory();
    }
    if (room == NULL || PyBuffer_ToContiguous(room, view, view->len, 'C') < 0) {
        text_release(text);
        return false;
    }
    text->bytes = room;
    return true;
}

bool text_borrow(struct text *text, PyObject *object, enum text_type *type, struct name name)
{
    static const char *const expected[] = {
        [TEXT_UNDECIDED] = "str or a bytes-like object",
        [TEXT_STR] = "str",
        [TEXT_BYTES] = "a bytes-like object",
    };
    text->bytes = NULL;
    text->len = 0;
    text->non_ascii = text->view.obj = NULL;
    text->copy = (struct buffer){0};

    const enum text_type actual = PyUnicode_Check(object) ? TEXT_STR : TEXT_BYTES;
    if ((*type != TEXT_UNDECIDED && *type != actual) ||
        (actual == TEXT_BYTES && !PyObject_CheckBuffer(object))) {
        raise_about(PyExc_TypeError, name, "must be %s, not %s", expected[*type],
                    Py_TYPE(object)->tp_name);
        return false;
    }
    if (PyBytes_CheckExact(object)) {
        text->bytes = (const uint8_t *)PyBytes_AS_STRING(object);
        text->len = (size_t)PyBytes_GET_SIZE(object);
    } else if (actual == TEXT_STR ? !borrow_string(text, object)
                                  : !borrow_buffer(text, object, name)) {
        return false;
    }
    *type = actual;
    return true;
}

bool text_encode(struct text *text)
{
    if (text->non_ascii != NULL) {
        text_append(&text->copy, text);
        text->bytes = text->copy.bytes;
        text->len = text->copy.len;
    }
    return !text->copy.failed;
}

void text_append(struct buffer *out, const struct text *text)
{
    if (text->non_ascii != NULL) {
        utf8_append(out, text->non_ascii, 0, (size_t)PyUnicode_GET_LENGTH(text->non_ascii));
    } else {
        buffer_append(out, text->bytes, text->len);
    }
}

void text_release(struct text *text)
{
    if (text->view.obj != NULL) {
        PyBuffer_Release(&text->view);
    }
    buffer_free(&text->copy);
}

bool append_object(struct buffer *out, PyObject *object, enum text_type *type, struct name name,
                   bool well_formed)
{
    struct text text;
    if (!text_borrow(&text, object, type, name)) {
        return false;
    }
    if (well_formed && text.non_ascii != NULL && has_surrogate(object)) {
        return raise_about(PyExc_ValueError, name, "has a lone surrogate, which is not UTF-8");
    }
    text_append(out, &text);
    text_release(&text);
    if (out->failed) {
        PyErr_NoMemory();
    }
    return !out->failed;
}

PyObject *text_from_buffer(const struct buffer *buffer, enum text_type type)
{
    if (buffer->failed) {
        return PyErr_NoMemory();
    }
    return type == TEXT_BYTES
               ? PyBytes_FromStringAndSize((const char *)buffer->bytes, (Py_ssize_t)buffer->len)
               : utf8_to_string(buffer);
}
