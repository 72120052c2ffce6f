/* Look-ups in a level's table. For kernel files only. */
#ifndef RKI_REPEATS_LEADERS_H
#define RKI_REPEATS_LEADERS_H

#include "repeats/level.h"
#include "simd/simd.h"

struct rki_leader_place {
    struct rki_leader_bucket *bucket;
    uint64_t tag; /* where a slot has it */
};

/* `key` counts from the slice's lowest. The bucket and the tag are as in hasher/universal.h. */
RKI_INLINE struct rki_leader_place rki_leader_place(struct rki_slice slice, uint64_t key)
{
    const struct rki_wide product = rki_multiply_wide(key, slice.scale);
    const uint64_t tag = product.low >> RKI_TAG_SHIFT;
    return (struct rki_leader_place){&slice.buckets[product.high], (tag + (tag == 0))
                                                                       << RKI_TAG_SHIFT};
}

/* Bit i tells whether slot i has the tag. An empty slot has a tag of 0. */
RKI_INLINE uint32_t rki_slots_with(const struct rki_leader_bucket *bucket, uint64_t tag)
{
    uint32_t bits = 0;
    RKI_UNROLL
    for (size_t i = 0; i < RKI_LEADER_SLOTS; i += RKI_LANES) {
        rki_lanes slots;
        uint64_t differences[RKI_LANES];
        memcpy(&slots, bucket->slots + i, sizeof slots);
        slots = (slots ^ tag) >> RKI_TAG_SHIFT;
        memcpy(differences, &slots, sizeof slots);
        bits |= rki_zero_words(differences) << i;
    }
    return bits;
}

/* The overflow flags of a bucket are a Bloom filter of the keys that it had no room for. */
RKI_INLINE uint64_t *rki_overflow_slot(struct rki_leader_place place)
{
    return &place.bucket->slots[(place.tag >> RKI_TAG_SHIFT) % RKI_LEADER_SLOTS];
}

#endif
