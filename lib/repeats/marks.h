/* Which windows are marked: the whole method, under limits that tests can tighten. */
#ifndef RKI_REPEATS_MARKS_H
#define RKI_REPEATS_MARKS_H

#include "repeats/corpus.h"

/* These limits change the time and the memory, but never an answer. */
struct rki_repeats_limits {
    size_t usual_table_bytes; /* for a table, if that cuts it into only a few slices */
    size_t table_bytes;       /* for any table */
    size_t link_capacity;
    uint64_t compare_budget; /* bytes of long comparisons, after which the quick method gives up */
    uint64_t key_mask;       /* with few bits set, keys collide */
};

struct rki_repeats_limits rki_repeats_limits_for(const struct rki_corpus *corpus);

/*
 * Adds to the empty set `marks` some of the marked windows: enough to cover every symbol that lies
 * in any. The corpus holds at least a window's length. False if memory ran out.
 */
bool rki_repeats_mark(const struct rki_corpus *corpus, const struct rki_repeats_limits *limits,
                      uint64_t *marks);

#endif
