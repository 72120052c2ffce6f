/*
 * A matcher's calls on a column. A column comes as a tuple of parts, each a pair of buffers: the
 * bytes of its rows, and their 32-bit or 64-bit offsets. The results are plain arrays of integers
 * or bytes for the whole column, which the Python half wraps with PyArrow.
 */
#include "module.h"
#include "replacements.h"

/* Rows given to the library at once: enough to hide its set-up, and few enough to stay in cache. */
enum { ROW_BATCH = 2048 };

enum { MAX_RESULTS = 4 };

struct job {
    const struct matcher *matcher;
    rk_scan *scan;
    struct replacements replacements;
    struct frozen nulls; /* a byte for each row that is 1 if it is null, or no bytes */
    struct buffer results[MAX_RESULTS];

    /* The batch of rows. Its offsets are a checked copy, which no other thread can change. */
    const uint8_t *bytes;
    size_t rows_before;
    size_t count;
    uint64_t offsets[ROW_BATCH + 1];
    rk_match matches[ROW_BATCH];
};

/* Works on the job's batch without the lock, and is false if memory ran out. */
typedef bool batch_function(struct job *job);

/* Adds a value for each row of the batch to a result, and returns the first of them or NULL. */
static void *add_rows(struct job *job, size_t result, size_t size)
{
    void *values = buffer_reserve(&job->results[result], job->count, size);
    job->results[result].len += values != NULL ? job->count * size : 0;
    return values;
}

/* Results: a byte for each row. */
static bool contains_batch(struct job *job)
{
    uint8_t *found = add_rows(job, 0, sizeof *found);
    if (found == NULL || rk_multi_find_each(job->matcher->multi, job->bytes, job->offsets,
                                            job->count, job->matches) < 0) {
        return false;
    }
    for (size_t row = 0; row < job->count; row++) {
        found[row] = job->matches[row].length != 0;
    }
    return true;
}

static size_t next_matches(struct job *job)
{
    return (size_t)rk_scan_next(job->scan, job->matches, ROW_BATCH);
}

/* Results: a count for each row. */
static bool count_batch(struct job *job)
{
    uint64_t *counts = add_rows(job, 0, sizeof *counts);
    if (counts == NULL) {
        return false;
    }
    memset(counts, 0, job->count * sizeof *counts);
    rk_scan_column(job->scan, job->bytes, job->offsets, job->count);
    size_t row = 0;
    for (size_t count = ROW_BATCH; count == ROW_BATCH;) {
        count = next_matches(job);
        for (size_t i = 0; i < count; i++) {
            while (job->matches[i].start >= job->offsets[row + 1]) {
                row++;
            }
            counts[row]++;
        }
    }
    return true;
}

/* Results: where each row's matches end; and the start, end and pattern of each match. */
static bool find_all_batch(struct job *job)
{
    uint64_t *row_ends = add_rows(job, 0, sizeof *row_ends);
    if (row_ends == NULL) {
        return false;
    }
    const uint8_t *nulls = job->nulls.bytes;
    uint64_t listed = job->results[1].len / sizeof(uint64_t);
    struct position position = {job->offsets[0], 0};
    rk_scan_column(job->scan, job->bytes, job->offsets, job->count);
    size_t row = 0;
    for (size_t count = ROW_BATCH; count == ROW_BATCH;) {
        count = next_matches(job);
        for (rk_match *match = job->matches; match < job->matches + count; match++) {
            while (match->start >= job->offsets[row + 1]) {
                row_ends[row++] = listed;
                position = (struct position){job->offsets[row], 0};
            }
            /* A null may have bytes under it, but Parquet refuses a null list that has items. */
            if (job->rows_before + row < job->nulls.len && nulls[job->rows_before + row]) {
                continue;
            }
            if (job->matcher->type == TEXT_STR) {
                matches_to_characters(match, 1, job->matcher->lengths, &position, job->bytes, 0);
            } else {
                match->start -= job->offsets[row];
            }
            buffer_append_u64(&job->results[1], match->start);
            buffer_append_u64(&job->results[2], match->start + match->length);
            buffer_append_u64(&job->results[3], match->pattern);
            listed++;
        }
        if (job->results[1].failed) {
            return false;
        }
    }
    while (row < job->count) {
        row_ends[row++] = listed;
    }
    return true;
}

