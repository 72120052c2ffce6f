/* The loops of the filters whose tables fit in registers, byte sets and Teddy, for kernel files. */
#ifndef RKI_MULTI_SHUFFLE_KERNELS_H
#define RKI_MULTI_SHUFFLE_KERNELS_H

#include "multi/filter/filter.h"
#include "simd/bitmap.h"

#ifdef RKI_LOOKUP_BYTES

/* Tested with one branch while no byte is a member. */
enum { RKI_SEEK_STRIDE = 4 * RKI_VEC_BYTES > RKI_BLOCK ? 4 * RKI_VEC_BYTES : RKI_BLOCK };

struct rki_loaded_filter {
    rki_vec rows[2], bits;
    rki_lookup lookups[RKI_MAX_PROBES];
    size_t offsets[RKI_MAX_PROBES];
    size_t shape;
    size_t farthest;
};

RKI_INLINE void rki_filter_load(struct rki_loaded_filter *filter, size_t shape, const void *tables)
{
    static const uint8_t bits[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const struct rki_byte_set *set = tables;
    const struct rki_teddy *teddy = tables;
    filter->shape = shape;
    filter->farthest = shape >= RKI_ONE_PROBE ? teddy->farthest[shape - RKI_ONE_PROBE] : 0;
    if (shape == RKI_ANY_BYTES) {
        filter->rows[0] = rki_vec_table16(set->rows[0]);
        filter->rows[1] = rki_vec_table16(set->rows[1]);
        filter->bits = rki_vec_table16(bits);
    } else if (shape == RKI_DISTINCT_NIBBLES) {
        filter->rows[0] = rki_vec_table16(set->by_nibble);
    }
    RKI_UNROLL
    for (size_t i = 0; i + RKI_ONE_PROBE <= shape; i++) {
        filter->offsets[i] = teddy->offsets[i];
        filter->lookups[i] = rki_lookup_load(teddy->tables[i]);
    }
}

/* 0 in the members of a byte set. */
RKI_INLINE rki_vec rki_filter_outsiders(const struct rki_loaded_filter *filter, rki_vec bytes)
{
    if (filter->shape == RKI_DISTINCT_NIBBLES) {
        return rki_vec_xor(
            rki_vec_shuffle(filter->rows[0], rki_vec_and(bytes, rki_vec_splat(0x0f))), bytes);
    }
    const rki_vec row =
        rki_vec_or(rki_vec_shuffle(filter->rows[0], bytes),
                   rki_vec_shuffle(filter->rows[1], rki_vec_xor(bytes, rki_vec_splat(0x80))));
    return rki_vec_and_not(rki_vec_shuffle(filter->bits, rki_vec_high_nibbles(bytes)), row);
}

RKI_INLINE uint64_t rki_zero_bytes(rki_vec bytes)
{
    return rki_flags_bits(rki_vec_equal(bytes, rki_vec_splat(0)));
}

RKI_INLINE uint64_t rki_filter_vector(const struct rki_loaded_filter *filter, const uint8_t *text,
                                      size_t len, size_t at, bool tail)
{
    if (filter->shape < RKI_ONE_PROBE) {
        return rki_zero_bytes(rki_filter_outsiders(filter, tail ? rki_vec_load_tail(text, at, len)
                                                                : rki_vec_load(text + at)));
    }
    rki_vec buckets = rki_vec_splat(0xff);
    RKI_UNROLL
    for (size_t i = 0; i + RKI_ONE_PROBE <= filter->shape; i++) {
        const size_t from = at + filter->offsets[i];
        buckets = rki_vec_and(
            buckets, rki_vec_lookup(filter->lookups[i], tail ? rki_vec_load_tail(text, from, len)
                                                             : rki_vec_load(text + from)));
    }
    return rki_zero_bytes(buckets) ^ rki_low_bits(RKI_VEC_BYTES);
}

RKI_INLINE uint64_t rki_filter_block(const struct rki_loaded_filter *filter, const uint8_t *text,
                                     size_t at)
{
    uint64_t passed = 0;
    RKI_UNROLL
    for (size_t i = 0; i < RKI_BLOCK; i += RKI_VEC_BYTES) {
        passed |= rki_filter_vector(filter, text, 0, at + i, false) << i;
    }
    return passed;
}

/* For a block that reaches past the end of the text, or has fewer than its full `starts`. */
RKI_INLINE uint64_t rki_filter_tail(const struct rki_loaded_filter *filter, const uint8_t *text,
                                    size_t len, size_t at, size_t starts)
{
    uint64_t passed = 0;
    RKI_UNROLL
    for (size_t i = 0; i < RKI_BLOCK; i += RKI_VEC_BYTES) {
        if (i == 0 || i < starts) {
            passed |= rki_filter_vector(filter, text, len, at + i, true) << i;
        }
    }
    return passed;
}

/* Moves `at` on over whole strides that have no member. */
RKI_INLINE size_t rki_filter_skip(const struct rki_loaded_filter *filter, const uint8_t *text,
                                  size_t at, size_t end)
{
    for (; at + RKI_SEEK_STRIDE <= end; at += RKI_SEEK_STRIDE) {
        rki_vec least = rki_filter_outsiders(filter, rki_vec_load(text + at));
        RKI_UNROLL
        for (size_t i = RKI_VEC_BYTES; i < RKI_SEEK_STRIDE; i += RKI_VEC_BYTES) {
            least = rki_vec_min(least, rki_filter_outsiders(filter, rki_vec_load(text + at + i)));
        }
        if (rki_zero_bytes(least) != 0) {
            break;
        }
    }
    return at;
}

#else

/* Without shuffles a byte set is a table in memory, and there is no Teddy. */
enum { RKI_SEEK_STRIDE = RKI_BLOCK };

struct rki_loaded_filter {
    size_t shape;
    size_t farthest;
    const struct rki_byte_set *set;
};

RKI_INLINE void rki_filter_load(struct rki_loaded_filter *filter, size_t shape, const void *tables)
{
    *filter = (struct rki_loaded_filter){shape, 0, tables};
}

RKI_INLINE uint64_t rki_filter_tail(const struct rki_loaded_filter *filter, const uint8_t *text,
                                    size_t len, size_t at, size_t starts)
{
    (void)len;
    uint64_t passed = 0;
    RKI_UNROLL_BY(4)
    for (size_t i = rki_min(starts, RKI_BLOCK); i-- > 0;) {
        passed = 2 * passed + filter->set->has[text[at + i]];
    }
    return passed;
}

RKI_INLINE uint64_t rki_filter_block(const struct rki_loaded_filter *filter, const uint8_t *text,
                                     size_t at)
{
    return rki_filter_tail(filter, text, 0, at, RKI_BLOCK);
}

RKI_INLINE size_t rki_filter_skip(const struct rki_loaded_filter *filter, const uint8_t *text,
                                  size_t at, size_t end)
{
    for (; at + 8 <= end; at += 8) {
        bool any = false;
        RKI_UNROLL
        for (size_t i = 0; i < 8; i++) {
            any |= filter->set->has[text[at + i]];
        }
        if (any) {
            break;
        }
    }
    return at;
}

#endif

/* Blocks that end at or before this are whole, and can be loaded as they lie. */
RKI_INLINE size_t rki_whole_blocks_end(const struct rki_loaded_filter *filter, size_t len,
                                       size_t end)
{
    return rki_min(end, len - rki_min(len, filter->farthest));
}

RKI_INLINE struct rki_block rki_shape_seek(size_t shape, const void *tables, const uint8_t *text,
                                           size_t len, size_t at, size_t end)
{
    struct rki_loaded_filter filter;
    rki_filter_load(&filter, shape, tables);
    if (end - at - 1 < RKI_BLOCK) {
        return (struct rki_block){at, rki_filter_tail(&filter, text, len, at, end - at) &
                                          UINT64_MAX >> (RKI_BLOCK - (end - at))};
    }
    const size_t whole_end = rki_whole_blocks_end(&filter, len, end);
    if (at + RKI_BLOCK + RKI_SEEK_STRIDE <= whole_end) {
        const uint64_t passed = rki_filter_block(&filter, text, at);
        if (passed != 0) {
            return (struct rki_block){at, passed};
        }
        /* Loads that stay within cache lines are twice as quick. */
        at += RKI_BLOCK - (uintptr_t)(text + at) % RKI_BLOCK;
        at = shape < RKI_ONE_PROBE ? rki_filter_skip(&filter, text, at, end) : at;
    }
    for (; at + RKI_BLOCK <= whole_end; at += RKI_BLOCK) {
        const uint64_t passed = rki_filter_block(&filter, text, at);
        if (passed != 0) {
            return (struct rki_block){at, passed};
        }
    }
    for (; at < end; at += RKI_BLOCK) {
        const uint64_t passed =
            rki_filter_tail(&filter, text, len, at, end - at) & rki_low_bits(end - at);
        if (passed != 0) {
            return (struct rki_block){at, passed};
        }
    }
    return (struct rki_block){end, 0};
}

#endif
