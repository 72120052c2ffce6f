/* A probe costs a load and a compare for each vector of starts. */
#include <rk/search.h>

#include "core/compare.h"
#include "search/probe.h"
#include "simd/bitmap.h"

/* A glance is for short or easy texts; past this many misses an adaptive search repays set-up. */
enum { GLANCE_MISSES = 32, GLANCE_PROBES = 3 };

/* Fewer starts than this do not repay aligning the loads, or fetching what lies beyond them. */
enum { LONG_SPAN = 2048 };

struct splat_probes {
    size_t offset[RKI_MAX_PROBES];
    rki_vec byte[RKI_MAX_PROBES];
    rki_vec case_bit[RKI_MAX_PROBES];
};

RKI_INLINE void splat_probes(struct splat_probes *splat, const struct rki_probes *probes,
                             size_t first, size_t count)
{
    RKI_UNROLL
    for (size_t i = 0; i < count; i++) {
        splat->offset[i] = probes->offset[first + i];
        splat->byte[i] = rki_vec_splat(probes->byte[first + i]);
        splat->case_bit[i] = rki_vec_splat(probes->case_bit[first + i]);
    }
}

/* A bit for each of `starts` starts, at most a vector's worth, that passes. */
RKI_INLINE uint64_t probe_vector(const struct splat_probes *probes, size_t count, bool fold,
                                 const uint8_t *text, size_t starts)
{
    const rki_vec zero = rki_vec_splat(0);
    rki_vec differences = zero;
    RKI_UNROLL
    for (size_t i = 0; i < count; i++) {
        const uint8_t *at = text + probes->offset[i];
        rki_vec bytes =
            starts == RKI_VEC_BYTES ? rki_vec_load(at) : rki_vec_load_partial(at, starts);
        bytes = fold ? rki_vec_or(bytes, probes->case_bit[i]) : bytes;
        differences = rki_vec_or(differences, rki_vec_xor(bytes, probes->byte[i]));
    }
    const uint64_t bits = rki_flags_bits(rki_vec_equal(differences, zero));
    return starts == RKI_VEC_BYTES ? bits : bits & rki_low_bits(starts);
}

RKI_INLINE uint64_t probe_block(const struct splat_probes *probes, size_t count, bool fold,
                                const uint8_t *text)
{
    uint64_t bits = 0;
    RKI_UNROLL
    for (size_t at = 0; at < RKI_BLOCK; at += RKI_VEC_BYTES) {
        bits |= probe_vector(probes, count, fold, text + at, RKI_VEC_BYTES) << at;
    }
    return bits;
}

static uint64_t probe_partial_block(const struct rki_probes *probes, const uint8_t *text,
                                    size_t starts)
{
    uint64_t bits = UINT64_MAX;
    for (size_t i = 0; i < probes->count && bits != 0; i++) {
        struct splat_probes one;
        splat_probes(&one, probes, i, 1);
        uint64_t passed = 0;
        for (size_t at = 0; at < starts; at += RKI_VEC_BYTES) {
            const size_t part = rki_min(starts - at, RKI_VEC_BYTES);
            passed |= probe_vector(&one, 1, true, text + at, part) << at;
        }
        bits &= passed;
    }
    return bits;
}

RKI_INLINE void mark_blocks_with(const struct rki_probes *probes, size_t count, bool fold,
                                 const uint8_t *text, size_t blocks, ptrdiff_t ahead,
                                 uint64_t *bitmap)
{
    struct splat_probes splat;
    splat_probes(&splat, probes, 0, count);
#pragma GCC unroll 2
    for (size_t block = 0; block < blocks; block++, text += RKI_BLOCK) {
        rki_prefetch_at(text, ahead);
        bitmap[block] = probe_block(&splat, count, fold, text);
    }
}

static void mark_blocks(const struct rki_probes *probes, const uint8_t *text, size_t blocks,
                        ptrdiff_t ahead, uint64_t *bitmap)
{
#define WITH(count)                                                                         \
    case count:                                                                             \
        probes->fold ? mark_blocks_with(probes, count, true, text, blocks, ahead, bitmap)   \
                     : mark_blocks_with(probes, count, false, text, blocks, ahead, bitmap); \
        break
    switch (probes->count) {
        WITH(1);
        WITH(2);
        WITH(3);
        WITH(4);
        WITH(5);
        WITH(6);
        WITH(7);
    default:
        WITH(RKI_MAX_PROBES);
    }
#undef WITH
}

/* Turns ascending offsets into ascending steps down from `last`. */
static void mirror(uint16_t *offsets, size_t count, size_t last)
{
    for (size_t low = 0, high = count; low < high--; low++) {
        const uint16_t offset = offsets[low];
        offsets[low] = (uint16_t)(last - offsets[high]);
        offsets[high] = (uint16_t)(last - offset);
    }
}

