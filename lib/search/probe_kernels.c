/*
 * Lists the starts that pass the probes, in one of two ways. Where candidates are sparse, a loop
 * runs until it meets one. Where they are dense that branch could not be predicted, so a bitmap of
 * all starts is marked first, and then listed.
 */
#include "search/probe_vector.h"

enum {
    /* Fewer starts than this do not repay aligning the loads, or fetching what lies beyond them. */
    LONG_SPAN = 2048,
    /*
     * With fewer than one candidate in this many starts, mispredicted branches cost less than a
     * bitmap.
     */
    SPARSE_GAP = 1024,
    /*
     * The most probes for which the sparse loop is used. With more, a bitmap adds little to their
     * cost, unless their bytes can be shuffled (see CAN_SHUFFLE).
     */
    SPARSE_PROBES = RKI_VEC_BYTES == 64   ? RKI_MAX_PROBES
                    : RKI_VEC_BYTES == 32 ? 4
                                          : 0,
    /*
     * The sparse loop may overshoot this by one. That makes the blocks of a bitmap, for whose
     * candidates a batch has room.
     */
    MAX_HITS = RKI_BITMAP_BLOCKS - 1,
    PIECE = RKI_BITMAP_BLOCKS * RKI_BLOCK
};

/* Calls `function` with two constants first: the number of probes, and whether they fold. */
#define WITH_COUNT(count, function, probes, ...)                           \
    case count:                                                            \
        return (probes)->fold ? function(count, true, probes, __VA_ARGS__) \
                              : function(count, false, probes, __VA_ARGS__)
#define RETURN_SPECIALISED(function, probes, ...)                  \
    switch ((probes)->count) {                                     \
        WITH_COUNT(1, function, probes, __VA_ARGS__);              \
        WITH_COUNT(2, function, probes, __VA_ARGS__);              \
        WITH_COUNT(3, function, probes, __VA_ARGS__);              \
        WITH_COUNT(4, function, probes, __VA_ARGS__);              \
        WITH_COUNT(5, function, probes, __VA_ARGS__);              \
        WITH_COUNT(6, function, probes, __VA_ARGS__);              \
        WITH_COUNT(7, function, probes, __VA_ARGS__);              \
    default:                                                       \
        WITH_COUNT(RKI_MAX_PROBES, function, probes, __VA_ARGS__); \
    }

/* The starts that one branch of the sparse loop passes over: two vectors, or a block. */
enum { STRIP = RKI_VEC_BYTES == RKI_BLOCK ? 2 * RKI_BLOCK : RKI_BLOCK };

/* A block that has candidates. */
struct hit {
    uint64_t bits;
    const uint8_t *block;
};

/* Strips that lie `stride` apart. */
struct strips {
    const uint8_t *next;
    const uint8_t *end;
    ptrdiff_t stride;
};

#if defined(RKI_LOOKUP_BYTES) && RKI_LOOKUP_BYTES == 2 * RKI_VEC_BYTES && RKI_VEC_BYTES == 64

/*
 * A load that crosses a cache line is slow. Probes that lie at most a block past the first can
 * shuffle their bytes out of two aligned loads instead, which read a block further.
 */
enum { CAN_SHUFFLE = 1 };

RKI_INLINE rki_vec shuffled_differences(const struct rki_splats *splats, const uint8_t *block)
{
    const rki_vec ascending = (rki_vec)((rki_lanes){0, 1, 2, 3, 4, 5, 6, 7} * RKI_EVERY_BYTE(8) +
                                        UINT64_C(0x0706050403020100));
    const rki_lookup table = rki_lookup_load(block + splats->offset[0]);
    rki_vec differences = rki_vec_splat(0);
    RKI_UNROLL
    for (size_t i = 0; i < splats->count; i++) {
        const rki_vec distance = rki_vec_splat((uint8_t)(splats->offset[i] - splats->offset[0]));
        rki_vec bytes = i == 0 ? rki_vec_load(block + splats->offset[0])
                               : rki_vec_lookup(table, rki_vec_add(ascending, distance));
        bytes = splats->fold ? rki_vec_or(bytes, splats->case_bit[i]) : bytes;
        differences = rki_vec_or(differences, rki_vec_xor(bytes, splats->byte[i]));
    }
    return differences;
}

/* Whether a strip has candidates; only then does it write a word of `bitmap` for each block. */
RKI_INLINE bool probe_strip(const struct rki_splats *splats, bool shuffle, const uint8_t *strip,
                            uint64_t *bitmap)
{
    const rki_vec zero = rki_vec_splat(0);
    rki_vec differences[2];
    RKI_UNROLL
    for (size_t i = 0; i < 2; i++) {
        const uint8_t *block = strip + i * RKI_BLOCK;
        differences[i] = shuffle ? shuffled_differences(splats, block)
                                 : rki_probe_differences(splats, block, 0, RKI_VEC_BYTES);
    }
    if (rki_flags_bits(rki_vec_equal(rki_vec_min(differences[0], differences[1]), zero)) == 0) {
        return false;
    }
    bitmap[0] = rki_flags_bits(rki_vec_equal(differences[0], zero));
    bitmap[1] = rki_flags_bits(rki_vec_equal(differences[1], zero));
    return true;
}

