/*
 * Measures matches in their order, in time O(a + b) for all of them plus a constant for each.
 *
 * It compares bytes, and counts those that it has to read again because long matches overlap. When
 * they have cost as much as a structure that would skip them, it builds that: first the ends of b's
 * runs, which serve short periods, and then an agreement, which serves any repeat.
 */
#ifndef RKI_COMMON_RULER_H
#define RKI_COMMON_RULER_H

#include "common/agreement.h"

/* A match is compared this far in any case, which is enough to tell that two runs are alike. */
enum { RKI_SHORT_MATCH = 256 };

struct rki_ruler {
    struct rki_text a, b;
    bool fold;
    uint64_t base;

    rk_common_match farthest; /* of the long matches so far, the one that ends last in a */
    size_t a_run_end;         /* of the last run that one of them started in */
    uint64_t recompared;

    uint32_t *run_ends; /* see rki_run_ends(); NULL until built */
    bool has_agreement;
    struct rki_agreement agreement;
};

bool rki_ruler_measure_long(struct rki_ruler *ruler, rk_common_match *match);

/* Fills in the length. `a_start` never falls between rewinds. False for lack of memory. */
RKI_INLINE bool rki_ruler_measure(struct rki_ruler *ruler, rk_common_match *match)
{
    match->length = rki_agree_after(ruler->a, (size_t)match->a_start, ruler->b,
                                    (size_t)match->b_start, RKI_SHORT_MATCH, ruler->fold);
    return match->length < RKI_SHORT_MATCH || rki_ruler_measure_long(ruler, match);
}

void rki_ruler_rewind(struct rki_ruler *ruler);
void rki_ruler_release(struct rki_ruler *ruler);

#endif
