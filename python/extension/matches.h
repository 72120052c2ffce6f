/* From a scan's matches to Python's: collecting them, counting characters, and listing them. */
#ifndef EXTENSION_MATCHES_H
#define EXTENSION_MATCHES_H

#include "utf8.h"

/* Drains the scan into a buffer of rk_match. It needs no lock. */
void collect_matches(struct buffer *matches, rk_scan *scan);

/* A place in UTF-8 that only moves forward, so that each byte is counted once. */
struct position {
    uint64_t bytes;
    uint64_t characters;
};

/* `text` holds the bytes from the offset `origin` on. */
static inline void position_advance(struct position *position, const uint8_t *text, uint64_t origin,
                                    uint64_t to)
{
    position->characters +=
        utf8_count(text + (position->bytes - origin), (size_t)(to - position->bytes));
    position->bytes = to;
}

/*
 * Rewrites matches from bytes to characters. Case folding maps one character to one, so a match
 * has as many as its pattern, whose lengths are given. It needs no lock.
 */
void matches_to_characters(rk_match *matches, size_t count, const uint32_t *pattern_lengths,
                           struct position *position, const uint8_t *text, uint64_t origin);

/* `indices` is the tuple (0, 1, 2, ...), so that the matches of a pattern share one `int`. */
PyObject *match_to_object(const rk_match *match, PyObject *indices);

/* A list of Match from a buffer of rk_match, or an exception if the buffer has failed. */
PyObject *matches_to_list(const struct buffer *matches, PyObject *indices);

#endif
