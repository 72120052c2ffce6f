#include "symbols.h"

#include "module.h"

/* Symbols converted at once, through an array on the stack. */
enum { SYMBOL_BATCH = 512 };

static bool read_format(struct symbols *symbols, const Py_buffer *view)
{
    const char *format = view->format != NULL ? view->format : "B";
    const size_t size = (size_t)view->itemsize;
    const char *native_orders = size == 1 ? "@=<>!" : PY_LITTLE_ENDIAN ? "@=<" : "@=>!";
    const char *code = format + strspn(format, native_orders);
    if (strlen(code) != 1 || strchr("cBHILQNbhilqn", *code) == NULL ||
        (size != 1 && size != 2 && size != 4 && size != 8)) {
        return raise_about(PyExc_TypeError, symbols->name,
                           "must hold integers in native byte order, not items of format '%s'",
                           format);
    }
    if (view->ndim != 1) {
        return raise_about(PyExc_TypeError, symbols->name, "must have one dimension, not %d",
                           view->ndim);
    }
    symbols->size = size;
    symbols->count /= size;
    symbols->is_signed = strchr("bhilqn", *code) != NULL;
    return true;
}

bool symbols_borrow(struct symbols *symbols, PyObject *object, enum text_type *type,
                    struct name name)
{
    if (!text_borrow(&symbols->text, object, type, name)) {
        return false;
    }
    symbols->is_str = *type == TEXT_STR;
    symbols->data = symbols->is_str ? PyUnicode_DATA(object) : symbols->text.bytes;
    symbols->count = symbols->text.len;
    symbols->size = symbols->is_str ? (size_t)PyUnicode_KIND(object) : 1;
    symbols->is_signed = false;
    symbols->name = name;
    if (symbols->text.view.obj != NULL && !read_format(symbols, &symbols->text.view)) {
        symbols_release(symbols);
        return false;
    }
    return true;
}

/* Inlined once for each size. Returns the OR of the symbols, before they are cut to 32 bits. */
static inline Py_ALWAYS_INLINE uint64_t load_sized(uint32_t *restrict to,
                                                   const uint8_t *restrict from, size_t count,
                                                   size_t size)
{
    uint32_t low_bits = 0;
    uint64_t all_bits = 0;
    for (size_t i = 0; i < count; i++) {
        if (size == 1) {
            to[i] = from[i];
        } else if (size == 2) {
            uint16_t symbol;
            memcpy(&symbol, from + i * size, sizeof symbol);
            to[i] = symbol;
        } else if (size == 4) {
            memcpy(&to[i], from + i * size, sizeof to[i]);
        } else {
            uint64_t symbol;
            memcpy(&symbol, from + i * size, sizeof symbol);
            to[i] = (uint32_t)symbol;
            all_bits |= symbol;
        }
        low_bits |= to[i];
    }
    return all_bits | low_bits;
}

static uint64_t load(uint32_t *to, const uint8_t *from, size_t count, size_t size)
{
    return size == 1   ? load_sized(to, from, count, 1)
           : size == 2 ? load_sized(to, from, count, 2)
           : size == 4 ? load_sized(to, from, count, 4)
                       : load_sized(to, from, count, 8);
}

static void store(void *restrict to, const uint32_t *restrict from, size_t count, size_t width)
{
    uint8_t *bytes = to;
    uint16_t *halves = to;
    if (width == 1) {
        for (size_t i = 0; i < count; i++) {
            bytes[i] = (uint8_t)Py_MIN(from[i], UINT8_MAX);
        }
    } else if (width == 2) {
        for (size_t i = 0; i < count; i++) {
            halves[i] = (uint16_t)Py_MIN(from[i], UINT16_MAX);
        }
    } else if (width == 3) {
        for (size_t i = 0; i < count; i++) {
            bytes[3 * i] = (uint8_t)(0x80 | from[i] >> 14);
            bytes[3 * i + 1] = (uint8_t)(from[i] >> 7 & 0x7f);
            bytes[3 * i + 2] = (uint8_t)(from[i] & 0x7f);
        }
    } else {
        memcpy(to, from, count * sizeof *from);
    }
}