#else

enum { CAN_SHUFFLE = 0 };

RKI_INLINE bool probe_strip(const struct rki_splats *splats, bool shuffle, const uint8_t *strip,
                            uint64_t *bitmap)
{
    (void)shuffle;
    if (!rki_probe_any(splats, strip, RKI_BLOCK)) {
        return false;
    }
    bitmap[0] = rki_probe_block(splats, strip);
    return true;
}

#endif

/* Moves on through the strips until it has MAX_HITS hits, or one more. Returns the end of those. */
RKI_INLINE struct hit *find_hits_with(size_t count, bool fold, const struct rki_probes *probes,
                                      bool shuffle, struct strips *strips, struct hit *hits)
{
    struct rki_splats splats;
    rki_splats_init(&splats, probes, count, fold);
    const uint8_t *strip = strips->next;
    const uint8_t *end = strips->end;
    const ptrdiff_t stride = strips->stride;
    const ptrdiff_t ahead = (ptrdiff_t)splats.offset[0] + stride * (RKI_FETCH_AHEAD / STRIP);
    const struct hit *full = hits + MAX_HITS;
    for (; strip != end; strip += stride) {
        RKI_UNROLL
        for (ptrdiff_t at = 0; at < STRIP; at += RKI_BLOCK) {
            rki_prefetch_at(strip, ahead + at);
        }
        uint64_t bitmap[STRIP / RKI_BLOCK];
        if (RKI_UNLIKELY(probe_strip(&splats, shuffle, strip, bitmap))) {
            RKI_UNROLL
            for (size_t i = 0; i < RKI_COUNT_OF(bitmap); i++) {
                const size_t block = stride > 0 ? i : RKI_COUNT_OF(bitmap) - 1 - i;
                const uint64_t bits = block == 0 ? bitmap[0] : bitmap[RKI_COUNT_OF(bitmap) - 1];
                *hits = (struct hit){bits, strip + block * RKI_BLOCK};
                hits += RKI_COUNT_OF(bitmap) == 1 || bits != 0;
            }
            if (hits >= full) {
                strip += stride;
                break;
            }
        }
    }
    strips->next = strip;
    return hits;
}

