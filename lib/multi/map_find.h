/* Look-ups in a map, for kernel files. */
#ifndef RKI_MULTI_MAP_FIND_H
#define RKI_MULTI_MAP_FIND_H

#include "multi/map.h"
#include "simd/simd.h"

/* RKI_BUCKET_SLOTS if the tag is not there. */
RKI_INLINE uint32_t rki_bucket_slot(const struct rki_bucket *bucket, uint32_t tag)
{
    return rki_lowest_bit((uint64_t)rki_match_tags(bucket->tags, tag) + (1U << RKI_BUCKET_SLOTS));
}

RKI_INLINE uint32_t rki_map_find(const struct rki_map *map, struct rki_placement place)
{
    for (const struct rki_bucket *bucket = &map->buckets[place.bucket];;) {
        const uint32_t slot = rki_bucket_slot(bucket, place.tag);
        if (RKI_LIKELY(bucket->tags[RKI_BUCKET_SLOTS] == 0) || slot != RKI_BUCKET_SLOTS) {
            return bucket->values[slot];
        }
        bucket = &map->buckets[bucket->tags[RKI_BUCKET_SLOTS] / 2];
    }
}

#endif
