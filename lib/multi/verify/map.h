/*
 * A map from 64-bit hashes to 32-bit values, filled once, with chained buckets. A look-up almost
 * always reads one cache line, and has no branch that depends on whether it hits. It keeps 31 bits
 * of each hash beside the bucket, so about one look-up in 2^28 finds the value of another.
 */
#ifndef RKI_MULTI_MAP_H
#define RKI_MULTI_MAP_H

#include "hasher/universal.h"

#define RKI_NO_VALUE UINT32_MAX

enum { RKI_BUCKET_SLOTS = 7 };

/*
 * Tags are odd, and 0 in a free slot. The lane after the slots is special: its value is
 * RKI_NO_VALUE, and its tag is 0 or twice the number of the chain's next bucket.
 */
struct rki_bucket {
    uint32_t tags[RKI_BUCKET_SLOTS + 1];
    uint32_t values[RKI_BUCKET_SLOTS + 1];
};

struct rki_map {
    struct rki_bucket *buckets;
    size_t chain_count; /* their first buckets come first */
    size_t memory;
    void *allocation;
};

struct rki_entries {
    uint64_t *hashes;
    uint32_t *values;
    size_t count;
};

bool rki_entries_reserve(struct rki_entries *entries, size_t capacity);
void rki_entries_destroy(struct rki_entries *entries);

RKI_INLINE void rki_entries_add(struct rki_entries *entries, uint64_t hash, uint32_t value)
{
    entries->hashes[entries->count] = hash;
    entries->values[entries->count++] = value;
}

/*
 * Takes about `budget` bytes, within the bounds of a sensible load. An entry is left out if a
 * look-up would find an earlier one instead, which then gains the bits of its value under
 * `merged`. False: no memory.
 */
bool rki_map_build(struct rki_map *map, const struct rki_entries *entries, uint32_t merged,
                   size_t budget);

void rki_map_destroy(struct rki_map *map);

RKI_INLINE struct rki_placement rki_map_place(const struct rki_map *map, uint64_t hash)
{
    const struct rki_placement place = rki_place(hash, map->chain_count);
    return (struct rki_placement){place.bucket, place.tag | 1};
}

#endif
