/* Splits a set into tiers by length, and chooses the shape of each tier's table. */
#ifndef RKI_MULTI_PLAN_H
#define RKI_MULTI_PLAN_H

#include "multi/tiers.h"

/* Sets all but `offset` and `table`, and returns their number. Large tables keep within `budget`.
 */
size_t rki_plan_tiers(struct rki_tier *tiers, const struct rki_patterns *patterns,
                      const struct rki_agreement *agreement, size_t budget);

#endif
