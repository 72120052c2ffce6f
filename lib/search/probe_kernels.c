/* Lists the starts that pass the probes: a bitmap at a time, with no branch for a single start. */
#include "search/probe_vector.h"

/* Fewer starts than this do not repay aligning the loads, or fetching what lies beyond them. */
enum { LONG_SPAN = 2048 };

static uint64_t probe_partial_block(const struct rki_probes *probes, const uint8_t *text,
                                    size_t starts)
{
    uint64_t bits = UINT64_MAX;
    for (size_t i = 0; i < probes->count && bits != 0; i++) {
        const struct rki_splats one = {.count = 1,
                                       .fold = true,
                                       .offset = {probes->offset[i]},
                                       .byte = {rki_vec_splat(probes->byte[i])},
                                       .case_bit = {rki_vec_splat(probes->case_bit[i])}};
        bits &= rki_probe_short(&one, text, starts);
    }
    return bits;
}

RKI_INLINE void mark_blocks_with(const struct rki_probes *probes, size_t count, bool fold,
                                 const uint8_t *text, size_t blocks, ptrdiff_t ahead,
                                 uint64_t *bitmap)
{
    struct rki_splats splats;
    rki_splats_init(&splats, probes, count, fold);
#pragma GCC unroll 2
    for (size_t block = 0; block < blocks; block++, text += RKI_BLOCK) {
        rki_prefetch_at(text, ahead);
        bitmap[block] = rki_probe_block(&splats, text);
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

const struct rki_probe_kernels RKI_KERNELS(rki_probe_kernels) = {gather, RKI_VEC_BYTES};
