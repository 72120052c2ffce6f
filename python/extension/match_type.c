/*
 * Making the matches costs more than finding them, so Match is not one of CPython's struct
 * sequences. It holds only integers and so cannot be in a cycle, which lets it be a tuple that the
 * garbage collector neither counts nor has a header for.
 */
#include "match_type.h"

#include <structmember.h>

enum { FIELDS = 3 };

static PyTypeObject match_type;

PyObject *match_new(uint64_t start, uint64_t end, PyObject *index)
{
    PyTupleObject *match = PyObject_NewVar(PyTupleObject, &match_type, FIELDS);
    if (match == NULL) {
        return NULL;
    }
#if PY_VERSION_HEX >= 0x030e0000
    match->ob_hash = -1; /* not yet computed */
#endif
    PyObject **items = match->ob_item;
    items[0] = PyLong_FromLongLong((long long)start);
    items[1] = PyLong_FromLongLong((long long)end);
    items[2] = Py_NewRef(index);
    if (items[0] == NULL || items[1] == NULL) {
        Py_CLEAR(match);
    }
    return (PyObject *)match;
}

static PyObject *match_from_arguments(PyTypeObject *Py_UNUSED(type), PyObject *args,
                                      PyObject *keywords)
{
    long long start;
    long long end;
    long long index;
    if (keywords != NULL && PyDict_GET_SIZE(keywords) != 0) {
        return PyErr_Format(PyExc_TypeError, "Match() takes no keyword arguments");
    }
    if (!PyArg_ParseTuple(args, "LLL:Match", &start, &end, &index)) {
        return NULL;
    }
    PyObject *plain_index = PyLong_FromLongLong(index);
    PyObject *match =
        plain_index != NULL ? match_new((uint64_t)start, (uint64_t)end, plain_index) : NULL;
    Py_XDECREF(plain_index);
    return match;
}

static void match_dealloc(PyObject *self)
{
    for (Py_ssize_t i = 0; i < FIELDS; i++) {
        Py_XDECREF(PyTuple_GET_ITEM(self, i));
    }
    PyObject_Free(self);
}

/* Never called. A type that has one of its own does not inherit its base's garbage collection. */
static int match_traverse(PyObject *Py_UNUSED(self), visitproc Py_UNUSED(visit),
                          void *Py_UNUSED(argument))
{
    return 0;
}

static PyObject *match_repr(PyObject *self)
{
    return PyUnicode_FromFormat("Match(start=%R, end=%R, index=%R)", PyTuple_GET_ITEM(self, 0),
                                PyTuple_GET_ITEM(self, 1), PyTuple_GET_ITEM(self, 2));
}

static PyObject *match_reduce(PyObject *self, PyObject *Py_UNUSED(none))
{
    return Py_BuildValue("ON", &match_type, PyTuple_GetSlice(self, 0, FIELDS));
}

#define ITEM_OFFSET(item) (offsetof(PyTupleObject, ob_item) + (item) * sizeof(PyObject *))

static PyMemberDef members[] = {
    {"start", T_OBJECT_EX, ITEM_OFFSET(0), READONLY, "The offset at which the match starts."},
    {"end", T_OBJECT_EX, ITEM_OFFSET(1), READONLY, "The offset just past its end."},
    {"index", T_OBJECT_EX, ITEM_OFFSET(2), READONLY, "The index of its pattern."},
    {0},
};

static PyMethodDef methods[] = {
    {"__reduce__", match_reduce, METH_NOARGS, NULL},
    {0},
};

static PyTypeObject match_type = {
    .ob_base = {PyObject_HEAD_INIT(NULL) 0},
    .tp_name = "librk.Match",
    .tp_doc = "Match(start, end, index, /)\n--\n\n"
              "One occurrence of a pattern, as a named tuple. text[start:end] is what matched.",
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = match_from_arguments,
    .tp_dealloc = match_dealloc,
    .tp_free = PyObject_Free,
    .tp_traverse = match_traverse,
    .tp_repr = match_repr,
    .tp_members = members,
    .tp_methods = methods,
};

bool match_type_add(PyObject *module)
{
    match_type.tp_base = &PyTuple_Type;
    if (PyModule_AddType(module, &match_type) < 0) {
        return false;
    }
    /* By the first of these names pandas knows a named tuple, and by the second a `case` does. */
    PyObject *names = Py_BuildValue("sss", "start", "end", "index");
    const bool done = names != NULL &&
                      PyDict_SetItemString(match_type.tp_dict, "_fields", names) == 0 &&
                      PyDict_SetItemString(match_type.tp_dict, "__match_args__", names) == 0;
    Py_XDECREF(names);
    PyType_Modified(&match_type);
    return done;
}
