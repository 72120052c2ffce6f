/* Both chunkers. Each call drains the chunker, so no buffer stays borrowed after it. */
#include "handle.h"
#include "module.h"
#include "text.h"

static const char chunker_name[] = "rk_chunker";

static void destroy_chunker(void *chunker)
{
    rk_chunker_free(chunker);
}

/* The seed and `min_size`; for FastCDC also `average_size`, `max_size` and the level. */
static PyObject *chunker_new(PyObject *Py_UNUSED(module), PyObject *args)
{
    unsigned long long seed;
    Py_ssize_t min_size;
    Py_ssize_t average_size = 0;
    Py_ssize_t max_size = 0;
    unsigned level = 0;
    if (!PyArg_ParseTuple(args, "Kn|nnI", &seed, &min_size, &average_size, &max_size, &level)) {
        return NULL;
    }
    rk_chunker *chunker;
    const rk_status status =
        PyTuple_GET_SIZE(args) == 2
            ? rk_chunker_new(&chunker, (size_t)min_size, seed)
            : rk_chunker_new_fastcdc(&chunker, (size_t)min_size, (size_t)average_size,
                                     (size_t)max_size, level, seed);
    if (status != RK_STATUS_OK) {
        return raise_status(status);
    }
    return handle_new(chunker_name, (struct handle){.object = chunker, .destroy = destroy_chunker});
}

static ptrdiff_t next_ends(void *chunker, void *ends, size_t capacity)
{
    return rk_chunker_next(chunker, ends, capacity);
}

/* Takes the next data, or NULL at the end of the stream, and returns the ends that it decides. */
static PyObject *advance(PyObject *capsule, const struct text *data)
{
    struct handle *handle = handle_of(capsule, chunker_name);
    if (handle == NULL || !claim(&handle->in_use)) {
        return NULL;
    }
    rk_chunker *chunker = handle->object;
    struct buffer ends = {0};
    PyThreadState *thread = unlock_for(data != NULL ? data->len : 0);
    rk_status status = data != NULL ? rk_chunker_feed(chunker, data->bytes, data->len)
                                    : rk_chunker_finish(chunker);
    if (status == RK_STATUS_OK) {
        status = collect_records(&ends, next_ends, chunker, sizeof(uint64_t));
    }
    if (status == RK_STATUS_NO_MEMORY) {
        /* Ends have been lost and the data is still borrowed, so let go of it and stop there. */
        rk_chunker_reset(chunker);
        rk_chunker_finish(chunker);
    }
    relock(thread);
    handle->in_use = false;
    if (status == RK_STATUS_BAD_STATE) {
        return PyErr_Format(PyExc_ValueError, "the stream is finished");
    }
    return records_to_block(&ends, status);
}

static PyObject *chunker_feed(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *capsule;
    PyObject *object;
    enum text_type type = TEXT_BYTES;
    struct text data;
    if (!PyArg_ParseTuple(args, "OO", &capsule, &object) ||
        !text_borrow(&data, object, &type, (struct name){"data", NO_INDEX})) {
        return NULL;
    }
    PyObject *ends = advance(capsule, &data);
    text_release(&data);
    return ends;
}

static PyObject *chunker_finish(PyObject *Py_UNUSED(module), PyObject *capsule)
{
    return advance(capsule, NULL);
}

PyMethodDef chunker_functions[] = {
    {"chunker_new", chunker_new, METH_VARARGS, NULL},
    {"chunker_feed", chunker_feed, METH_VARARGS, NULL},
    {"chunker_finish", chunker_finish, METH_O, NULL},
    {0},
};