static RKI_NOINLINE struct hit *find_hits(const struct rki_probes *probes, bool shuffle,
                                          struct strips *strips, struct hit *hits)
{
    if (probes->count > SPARSE_PROBES) {
        __builtin_unreachable(); /* which spares compiling those copies */
    }
    if (CAN_SHUFFLE && shuffle && probes->count > 2) {
        RETURN_SPECIALISED(find_hits_with, probes, true, strips, hits)
    }
    RETURN_SPECIALISED(find_hits_with, probes, false, strips, hits)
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

/*
 * Extends a batch by the sparse loop, until it has enough candidates. The batch must already cover
 * a block. The last starts are left to gather_dense().
 */
static void gather_sparse(const struct rki_probes *probes, bool shuffle, const uint8_t *text,
                          size_t starts, bool backward, struct rki_batch *batch)
{
    const size_t whole = (starts - batch->covered) / STRIP - 1;
    struct strips strips = {
        .next = text + (backward ? starts - STRIP - batch->covered : batch->covered),
        .stride = backward ? -STRIP : STRIP,
    };
    strips.end = strips.next + strips.stride * (ptrdiff_t)whole;
    size_t count = batch->count;
    while (strips.next != strips.end && count < RKI_BATCH_ENOUGH) {
        struct hit hits[MAX_HITS + 1];
        const struct hit *end = find_hits(probes, shuffle, &strips, hits);
        for (const struct hit *hit = hits; hit != end; hit++) {
            const size_t first = (size_t)(hit->block - text);
            uint64_t bits = hit->bits;
            RKI_KEEP_ROLLED
            do {
                const uint32_t bit = backward ? rki_highest_bit(bits) : rki_lowest_bit(bits);
                batch->steps[count++] =
                    (uint16_t)(backward ? starts - 1 - first - bit : first + bit);
                bits = backward ? bits ^ UINT64_C(1) << bit : bits & (bits - 1);
            } while (bits != 0);
        }
    }
    const size_t next = (size_t)(strips.next - text);
    batch->covered = backward ? starts - STRIP - next : next;
    batch->count = count;
}

static uint64_t probe_partial_block(const struct rki_probes *probes, const uint8_t *text,
                                    size_t starts)
{
    uint64_t bits = UINT64_MAX;
    for (size_t i = 0; i < probes->count && bits != 0; i++) {
        struct rki_splats one;
        rki_splats_init(&one, probes, 1, true);
        one.offset[0] = probes->offset[i];
        one.byte[0] = rki_vec_splat(probes->byte[i]);
        one.case_bit[0] = rki_vec_splat(probes->case_bit[i]);
        bits &= rki_probe_short(&one, text, starts);
    }
    return bits;
}

RKI_INLINE uint64_t *mark_blocks_with(size_t count, bool fold, const struct rki_probes *probes,
                                      const uint8_t *text, size_t blocks, ptrdiff_t ahead,
                                      uint64_t *bitmap)
{
    struct rki_splats splats;
    rki_splats_init(&splats, probes, count, fold);
    RKI_UNROLL_BY(2)
    for (size_t block = 0; block < blocks; block++, text += RKI_BLOCK) {
        rki_prefetch_at(text, ahead);
        bitmap[block] = rki_probe_block(&splats, text);
    }
    return bitmap + blocks;
}

/* Returns the end of what it has marked. */
static RKI_NOINLINE uint64_t *mark_blocks(const struct rki_probes *probes, const uint8_t *text,
                                          size_t blocks, ptrdiff_t ahead, uint64_t *bitmap)
{
    RETURN_SPECIALISED(mark_blocks_with, probes, text, blocks, ahead, bitmap)
}

/* Extends the batch by the next `piece` starts, at most a bitmap's worth. */
static void gather_dense(const struct rki_probes *probes, const uint8_t *text, size_t starts,
                         bool backward, size_t piece, struct rki_batch *batch)
{
    const ptrdiff_t distance = backward ? -RKI_FETCH_AHEAD : RKI_FETCH_AHEAD;
    const ptrdiff_t ahead = (ptrdiff_t)probes->offset[0] + (starts >= LONG_SPAN ? distance : 0);
    const size_t first = backward ? starts - batch->covered - piece : batch->covered;
    const size_t rest = piece % RKI_BLOCK;
    uint64_t bitmap[RKI_BITMAP_BLOCKS];
    uint64_t *unmarked = mark_blocks(probes, text + first, piece / RKI_BLOCK, ahead, bitmap);
    if (rest != 0) {
        *unmarked = probe_partial_block(probes, text + first + piece - rest, rest);
    }
    uint16_t *steps = batch->steps + batch->count;
    const size_t listed = rki_list_bitmap(steps, bitmap, piece, first);
    if (backward) {
        mirror(steps, listed, starts - 1);
    }
    batch->count += listed;
    batch->covered += piece;
}

/* For a stream in tiny chunks, where a bitmap would be all overhead. */
static void gather_few(const struct rki_probes *probes, const uint8_t *text, size_t starts,
                       struct rki_batch *batch)
{
    size_t count = 0;
    for (uint64_t bits = probe_partial_block(probes, text, starts); bits != 0; bits &= bits - 1) {
        batch->steps[count++] = (uint16_t)rki_lowest_bit(bits);
    }
    batch->count = count;
    batch->covered = starts;
}

/* Copies the probes with the lowest offset first, and returns how far the highest lies past it. */
static size_t put_lowest_first(struct rki_probes *sorted, const struct rki_probes *probes)
{
    size_t lowest = 0;
    size_t highest_offset = 0;
    for (size_t i = 0; i < probes->count; i++) {
        lowest = probes->offset[i] < probes->offset[lowest] ? i : lowest;
        highest_offset = rki_max(highest_offset, probes->offset[i]);
    }
    *sorted = *probes;
    rki_probes_copy(sorted, 0, probes, lowest);
    rki_probes_copy(sorted, lowest, probes, 0);
    return highest_offset - sorted->offset[0];
}

static void gather(const struct rki_probes *probes, const uint8_t *text, size_t starts,
                   bool backward, struct rki_batch *batch)
{
    struct rki_probes sorted;
    batch->covered = batch->count = 0;
    if (starts < RKI_BLOCK && !backward) {
        gather_few(probes, text, starts, batch);
        return;
    }
    if (starts >= LONG_SPAN) {
        const bool close = put_lowest_first(&sorted, probes) <= RKI_BLOCK;
        probes = &sorted;
        /* This first piece keeps the first probe's later loads within cache lines. */
        const uintptr_t address = (uintptr_t)(text + probes->offset[0]);
        const size_t head = RKI_BLOCK + (backward ? address + starts : -address) % RKI_BLOCK;
        gather_dense(probes, text, starts, backward, head, batch);
        if (batch->sparse && probes->count <= SPARSE_PROBES) {
            gather_sparse(probes, close, text, starts, backward, batch);
        }
    }
    while (batch->covered < starts && batch->count < RKI_BATCH_ENOUGH) {
        gather_dense(probes, text, starts, backward, rki_min(starts - batch->covered, PIECE),
                     batch);
    }
    if (batch->covered >= SPARSE_GAP) {
        batch->sparse = batch->count * SPARSE_GAP <= batch->covered;
    }
}

const struct rki_probe_kernels RKI_KERNELS(rki_probe_kernels) = {
    .gather = gather,
    /*
     * A probe costs more for each vector in portable C, and also with 64-byte vectors, which wait
     * for the text to arrive from memory.
     */
    .starts_per_sample = (RKI_VEC_BYTES == 16 || RKI_VEC_BYTES == 32 ? 6 : 3) * RKI_VEC_BYTES,
    .starts_per_miss = (CAN_SHUFFLE ? 64 : 32) * RKI_VEC_BYTES};
