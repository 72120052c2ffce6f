/* Look-ups in a map, for kernel files. */
#ifndef RKI_MULTI_MAP_FIND_H
#define RKI_MULTI_MAP_FIND_H

#include "multi/verify/map.h"
#include "simd/simd.h"

/* RKI_BUCKET_SLOTS if the tag is not there. */
RKI_INLINE uint32_t rki_bucket_slot(const struct rki_bucket *bucket, uint32_t tag)
{
    return rki_lowest_bit((uint64_t)rki_match_tags(bucket->tags, tag) + (1U << RKI_BUCKET_SLOTS));
}

RKI_INLINE uint32_t rki_map_find(const struct rki_map *map, uint64_t hash)
{
    const struct rki_placement place = rki_map_place(map, hash);
    for (const struct rki_bucket *bucket = &map->buckets[place.bucket];;) {
        const uint32_t slot = rki_bucket_slot(bucket, place.tag);
        const uint32_t next =
            bucket->tags[RKI_BUCKET_SLOTS] & -((slot + 1) / (RKI_BUCKET_SLOTS + 1));
        if (RKI_LIKELY(next == 0)) {
            return bucket->values[slot];
        }
        bucket = &map->buckets[next / 2];
    }
}

#endif
