/* Chooses the buckets and the offsets of a small set's probes. */
#ifndef RKI_MULTI_PROBES_H
#define RKI_MULTI_PROBES_H

#include "multi/frequencies.h"

/* Fills filters[i] with that of the first i + 1 probes, for as many as the set and machine allow.
 */
void rki_probes_build(struct rki_bucket_probes *probes, struct rki_filter *filters,
                      const struct rki_patterns *patterns,
                      const struct rki_frequencies *frequencies);

#endif