/* Returns false at a token that is negative or does not fit. */
static bool convert(uint8_t *to, const struct symbols *symbols, size_t width)
{
    const size_t bits = Py_MIN(8 * width, 8 * symbols->size - symbols->is_signed);
    uint32_t batch[SYMBOL_BATCH];
    for (size_t first = 0; first < symbols->count; first += SYMBOL_BATCH) {
        const size_t count = Py_MIN(symbols->count - first, SYMBOL_BATCH);
        const uint8_t *from = symbols->data + first * symbols->size;
        if (symbols->size == width && !symbols->is_signed) {
            memcpy(to + first * width, from, count * width);
        } else if (load(batch, from, count, symbols->size) >> bits == 0 || symbols->is_str) {
            store(to + first * width, batch, count, width);
        } else {
            return false;
        }
    }
    return true;
}

bool symbols_append(struct buffer *out, const struct symbols *symbols, size_t width)
{
    uint8_t *room = buffer_reserve(out, symbols->count, width);
    if (room == NULL) {
        PyErr_NoMemory();
        return false;
    }
    /* A copy is quick beside a search, so it takes a longer one to be worth releasing the lock. */
    PyThreadState *thread = unlock_for(symbols->count / 256);
    const bool fits = convert(room, symbols, width);
    relock(thread);
    out->len += symbols->count * width;
    return fits ||
           raise_about(PyExc_ValueError, symbols->name,
                       "has a token that is negative or does not fit in %zu bits", 8 * width);
}

/* The bytes for a symbol of this text, such that the greatest symbol is no character of it. */
static size_t width_needed(const struct symbols *symbols, PyObject *object)
{
    if (!symbols->is_str || symbols->size == 4 || PyUnicode_IS_ASCII(object)) {
        return Py_MIN(symbols->size, 4);
    }
    const Py_UCS4 greatest = symbols->size == 1 ? UINT8_MAX : UINT16_MAX;
    const bool occurs = PyUnicode_FindChar(object, greatest, 0, (Py_ssize_t)symbols->count, 1) >= 0;
    return occurs ? 2 * symbols->size : symbols->size;
}

static enum text_type type_of(int is_str)
{
    return is_str ? TEXT_STR : TEXT_BYTES;
}

/* A text that stands alone has no index in a message. */
static struct name name_of(PyObject *texts, Py_ssize_t index)
{
    return (struct name){"text", PyTuple_GET_SIZE(texts) == 1 ? NO_INDEX : index};
}

static PyObject *symbol_width(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *texts;
    int is_str;
    if (!PyArg_ParseTuple(args, "O!p", &PyTuple_Type, &texts, &is_str)) {
        return NULL;
    }
    enum text_type type = type_of(is_str);
    size_t width = 1;
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(texts); i++) {
        PyObject *text = PyTuple_GET_ITEM(texts, i);
        struct symbols symbols;
        if (text == Py_None) {
            continue;
        }
        if (!symbols_borrow(&symbols, text, &type, name_of(texts, i))) {
            return NULL;
        }
        const size_t needed = width_needed(&symbols, text);
        width = Py_MAX(width, needed);
        symbols_release(&symbols);
    }
    return PyLong_FromSize_t(width);
}

static PyObject *pack_symbols(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *texts;
    int is_str;
    unsigned char width;
    if (!PyArg_ParseTuple(args, "O!pb", &PyTuple_Type, &texts, &is_str, &width)) {
        return NULL;
    }
    if (width < 1 || width > 4) {
        return PyErr_Format(PyExc_ValueError, "a symbol cannot have %d bytes", width);
    }
    enum text_type type = type_of(is_str);
    struct buffer packed = {0};
    struct buffer offsets = {0};
    bool done = true;
    buffer_append_u64(&offsets, 0);
    for (Py_ssize_t i = 0; done && i < PyTuple_GET_SIZE(texts); i++) {
        PyObject *text = PyTuple_GET_ITEM(texts, i);
        struct symbols symbols;
        if (text != Py_None) {
            done = symbols_borrow(&symbols, text, &type, name_of(texts, i));
            if (done) {
                done = symbols_append(&packed, &symbols, width);
                symbols_release(&symbols);
            }
        }
        buffer_append_u64(&offsets, packed.len / width);
    }
    if (!done) {
        buffer_free(&packed);
        buffer_free(&offsets);
        return NULL;
    }
    return Py_BuildValue("NN", buffer_to_block(&packed), buffer_to_block(&offsets));
}

PyMethodDef symbols_functions[] = {
    {"symbol_width", symbol_width, METH_VARARGS, NULL},
    {"pack_symbols", pack_symbols, METH_VARARGS, NULL},
    {0},
};