static void gather(const struct rki_probes *probes, const uint8_t *text, size_t starts,
                   bool backward, struct rki_batch *batch)
{
    const size_t full_piece = (size_t)RKI_BITMAP_BLOCKS * RKI_BLOCK;
    size_t piece = full_piece;
    ptrdiff_t ahead = (ptrdiff_t)probes->offset[0];
    if (starts >= LONG_SPAN) {
        /* A short first piece keeps the first probe's later loads within cache lines. */
        const uintptr_t address = (uintptr_t)(text + probes->offset[0]);
        piece = RKI_BLOCK - (backward ? -(address + starts) : address) % RKI_BLOCK;
        ahead += backward ? -RKI_FETCH_AHEAD : RKI_FETCH_AHEAD;
    }
    size_t covered = 0;
    size_t count = 0;
    for (; covered < starts && count < RKI_BATCH_ENOUGH; covered += piece, piece = full_piece) {
        uint64_t bitmap[RKI_BITMAP_BLOCKS];
        piece = rki_min(piece, starts - covered);
        const size_t first = backward ? starts - covered - piece : covered;
        const size_t blocks = piece / RKI_BLOCK;
        mark_blocks(probes, text + first, blocks, ahead, bitmap);
        if (piece % RKI_BLOCK != 0) {
            bitmap[blocks] =
                probe_partial_block(probes, text + first + blocks * RKI_BLOCK, piece % RKI_BLOCK);
        }
        const size_t listed = rki_list_bitmap(batch->steps + count, bitmap, piece, first);
        if (backward) {
            mirror(batch->steps + count, listed, starts - 1);
        }
        count += listed;
    }
    batch->covered = covered;
    batch->count = count;
}

RKI_INLINE struct rki_glance glance(const uint8_t *text, size_t starts, const uint8_t *pattern,
                                    size_t len, bool fold, bool backward)
{
    struct rki_probes probes;
    probes.fold = fold;
    rki_probes_set(&probes, 0, pattern, 0);
    rki_probes_set(&probes, 1, pattern, len / 2);
    rki_probes_set(&probes, 2, pattern, len - 1);
    struct splat_probes splat;
    splat_probes(&splat, &probes, 0, GLANCE_PROBES);

    /* The last vector overlaps the one before it, unless it is the only one. */
    const size_t width = rki_min(starts, RKI_VEC_BYTES);
    size_t misses = 0;
    for (size_t steps = 0; steps < starts; steps += RKI_VEC_BYTES) {
        const size_t from = rki_min(steps, starts - width);
        const size_t first = backward ? starts - width - from : from;
        uint64_t bits = probe_vector(&splat, GLANCE_PROBES, fold, text + first, width);
        while (bits != 0) {
            const uint32_t bit = backward ? rki_highest_bit(bits) : rki_lowest_bit(bits);
            const size_t start = first + bit;
            const bool found = len <= GLANCE_PROBES || rki_equal(text + start, pattern, len, fold);
            if (found || ++misses == GLANCE_MISSES) {
                return (struct rki_glance){backward ? starts - 1 - start : start, found};
            }
            bits ^= UINT64_C(1) << bit;
        }
    }
    return (struct rki_glance){starts, false};
}

static struct rki_glance glance_forward(const uint8_t *text, size_t starts, const uint8_t *pattern,
                                        size_t len, bool fold)
{
    return fold ? glance(text, starts, pattern, len, true, false)
                : glance(text, starts, pattern, len, false, false);
}

static struct rki_glance glance_backward(const uint8_t *text, size_t starts, const uint8_t *pattern,
                                         size_t len, bool fold)
{
    return fold ? glance(text, starts, pattern, len, true, true)
                : glance(text, starts, pattern, len, false, true);
}

#ifdef RKI_HAVE_MASKED_LOAD
/* `at` plus the lowest bit, or RK_NO_MATCH, with no branch. */
RKI_INLINE size_t first_of(uint64_t bits, size_t at)
{
    return (at + rki_lowest_bit(bits | UINT64_C(1) << 63)) | -(size_t)(bits == 0);
}
#endif

static size_t find_byte(const uint8_t *text, size_t len, uint8_t byte)
{
#ifdef RKI_HAVE_MASKED_LOAD
    /* Reading the whole text costs less than a mispredicted exit. */
    const rki_vec wanted = rki_vec_splat(byte);
    size_t at = (len - 1) / RKI_VEC_BYTES * RKI_VEC_BYTES;
    const rki_flags last = rki_vec_equal(rki_vec_load_partial(text + at, len - at), wanted);
    size_t first = first_of(rki_flags_bits(last) & rki_low_bits(len - at), at);
    while (at != 0) {
        at -= RKI_VEC_BYTES;
        const rki_flags equal = rki_vec_equal(rki_vec_load(text + at), wanted);
        first = rki_min(first, first_of(rki_flags_bits(equal), at));
    }
    return first;
#else
    /* Without masked loads, the C library is the quicker. */
    const uint8_t *found = memchr(text, byte, len);
    return found != NULL ? (size_t)(found - text) : RK_NO_MATCH;
#endif
}

const struct rki_probe_kernels RKI_KERNELS(rki_probe_kernels) = {
    gather, {glance_forward, glance_backward}, find_byte, RKI_VEC_BYTES};
