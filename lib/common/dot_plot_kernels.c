/*
 * The best match of two short texts, from their dot plot, in time O(a b log(length) / vector bits).
 *
 * Bit j of row i tells whether the `reach` bytes from a[i] and from b[j] agree. At first the reach
 * is 1. A match is a diagonal line of bits, so the plot ANDed with itself, moved k steps along the
 * diagonal, has the matches of reach + k bytes, for any k up to the reach. For a = ABAB, b = BAB:
 *
 *     reach 1   . 1 .     reach 2   . 1 .     and with k = 1, for 3 bytes   . . .
 *               1 . 1               1 . .                                   1 . .
 *               . 1 .               . 1 .                                   . . .
 *               1 . 1               . . .                                   . . .
 *
 * The rows lie end to end as one string of bits, so a step along the diagonal is a shift of that
 * string, and the order of bits is the order of matches. One scan goes through it, for the first
 * match that is longer than the best so far. It doubles the reach of what is left whenever that is
 * under half the length sought.
 *
 * Invariants: no bit is set for bytes that pass the end of a text, so each row ends in a 0 that
 * keeps a diagonal from going on into another; and the PADDING bytes from `end` on are 0.
 */
#include "common/dot_plot.h"
#include "simd/simd.h"

enum {
    /* Past about 640 vectors sweeps are quicker, and past 20 KiB the stack would grow too large.
     * That is two texts of 400 bytes, or of 200 without vectors. */
    MAX_BYTES = RKI_VEC_BYTES * (RKI_VEC_BYTES > 32 ? 320 : 640),
    PADDING = 2 * RKI_VEC_BYTES,
    COLUMN_BYTES = RKI_VEC_BYTES / 8
};

struct plot {
    uint8_t *bits;
    size_t stride;     /* bytes to a row */
    size_t start, end; /* the bytes that are yet to be scanned */
    size_t reach;
};

RKI_INLINE void set_end(struct plot *plot, size_t end)
{
    plot->end = end;
    memset(plot->bits + end, 0, PADDING);
}

/* A column is a vector's worth of b. The last one spills zeros into the next row, so it goes first.
 */
RKI_INLINE void draw(struct plot *plot, struct rki_text a, struct rki_text b, bool fold)
{
    for (size_t column = b.len / RKI_VEC_BYTES + 1; column-- > 0;) {
        const uint8_t *piece = b.bytes + column * RKI_VEC_BYTES;
        const size_t len = rki_min(b.len - column * RKI_VEC_BYTES, RKI_VEC_BYTES);
        const rki_vec bytes = rki_vec_fold_if(
            len == RKI_VEC_BYTES ? rki_vec_load(piece) : rki_vec_load_partial(piece, len), fold);
        const uint64_t within = rki_low_bits(len);
        uint8_t *cell = plot->bits + column * COLUMN_BYTES;
        for (size_t i = 0; i < a.len; i++, cell += plot->stride) {
            const rki_vec byte = rki_vec_splat(rki_fold_if(a.bytes[i], fold));
            uint8_t bits[sizeof within];
            rki_store64(bits, rki_flags_bits(rki_vec_equal(bytes, byte)) & within);
            memcpy(cell, bits, COLUMN_BYTES);
        }
    }
    set_end(plot, a.len * plot->stride);
}

/* The whole bytes by which `steps` steps along the diagonal move; steps % 8 bits remain. */
RKI_INLINE size_t distance_of(const struct plot *plot, size_t steps)
{
    return steps * plot->stride + steps / 8;
}

/* A vector of the plot, ANDed with the bits that lie `steps` further along the diagonal. */
RKI_INLINE rki_vec lengthened(const struct plot *plot, size_t at, size_t steps)
{
    const uint8_t *ahead = plot->bits + at + distance_of(plot, steps);
    const rki_lanes moved = (rki_lanes)rki_vec_load(ahead) >> steps % 8 |
                            (rki_lanes)rki_vec_load(ahead + 1) << (8 - steps % 8);
    return rki_vec_and(rki_vec_load(plot->bits + at), (rki_vec)moved);
}

RKI_INLINE void double_reach(struct plot *plot)
{
    const size_t end = plot->end - rki_min(plot->end, distance_of(plot, plot->reach));
    for (size_t at = plot->start; at < end; at += RKI_VEC_BYTES) {
        rki_vec_store(plot->bits + at, lengthened(plot, at, plot->reach));
    }
    set_end(plot, end);
    plot->reach *= 2;
}

/* Moves `start` to the byte with the first match of this length, and gives its bits; or gives 0. */
RKI_INLINE uint8_t scan(struct plot *plot, size_t length)
{
    while (2 * plot->reach < length) {
        double_reach(plot);
    }
    RKI_ASSERT(plot->reach <= length);
    const size_t steps = length - plot->reach;
    for (size_t at = plot->start; at + distance_of(plot, steps) < plot->end; at += RKI_VEC_BYTES) {
        const rki_vec matches = lengthened(plot, at, steps);
        const uint64_t zeros = rki_flags_bits(rki_vec_equal(matches, rki_vec_splat(0)));
        if (zeros != rki_low_bits(RKI_VEC_BYTES)) {
            uint8_t bytes[RKI_VEC_BYTES];
            rki_vec_store(bytes, matches);
            plot->start = at + rki_lowest_bit(~zeros);
            return bytes[plot->start - at];
        }
    }
    return 0;
}

static bool best(struct rki_text a, struct rki_text b, size_t least, size_t most, bool fold,
                 rk_common_match *match)
{
    RKI_ASSERT(a.len * rki_dot_plot_stride(b) <= MAX_BYTES && least != 0);
    uint8_t bits[MAX_BYTES + PADDING];
    struct plot plot = {.bits = bits, .stride = rki_dot_plot_stride(b), .reach = 1};
    if (fold) {
        draw(&plot, a, b, true);
    } else {
        draw(&plot, a, b, false);
    }
    size_t length = least;
    while (length <= most) {
        const uint8_t found = scan(&plot, length);
        if (found == 0) {
            break;
        }
        const size_t i = (uint32_t)plot.start / (uint32_t)plot.stride;
        const size_t j = (plot.start - i * plot.stride) * 8 + rki_lowest_bit(found);
        length += rki_agree_after(a, i + length, b, j + length, most - length, fold);
        *match = (rk_common_match){i, j, length};
        length++;
    }
    return length > least;
}

const struct rki_dot_plot_kernels RKI_KERNELS(rki_dot_plot_kernels) = {MAX_BYTES, best};
