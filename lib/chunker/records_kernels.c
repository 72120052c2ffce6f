/*
 * With half(i) = w(i - 8) * B + w(i - 4), the hash of position i is
 *
 *     half(i - 8) * M * B^2 + half(i) * M
 *
 * Each half serves two positions, so a position costs three multiplications, and none waits for
 * the hash before it. The k-th position of a search is a record about once in k times, so nearly
 * all blocks are dismissed by their maximum alone.
 */
#include "chunker/records.h"
#include "core/debug.h"
#include "simd/bitmap.h"

enum {
    HALF_WINDOW = RKI_RECORD_WINDOW / 2,
    VECTORS = RKI_RECORD_BLOCK / RKI_LANES32,
    /* The vectors of halves that a block takes over from the one before it. */
    CARRIED = (HALF_WINDOW + RKI_LANES32 - 1) / RKI_LANES32
};

#define ALL_LANES ((UINT32_C(1) << RKI_LANES32) - 1)

RKI_INLINE rki_lanes32 splat(uint32_t value)
{
    return (rki_lanes32){0} + value;
}

RKI_INLINE rki_lanes32 halves_at(const uint8_t *bytes, uint32_t base)
{
    return rki_lanes32_overlapping(bytes - 8, 1) * base + rki_lanes32_overlapping(bytes - 4, 1);
}

/* The halves of the HALF_WINDOW positions before `bytes`, in the last lanes of `carried`. */
RKI_INLINE void start_halves(rki_lanes32 *carried, const uint8_t *bytes, uint32_t base)
{
    RKI_UNROLL
    for (size_t i = 0; i < CARRIED; i++) {
        const rki_lanes32 halves = halves_at(bytes - HALF_WINDOW + i * RKI_LANES32, base);
        carried[i] =
            RKI_LANES32 > HALF_WINDOW ? rki_lanes32_slide(halves, halves, HALF_WINDOW) : halves;
    }
}

/* Hashes a block, and returns the highest hash in each lane. */
RKI_INLINE rki_lanes32 hash_block(rki_lanes32 *hashes, rki_lanes32 *carried, const uint8_t *bytes,
                                  uint32_t base, uint32_t multiplier)
{
    rki_lanes32 highest = splat(0);
    RKI_UNROLL
    for (size_t i = 0; i < VECTORS; i++) {
        const rki_lanes32 later = halves_at(bytes + i * RKI_LANES32, base);
        const rki_lanes32 earlier =
            rki_lanes32_slide(carried[i % CARRIED], later, rki_min(HALF_WINDOW, RKI_LANES32));
        carried[i % CARRIED] = later;
        hashes[i] = earlier * (multiplier * base * base) + later * multiplier;
        highest = i == 0 ? hashes[i] : rki_lanes32_max(highest, hashes[i]);
    }
    return highest;
}

/*
 * Flags the positions of a block at which the running maximum rises. It has no branch, so a block
 * that is full of records costs no more than a block with one.
 */
RKI_INLINE uint64_t flag_records(const rki_lanes32 *hashes, rki_lanes32 to_beat)
{
    /* trailing[k] holds, for each position of the last vector, the highest of 2^k hashes. */
    rki_lanes32 trailing[4] = {to_beat, to_beat, to_beat, to_beat};
    rki_lanes32 running = to_beat;
    uint64_t level = 0;
    RKI_UNROLL
    for (size_t i = 0; i < VECTORS; i++) {
        rki_lanes32 highest = hashes[i];
        RKI_UNROLL
        for (size_t k = 0; k < rki_lowest_bit(RKI_LANES32); k++) {
            const rki_lanes32 earlier = rki_lanes32_slide(trailing[k], highest, (size_t)1 << k);
            trailing[k] = highest;
            highest = rki_lanes32_max(highest, earlier);
        }
        highest = rki_lanes32_max(highest, running);
        level |= (uint64_t)rki_lanes32_equal_bits(highest, rki_lanes32_slide(running, highest, 1))
                 << i * RKI_LANES32;
        running = highest;
    }
    return ~level;
}

static struct rki_record_block find(struct rki_record_search *search, const uint8_t *bytes,
                                    size_t count)
{
    const uint32_t base = search->base;
    const uint32_t multiplier = search->multiplier;
    const rki_lanes32 to_beat = splat(search->highest);
    rki_lanes32 carried[CARRIED];
    start_halves(carried, bytes, base);
    for (size_t at = 0; at < count; at += RKI_RECORD_BLOCK) {
        RKI_COUNT(RKI_WORK_HASHED, RKI_RECORD_BLOCK);
        rki_prefetch_at(bytes + at, RKI_FETCH_AHEAD);
        union {
            rki_lanes32 vectors[VECTORS];
            uint32_t each[RKI_RECORD_BLOCK];
        } hashes;
        const rki_lanes32 highest =
            hash_block(hashes.vectors, carried, bytes + at, base, multiplier);
        if (RKI_LIKELY(rki_lanes32_equal_bits(rki_lanes32_max(highest, to_beat), to_beat) ==
                       ALL_LANES)) {
            continue;
        }
        const uint64_t bits = flag_records(hashes.vectors, to_beat) & rki_low_bits(count - at);
        if (bits != 0) {
            search->highest = hashes.each[rki_highest_bit(bits)];
        }
        return (struct rki_record_block){rki_min(at + RKI_RECORD_BLOCK, count), bits};
    }
    return (struct rki_record_block){count, 0};
}

const struct rki_record_kernels RKI_KERNELS(rki_record_kernels) = {find};
