/* The compiled base of librk.Hasher. */
#include "module.h"
#include "symbols.h"

/*
 * The library cannot set a window from its hash, which is all that a pickle has. So a restored
 * window is as many zeros, and the hash that they lack is carried beside them. Every step is
 * linear in the hash, so the true one is the library's plus carried * base^shift.
 */
struct hasher {
    PyObject head;
    rk_hasher *window;
    uint64_t carried;
    int64_t shift;      /* symbols added at the back since, less those dropped there */
    rk_hasher *inverse; /* has the inverse of the base, for a negative shift; NULL until restored */
};

static const struct name the_data = {"data", NO_INDEX};

static PyObject *hasher_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    unsigned long long base = 0;
    unsigned long long modulus = 0;
    if (!PyArg_ParseTuple(args, "|KK", &base, &modulus)) {
        return NULL;
    }
    rk_hasher *window;
    const rk_status status = PyTuple_GET_SIZE(args) == 0 ? rk_hasher_new_random(&window)
                                                         : rk_hasher_new(&window, base, modulus);
    if (status != RK_STATUS_OK) {
        return raise_status(status);
    }
    PyObject *self = type->tp_alloc(type, 0);
    if (self == NULL) {
        rk_hasher_free(window);
        return NULL;
    }
    ((struct hasher *)self)->window = window;
    return self;
}

static void hasher_dealloc(PyObject *self)
{
    rk_hasher_free(((struct hasher *)self)->window);
    rk_hasher_free(((struct hasher *)self)->inverse);
    Py_TYPE(self)->tp_free(self);
}

static bool parse_symbol(PyObject *object, uint32_t *symbol)
{
    long long value;
    if (PyIndex_Check(object)) {
        int overflow;
        value = PyLong_AsLongLongAndOverflow(object, &overflow);
    } else if (PyUnicode_Check(object) && PyUnicode_GetLength(object) == 1) {
        value = PyUnicode_ReadChar(object, 0);
    } else if (PyBytes_Check(object) && PyBytes_GET_SIZE(object) == 1) {
        value = (uint8_t)PyBytes_AS_STRING(object)[0];
    } else {
        PyErr_Format(PyExc_TypeError,
                     "a symbol must be an integer, one character or one byte, not %s",
                     Py_TYPE(object)->tp_name);
        return false;
    }
    if (value < 0 || value > UINT32_MAX) {
        if (!PyErr_Occurred()) {
            PyErr_SetString(PyExc_ValueError, "a symbol must be from 0 to 2**32 - 1");
        }
        return false;
    }
    *symbol = (uint32_t)value;
    return true;
}

/* A method that moves an end of the window by one symbol, or with two symbols both ends. */
struct step {
    struct signature signature;
    rk_status (*one_end)(rk_hasher *hasher, uint32_t symbol);
    rk_status (*both_ends)(rk_hasher *hasher, uint32_t out, uint32_t in);
    int shift;
};

static inline PyObject *take_step(const struct step *step, METHOD_PARAMETERS)
{
    struct hasher *hasher = (struct hasher *)self;
    PyObject *values[2];
    uint32_t symbols[2];
    if (!parse_arguments(&step->signature, args, given, keywords, values) ||
        !parse_symbol(values[0], &symbols[0]) ||
        (step->both_ends != NULL && !parse_symbol(values[1], &symbols[1]))) {
        return NULL;
    }
    const rk_status status = step->both_ends != NULL
                                 ? step->both_ends(hasher->window, symbols[0], symbols[1])
                                 : step->one_end(hasher->window, symbols[0]);
    if (status != RK_STATUS_OK) {
        return raise_status(status);
    }
    hasher->shift += step->shift;
    if (hasher->carried != 0 && rk_hasher_length(hasher->window) == 0) {
        hasher->carried = 0;
    }
    Py_RETURN_NONE;
}

static PyObject *hasher_append(METHOD_PARAMETERS)
{
    static const struct step step = {{"append", {"symbol"}}, rk_hasher_append_u32, NULL, 1};
    return take_step(&step, self, args, given, keywords);
}

static PyObject *hasher_skip(METHOD_PARAMETERS)
{
    static const struct step step = {{"skip", {"symbol"}}, rk_hasher_skip_u32, NULL, 0};
    return take_step(&step, self, args, given, keywords);
}

static PyObject *hasher_slide(METHOD_PARAMETERS)
{
    static const struct step step = {{"slide", {"old", "new"}}, NULL, rk_hasher_slide_u32, 1};
    return take_step(&step, self, args, given, keywords);
}

static PyObject *hasher_prepend(METHOD_PARAMETERS)
{
    static const struct step step = {{"prepend", {"symbol"}}, rk_hasher_prepend_u32, NULL, 0};
    return take_step(&step, self, args, given, keywords);
}

static PyObject *hasher_pop(METHOD_PARAMETERS)
{
    static const struct step step = {{"pop", {"symbol"}}, rk_hasher_pop_u32, NULL, -1};
    return take_step(&step, self, args, given, keywords);
}

