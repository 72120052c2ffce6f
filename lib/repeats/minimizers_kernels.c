#include "core/bitset.h"
#include "repeats/minimizers.h"
#include "simd/bitmap.h"

#define INDEX_MASK ((UINT32_C(1) << RKI_RANK_INDEX_BITS) - 1)

_Static_assert(RKI_MAX_RANKS <= INDEX_MASK + 1, "an index must fit below the hash");

RKI_INLINE rki_lanes32 load(const uint32_t *values)
{
    rki_lanes32 lanes;
    memcpy(&lanes, values, sizeof lanes);
    return lanes;
}

RKI_INLINE void store(uint32_t *values, rki_lanes32 lanes)
{
    memcpy(values, &lanes, sizeof lanes);
}

RKI_INLINE rki_lanes32 first_indices(void)
{
    static const uint32_t ascending[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load(ascending);
}

/*
 * FILTER. An order for 8 bytes, given as two halves; the high bits count. Equal halves come last,
 * so that a minimum falls in a run of one symbol only if it has no other choice.
 */
RKI_INLINE rki_lanes32 rank_of(rki_lanes32 low, rki_lanes32 high, uint64_t seed)
{
    return ~((low - high) * ((high * ((uint32_t)seed | 1) + (uint32_t)(seed >> 32)) | 1));
}

RKI_INLINE void rank_symbols_as(size_t size, uint32_t *ranks, const uint8_t *bytes, size_t count,
                                uint64_t seed)
{
    rki_lanes32 indices = first_indices();
    for (size_t i = 0; i < count; i += RKI_LANES32, indices += RKI_LANES32) {
        rki_prefetch_at(bytes + i * size, RKI_STRETCH_WINDOWS * (ptrdiff_t)size);
        const rki_lanes32 low = rki_lanes32_overlapping(bytes + i * size, size);
        const rki_lanes32 high = rki_lanes32_overlapping(bytes + i * size + 4, size);
        store(ranks + i, (rank_of(low, high, seed) & ~INDEX_MASK) | indices);
    }
}

static void rank_symbols(uint32_t *ranks, const uint8_t *bytes, size_t count, uint32_t shift,
                         uint64_t seed)
{
    if (shift == 0) {
        rank_symbols_as(1, ranks, bytes, count, seed);
    } else if (shift == 1) {
        rank_symbols_as(2, ranks, bytes, count, seed);
    } else {
        rank_symbols_as(4, ranks, bytes, count, seed);
    }
}

static void rank_fingerprints(uint32_t *ranks, const uint64_t *fingerprints, size_t count,
                              uint64_t seed)
{
    for (size_t i = 0; i < count; i++) {
        ranks[i] = ((uint32_t)fingerprints[i] * ((uint32_t)seed | 1) & ~INDEX_MASK) | (uint32_t)i;
    }
}

/* The lowest of `wanted` ranks, from `count` minima of `width` ranks each. The last may overlap. */
RKI_INLINE rki_lanes32 widen(const uint32_t *minima, size_t width, size_t count, size_t wanted)
{
    rki_lanes32 lowest = load(minima + wanted - width);
    RKI_UNROLL
    for (size_t i = 0; i + 1 < count; i++) {
        lowest = rki_lanes32_min(lowest, load(minima + rki_min(i * width, wanted - width)));
    }
    return lowest;
}

/* The last widening, which also turns each window's lowest rank into its anchor. */
RKI_INLINE void place_anchors(uint32_t *ranks, size_t count, size_t width, size_t minima,
                              size_t span, size_t reach)
{
    /* This divides exactly while an offset times the reach is below 2^16. */
    const uint32_t reciprocal = (uint32_t)((UINT16_MAX + reach) / reach);
    rki_lanes32 indices = first_indices();
    for (size_t i = 0; i < count; i += RKI_LANES32, indices += RKI_LANES32) {
        const rki_lanes32 lowest = widen(ranks + i, width, minima, span) & INDEX_MASK;
        store(ranks + i, lowest - ((lowest - indices) * reciprocal >> 16) * (uint32_t)reach);
    }
}

/*
 * The sliding minimum, in place. Each step makes it four times as wide, and the last up to six
 * times, since two more loads cost less than another step.
 */
static void find_anchors(uint32_t *ranks, size_t count, size_t span, size_t reach)
{
    /* A step's last vector runs past the ranks. Those lanes decide nothing, but must be defined. */
    memset(ranks + count + span - 1, 0, sizeof(rki_lanes32));
    size_t width = 1;
    for (; 6 * width < span; width *= 4) {
        for (size_t i = 0; i < count + span - 4 * width; i += RKI_LANES32) {
            store(ranks + i, widen(ranks + i, width, 4, 4 * width));
        }
    }
    if (span <= 3 * width) {
        place_anchors(ranks, count, width, 3, span, reach);
    } else {
        place_anchors(ranks, count, width, 6, span, reach);
    }
}

static size_t list_bundles(struct rki_minimizers *minimizers, const uint64_t *pending, size_t words,
                           size_t span, size_t reach)
{
    const uint32_t *anchors = minimizers->ranks;
    find_anchors(minimizers->ranks, words * RKI_WORD_BITS, span, reach);
    size_t firsts = 0;
    size_t lasts = 0;
    uint64_t carried = 0;
    /* Where every window is pending, each bundle ends where the next starts. */
    uint64_t all_pending = UINT64_MAX;
    for (size_t word = 0; word < words; word++) {
        all_pending &= pending[word];
    }
    const bool gapless = all_pending == UINT64_MAX;
    for (size_t word = 0; word < words; word++, anchors += RKI_WORD_BITS) {
        /* Bit i tells whether window i is in one bundle with the next. */
        uint64_t joined = 0;
        RKI_UNROLL
        for (size_t i = 0; i < RKI_WORD_BITS; i += RKI_LANES32) {
            joined |= (uint64_t)rki_lanes32_equal_bits(load(anchors + i), load(anchors + i + 1))
                      << i;
        }
        const uint64_t next = word + 1 < words ? pending[word + 1] : 0;
        joined &= pending[word] & (pending[word] >> 1 | next << 63);
        const uint16_t offset = (uint16_t)(word * RKI_WORD_BITS);
        firsts += rki_list_bits(minimizers->bundle_firsts + firsts,
                                pending[word] & ~(joined << 1 | carried), offset);
        if (!gapless) {
            lasts +=
                rki_list_bits(minimizers->bundle_lasts + lasts, pending[word] & ~joined, offset);
        }
        carried = joined >> 63;
    }
    minimizers->bundle_firsts[firsts] = (uint16_t)(words * RKI_WORD_BITS);
    for (size_t i = 0; gapless && i < firsts; i++) {
        minimizers->bundle_lasts[i] = (uint16_t)(minimizers->bundle_firsts[i + 1] - 1);
    }
    return firsts;
}

const struct rki_minimizer_kernels RKI_KERNELS(rki_minimizer_kernels) = {
    rank_symbols, rank_fingerprints, list_bundles};
