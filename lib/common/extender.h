/*
 * Finds the lengths of matches in their order, in time O(a + b) for all plus a constant for each.
 *
 * It compares bytes, and counts those that it has to read again because long matches overlap. When
 * they have cost as much as a structure that would skip them, it builds that: first the ends of b's
 * runs, which serve short periods, and then an LCE index of b, which serves any repeat.
 *
 * Say that a[0..5000) has matched b[100..5100), and the next match starts at a[1000] and b[7000].
 * Its first 4,000 bytes of a are those from b[1100], so the index is asked how far b[1100..] and
 * b[7000..] agree. Only if they agree throughout is a read again, from a[5000] on.
 */
#ifndef RKI_COMMON_EXTENDER_H
#define RKI_COMMON_EXTENDER_H

#include "common/lce.h"

/* A match is compared this far in any case, which is enough to tell that two runs are alike. */
enum { RKI_SHORT_MATCH = 256 };

struct rki_extender {
    struct rki_text a, b;
    bool fold;
    uint64_t base;

    rk_common_match farthest; /* of the long matches so far, the one that ends last in a */
    size_t a_run_end;         /* the end of the last run of a that a long match started in */
    uint64_t recompared;      /* bytes of a that were compared once more */

    uint32_t *run_ends; /* see rki_run_ends(); NULL until built */
    bool has_lce;
    struct rki_lce lce;
};

bool rki_extend_long_match(struct rki_extender *extender, rk_common_match *match);

/* Fills in a match's length. From one rewind to the next, `a_start` must never go down. False for
 * lack of memory. */
RKI_INLINE bool rki_extend_match(struct rki_extender *extender, rk_common_match *match)
{
    match->length = rki_agree_after(extender->a, (size_t)match->a_start, extender->b,
                                    (size_t)match->b_start, RKI_SHORT_MATCH, extender->fold);
    return match->length < RKI_SHORT_MATCH || rki_extend_long_match(extender, match);
}

void rki_extender_rewind(struct rki_extender *extender);
void rki_extender_destroy(struct rki_extender *extender);

#endif