/* Results: where each row ends, and the bytes. Rows between two matches are copied in one go. */
static bool replace_batch(struct job *job)
{
    uint64_t *row_ends = add_rows(job, 0, sizeof *row_ends);
    if (row_ends == NULL) {
        return false;
    }
    struct buffer *out = &job->results[1];
    uint64_t done = job->offsets[0];
    rk_scan_column(job->scan, job->bytes, job->offsets, job->count);
    size_t row = 0;
    for (size_t count = ROW_BATCH; count == ROW_BATCH && !out->failed;) {
        count = next_matches(job);
        for (const rk_match *match = job->matches; match < job->matches + count; match++) {
            for (; match->start >= job->offsets[row + 1]; row++) {
                row_ends[row] = out->len + (job->offsets[row + 1] - done);
            }
            buffer_append(out, job->bytes + done, (size_t)(match->start - done));
            append_replacement(out, &job->replacements, match->pattern);
            done = match->start + match->length;
        }
    }
    for (; row < job->count; row++) {
        row_ends[row] = out->len + (job->offsets[row + 1] - done);
    }
    buffer_append(out, job->bytes + done, (size_t)(job->offsets[job->count] - done));
    return !out->failed;
}

static inline uint64_t offset_at(const Py_buffer *offsets, size_t index)
{
    const uint8_t *from = (const uint8_t *)offsets->buf + index * (size_t)offsets->itemsize;
    if (offsets->itemsize == sizeof(int32_t)) {
        int32_t small;
        memcpy(&small, from, sizeof small);
        return (uint64_t)small;
    }
    uint64_t large;
    memcpy(&large, from, sizeof large);
    return large;
}

/* Copies the batch's offsets, and returns whether they ascend within `len` bytes. */
static bool load_offsets(struct job *job, const Py_buffer *offsets, size_t first, size_t len)
{
    for (size_t i = 0; i <= job->count; i++) {
        job->offsets[i] = offset_at(offsets, first + i);
    }
    bool descends = false;
    for (size_t i = 0; i < job->count; i++) {
        descends |= job->offsets[i + 1] < job->offsets[i];
    }
    return !descends && job->offsets[job->count] <= len;
}

static bool run_part(struct job *job, batch_function *function, const Py_buffer *bytes,
                     const Py_buffer *offsets)
{
    bool valid = offsets->itemsize == sizeof(int32_t) || offsets->itemsize == sizeof(int64_t);
    bool enough_memory = true;
    const size_t offset_count = valid ? (size_t)(offsets->len / offsets->itemsize) : 0;
    job->bytes = bytes->len != 0 ? bytes->buf : "";
    PyThreadState *thread = unlock_for((size_t)bytes->len);
    /* Growing a large result remaps its pages, which holds up every other thread. */
    if (function == replace_batch && offset_count != 0) {
        const uint64_t len = offset_at(offsets, offset_count - 1) - offset_at(offsets, 0);
        buffer_reserve(&job->results[0], offset_count, sizeof(uint64_t));
        buffer_reserve(&job->results[1], (size_t)Py_MIN(len, (uint64_t)bytes->len), 1);
    }
    for (size_t first = 0; valid && enough_memory && first + 1 < offset_count; first += ROW_BATCH) {
        job->count = Py_MIN(offset_count - 1 - first, ROW_BATCH);
        valid = load_offsets(job, offsets, first, (size_t)bytes->len);
        enough_memory = !valid || function(job);
        job->rows_before += job->count;
    }
    relock(thread);
    if (!valid) {
        PyErr_SetString(PyExc_ValueError, "the column's offsets descend, or lie outside its data");
    } else if (!enough_memory) {
        PyErr_NoMemory();
    }
    return valid && enough_memory;
}

static bool run_parts(struct job *job, batch_function *function, PyObject *parts)
{
    bool done = true;
    for (Py_ssize_t i = 0; done && i < PyTuple_GET_SIZE(parts); i++) {
        Py_buffer bytes;
        Py_buffer offsets;
        if (!PyArg_Parse(PyTuple_GET_ITEM(parts, i), "(y*y*)", &bytes, &offsets)) {
            return false;
        }
        done = run_part(job, function, &bytes, &offsets);
        PyBuffer_Release(&bytes);
        PyBuffer_Release(&offsets);
    }
    return done;
}

