/* What takes the place of each pattern, and the loop that puts it there. */
#ifndef EXTENSION_REPLACEMENTS_H
#define EXTENSION_REPLACEMENTS_H

#include "matcher.h"

/* Matches taken from a scan at once: enough to hide the call, and few enough for the stack. */
enum { MATCH_BATCH = 256 };

/* All zeros may be freed. */
struct replacements {
    enum text_type type;
    struct buffer bytes;   /* the one replacement for all patterns, or all of them back to back */
    struct buffer offsets; /* of uint64_t, as in a column; empty if one serves all */
    PyObject *unread;      /* or else the list or tuple, to be read at each match under the lock */
};

/*
 * Reads the argument `replacements`. `text_len` is how many bytes they will serve, or SIZE_MAX. A
 * sequence that is long beside that is left unread, so that a call on a row does not pay for every
 * pattern. Call replacements_free() whatever the outcome.
 */
bool replacements_read(struct replacements *replacements, PyObject *argument,
                       const struct matcher *matcher, enum text_type type, size_t text_len,
                       bool well_formed);

void replacements_free(struct replacements *replacements);

/* For replacements that have been read. It needs no lock. */
static inline void append_replacement(struct buffer *out, const struct replacements *replacements,
                                      uint64_t pattern)
{
    if (replacements->offsets.len == 0) {
        buffer_append(out, replacements->bytes.bytes, replacements->bytes.len);
    } else {
        const uint64_t *offsets = (const uint64_t *)replacements->offsets.bytes + pattern;
        buffer_append(out, replacements->bytes.bytes + offsets[0],
                      (size_t)(offsets[1] - offsets[0]));
    }
}

/*
 * Drains the scan. Appends the text from `*done` to the end of the last match, with each match
 * replaced, and moves `*done` there. `text` holds the bytes from the offset `origin` on. It needs
 * the lock, and can return false with an exception, only for replacements that are unread.
 */
bool replace_matches(struct buffer *out, rk_scan *scan, const struct replacements *replacements,
                     const uint8_t *text, uint64_t origin, uint64_t *done);

#endif
