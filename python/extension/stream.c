/* Scanning or replacing in a text that arrives in pieces. */
#include "module.h"
#include "replacements.h"

struct stream {
    PyObject head;
    struct matcher *matcher;
    rk_scan *scan;
    enum text_type type;
    bool replacing;
    bool finished;
    bool in_use;
    struct replacements replacements;

    /* The text from the offset `origin` on. That before `done` has been written or counted. */
    struct buffer held;
    uint64_t origin;
    struct position done;
};

static void stream_dealloc(PyObject *self)
{
    struct stream *stream = (struct stream *)self;
    rk_scan_free(stream->scan);
    replacements_free(&stream->replacements);
    buffer_free(&stream->held);
    Py_XDECREF(stream->matcher);
    Py_TYPE(self)->tp_free(self);
}

static PyObject *stream_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    PyObject *matcher;
    PyObject *replacements = NULL;
    if (!PyArg_ParseTuple(args, "O!|O", &matcher_type, &matcher, &replacements)) {
        return NULL;
    }
    PyObject *self = type->tp_alloc(type, 0);
    if (self == NULL) {
        return NULL;
    }
    struct stream *stream = (struct stream *)self;
    stream->matcher = (struct matcher *)Py_NewRef(matcher);
    stream->type = stream->matcher->type;
    stream->replacing = replacements != NULL;
    if (stream->replacing) {
        if (!replacements_read(&stream->replacements, replacements, stream->matcher, stream->type,
                               SIZE_MAX, false)) {
            Py_DECREF(self);
            return NULL;
        }
        stream->type = stream->replacements.type;
    }
    if (buffer_reserve(&stream->held, 0, 1) == NULL ||
        rk_multi_scan(&stream->scan, stream->matcher->multi) != RK_STATUS_OK) {
        Py_DECREF(self);
        return PyErr_NoMemory();
    }
    return self;
}

static void take_matches(struct stream *stream, struct buffer *out)
{
    collect_matches(out, stream->scan);
    if (stream->type != TEXT_STR) {
        stream->done.bytes = rk_scan_settled(stream->scan);
    } else if (!out->failed) {
        matches_to_characters((rk_match *)out->bytes, out->len / sizeof(rk_match),
                              stream->matcher->lengths, &stream->done, stream->held.bytes,
                              stream->origin);
        position_advance(&stream->done, stream->held.bytes, stream->origin,
                         rk_scan_settled(stream->scan));
    }
}

static void take_replaced(struct stream *stream, struct buffer *out)
{
    const struct buffer *held = &stream->held;
    replace_matches(out, stream->scan, &stream->replacements, held->bytes, stream->origin,
                    &stream->done.bytes);
    if (out->failed) {
        return;
    }
    const size_t start = (size_t)(stream->done.bytes - stream->origin);
    size_t end = (size_t)(rk_scan_settled(stream->scan) - stream->origin);
    /* The library does not promise to settle whole characters. */
    while (stream->type == TEXT_STR && start < end && end < held->len &&
           utf8_is_continuation(held->bytes[end])) {
        end--;
    }
    buffer_append(out, held->bytes + start, end - start);
    stream->done.bytes = stream->origin + end;
}

/* Only once half of the bytes are done, so that moving the rest costs O(1) for each byte fed. */
static void drop_done(struct stream *stream)
{
    const size_t done = (size_t)(stream->done.bytes - stream->origin);
    if (done >= stream->held.len / 2) {
        stream->held.len -= done;
        memmove(stream->held.bytes, stream->held.bytes + done, stream->held.len);
        stream->origin = stream->done.bytes;
    }
}

/* Takes the next chunk, or NULL at the end of the text, and returns what that decides. */
static PyObject *advance(struct stream *stream, const struct text *chunk)
{
    struct buffer out = {0};
    const size_t fed = stream->held.len;
    PyThreadState *thread = unlock_for(chunk != NULL ? chunk->len : fed);
    if (chunk == NULL) {
        rk_scan_finish(stream->scan);
    } else {
        text_append(&stream->held, chunk);
        rk_scan_feed(stream->scan, stream->held.bytes + fed, stream->held.len - fed);
        rk_scan_flush(stream->scan);
    }
    (stream->replacing ? take_replaced : take_matches)(stream, &out);
    out.failed |= stream->held.failed;
    if (!out.failed) {
        drop_done(stream);
    }
    relock(thread);
    PyObject *result = stream->replacing ? text_from_buffer(&out, stream->type)
                                         : matches_to_list(&out, stream->matcher->indices);
    buffer_free(&out);
    /* Output has been lost if there is no result, so the stream must not go on as if whole. */
    stream->finished = chunk == NULL || result == NULL;
    return result;
}

static bool claim_unfinished(struct stream *stream)
{
    if (stream->finished) {
        PyErr_SetString(PyExc_ValueError, "the stream is finished");
        return false;
    }
    return claim(&stream->in_use);
}

static PyObject *stream_feed(PyObject *self, PyObject *object)
{
    struct stream *stream = (struct stream *)self;
    if (!claim_unfinished(stream)) {
        return NULL;
    }
    struct text chunk;
    PyObject *result = NULL;
    if (text_borrow(&chunk, object, &stream->type, (struct name){"chunk", NO_INDEX})) {
        result = advance(stream, &chunk);
        text_release(&chunk);
    }
    stream->in_use = false;
    return result;
}

static PyObject *stream_finish(PyObject *self, PyObject *Py_UNUSED(none))
{
    struct stream *stream = (struct stream *)self;
    if (!claim_unfinished(stream)) {
        return NULL;
    }
    PyObject *result = advance(stream, NULL);
    stream->in_use = false;
    return result;
}

static PyMethodDef methods[] = {
    {"feed", stream_feed, METH_O, "Take the next chunk, and return what it decides."},
    {"finish", stream_finish, METH_NOARGS, "End the text, and return the rest."},
    {0},
};

PyTypeObject stream_type = {
    .ob_base = {PyObject_HEAD_INIT(NULL) 0},
    .tp_name = "librk._core.Stream",
    .tp_doc = "A scan that gives lists of matches, or with replacements the rewritten text.",
    .tp_basicsize = sizeof(struct stream),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = stream_new,
    .tp_dealloc = stream_dealloc,
    .tp_methods = methods,
};
