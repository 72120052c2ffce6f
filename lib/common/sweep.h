/* One pass of the search for a single best match; sweep.c gives the method. */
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

/* Both return false for lack of memory. */

/*
 * Looks for matches of `length` bytes or more. If there are any, or may be, it narrows the regions
 * to those that it did not try, and sets `*open` if some are left. With a span of 1 it finds such a
 * match if one exists, and otherwise changes no region. Any other span covers the whole texts.
 */
bool rki_sweep_for_length(struct rki_query *query, size_t length, struct rki_sampling sampling,
                          bool *open);

/* Makes `best` the first match of `cap` bytes, if there is one. */
bool rki_sweep_for_first(struct rki_query *query);

/* Frees the regions, so that a match may be anywhere again. */
void rki_query_drop_regions(struct rki_query *query);

#endif
