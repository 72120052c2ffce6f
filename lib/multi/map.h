/*
 * A map from 64-bit hashes to 32-bit values, filled once. A look-up reads one cache line, and
 * has no branch that depends on whether it hits. It keeps 31 bits of each hash, so about one
 * look-up in 2^29 finds the value of another.
 */
#ifndef RKI_MULTI_MAP_H
#define RKI_MULTI_MAP_H

#include "core/compiler.h"

#define RKI_NO_VALUE UINT32_MAX

enum { RKI_BUCKET_SLOTS = 7 };

/*
 * Tags are odd, and 0 in a free slot. The lane after the slots is special: its value is
 * RKI_NO_VALUE, and its tag has the rki_spill_bit() of each entry that went on to the next bucket.
 */
struct rki_bucket {
    uint32_t tags[RKI_BUCKET_SLOTS + 1];
    uint32_t values[RKI_BUCKET_SLOTS + 1];
};

struct rki_map {
    struct rki_bucket *buckets;
    uint32_t bucket_count;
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

/* Takes about `budget` bytes, within the bounds of a sensible load. False: no memory. */
bool rki_map_init(struct rki_map *table, size_t entry_count, size_t budget);

/*
 * Returns how many entries it left out because a look-up would find an earlier one instead. The
 * bits of their values under `merged` are added to that one.
 */
size_t rki_map_fill(struct rki_map *table, const struct rki_entries *entries, uint32_t merged);

size_t rki_map_memory(const struct rki_map *table);
void rki_map_destroy(struct rki_map *table);

RKI_INLINE size_t rki_home_bucket(const struct rki_map *table, uint64_t hash)
{
    return (size_t)((uint64_t)(uint32_t)(hash >> 32) * table->bucket_count >> 32);
}

RKI_INLINE size_t rki_next_bucket(const struct rki_map *table, size_t bucket)
{
    return bucket + 1 == table->bucket_count ? 0 : bucket + 1;
}

RKI_INLINE uint32_t rki_tag(uint64_t hash)
{
    return (uint32_t)hash | 1;
}

RKI_INLINE uint32_t rki_spill_bit(uint32_t tag)
{
    return UINT32_C(2) << (tag >> 28);
}

#endif
