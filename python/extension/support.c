#include "support.h"

#include <stdarg.h>

PyObject *raise_status(ptrdiff_t status)
{
    if (status == RK_STATUS_NO_MEMORY) {
        return PyErr_NoMemory();
    }
    PyErr_SetString(status == RK_STATUS_NO_ENTROPY ? PyExc_OSError : PyExc_ValueError,
                    rk_status_string((rk_status)status));
    return NULL;
}

bool raise_about(PyObject *type, struct name name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    PyObject *rest = PyUnicode_FromFormatV(format, arguments);
    va_end(arguments);
    if (rest == NULL) {
        return false;
    }
    if (name.index == NO_INDEX) {
        PyErr_Format(type, "the %s %U", name.noun, rest);
    } else {
        PyErr_Format(type, "the %s at index %zd %U", name.noun, name.index, rest);
    }
    Py_DECREF(rest);
    return false;
}

bool parse_keywords(const struct signature *signature, PyObject *const *args, Py_ssize_t given,
                    PyObject *keywords, PyObject **values)
{
    const Py_ssize_t wanted = signature->names[1] != NULL ? 2 : 1;
    const Py_ssize_t named = keywords != NULL ? PyTuple_GET_SIZE(keywords) : 0;
    if (given + named != wanted) {
        PyErr_Format(PyExc_TypeError, "%s() takes %zd argument%s (%zd given)", signature->method,
                     wanted, wanted == 1 ? "" : "s", given + named);
        return false;
    }
    for (Py_ssize_t i = 0; i < wanted; i++) {
        values[i] = i < given ? args[i] : NULL;
        for (Py_ssize_t k = 0; values[i] == NULL && k < named; k++) {
            PyObject *keyword = PyTuple_GET_ITEM(keywords, k);
            if (PyUnicode_CompareWithASCIIString(keyword, signature->names[i]) == 0) {
                values[i] = args[given + k];
            }
        }
        if (values[i] == NULL) {
            PyErr_Format(PyExc_TypeError, "%s() is missing the argument '%s'", signature->method,
                         signature->names[i]);
            return false;
        }
    }
    return true;
}

bool claim(bool *in_use)
{
    if (*in_use) {
        PyErr_SetString(PyExc_RuntimeError, "the stream is in use by another call");
        return false;
    }
    *in_use = true;
    return true;
}
