/* When a walk changes its probes, samples, or turns to the rolling hash. */
#ifndef RKI_SEARCH_ADAPT_H
#define RKI_SEARCH_ADAPT_H

#include "search/walk.h"

/* Settles a candidate that first differs from the pattern at `offset`; may drop the batch. */
void rki_adapt_to_miss(struct rki_walk *walk, const struct rki_pass *pass, uint64_t position,
                       size_t offset);

/* Between batches: drops a probe that has served its time, in case the text has changed. */
void rki_adapt_forget(struct rki_walk *walk);

/* Whether sampling is cheaper than the present probes. */
bool rki_adapt_samples(const struct rki_walk *walk);

#endif
