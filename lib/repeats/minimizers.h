/*
 * Gives each window an *anchor*, one of its first `reach` positions, that depends on the window's
 * symbols alone. So equal windows have their anchors at the same offset, and neighbours mostly
 * share one.
 *
 * Every position has a rank, a hash of what starts there. A window finds the lowest of its first
 * `span` ranks, the leftmost on a tie, and takes that offset modulo `reach` (Groot Koerkamp and
 * Pibiri's mod-minimizer). With a reach of 3 and a span of 6:
 *
 *     rank     7 5 9 8 2 6 4 9 3 8 1
 *     window   0 1 2 3 4 5
 *     anchor   1 1 4 4 4 7
 *
 * As the span is a multiple of the reach, anchors never move back. There is about one for every
 * `reach` windows, and one more for every `span`.
 */
#ifndef RKI_REPEATS_MINIMIZERS_H
#define RKI_REPEATS_MINIMIZERS_H

#include "core/isa.h"

enum {
    RKI_RANK_BYTES = 8,         /* that a rank is the hash of */
    RKI_STRETCH_WINDOWS = 2048, /* that are taken at once, so that their ranks stay in cache */
    RKI_MAX_REACH = 64,         /* windows that share an anchor then fit a word of a set */
    RKI_MAX_SPAN = 320,
    RKI_RANK_INDEX_BITS = 12, /* a rank's low bits are its index, which settles ties */
    RKI_RANK_SLACK = 128,     /* what vectors may overrun, in ranks or in bytes */
    RKI_MAX_RANKS = RKI_STRETCH_WINDOWS + RKI_MAX_SPAN + RKI_RANK_SLACK
};

/* A bundle is consecutive pending windows with one anchor. Offsets count from the stretch's start.
 */
struct rki_minimizers {
    uint32_t *ranks; /* in `rank_space`; afterwards, the anchor of each window */
    uint32_t rank_space[RKI_MAX_RANKS + RKI_CACHE_LINE / sizeof(uint32_t)];
    uint16_t bundle_firsts[RKI_STRETCH_WINDOWS + RKI_RANK_SLACK];
    uint16_t bundle_lasts[RKI_STRETCH_WINDOWS + RKI_RANK_SLACK];
};

/* Starts the ranks on a cache line, so that most vectors of them lie within one. */
RKI_INLINE void rki_minimizers_init(struct rki_minimizers *minimizers)
{
    uint32_t *space = minimizers->rank_space;
    minimizers->ranks = space + -(uintptr_t)space % RKI_CACHE_LINE / sizeof *space;
}

struct rki_minimizer_kernels {
    /* Ranks `count` symbols of 2^shift bytes. It reads up to RKI_RANK_SLACK bytes past them. */
    void (*rank_symbols)(uint32_t *ranks, const uint8_t *bytes, size_t count, uint32_t shift,
                         uint64_t seed);
    void (*rank_fingerprints)(uint32_t *ranks, const uint64_t *fingerprints, size_t count,
                              uint64_t seed);
    /* Lists the bundles in `words` words of a set, given span - 1 ranks more, and counts them. */
    size_t (*list_bundles)(struct rki_minimizers *minimizers, const uint64_t *pending, size_t words,
                           size_t span, size_t reach);
};

RKI_DECLARE_KERNELS(rki_minimizer_kernels)

#endif
