/*
 * A probe costs a load and a compare for each vector of starts. `gather` has no branch that
 * depends on the text: it notes the blocks with candidates first, and lists their bits after.
 */
#include "core/compare.h"
#include "search/probe.h"
#include "simd/simd.h"

/* A glance is for short or easy texts; past this many misses an adaptive search repays set-up. */
enum { GLANCE_MISSES = 32, GLANCE_PROBES = 3 };

/* Blocks between two looks at the room left in the batch. */
enum { BLOCKS_PER_TURN = 4 };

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

/* The blocks that have candidates, in the order in which they were tried. */
struct hits {
    size_t count;
    uint64_t bits[RKI_BATCH_BLOCKS + 1];
    uint32_t start[RKI_BATCH_BLOCKS + 1];
};

static void note_partial_block(const struct rki_probes *probes, const uint8_t *text, size_t start,
                               size_t starts, struct hits *hits)
{
    uint64_t bits = UINT64_MAX;
    for (size_t i = 0; i < probes->count; i++) {
        struct splat_probes one;
        splat_probes(&one, probes, i, 1);
        uint64_t passed = 0;
        for (size_t at = 0; at < starts; at += RKI_VEC_BYTES) {
            const size_t part = rki_min(starts - at, RKI_VEC_BYTES);
            passed |= probe_vector(&one, 1, true, text + start + at, part) << at;
        }
        bits &= passed;
    }
    hits->bits[hits->count] = bits;
    hits->start[hits->count] = (uint32_t)start;
    hits->count += bits != 0;
}

/* Tries up to `blocks` blocks, `stride` apart, and returns how many it tried. */
RKI_INLINE size_t note_blocks_with(const struct rki_probes *probes, size_t count, bool fold,
                                   const uint8_t *text, size_t start, size_t stride, size_t blocks,
                                   struct hits *hits)
{
    struct splat_probes splat;
    splat_probes(&splat, probes, 0, count);
    size_t noted = hits->count;
    size_t tried = 0;
    while (tried < blocks && noted + BLOCKS_PER_TURN < RKI_BATCH_BLOCKS) {
        RKI_UNROLL
        for (size_t i = 0; i < BLOCKS_PER_TURN; i++) {
            const uint64_t bits = probe_block(&splat, count, fold, text + start);
            hits->bits[noted] = bits;
            hits->start[noted] = (uint32_t)start;
            noted += bits != 0;
            start += stride;
            if (++tried == blocks) {
                break;
            }
        }
    }
    hits->count = noted;
    return tried;
}

static size_t note_blocks(const struct rki_probes *probes, const uint8_t *text, size_t start,
                          size_t stride, size_t blocks, struct hits *hits)
{
#define WITH(count)                                                                           \
    case count:                                                                               \
        return probes->fold                                                                   \
                   ? note_blocks_with(probes, count, true, text, start, stride, blocks, hits) \
                   : note_blocks_with(probes, count, false, text, start, stride, blocks, hits)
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

static size_t list_steps(const struct hits *hits, size_t starts, bool backward, uint16_t *steps)
{
    size_t count = 0;
    for (size_t i = 0; i < hits->count; i++) {
        uint64_t bits = hits->bits[i];
        if (!backward) {
            count += rki_list_bits(steps + count, bits, (uint16_t)hits->start[i]);
            continue;
        }
        while (bits != 0) {
            const uint32_t bit = rki_highest_bit(bits);
            steps[count++] = (uint16_t)(starts - 1 - hits->start[i] - bit);
            bits ^= UINT64_C(1) << bit;
        }
    }
    return count;
}

static void gather(const struct rki_probes *probes, const uint8_t *text, size_t starts,
                   bool backward, struct rki_batch *batch)
{
    struct hits hits;
    hits.count = 0;

    /* A partial block first keeps the first probe's loads within cache lines. */
    const uintptr_t address = (uintptr_t)(text + probes->offset[0]);
    size_t covered = rki_min((backward ? address + starts : -address) % RKI_BLOCK, starts);
    if (covered != 0) {
        note_partial_block(probes, text, backward ? starts - covered : 0, covered, &hits);
    }
    if (starts - covered >= RKI_BLOCK) {
        const size_t first = backward ? starts - covered - RKI_BLOCK : covered;
        const size_t stride = backward ? (size_t)-RKI_BLOCK : RKI_BLOCK;
        const size_t blocks = (starts - covered) / RKI_BLOCK;
        covered += RKI_BLOCK * note_blocks(probes, text, first, stride, blocks, &hits);
    }
    if (covered < starts && starts - covered < RKI_BLOCK) {
        note_partial_block(probes, text, backward ? 0 : covered, starts - covered, &hits);
        covered = starts;
    }
    batch->covered = covered;
    batch->count = list_steps(&hits, starts, backward, batch->steps);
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

const struct rki_probe_kernels RKI_KERNELS(rki_probe_kernels) = {
    gather, {glance_forward, glance_backward}, RKI_VEC_BYTES};