static PyObject *results_to_blocks(struct job *job, Py_ssize_t count)
{
    PyObject *blocks = PyTuple_New(count);
    for (Py_ssize_t i = 0; blocks != NULL && i < count; i++) {
        PyObject *block = buffer_to_block(&job->results[i]);
        if (block == NULL) {
            Py_CLEAR(blocks);
        } else {
            PyTuple_SET_ITEM(blocks, i, block);
        }
    }
    return blocks;
}

/* `args` are the matcher, the parts, the nulls and, for replace_batch, the replacements. */
static PyObject *run(PyObject *args, batch_function *function, Py_ssize_t result_count)
{
    struct matcher *matcher;
    PyObject *parts;
    struct frozen nulls;
    PyObject *replacements = Py_None;
    if (!PyArg_ParseTuple(args, "O!O!O&|O", &matcher_type, &matcher, &PyTuple_Type, &parts,
                          parse_frozen, &nulls, &replacements)) {
        return NULL;
    }
    struct job *job = PyMem_Malloc(sizeof *job);
    if (job == NULL) {
        return PyErr_NoMemory();
    }
    memset(job, 0, offsetof(struct job, offsets));
    job->matcher = matcher;
    job->nulls = nulls;
    job->scan = matcher_take_scan(matcher);
    /* Where there are several results, the first holds offsets into the others. */
    if (result_count > 1) {
        buffer_append_u64(&job->results[0], 0);
    }
    const bool done =
        job->scan != NULL &&
        (function != replace_batch || replacements_read(&job->replacements, replacements, matcher,
                                                        matcher->type, SIZE_MAX, true)) &&
        run_parts(job, function, parts);
    PyObject *blocks = done ? results_to_blocks(job, result_count) : NULL;
    for (size_t i = 0; i < MAX_RESULTS; i++) {
        buffer_free(&job->results[i]);
    }
    replacements_free(&job->replacements);
    matcher_return_scan(matcher, job->scan);
    PyMem_Free(job);
    return blocks;
}

static PyObject *contains_each(PyObject *Py_UNUSED(module), PyObject *args)
{
    return run(args, contains_batch, 1);
}

static PyObject *count_each(PyObject *Py_UNUSED(module), PyObject *args)
{
    return run(args, count_batch, 1);
}

static PyObject *find_all_each(PyObject *Py_UNUSED(module), PyObject *args)
{
    return run(args, find_all_batch, 4);
}

static PyObject *replace_each(PyObject *Py_UNUSED(module), PyObject *args)
{
    return run(args, replace_batch, 2);
}

static PyObject *pack_rows(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *rows;
    int is_str;
    int well_formed;
    if (!PyArg_ParseTuple(args, "O!pp", &PyTuple_Type, &rows, &is_str, &well_formed)) {
        return NULL;
    }
    enum text_type type = is_str ? TEXT_STR : TEXT_BYTES;
    struct buffer bytes = {0};
    struct buffer offsets = {0};
    struct buffer nulls = {0};
    bool done = true;
    buffer_append_u64(&offsets, 0);
    for (Py_ssize_t i = 0; done && i < PyTuple_GET_SIZE(rows); i++) {
        PyObject *row = PyTuple_GET_ITEM(rows, i);
        const uint8_t is_null = row == Py_None;
        done = is_null || append_object(&bytes, row, &type, (struct name){"row", i}, well_formed);
        buffer_append_u64(&offsets, bytes.len);
        buffer_append(&nulls, &is_null, 1);
    }
    if (!done) {
        buffer_free(&bytes);
        buffer_free(&offsets);
        buffer_free(&nulls);
        return NULL;
    }
    return Py_BuildValue("NNN", buffer_to_block(&bytes), buffer_to_block(&offsets),
                         buffer_to_block(&nulls));
}

PyMethodDef column_functions[] = {
    {"contains_each", contains_each, METH_VARARGS, NULL},
    {"count_each", count_each, METH_VARARGS, NULL},
    {"find_all_each", find_all_each, METH_VARARGS, NULL},
    {"replace_each", replace_each, METH_VARARGS, NULL},
    {"pack_rows", pack_rows, METH_VARARGS, NULL},
    {0},
};
