/* Making a matcher, and its calls on one text. */
#include "matcher.h"

#include "replacements.h"

/*
 * Characters that `find` encodes at a time, so that an early match in a long string is cheap. It
 * balances that against the cost of a seam between pieces.
 */
enum { FIND_PIECE = 4096 };

static const struct name the_text = {"text", NO_INDEX};

/* Keeps each pattern as a plain `str` or `bytes`, so that a pickle depends on no other class. */
static bool read_patterns(struct matcher *matcher, PyObject *given, struct buffer *bytes,
                          size_t *byte_lengths)
{
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(given); i++) {
        const struct name name = {"pattern", i};
        const size_t start = bytes->len;
        PyObject *pattern = PyTuple_GET_ITEM(given, i);
        if (!append_object(bytes, pattern, &matcher->type, name, true)) {
            return false;
        }
        byte_lengths[i] = bytes->len - start;
        if (byte_lengths[i] == 0) {
            return raise_about(PyExc_ValueError, name, "is empty");
        }
        PyObject *plain = matcher->type == TEXT_STR ? PyUnicode_FromObject(pattern)
                          : PyBytes_CheckExact(pattern)
                              ? Py_NewRef(pattern)
                              : PyBytes_FromStringAndSize((const char *)bytes->bytes + start,
                                                          (Py_ssize_t)byte_lengths[i]);
        if (plain == NULL) {
            return false;
        }
        /* The library refuses a set whose lengths do not fit in 32 bits. */
        matcher->lengths[i] = (uint32_t)PyObject_Length(plain);
        const int appended = PyList_Append(matcher->patterns, plain);
        Py_DECREF(plain);
        if (appended < 0) {
            return false;
        }
    }
    Py_SETREF(matcher->patterns, PyList_AsTuple(matcher->patterns));
    return matcher->patterns != NULL;
}

static PyObject *first_integers(size_t count)
{
    PyObject *range = PyObject_CallFunction((PyObject *)&PyRange_Type, "n", (Py_ssize_t)count);
    PyObject *tuple = range != NULL ? PySequence_Tuple(range) : NULL;
    Py_XDECREF(range);
    return tuple;
}

static bool build(struct matcher *matcher, PyObject *given)
{
    const size_t count = (size_t)PyTuple_GET_SIZE(given);
    matcher->patterns = PyList_New(0);
    matcher->indices = matcher->patterns != NULL ? first_integers(count) : NULL;
    if (matcher->indices == NULL) {
        return false;
    }
    struct buffer bytes = {0};
    size_t *byte_lengths = PyMem_New(size_t, count);
    matcher->lengths = PyMem_New(uint32_t, count);
    if (byte_lengths == NULL || matcher->lengths == NULL) {
        PyErr_NoMemory();
    } else if (read_patterns(matcher, given, &bytes, byte_lengths)) {
        matcher->flags |= matcher->type == TEXT_STR ? RK_UTF8 : 0;
        PyThreadState *thread = unlock_for(bytes.len);
        const rk_status status =
            rk_multi_new_packed(&matcher->multi, bytes.bytes, byte_lengths, count, matcher->flags);
        relock(thread);
        if (status != RK_STATUS_OK) {
            raise_status(status);
        }
    }
    PyMem_Free(byte_lengths);
    buffer_free(&bytes);
    return matcher->multi != NULL;
}

static void free_fields(struct matcher *matcher)
{
    Py_XDECREF(matcher->indices);
    PyMem_Free(matcher->lengths);
    Py_XDECREF(matcher->patterns);
    rk_scan_free(matcher->spare_scan);
    rk_multi_free(matcher->multi);
}

static PyObject *matcher_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    PyObject *patterns;
    unsigned flags;
    if (!PyArg_ParseTuple(args, "O!I", &PyTuple_Type, &patterns, &flags)) {
        return NULL;
    }
    /* The object is made last, since the collector would show it to other threads at once. */
    struct matcher made = {.flags = flags};
    struct matcher *matcher =
        build(&made, patterns) ? (struct matcher *)type->tp_alloc(type, 0) : NULL;
    if (matcher == NULL) {
        free_fields(&made);
        return NULL;
    }
    made.head = matcher->head;
    *matcher = made;
    return &matcher->head;
}

static void matcher_dealloc(PyObject *self)
{
    free_fields((struct matcher *)self);
    Py_TYPE(self)->tp_free(self);
}

rk_scan *matcher_take_scan(struct matcher *matcher)
{
    rk_scan *scan = matcher->spare_scan;
    matcher->spare_scan = NULL;
    if (scan == NULL && rk_multi_scan(&scan, matcher->multi) != RK_STATUS_OK) {
        PyErr_NoMemory();
    }
    return scan;
}

