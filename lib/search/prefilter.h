/* Lists the candidates of an adaptive search, and changes its probes when too many are false. */
#ifndef RKI_SEARCH_PREFILTER_H
#define RKI_SEARCH_PREFILTER_H

#include "search/pattern.h"

/*
 * The text in view. Going forward, a position is an offset in the stream. Going backward, position
 * 0 is the last start, and positions grow towards the front.
 */
struct rki_haystack {
    const uint8_t *bytes;
    size_t len;
    uint64_t origin;
    uint64_t end; /* the first position whose window is not all in view */
    bool backward;
};

RKI_INLINE const uint8_t *rki_window_at(const struct rki_haystack *haystack, uint64_t position)
{
    return haystack->bytes + (size_t)(haystack->backward ? haystack->end - 1 - position
                                                         : position - haystack->origin);
}

/* A leaky bucket: false candidates add their cost, and each start that is passed takes one off. */
struct rki_budget {
    uint64_t spent;
    uint64_t since;
};

struct rki_prefilter {
    const struct rki_pattern *pattern;
    struct rki_probes probes;
    uint64_t changed_at;
    size_t lifetime;                /* how many starts an added probe is kept for */
    size_t replaced;                /* how many probes have been replaced */
    struct rki_budget probe_budget; /* decides when to add or replace a probe */
    struct rki_budget total_budget; /* decides when the rolling hash would be cheaper */
    size_t span;                    /* how many starts to probe next */

    uint64_t batch_origin; /* the position of the batch's step 0 */
    size_t batch_taken;
    struct rki_batch batch;
};

void rki_prefilter_start(struct rki_prefilter *prefilter, const struct rki_pattern *pattern,
                         uint64_t position);

/*
 * Replaces the batch with the next candidates from `position` on. Returns the first position that
 * the sampler has not ruled out, which may lie past the haystack's end; the batch is then empty.
 */
uint64_t rki_prefilter_refill(struct rki_prefilter *prefilter, const struct rki_haystack *haystack,
                              uint64_t position);

/*
 * Takes note of a candidate that first differs from the pattern at `offset`, and may empty the
 * batch. Returns whether the prefilter is still cheaper than the rolling hash.
 */
bool rki_prefilter_note_miss(struct rki_prefilter *prefilter, const struct rki_haystack *haystack,
                             uint64_t position, size_t offset);

#endif
