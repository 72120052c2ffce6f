/* Look-ups in a map, for kernel files. */
#ifndef RKI_MULTI_MAP_FIND_H
#define RKI_MULTI_MAP_FIND_H

#include "multi/map.h"
#include "simd/bitmap.h"

enum {
    /* Look-ups in one batch: enough to hide the ends of loops, few enough to stay in the cache. */
    RKI_LOOKUPS = 256,
    /* A loop of this fixed length over plain arithmetic becomes vector code, even at -O2. */
    RKI_RUN = 16
};

RKI_INLINE uint32_t rki_bucket_slot(const struct rki_bucket *bucket, uint32_t tag)
{
    return rki_lowest_bit((uint64_t)rki_match_tags(bucket->tags, tag) + (1U << RKI_BUCKET_SLOTS));
}

RKI_INLINE uint32_t rki_map_find(const struct rki_map *map, uint64_t hash)
{
    const uint32_t tag = rki_tag(hash);
    for (size_t at = rki_home_bucket(map, hash);; at = rki_next_bucket(map, at)) {
        const struct rki_bucket *bucket = &map->buckets[at];
        const uint32_t slot = rki_bucket_slot(bucket, tag);
        if (RKI_LIKELY(!(bucket->tags[RKI_BUCKET_SLOTS] & rki_spill_bit(tag))) ||
            slot != RKI_BUCKET_SLOTS) {
            return bucket->values[slot];
        }
    }
}

/* Looks up `count` of RKI_LOOKUPS hashes. Short loops keep more in flight than a long one. */
static inline void rki_map_find_all(const struct rki_map *map, const uint64_t *restrict hashes,
                                    size_t count, uint32_t *restrict values)
{
    if (count < RKI_RUN / 2) {
        for (size_t i = 0; i < count; i++) {
            values[i] = rki_map_find(map, hashes[i]);
        }
        return;
    }
    const struct rki_map local = *map;
    uint64_t home[RKI_LOOKUPS];
    uint32_t tag[RKI_LOOKUPS];
    uint32_t spill_bit[RKI_LOOKUPS];
    for (size_t first = 0; first < count; first += RKI_RUN) {
        for (size_t i = 0; i < RKI_RUN; i++) {
            const uint64_t hash = hashes[first + i];
            home[first + i] = rki_home_bucket(&local, hash) * sizeof(struct rki_bucket);
            tag[first + i] = rki_tag(hash);
            spill_bit[first + i] = rki_spill_bit(rki_tag(hash));
        }
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        const struct rki_bucket *bucket = (const void *)((const uint8_t *)local.buckets + home[i]);
        values[i] = bucket->values[rki_bucket_slot(bucket, tag[i])];
        if (RKI_UNLIKELY(bucket->tags[RKI_BUCKET_SLOTS] & spill_bit[i])) {
            values[i] = rki_map_find(map, hashes[i]);
        }
    }
}

/* Lists the `count` of RKI_LOOKUPS values whose bits under `mask` are from `least` up to `end`. */
static inline size_t rki_select_values(const uint32_t *values, size_t count, uint32_t mask,
                                       uint32_t least, uint32_t end, uint16_t *selected)
{
    size_t kept = 0;
    for (size_t first = 0; first < count; first += RKI_BLOCK) {
        uint8_t outside[RKI_BLOCK];
        for (size_t i = 0; i < RKI_BLOCK; i++) {
            outside[i] = (values[first + i] & mask) - least >= end - least;
        }
        uint64_t bits = 0;
        RKI_UNROLL
        for (size_t at = 0; at < RKI_BLOCK; at += RKI_VEC_BYTES) {
            bits |= rki_flags_bits(rki_vec_equal(rki_vec_load(outside + at), rki_vec_splat(0)))
                    << at;
        }
        kept += rki_list_bits(selected + kept, bits & rki_low_bits(count - first), (uint16_t)first);
    }
    return kept;
}

#endif
