/* The kind of tier whose tables fit registers, for tiers_kernels.c. */
#ifndef RKI_MULTI_SHUFFLE_KERNELS_H
#define RKI_MULTI_SHUFFLE_KERNELS_H

#include "multi/found.h"
#include "multi/tiers.h"
#include "simd/bitmap.h"

/* It has room for 8 words at least. */
RKI_INLINE void clear_bitmap(uint64_t *bitmap, size_t words)
{
    RKI_UNROLL
    for (size_t at = 0; at < RKI_BLOCK; at += RKI_VEC_BYTES) {
        rki_vec_store((uint8_t *)bitmap + at, rki_vec_splat(0));
    }
    if (words * sizeof *bitmap > RKI_BLOCK) {
        memset(bitmap, 0, words * sizeof *bitmap);
    }
}

/* Where tables go by nibble, each index is split once and not at every look-up. */
#if defined(RKI_LOOKUP_BYTES) && RKI_LOOKUP_BYTES == 32
enum { INDEX_PLANES = 2 };
#else
enum { INDEX_PLANES = 1 };
#endif
enum { PLANE_BYTES = RKI_BITMAP_STARTS + RKI_BLOCK };

/* What the shuffles look up. Tiers whose windows lie alike share them. */
struct indices {
    const uint8_t *of_text;
    size_t blocks;
    bool pairs;
    _Alignas(RKI_BLOCK) uint8_t bytes[INDEX_PLANES * PLANE_BYTES];
};

#ifdef RKI_LOOKUP_BYTES

#if RKI_LOOKUP_BYTES == 32

typedef struct {
    rki_vec low, high;
} shuffle_table;

RKI_INLINE shuffle_table load_table(const uint8_t *table)
{
    return (shuffle_table){rki_vec_table16(table), rki_vec_table16(table + 16)};
}

RKI_INLINE void store_indices(uint8_t *indices, rki_vec bytes)
{
    rki_vec_store(indices, rki_vec_and(bytes, rki_vec_splat(15)));
    rki_vec_store(indices + PLANE_BYTES, rki_vec_high_nibbles(bytes));
}

RKI_INLINE rki_vec look_up(shuffle_table table, const uint8_t *indices)
{
    return rki_vec_and(rki_vec_shuffle(table.low, rki_vec_load(indices)),
                       rki_vec_shuffle(table.high, rki_vec_load(indices + PLANE_BYTES)));
}

#else

typedef rki_lookup shuffle_table;
#define load_table rki_lookup_load
#define store_indices rki_vec_store
#define look_up(table, indices) rki_vec_lookup(table, rki_vec_load(indices))

#endif

static void index_text(const struct rki_tier *tier, const uint8_t *text, size_t len,
                       uint8_t *indices)
{
    const rki_vec case_bit = rki_vec_splat(tier->case_bit);
    const bool pairs = tier->pairs;
    for (size_t at = 0; at < len; at += RKI_VEC_BYTES) {
        rki_prefetch_at(text + at, RKI_FETCH_AHEAD);
        rki_vec index = rki_vec_or(rki_vec_load(text + at), case_bit);
        if (pairs) {
            const rki_vec second = rki_vec_or(rki_vec_load(text + at + 1), case_bit);
            const rki_vec twice = rki_vec_add(index, index);
            const rki_vec fourfold = rki_vec_add(twice, twice);
            index = rki_vec_add(rki_vec_add(fourfold, fourfold), rki_vec_add(index, second));
        }
        store_indices(indices + at, index);
    }
}

RKI_INLINE void mark_group_with(const uint8_t *tables, size_t lookups, const uint8_t *indices,
                                size_t blocks, uint64_t *bitmap)
{
    shuffle_table loaded[RKI_MAX_LOOKUPS];
    RKI_UNROLL
    for (size_t i = 0; i < lookups; i++) {
        loaded[i] = load_table(tables + i * RKI_LOOKUP_BYTES);
    }
    for (size_t block = 0; block < blocks; block++, indices += RKI_BLOCK) {
        uint64_t ruled_out = 0;
        RKI_UNROLL
        for (size_t at = 0; at < RKI_BLOCK; at += RKI_VEC_BYTES) {
            rki_vec buckets = look_up(loaded[0], indices + at);
            RKI_UNROLL
            for (size_t i = 1; i < lookups; i++) {
                buckets = rki_vec_and(buckets, look_up(loaded[i], indices + at + i));
            }
            ruled_out |= rki_flags_bits(rki_vec_equal(buckets, rki_vec_splat(0))) << at;
        }
        bitmap[block] |= ~ruled_out;
    }
}

static void mark_by_shuffles(const struct rki_tier *tier, const uint8_t *text, size_t blocks,
                             struct indices *shared, uint64_t *bitmap)
{
    const uint8_t *indices = shared->bytes;
    if (shared->of_text != text || shared->blocks < blocks || shared->pairs != tier->pairs) {
        shared->of_text = text;
        shared->blocks = blocks;
        shared->pairs = tier->pairs;
        index_text(tier, text, blocks * RKI_BLOCK + RKI_MAX_LOOKUPS - 1, shared->bytes);
    }
    clear_bitmap(bitmap, blocks);
    for (size_t group = 0; group < tier->groups; group++) {
        const uint8_t *tables = tier->table + group * tier->lookups * RKI_LOOKUP_BYTES;
#define WITH(lookups)                                              \
    case lookups:                                                  \
        mark_group_with(tables, lookups, indices, blocks, bitmap); \
        break
        switch (tier->lookups) {
            WITH(1);
            WITH(2);
            WITH(3);
            WITH(4);
            WITH(5);
            WITH(6);
        default:
            WITH(RKI_MAX_LOOKUPS);
        }
#undef WITH
    }
}

#else

/* With no room for tables the plan never chooses this kind. */
#define mark_by_shuffles(tier, text, blocks, shared, bitmap) \
    ((void)(shared), __builtin_unreachable())

#endif

#endif
