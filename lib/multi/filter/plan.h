/*
 * Splits a set into tiers by length. A stride or a gram can be no longer than the shortest pattern
 * allows, so it often pays to leave a few short patterns to Teddy, and hash the rest at a stride.
 */
#ifndef RKI_MULTI_PLAN_H
#define RKI_MULTI_PLAN_H

#include "multi/filter/grams.h"

enum { RKI_MAX_TIERS = 4, RKI_MAX_TEDDIES = RKI_MAX_PASSES / RKI_MAX_TIERS };

/* The patterns from `shortest` bytes up to the next tier's. */
struct rki_tier {
    size_t shortest;
    size_t teddies, probes;         /* 0 for hashed grams */
    size_t gram, stride, size_bits; /* 0 for Teddy */
    double passing;                 /* the share of starts that are expected to be candidates */
    double cost;                    /* in cycles for each start, those candidates included */
};

struct rki_plan {
    size_t count;
    double passing; /* in all */
    struct rki_tier tiers[RKI_MAX_TIERS];
};

/* The plan with the least expected cost. Its tables take `budget` bytes at most, or 1 KiB each. */
struct rki_plan rki_plan_tiers(const struct rki_patterns *patterns, const struct rki_guess *guess,
                               bool with_teddy, size_t budget);

#endif