void matcher_return_scan(struct matcher *matcher, rk_scan *scan)
{
    if (matcher->spare_scan == NULL) {
        matcher->spare_scan = scan;
    } else {
        rk_scan_free(scan);
    }
}

/* What a call on one text holds from its start to its end. */
struct call {
    struct matcher *matcher;
    enum text_type type;
    struct text text;
    rk_scan *scan;
};

static bool call_begin(struct call *call, PyObject *self, PyObject *text)
{
    call->matcher = (struct matcher *)self;
    call->type = call->matcher->type;
    if (!text_borrow(&call->text, text, &call->type, the_text)) {
        return false;
    }
    call->scan = matcher_take_scan(call->matcher);
    if (call->scan == NULL) {
        text_release(&call->text);
    }
    return call->scan != NULL;
}

static void call_end(struct call *call)
{
    matcher_return_scan(call->matcher, call->scan);
    text_release(&call->text);
}

/* Gives the scan the whole text. It needs no lock, and is false if memory ran out. */
static bool scan_text(struct call *call)
{
    if (!text_encode(&call->text)) {
        return false;
    }
    const uint64_t offsets[] = {0, call->text.len};
    rk_scan_column(call->scan, call->text.bytes, offsets, 1);
    return true;
}

static rk_status find_in_pieces(struct call *call, rk_match *first)
{
    struct text *text = &call->text;
    rk_scan_reset(call->scan);
    for (size_t start = 0; start < text->len; start += FIND_PIECE) {
        const size_t end = Py_MIN(start + FIND_PIECE, text->len);
        const size_t fed = text->copy.len;
        utf8_append(&text->copy, text->non_ascii, start, end);
        if (text->copy.failed) {
            return RK_STATUS_NO_MEMORY;
        }
        text->bytes = text->copy.bytes;
        rk_scan_feed(call->scan, text->bytes + fed, text->copy.len - fed);
        if (end == text->len) {
            rk_scan_finish(call->scan);
        }
        if (rk_scan_next(call->scan, first, 1) == 1) {
            return RK_STATUS_OK;
        }
    }
    return RK_STATUS_NOT_FOUND;
}

