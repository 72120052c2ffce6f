/* Tracks a stream's first open start: the start of its longest suffix that begins the pattern. */
#ifndef RKI_SEARCH_OVERLAP_H
#define RKI_SEARCH_OVERLAP_H

#include "scan/engine.h"
#include "search/pattern.h"

struct rki_overlap {
    uint64_t start; /* no start before it is open */
    size_t matched; /* how many bytes from `start` on are known to match the pattern */
    /* If `matched` is not 0: where the greatest suffix of those bytes starts, and its period. */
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
