/* Substrings that two texts share, in bytes. The Python half maps characters to them and back. */
#include "handle.h"
#include "module.h"

/* Matches listed at once: enough to hide the call, and few enough that an iterator stays lazy. */
enum { COMMON_BATCH = 1024 };

static const char index_name[] = "rk_common";
static const char cursor_name[] = "rk_common_cursor";

/* With a length of 0, the longest. */
static PyObject *common_find(PyObject *Py_UNUSED(module), PyObject *args)
{
    struct frozen a;
    struct frozen b;
    Py_ssize_t length;
    unsigned flags;
    if (!PyArg_ParseTuple(args, "O&O&nI", parse_frozen, &a, parse_frozen, &b, &length, &flags)) {
        return NULL;
    }
    rk_common_match match;
    PyThreadState *thread = unlock_for(a.len + b.len);
    const rk_status status =
        length == 0 ? rk_common_longest(a.bytes, a.len, b.bytes, b.len, flags, &match)
                    : rk_common_find(a.bytes, a.len, b.bytes, b.len, (size_t)length, flags, &match);
    relock(thread);
    if (status != RK_STATUS_OK) {
        return status < 0 ? raise_status(status) : Py_NewRef(Py_None);
    }
    return Py_BuildValue("KKK", (unsigned long long)match.a_start,
                         (unsigned long long)match.b_start, (unsigned long long)match.length);
}

static void destroy_index(void *index)
{
    rk_common_free(index);
}

static PyObject *common_new(PyObject *Py_UNUSED(module), PyObject *args)
{
    struct frozen b;
    Py_ssize_t min_length;
    unsigned flags;
    if (!PyArg_ParseTuple(args, "O&nI", parse_frozen, &b, &min_length, &flags)) {
        return NULL;
    }
    rk_common *index;
    PyThreadState *thread = unlock_for(b.len);
    const rk_status status = rk_common_new(&index, b.bytes, b.len, (size_t)min_length, flags);
    relock(thread);
    if (status != RK_STATUS_OK) {
        return raise_status(status);
    }
    return handle_new(index_name, (struct handle){index, destroy_index, {b.owner}, false});
}

static void destroy_cursor(void *cursor)
{
    rk_common_cursor_free(cursor);
}

static PyObject *common_cursor(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *capsule;
    struct frozen a;
    if (!PyArg_ParseTuple(args, "OO&", &capsule, parse_frozen, &a)) {
        return NULL;
    }
    const struct handle *index = handle_of(capsule, index_name);
    if (index == NULL) {
        return NULL;
    }
    rk_common_cursor *cursor;
    const rk_status status = rk_common_cursor_new(&cursor, index->object, a.bytes, a.len);
    if (status != RK_STATUS_OK) {
        return raise_status(status);
    }
    return handle_new(cursor_name,
                      (struct handle){cursor, destroy_cursor, {capsule, a.owner}, false});
}

static PyObject *common_next(PyObject *Py_UNUSED(module), PyObject *capsule)
{
    struct handle *cursor = handle_of(capsule, cursor_name);
    if (cursor == NULL || !claim(&cursor->in_use)) {
        return NULL;
    }
    struct buffer matches = {0};
    rk_common_match *room = buffer_reserve(&matches, COMMON_BATCH, sizeof *room);
    PyThreadState *thread = unlock();
    const ptrdiff_t count = room != NULL ? rk_common_cursor_next(cursor->object, room, COMMON_BATCH)
                                         : RK_STATUS_NO_MEMORY;
    relock(thread);
    cursor->in_use = false;
    matches.len = count > 0 ? (size_t)count * sizeof *room : 0;
    return records_to_block(&matches, count);
}

PyMethodDef common_functions[] = {
    {"common_find", common_find, METH_VARARGS, NULL},
    {"common_new", common_new, METH_VARARGS, NULL},
    {"common_cursor", common_cursor, METH_VARARGS, NULL},
    {"common_next", common_next, METH_O, NULL},
    {0},
};
