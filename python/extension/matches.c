#include "matches.h"

#include "match_type.h"

/* Room for the first matches: more than a row tends to have, and still a small allocation. */
enum { FIRST_MATCHES = 32 };

void collect_matches(struct buffer *matches, rk_scan *scan)
{
    for (;;) {
        rk_match *room = buffer_reserve(matches, FIRST_MATCHES, sizeof *room);
        if (room == NULL) {
            return;
        }
        const size_t capacity = (matches->capacity - matches->len) / sizeof *room;
        const size_t count = (size_t)rk_scan_next(scan, room, capacity);
        matches->len += count * sizeof *room;
        if (count < capacity) {
            return;
        }
    }
}

void matches_to_characters(rk_match *matches, size_t count, const uint32_t *pattern_lengths,
                           struct position *position, const uint8_t *text, uint64_t origin)
{
    for (size_t i = 0; i < count; i++) {
        position_advance(position, text, origin, matches[i].start);
        matches[i].start = position->characters;
        matches[i].length = pattern_lengths[matches[i].pattern];
    }
}

PyObject *match_to_object(const rk_match *match, PyObject *indices)
{
    return match_new(match->start, match->start + match->length,
                     PyTuple_GET_ITEM(indices, (Py_ssize_t)match->pattern));
}

PyObject *matches_to_list(const struct buffer *matches, PyObject *indices)
{
    if (matches->failed) {
        return PyErr_NoMemory();
    }
    const Py_ssize_t count = (Py_ssize_t)(matches->len / sizeof(rk_match));
    PyObject *list = PyList_New(count);
    for (Py_ssize_t i = 0; list != NULL && i < count; i++) {
        PyObject *match = match_to_object((const rk_match *)matches->bytes + i, indices);
        if (match == NULL) {
            Py_DECREF(list);
            return NULL;
        }
        PyList_SET_ITEM(list, i, match);
    }
    return list;
}