/* Returns a status, or raises and returns a negative one. Without `offsets`, they stay in bytes. */
static rk_status find_first(PyObject *self, PyObject *object, rk_match *first, bool offsets)
{
    struct call call;
    if (!call_begin(&call, self, object)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    struct text *text = &call.text;
    PyThreadState *thread = unlock_for(text->len);
    rk_status status = RK_STATUS_NO_MEMORY;
    if (text->non_ascii != NULL && text->len > FIND_PIECE) {
        status = find_in_pieces(&call, first);
    } else if (text_encode(text)) {
        status = rk_multi_find(call.matcher->multi, text->bytes, text->len, first);
    }
    if (status == RK_STATUS_OK && offsets && text->non_ascii != NULL) {
        matches_to_characters(first, 1, call.matcher->lengths, &(struct position){0}, text->bytes,
                              0);
    }
    relock(thread);
    call_end(&call);
    if (status < 0) {
        raise_status(status);
    }
    return status;
}

static PyObject *matcher_find(METHOD_PARAMETERS)
{
    static const struct signature signature = {"find", {"text"}};
    PyObject *text;
    rk_match first;
    if (!parse_arguments(&signature, args, given, keywords, &text)) {
        return NULL;
    }
    const rk_status status = find_first(self, text, &first, true);
    return status < 0               ? NULL
           : status == RK_STATUS_OK ? match_to_object(&first, ((struct matcher *)self)->indices)
                                    : Py_NewRef(Py_None);
}

static PyObject *matcher_contains(METHOD_PARAMETERS)
{
    static const struct signature signature = {"contains", {"text"}};
    PyObject *text;
    rk_match first;
    if (!parse_arguments(&signature, args, given, keywords, &text)) {
        return NULL;
    }
    const rk_status status = find_first(self, text, &first, false);
    return status < 0 ? NULL : PyBool_FromLong(status == RK_STATUS_OK);
}

static PyObject *matcher_count(METHOD_PARAMETERS)
{
    static const struct signature signature = {"count", {"text"}};
    const struct matcher *matcher = (struct matcher *)self;
    enum text_type type = matcher->type;
    PyObject *object;
    struct text text;
    if (!parse_arguments(&signature, args, given, keywords, &object) ||
        !text_borrow(&text, object, &type, the_text)) {
        return NULL;
    }
    uint64_t count = 0;
    PyThreadState *thread = unlock_for(text.len);
    const rk_status status = text_encode(&text)
                                 ? rk_multi_count(matcher->multi, text.bytes, text.len, &count)
                                 : RK_STATUS_NO_MEMORY;
    relock(thread);
    text_release(&text);
    return status < 0 ? raise_status(status) : PyLong_FromUnsignedLongLong(count);
}

static PyObject *matcher_find_all(METHOD_PARAMETERS)
{
    static const struct signature signature = {"find_all", {"text"}};
    PyObject *text;
    struct call call;
    if (!parse_arguments(&signature, args, given, keywords, &text) ||
        !call_begin(&call, self, text)) {
        return NULL;
    }
    struct buffer matches = {0};
    PyThreadState *thread = unlock_for(call.text.len);
    if (scan_text(&call)) {
        collect_matches(&matches, call.scan);
    } else {
        matches.failed = true;
    }
    if (call.text.non_ascii != NULL) {
        matches_to_characters((rk_match *)matches.bytes, matches.len / sizeof(rk_match),
                              call.matcher->lengths, &(struct position){0}, call.text.bytes, 0);
    }
    relock(thread);
    call_end(&call);
    PyObject *list = matches_to_list(&matches, call.matcher->indices);
    buffer_free(&matches);
    return list;
}

static PyObject *replace_in_text(struct call *call, PyObject *object,
                                 const struct replacements *replacements)
{
    const struct text *text = &call->text;
    const bool reusable = PyUnicode_CheckExact(object) || PyBytes_CheckExact(object);
    struct buffer out = {0};
    uint64_t done = 0;
    bool raised = false;
    PyThreadState *thread = replacements->unread == NULL ? unlock_for(text->len) : NULL;
    if (scan_text(call) && buffer_reserve(&out, text->len, 1) != NULL) {
        raised = !replace_matches(&out, call->scan, replacements, text->bytes, 0, &done);
    } else {
        out.failed = true;
    }
    const bool unchanged = done == 0 && reusable && !out.failed;
    if (!unchanged && !out.failed && done < text->len) {
        buffer_append(&out, text->bytes + done, text->len - (size_t)done);
    }
    relock(thread);
    PyObject *result = raised      ? NULL
                       : unchanged ? Py_NewRef(object)
                                   : text_from_buffer(&out, call->type);
    buffer_free(&out);
    return result;
}

static PyObject *matcher_replace(METHOD_PARAMETERS)
{
    static const struct signature signature = {"replace", {"text", "replacements"}};
    PyObject *values[2];
    struct call call;
    if (!parse_arguments(&signature, args, given, keywords, values) ||
        !call_begin(&call, self, values[0])) {
        return NULL;
    }
    struct replacements replacements;
    PyObject *result = NULL;
    if (replacements_read(&replacements, values[1], call.matcher, call.type, call.text.len,
                          false)) {
        result = replace_in_text(&call, values[0], &replacements);
    }
    replacements_free(&replacements);
    call_end(&call);
    return result;
}

static PyObject *get_patterns(PyObject *self, void *Py_UNUSED(closure))
{
    return Py_NewRef(((struct matcher *)self)->patterns);
}

static PyObject *get_flags(PyObject *self, void *Py_UNUSED(closure))
{
    return PyLong_FromUnsignedLong(((struct matcher *)self)->flags);
}

static PyObject *get_memory(PyObject *self, void *Py_UNUSED(closure))
{
    return PyLong_FromSize_t(rk_multi_memory(((struct matcher *)self)->multi));
}

static PyMethodDef methods[] = {
    METHOD("find", matcher_find,
           "find($self, text)\n--\n\n"
           "Return the first match that find_all would list, or None."),
    METHOD("find_all", matcher_find_all,
           "find_all($self, text)\n--\n\n"
           "Return the list of matches, ordered by start and then by the pattern's index."),
    METHOD("contains", matcher_contains,
           "contains($self, text)\n--\n\n"
           "Return whether the text has a match."),
    METHOD("count", matcher_count,
           "count($self, text)\n--\n\n"
           "Return how many matches find_all would list."),
    METHOD("replace", matcher_replace,
           "replace($self, text, replacements)\n--\n\n"
           "Return the text with every match replaced.\n\n"
           "Give one replacement for all patterns, or a sequence with one for each. They are\n"
           "taken literally and not searched again. The mode must not be 'overlapping'."),
    {0},
};

static PyGetSetDef properties[] = {
    {"patterns", get_patterns, NULL, "The patterns, as a tuple.", NULL},
    {"memory", get_memory, NULL, "The bytes that the library holds for the patterns.", NULL},
    {"_flags", get_flags, NULL, "The library's flags.", NULL},
    {0},
};

PyTypeObject matcher_type = {
    .ob_base = {PyObject_HEAD_INIT(NULL) 0},
    .tp_name = "librk._core.Matcher",
    .tp_doc = "The compiled base of librk.Matcher.",
    .tp_basicsize = sizeof(struct matcher),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
    .tp_new = matcher_new,
    .tp_dealloc = matcher_dealloc,
    .tp_methods = methods,
    .tp_getset = properties,
};
