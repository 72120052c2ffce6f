/* Repeats and copies. A corpus comes as pack_symbols() made it, and results go back as records. */
#include "handle.h"
#include "module.h"

static const char sources_name[] = "rk_sources";

struct corpus {
    struct frozen symbols;
    struct frozen offsets;
    size_t count;
    uint32_t width_flag;
};

/* A converter for (symbols, offsets, width). A damaged pickle may hold any values there. */
static int parse_corpus(PyObject *object, void *out)
{
    struct corpus *corpus = out;
    unsigned char width;
    if (!PyTuple_Check(object)) {
        PyErr_SetString(PyExc_TypeError, "a corpus must be a tuple");
        return 0;
    }
    if (!PyArg_ParseTuple(object, "O&O&b", parse_frozen, &corpus->symbols, parse_frozen,
                          &corpus->offsets, &width)) {
        return 0;
    }
    const uint64_t *offsets = corpus->offsets.bytes;
    const size_t offset_count = corpus->offsets.len / sizeof *offsets;
    /* The library checks that they ascend. */
    if ((width != 1 && width != 2 && width != 4) || offset_count == 0 ||
        offsets[offset_count - 1] > corpus->symbols.len / width) {
        PyErr_SetString(PyExc_ValueError, "the offsets and the width do not fit the symbols");
        return 0;
    }
    corpus->count = offset_count - 1;
    corpus->width_flag = width == 1 ? 0 : width == 2 ? RK_SYMBOLS_16 : RK_SYMBOLS_32;
    return 1;
}

static ptrdiff_t next_spans(void *repeats, void *spans, size_t capacity)
{
    return rk_repeats_next(repeats, spans, capacity);
}

static PyObject *repeats(PyObject *Py_UNUSED(module), PyObject *args)
{
    struct corpus corpus;
    Py_ssize_t min_length;
    unsigned flags;
    if (!PyArg_ParseTuple(args, "O&nI", parse_corpus, &corpus, &min_length, &flags)) {
        return NULL;
    }
    struct buffer spans = {0};
    rk_repeats *list;
    PyThreadState *thread = unlock_for(corpus.symbols.len);
    rk_status status = rk_repeats_new(
        &list, corpus.symbols.bytes, corpus.offsets.bytes, corpus.count, (size_t)min_length,
        (flags & (RK_ALL_COPIES | RK_OTHER_TEXTS)) | corpus.width_flag);
    if (status == RK_STATUS_OK) {
        status = collect_records(&spans, next_spans, list, sizeof(rk_span));
    }
    rk_repeats_free(list);
    relock(thread);
    return records_to_block(&spans, status);
}

static void destroy_sources(void *sources)
{
    rk_sources_free(sources);
}

static PyObject *sources_new(PyObject *Py_UNUSED(module), PyObject *args)
{
    struct corpus corpus;
    Py_ssize_t min_length;
    if (!PyArg_ParseTuple(args, "O&n", parse_corpus, &corpus, &min_length)) {
        return NULL;
    }
    rk_sources *sources;
    PyThreadState *thread = unlock_for(corpus.symbols.len);
    const rk_status status = rk_sources_new(&sources, corpus.symbols.bytes, corpus.offsets.bytes,
                                            corpus.count, (size_t)min_length, corpus.width_flag);
    relock(thread);
    if (status != RK_STATUS_OK) {
        return raise_status(status);
    }
    /* Keeping the whole tuple also keeps the width, against which copies() checks a query. */
    return handle_new(sources_name, (struct handle){.object = sources,
                                                    .destroy = destroy_sources,
                                                    .borrowed = {PyTuple_GET_ITEM(args, 0)}});
}

static PyObject *sources_memory(PyObject *Py_UNUSED(module), PyObject *capsule)
{
    const struct handle *sources = handle_of(capsule, sources_name);
    return sources != NULL ? PyLong_FromSize_t(rk_sources_memory(sources->object)) : NULL;
}

static ptrdiff_t next_copies(void *cursor, void *found, size_t capacity)
{
    return rk_copies_next(cursor, found, capacity);
}

/* Lists and frees a cursor that was made with that status, and takes the lock back. */
static PyObject *list_copies(rk_copies *cursor, rk_status status, PyThreadState *thread)
{
    struct buffer found = {0};
    if (status == RK_STATUS_OK) {
        status = collect_records(&found, next_copies, cursor, sizeof(rk_copy));
    }
    rk_copies_free(cursor);
    relock(thread);
    return records_to_block(&found, status);
}

static PyObject *copies(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *capsule;
    struct corpus asked;
    struct corpus indexed;
    if (!PyArg_ParseTuple(args, "OO&", &capsule, parse_corpus, &asked)) {
        return NULL;
    }
    const struct handle *sources = handle_of(capsule, sources_name);
    if (sources == NULL || !parse_corpus(sources->borrowed[0], &indexed)) {
        return NULL;
    }
    if (asked.width_flag != indexed.width_flag) {
        return raise_status(RK_STATUS_BAD_FLAGS);
    }
    rk_copies *cursor;
    PyThreadState *thread = unlock_for(asked.symbols.len);
    const rk_status status = rk_copies_new(&cursor, sources->object, asked.symbols.bytes,
                                           asked.offsets.bytes, asked.count);
    return list_copies(cursor, status, thread);
}

static PyObject *copies_within(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *capsule;
    Py_ssize_t first;
    Py_ssize_t count;
    unsigned flags;
    if (!PyArg_ParseTuple(args, "OnnI", &capsule, &first, &count, &flags)) {
        return NULL;
    }
    const struct handle *sources = handle_of(capsule, sources_name);
    if (sources == NULL) {
        return NULL;
    }
    rk_copies *cursor;
    PyThreadState *thread = unlock();
    const rk_status status =
        rk_copies_within(&cursor, sources->object, (size_t)first, (size_t)count, flags);
    return list_copies(cursor, status, thread);
}

PyMethodDef corpus_functions[] = {
    {"repeats", repeats, METH_VARARGS, NULL},
    {"sources_new", sources_new, METH_VARARGS, NULL},
    {"sources_memory", sources_memory, METH_O, NULL},
    {"copies", copies, METH_VARARGS, NULL},
    {"copies_within", copies_within, METH_VARARGS, NULL},
    {0},
};
