/* Builds Teddy's tables, which filter.h describes. */
#ifndef RKI_MULTI_TEDDY_H
#define RKI_MULTI_TEDDY_H

#include "multi/filter/filter.h"
#include "multi/filter/guess.h"

/* More patterns would fill the buckets until every start passes. */
enum { RKI_MOST_TEDDY_PATTERNS = 2048 };

/* Some of a set's nodes, in sorted order. */
struct rki_members {
    const struct rki_patterns *patterns;
    const uint32_t *nodes;
    size_t count;
};

/*
 * Fills a Teddy that is zeroed with up to `most` probes, and returns their number. `passing[i]`
 * receives the share of starts that the first i + 1 are expected to pass.
 */
size_t rki_teddy_build(struct rki_teddy *teddy, struct rki_members members, size_t most,
                       const struct rki_guess *guess, double *passing);

/* Adds a pass with so many of Teddy's probes to a filter. */
void rki_teddy_add_pass(struct rki_filter *filter, const struct rki_teddy *teddy, size_t probes);

#endif
