/*
 * Finds the first open start: the first whose bytes, to the end of what has been fed, could still
 * become a match. That start only moves forward, so each start is shown to be closed once. Most are
 * closed by the filter, or skipped in a run. The others take a walk of under RKI_PREFIX_STEP bytes,
 * or a look-up among the long prefixes. So all the flushes of a stream take linear time together.
 */
#ifndef RKI_MULTI_FLUSH_H
#define RKI_MULTI_FLUSH_H

#include "multi/run/round.h"

/* What one flush keeps for the next, in offsets of the stream. It begins as zeros. */
struct rki_flush {
    uint64_t closed_to;  /* no start before it is open */
    uint64_t flushed_to; /* with the stream fed up to here, the start at `closed_to` is */
    struct rki_run run;
    struct rki_held_prefix held;
};

/*
 * The first open start from `at` on in the view, or the view's length. The rounds must have settled
 * the starts before `at`, and every start that has the set's horizon in view. It borrows their
 * fingerprints, and the list of starts in `found`.
 */
size_t rki_first_open(struct rki_flush *flush, struct rki_rounds *rounds,
                      const struct rki_view *view, size_t at);

/* The set's operation of this name. It tests only the first bytes from each start. */
size_t rki_first_unsettled(const rk_multi *multi, const uint8_t *text, size_t len);

#endif
