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
        const uint32_t absent = -(uint32_t)(slot == RKI_BUCKET_SLOTS);
        if (RKI_LIKELY((bucket->tags[RKI_BUCKET_SLOTS] & rki_spill_bit(place.tag) & absent) == 0)) {
            return bucket->values[slot] | absent;
        }
        bucket = &map->buckets[bucket->values[RKI_BUCKET_SLOTS]];
    }
}

#endif
