#include "multi/verify/map.h"

#include <string.h>

#include "core/alloc.h"

enum {
    /* Entries in a chain: with fewer, second buckets are already rare; more save no memory. */
    LEAST_LOAD = 3,
    MOST_LOAD = 6,
    PREFETCH_DISTANCE = 16
};

bool rki_entries_reserve(struct rki_entries *entries, size_t capacity)
{
    *entries = (struct rki_entries){rki_alloc(capacity, sizeof *entries->hashes),
                                    rki_alloc(capacity, sizeof *entries->values), 0};
    return entries->hashes != NULL && entries->values != NULL;
}

void rki_entries_destroy(struct rki_entries *entries)
{
    rki_free(entries->hashes);
    rki_free(entries->values);
}

/* Returns 0 if there is no memory to count them in. */
static size_t count_buckets(const struct rki_map *map, const struct rki_entries *entries)
{
    uint8_t *loads = rki_alloc_zeroed(map->chain_count, sizeof *loads);
    if (loads == NULL) {
        return 0;
    }
    size_t count = map->chain_count;
    for (size_t i = 0; i < entries->count; i++) {
        uint8_t *load = &loads[rki_map_place(map, entries->hashes[i]).bucket];
        count += *load == RKI_BUCKET_SLOTS;
        *load = (uint8_t)(*load == RKI_BUCKET_SLOTS ? 1 : *load + 1);
    }
    rki_free(loads);
    return count;
}

/* `spare` is the first bucket that no chain has yet. */
static void insert(struct rki_map *map, uint64_t hash, uint32_t value, uint32_t merged,
                   uint32_t *spare)
{
    const struct rki_placement place = rki_map_place(map, hash);
    for (struct rki_bucket *bucket = &map->buckets[place.bucket];;) {
        for (size_t slot = 0; slot < RKI_BUCKET_SLOTS; slot++) {
            if (bucket->tags[slot] == place.tag || bucket->tags[slot] == 0) {
                bucket->values[slot] |= bucket->tags[slot] == 0 ? value : value & merged;
                bucket->tags[slot] = place.tag;
                return;
            }
        }
        if (bucket->tags[RKI_BUCKET_SLOTS] == 0) {
            bucket->tags[RKI_BUCKET_SLOTS] = 2 * (*spare)++;
        }
        bucket = &map->buckets[bucket->tags[RKI_BUCKET_SLOTS] / 2];
    }
}

bool rki_map_build(struct rki_map *map, const struct rki_entries *entries, uint32_t merged,
                   size_t budget)
{
    /* Whatever the load, the buckets that are not the first of their chain are expected to be this
     * many at most. */
    const size_t spilled = entries->count / MOST_LOAD / 4;
    const size_t buckets = budget / sizeof(struct rki_bucket);
    map->chain_count =
        1 + rki_max(entries->count / MOST_LOAD,
                    rki_min(entries->count / LEAST_LOAD, buckets - rki_min(buckets, spilled)));
    const size_t bucket_count = count_buckets(map, entries);
    /* One more bucket leaves room to align them to cache lines. */
    uint8_t *allocation =
        bucket_count != 0 ? rki_alloc_zeroed(bucket_count + 1, sizeof(struct rki_bucket)) : NULL;
    if (allocation == NULL) {
        return false;
    }
    map->allocation = allocation;
    map->memory = (bucket_count + 1) * sizeof(struct rki_bucket);
    map->buckets = (void *)(allocation + -(uintptr_t)allocation % RKI_CACHE_LINE);
    for (size_t i = 0; i < bucket_count; i++) {
        map->buckets[i].values[RKI_BUCKET_SLOTS] = RKI_NO_VALUE;
    }
    uint32_t spare = (uint32_t)map->chain_count;
    for (size_t i = 0; i < entries->count; i++) {
        const uint64_t later = entries->hashes[rki_min(i + PREFETCH_DISTANCE, entries->count - 1)];
        rki_prefetch(&map->buckets[rki_map_place(map, later).bucket]);
        insert(map, entries->hashes[i], entries->values[i], merged, &spare);
    }
    return true;
}

void rki_map_destroy(struct rki_map *map)
{
    rki_free(map->allocation);
}
