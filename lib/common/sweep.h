/* A *sweep* streams one text past a table of the other, for `find` or `longest`; see sweep.c. */
#ifndef RKI_COMMON_SWEEP_H
#define RKI_COMMON_SWEEP_H

#include "common/region.h"
#include "common/sampling.h"

/* One call of `find` or `longest`: what its sweeps share. */
struct rki_query {
    struct rki_text indexed, streamed;
    bool swapped; /* the indexed text is a, not b */
    bool fold;
    uint64_t base;
    size_t cap;           /* matches are cut to this length, so only an earlier one can beat it */
    rk_common_match best; /* so far: the longest, and of those the first */

    /* Any better match starts within these. Their blocks are NULL while that is anywhere. */
    struct rki_region indexed_region, streamed_region;
};

/*
 * Looks for matches of `length` bytes or more. If it finds some, or leaves seeds untried, it
 * narrows the regions to the places that it did not settle, and sets `*open` if there are any. A
 * sampling with a span of 1 keeps to the regions, and finds a match if one exists; if none does,
 * the regions stay as they are. Any other sampling covers the whole texts. False for lack of
 * memory.
 */
bool rki_sweep_for_length(struct rki_query *query, size_t length, struct rki_sampling sampling,
                          bool *open);

/* Makes `best` the first match of `cap` bytes, if there is one. False for lack of memory. */
bool rki_sweep_for_first(struct rki_query *query);

/* Frees the regions, so that a match may be anywhere again. */
void rki_query_drop_regions(struct rki_query *query);

#endif
