/*
 * The direct path, for a short text or an early match. It walks candidates one by one, in order.
 *
 * Such a call has no history to choose a filter by, so it escalates. It begins with the step that
 * costs least to start, and takes the next only once it has wasted about what that one costs:
 *
 *   1. a skip to the first rare byte, or to the first start that the quick filter passes;
 *   2. walks from the quick filter's candidates;
 *   3. the fine filter, on pieces that double;
 *   4. rounds.
 *
 * So a call costs no more than a few times what the best of those would have, for any set.
 */
#ifndef RKI_MULTI_DIRECT_H
#define RKI_MULTI_DIRECT_H

#include "multi/set/set.h"

/* The set's operations of these names. */
rki_find *rki_direct_find_for(const struct rki_set *set);
rk_status rki_direct_count(const rk_multi *multi, const uint8_t *text, size_t len, uint64_t *count);

/* Step 1: the first block of the span in which the quick filter passes a start. */
RKI_INLINE struct rki_block rki_direct_seek(const struct rki_set *set,
                                            const struct rki_ladder *ladder, const uint8_t *text,
                                            size_t len, size_t at, size_t end)
{
    if (RKI_UNLIKELY(end - at >= ladder->skips_from)) {
        const struct rki_span span = {text, len, at, end};
        at = rki_rare_bytes_skip(&set->filters.rare_bytes, ladder->quick, &span).at;
    }
    return rki_filter_seek(ladder->quick, text, len, at, end);
}

/* Step 3 for a whole text of one block, where it spares most calls the set-up for walking. */
RKI_INLINE struct rki_block rki_direct_refine(const struct rki_ladder *ladder, const uint8_t *text,
                                              size_t len, struct rki_block block)
{
    const uint64_t but_one = block.passed & (block.passed - 1);
    if (len <= 64 && ladder->fine != NULL && (but_one & (but_one - 1)) != 0 && !ladder->crowded) {
        uint64_t passed = 0;
        rki_filter_mark(ladder->fine, text, len, 0, len, &passed);
        block.passed &= passed;
    }
    return block;
}

struct rki_direct_progress {
    size_t at; /* every start before it is settled */
    size_t listed;
};

/* Where matches go. With `matches` NULL they are only counted. */
struct rki_sink {
    rk_match *matches;
    size_t capacity;
    uint64_t origin; /* of the span's text in the stream */
};

/* Steps 2 and 3, from the block that rki_direct_seek() gave. It stops where rounds would do better.
 */
typedef struct rki_direct_progress
rki_direct_list(const struct rki_set *set, const struct rki_ladder *ladder,
                const struct rki_span *span, struct rki_block block, const struct rki_sink *sink);

struct rki_set_direct_kernels {
    rki_find *find[RKI_SHAPES]; /* by the shape of the quick filter */
    rki_direct_list *list[2];   /* by `only_bytes` */
};

RKI_DECLARE_KERNELS(rki_set_direct_kernels)

#endif