static PyObject *hasher_slide_back(METHOD_PARAMETERS)
{
    static const struct step step = {
        {"slide_back", {"old", "new"}}, NULL, rk_hasher_slide_back_u32, -1};
    return take_step(&step, self, args, given, keywords);
}

/* A call on many symbols, which the library takes as bytes or as aligned 32-bit integers. */
struct bulk {
    struct symbols symbols;
    struct buffer converted;
    const uint32_t *wide; /* or NULL for bytes */

    /* The hasher's own, or for a long call a copy, since other threads may then change that one. */
    rk_hasher *window;
    bool is_long;
};

static void bulk_end(struct bulk *bulk)
{
    if (bulk->is_long) {
        rk_hasher_free(bulk->window);
    }
    buffer_free(&bulk->converted);
    symbols_release(&bulk->symbols);
}

/* For a call that is not long, no Python code may run between this and the use of `window`. */
static bool bulk_begin(struct bulk *bulk, const struct hasher *hasher, PyObject *data)
{
    const struct symbols *symbols = &bulk->symbols;
    enum text_type type = TEXT_UNDECIDED;
    bulk->converted = (struct buffer){0};
    bulk->wide = NULL;
    bulk->is_long = false;
    if (!symbols_borrow(&bulk->symbols, data, &type, the_data)) {
        return false;
    }
    if (symbols->size == 4 && !symbols->is_signed && (uintptr_t)symbols->data % 4 == 0) {
        bulk->wide = (const uint32_t *)symbols->data;
    } else if (symbols->size != 1 || symbols->is_signed) {
        if (!symbols_append(&bulk->converted, symbols, 4)) {
            bulk_end(bulk);
            return false;
        }
        bulk->wide = (const uint32_t *)bulk->converted.bytes;
    }
    bulk->window = hasher->window;
    bulk->is_long = symbols->count >= LONG_CALL;
    if (bulk->is_long && rk_hasher_copy(&bulk->window, hasher->window) != RK_STATUS_OK) {
        bulk_end(bulk);
        PyErr_NoMemory();
        return false;
    }
    return true;
}

static PyObject *add_symbols(struct hasher *hasher, PyObject *data, bool replace)
{
    struct bulk bulk;
    if (!bulk_begin(&bulk, hasher, data)) {
        return NULL;
    }
    const size_t count = bulk.symbols.count;
    PyThreadState *thread = unlock_for(count);
    if (bulk.wide != NULL) {
        (replace ? rk_hasher_set_u32 : rk_hasher_extend_u32)(bulk.window, bulk.wide, count);
    } else {
        (replace ? rk_hasher_set : rk_hasher_extend)(bulk.window, bulk.symbols.data, count);
    }
    relock(thread);
    rk_hasher *before = hasher->window;
    hasher->window = bulk.window;
    bulk.window = before;
    hasher->carried = replace ? 0 : hasher->carried;
    hasher->shift += (int64_t)count;
    bulk_end(&bulk);
    Py_RETURN_NONE;
}

static PyObject *hasher_set(METHOD_PARAMETERS)
{
    static const struct signature signature = {"set", {"data"}};
    PyObject *data;
    return parse_arguments(&signature, args, given, keywords, &data)
               ? add_symbols((struct hasher *)self, data, true)
               : NULL;
}

static PyObject *hasher_extend(METHOD_PARAMETERS)
{
    static const struct signature signature = {"extend", {"data"}};
    PyObject *data;
    return parse_arguments(&signature, args, given, keywords, &data)
               ? add_symbols((struct hasher *)self, data, false)
               : NULL;
}

static PyObject *hasher_hash(METHOD_PARAMETERS)
{
    static const struct signature signature = {"hash", {"data"}};
    PyObject *data;
    struct bulk bulk;
    if (!parse_arguments(&signature, args, given, keywords, &data) ||
        !bulk_begin(&bulk, (struct hasher *)self, data)) {
        return NULL;
    }
    const size_t count = bulk.symbols.count;
    PyThreadState *thread = unlock_for(count);
    const uint64_t hash = bulk.wide != NULL ? rk_hasher_hash_u32(bulk.window, bulk.wide, count)
                                            : rk_hasher_hash(bulk.window, bulk.symbols.data, count);
    relock(thread);
    bulk_end(&bulk);
    return PyLong_FromUnsignedLongLong(hash);
}

/* Fills an array of 64-bit integers, which the Python half has made for the purpose. */
static PyObject *hasher_windows(PyObject *self, PyObject *args)
{
    PyObject *data;
    Py_ssize_t width;
    Py_buffer out;
    if (!PyArg_ParseTuple(args, "Onw*", &data, &width, &out)) {
        return NULL;
    }
    struct bulk bulk;
    PyObject *result = NULL;
    if (bulk_begin(&bulk, (struct hasher *)self, data)) {
        const size_t count = bulk.symbols.count;
        const size_t capacity = (size_t)out.len / sizeof(uint64_t);
        PyThreadState *thread = unlock_for(count);
        const ptrdiff_t written = bulk.wide != NULL
                                      ? rk_hasher_windows_u32(bulk.window, bulk.wide, count,
                                                              (size_t)width, out.buf, capacity)
                                      : rk_hasher_windows(bulk.window, bulk.symbols.data, count,
                                                          (size_t)width, out.buf, capacity);
        relock(thread);
        bulk_end(&bulk);
        result = written < 0 ? raise_status(written) : Py_NewRef(Py_None);
    }
    PyBuffer_Release(&out);
    return result;
}

