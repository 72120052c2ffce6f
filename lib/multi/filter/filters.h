/* All the filters of a set. */
#ifndef RKI_MULTI_FILTERS_H
#define RKI_MULTI_FILTERS_H

#include "multi/filter/byte_set.h"
#include "multi/options.h"

struct rki_filters {
    struct rki_filter of[RKI_FILTERS]; /* by method */
    struct rki_filter unkeyed_tiers; /* for the direct path, where a walk costs no more than keys */
    struct rki_byte_set first_bytes;
    struct rki_rare_bytes rare_bytes;
    struct rki_teddy teddy;
    void *tiers; /* the tables of all their passes */
    size_t memory;
};

/* Fills filters that are zeroed. The tiers take about `budget` bytes at most. False: no memory. */
bool rki_filters_build(struct rki_filters *filters, const struct rki_patterns *patterns,
                       const uint32_t *shared, const struct rki_multi_options *options,
                       size_t budget);

void rki_filters_destroy(struct rki_filters *filters);

#endif
