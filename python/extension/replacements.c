#include "replacements.h"

enum {
    /* Reading one replacement takes about as long as searching this many bytes. */
    BYTES_PER_REPLACEMENT = 8,
    /* So few are always read, so that a wrong one is reported even if its pattern is absent. */
    FEW_REPLACEMENTS = 16
};

/* Reading an item can run Python code that changes a list, so the index is checked each time. */
static bool append_item(struct buffer *out, PyObject *sequence, Py_ssize_t index,
                        enum text_type type, bool well_formed)
{
    PyObject *item = PySequence_GetItem(sequence, index);
    const bool done =
        item != NULL &&
        append_object(out, item, &type, (struct name){"replacement", index}, well_formed);
    Py_XDECREF(item);
    return done;
}

static bool read_all(struct replacements *replacements, Py_ssize_t count, bool well_formed)
{
    buffer_reserve(&replacements->bytes, 0, 1);
    buffer_append_u64(&replacements->offsets, 0);
    for (Py_ssize_t i = 0; i < count; i++) {
        if (!append_item(&replacements->bytes, replacements->unread, i, replacements->type,
                         well_formed)) {
            return false;
        }
        buffer_append_u64(&replacements->offsets, replacements->bytes.len);
    }
    Py_CLEAR(replacements->unread);
    if (replacements->offsets.failed) {
        PyErr_NoMemory();
    }
    return !replacements->offsets.failed;
}

static PyObject *to_list_or_tuple(PyObject *sequence)
{
    if (PyList_Check(sequence) || PyTuple_Check(sequence)) {
        return Py_NewRef(sequence);
    }
    /* PyArrow's arrays would give scalars of its own. */
    return PyObject_HasAttrString(sequence, "to_pylist")
               ? PyObject_CallMethod(sequence, "to_pylist", NULL)
               : PySequence_List(sequence);
}

bool replacements_read(struct replacements *replacements, PyObject *argument,
                       const struct matcher *matcher, enum text_type type, size_t text_len,
                       bool well_formed)
{
    *replacements = (struct replacements){.type = type};
    if (!(matcher->flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST))) {
        PyErr_SetString(PyExc_ValueError, "overlapping matches cannot be replaced; "
                                          "use the mode 'longest' or 'first'");
        return false;
    }
    if (PyUnicode_Check(argument) || PyBytes_Check(argument) || PyByteArray_Check(argument) ||
        PyMemoryView_Check(argument)) {
        return append_object(&replacements->bytes, argument, &replacements->type,
                             (struct name){"replacement", NO_INDEX}, well_formed);
    }
    if (!PySequence_Check(argument) || PyType_HasFeature(Py_TYPE(argument), Py_TPFLAGS_MAPPING)) {
        PyErr_Format(PyExc_TypeError,
                     "replacements must be one %s, or a sequence with one for each pattern, not %s",
                     type == TEXT_BYTES ? "bytes" : "str", Py_TYPE(argument)->tp_name);
        return false;
    }
    const Py_ssize_t count = PyTuple_GET_SIZE(matcher->patterns);
    const Py_ssize_t given = PySequence_Size(argument);
    if (given != count) {
        if (given >= 0) {
            PyErr_Format(PyExc_ValueError,
                         "expected as many replacements as patterns, %zd, but got %zd", count,
                         given);
        }
        return false;
    }
    replacements->unread = to_list_or_tuple(argument);
    if (replacements->unread == NULL) {
        return false;
    }
    return (size_t)count > FEW_REPLACEMENTS + text_len / BYTES_PER_REPLACEMENT ||
           read_all(replacements, count, well_formed);
}

void replacements_free(struct replacements *replacements)
{
    buffer_free(&replacements->bytes);
    buffer_free(&replacements->offsets);
    Py_CLEAR(replacements->unread);
}

bool replace_matches(struct buffer *out, rk_scan *scan, const struct replacements *replacements,
                     const uint8_t *text, uint64_t origin, uint64_t *done)
{
    rk_match batch[MATCH_BATCH];
    for (ptrdiff_t count = MATCH_BATCH; count == MATCH_BATCH && !out->failed;) {
        count = rk_scan_next(scan, batch, MATCH_BATCH);
        for (const rk_match *match = batch; match < batch + count; match++) {
            buffer_append(out, text + (*done - origin), (size_t)(match->start - *done));
            *done = match->start + match->length;
            if (replacements->unread == NULL) {
                append_replacement(out, replacements, match->pattern);
            } else if (!append_item(out, replacements->unread, (Py_ssize_t)match->pattern,
                                    replacements->type, false)) {
                return false;
            }
        }
    }
    return true;
}
