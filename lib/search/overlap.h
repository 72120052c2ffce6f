/* The first open start of a stream: where its longest suffix that begins the pattern starts. */
#ifndef RKI_SEARCH_OVERLAP_H
#define RKI_SEARCH_OVERLAP_H

#include "scan/engine.h"
#include "search/pattern.h"

struct rki_overlap {
    uint64_t start; /* no start before it is open */
    size_t matched; /* so many bytes from there on are known to be the pattern's first */
    /* Of those bytes, if any: where their greatest suffix starts, and its least period. */
    size_t suffix;
    size_t period;
};

RKI_INLINE void rki_overlap_reset(struct rki_overlap *overlap)
{
    overlap->start = 0;
    overlap->matched = 0;
}

/*
 * Moves `start` to the first open start from `from` on, or to the view's end. The view holds the
 * bytes from `from` to its end, which are fewer than the pattern's.
 */
void rki_overlap_update(struct rki_overlap *overlap, const struct rki_pattern *pattern,
                        const struct rki_view *view, uint64_t from);

#endif
