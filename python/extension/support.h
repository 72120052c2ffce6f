/* What every file of the extension needs: the interpreter lock, errors and arguments. */
#ifndef EXTENSION_SUPPORT_H
#define EXTENSION_SUPPORT_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <stdbool.h>

#include <rk/rk.h>

/*
 * A call on at least this many bytes lets other threads run. Taking the lock back may mean a wait
 * of milliseconds, which is not worth it for a search of under a microsecond.
 */
enum { LONG_CALL = 2048 };

/* Until relock(), no Python object may be touched, except to read one that cannot change. */
static inline PyThreadState *unlock_for(size_t bytes)
{
    return bytes >= LONG_CALL ? PyEval_SaveThread() : NULL;
}

static inline PyThreadState *unlock(void)
{
    return PyEval_SaveThread();
}

static inline void relock(PyThreadState *thread)
{
    if (thread != NULL) {
        PyEval_RestoreThread(thread);
    }
}

/* Raises the exception that stands for a negative status, and returns NULL. */
PyObject *raise_status(ptrdiff_t status);

/* How a message refers to an argument: "the text", or with an index "pattern 3". */
struct name {
    const char *noun;
    Py_ssize_t index; /* or NO_INDEX */
};

enum { NO_INDEX = -1 };

/* Raises `type` with the name, a space and the rest as PyUnicode_FromFormat makes it. False. */
bool raise_about(PyObject *type, struct name name, const char *format, ...);

/* The parameters and the table entry of a method that takes its arguments with parse_arguments. */
#define METHOD_PARAMETERS \
    PyObject *self, PyObject *const *args, Py_ssize_t given, PyObject *keywords
#define METHOD(name, function, doc)                                                       \
    {                                                                                     \
        name, (PyCFunction)(void (*)(void))(function), METH_FASTCALL | METH_KEYWORDS, doc \
    }

/* Up to two parameters, none of them optional. */
struct signature {
    const char *method;
    const char *names[2];
};

bool parse_keywords(const struct signature *signature, PyObject *const *args, Py_ssize_t given,
                    PyObject *keywords, PyObject **values);

/* CPython's public parsers want a tuple and a dictionary, which cost as much as a short search. */
static inline bool parse_arguments(const struct signature *signature, PyObject *const *args,
                                   Py_ssize_t given, PyObject *keywords, PyObject **values)
{
    const Py_ssize_t wanted = signature->names[1] != NULL ? 2 : 1;
    if (keywords != NULL || given != wanted) {
        return parse_keywords(signature, args, given, keywords, values);
    }
    for (Py_ssize_t i = 0; i < wanted; i++) {
        values[i] = args[i];
    }
    return true;
}

/*
 * Marks an object as in use by a call that changes it, or raises if it already is. The caller
 * clears the flag. Without it, a second thread could enter while the first has let go of the lock.
 */
bool claim(bool *in_use);

#endif