static PyObject *hasher_concat(PyObject *self, PyObject *args)
{
    unsigned long long left;
    unsigned long long right;
    unsigned long long right_length;
    if (!PyArg_ParseTuple(args, "KKK", &left, &right, &right_length)) {
        return NULL;
    }
    const rk_hasher *window = ((struct hasher *)self)->window;
    return PyLong_FromUnsignedLongLong(rk_hasher_concat(window, left, right, right_length));
}

/* Adds a hash to that of the window. The second argument is the inverse of the base. */
static PyObject *hasher_carry(PyObject *self, PyObject *args)
{
    struct hasher *hasher = (struct hasher *)self;
    unsigned long long carried;
    unsigned long long inverse_base;
    if (!PyArg_ParseTuple(args, "KK", &carried, &inverse_base)) {
        return NULL;
    }
    if (hasher->inverse == NULL) {
        const rk_status status =
            rk_hasher_new(&hasher->inverse, inverse_base, rk_hasher_modulus(hasher->window));
        if (status != RK_STATUS_OK) {
            return raise_status(status);
        }
    }
    hasher->carried = carried;
    hasher->shift = 0;
    Py_RETURN_NONE;
}

static PyObject *get_value(PyObject *self, void *Py_UNUSED(closure))
{
    const struct hasher *hasher = (struct hasher *)self;
    uint64_t value = rk_hasher_value(hasher->window);
    if (hasher->carried != 0) {
        value = rk_hasher_concat(hasher->shift >= 0 ? hasher->window : hasher->inverse,
                                 hasher->carried, value, (uint64_t)Py_ABS(hasher->shift));
    }
    return PyLong_FromUnsignedLongLong(value);
}

static PyObject *get_length(PyObject *self, void *Py_UNUSED(closure))
{
    return PyLong_FromUnsignedLongLong(rk_hasher_length(((struct hasher *)self)->window));
}

static PyObject *get_base(PyObject *self, void *Py_UNUSED(closure))
{
    return PyLong_FromUnsignedLongLong(rk_hasher_base(((struct hasher *)self)->window));
}

static PyObject *get_modulus(PyObject *self, void *Py_UNUSED(closure))
{
    const uint64_t modulus = rk_hasher_modulus(((struct hasher *)self)->window);
    return modulus != 0 ? PyLong_FromUnsignedLongLong(modulus)
                        : PyLong_FromString("10000000000000000", NULL, 16);
}

static PyMethodDef methods[] = {
    METHOD("append", hasher_append,
           "append($self, symbol)\n--\n\nAdd a symbol at the back of the window."),
    METHOD("skip", hasher_skip,
           "skip($self, symbol)\n--\n\nDrop the window's first symbol, which must be given."),
    METHOD("slide", hasher_slide,
           "slide($self, old, new)\n--\n\nDrop the first symbol, and add one at the back."),
    METHOD("prepend", hasher_prepend,
           "prepend($self, symbol)\n--\n\nAdd a symbol at the front of the window."),
    METHOD("pop", hasher_pop,
           "pop($self, symbol)\n--\n\nDrop the window's last symbol, which must be given."),
    METHOD("slide_back", hasher_slide_back,
           "slide_back($self, old, new)\n--\n\nDrop the last symbol, and add one at the front."),
    METHOD("set", hasher_set, "set($self, data)\n--\n\nReplace the window with these symbols."),
    METHOD("extend", hasher_extend,
           "extend($self, data)\n--\n\nAdd these symbols at the back of the window."),
    METHOD("hash", hasher_hash,
           "hash($self, data)\n--\n\nReturn the hash of these symbols. The window plays no part."),
    {"_windows", hasher_windows, METH_VARARGS, NULL},
    {"_concat", hasher_concat, METH_VARARGS, NULL},
    {"_carry", hasher_carry, METH_VARARGS, NULL},
    {0},
};

static PyGetSetDef properties[] = {
    {"value", get_value, NULL, "The hash of the window; 0 if it is empty.", NULL},
    {"length", get_length, NULL, "The number of symbols in the window.", NULL},
    {"base", get_base, NULL, "The base, reduced by the modulus.", NULL},
    {"modulus", get_modulus, NULL, "The modulus.", NULL},
    {0},
};

PyTypeObject hasher_type = {
    .ob_base = {PyObject_HEAD_INIT(NULL) 0},
    .tp_name = "librk._core.Hasher",
    .tp_doc = "The compiled base of librk.Hasher.",
    .tp_basicsize = sizeof(struct hasher),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
    .tp_new = hasher_new,
    .tp_dealloc = hasher_dealloc,
    .tp_methods = methods,
    .tp_getset = properties,
};
