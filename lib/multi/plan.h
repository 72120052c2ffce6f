/* Chooses how to search for a set: its tiers by length, and the shape of each tier's filter. */
#ifndef RKI_MULTI_PLAN_H
#define RKI_MULTI_PLAN_H

#include "multi/filter.h"

enum { RKI_MAX_TIERS = 11, RKI_MAX_KEY = 64 };

/* The patterns of `shortest` bytes or more, up to the next tier's. */
struct rki_tier {
    size_t shortest;
    size_t key_width; /* how many bytes the trie's first look-up hashes */
    struct rki_filter filter;
};

/* Sets `shortest` and the filter's shape, shortest tier first, and returns their number. Large
 * filters keep within `budget` bytes in all. */
size_t rki_plan_tiers(struct rki_tier *tiers, const struct rki_patterns *patterns,
                      const uint32_t *shared, size_t budget);

/* Places the key and the filter's window past the `common` bytes that the tier's patterns share. */
void rki_plan_window(struct rki_tier *tier, size_t common);

#endif
