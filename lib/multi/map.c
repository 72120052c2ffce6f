#include "multi/map.h"

#include <string.h>

#include "core/alloc.h"

enum {
    CACHE_LINE = 64,
    /* Entries in a bucket: with fewer, spills are already rare; with more, they run on and on. */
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
    free(entries->hashes);
    free(entries->values);
}

bool rki_map_init(struct rki_map *table, size_t entry_count, size_t budget)
{
    const size_t affordable = budget / sizeof(struct rki_bucket);
    table->bucket_count = 1 + (uint32_t)rki_max(entry_count / MOST_LOAD,
                                                rki_min(entry_count / LEAST_LOAD, affordable));
    /* One more bucket leaves room to align them to cache lines. */
    uint8_t *allocation = rki_alloc(table->bucket_count + 1, sizeof(struct rki_bucket));
    table->allocation = allocation;
    if (allocation == NULL) {
        return false;
    }
    table->buckets = (void *)(allocation + -(uintptr_t)allocation % CACHE_LINE);
    return true;
}

/* While filling, the special lane's value counts the slots in use. */
static bool insert(struct rki_map *table, uint64_t hash, uint32_t value, uint32_t merged)
{
    const uint32_t tag = rki_tag(hash);
    for (size_t at = rki_home_bucket(table, hash);; at = rki_next_bucket(table, at)) {
        struct rki_bucket *bucket = &table->buckets[at];
        uint32_t shadowed = 0;
        RKI_UNROLL
        for (size_t slot = 0; slot < RKI_BUCKET_SLOTS; slot++) {
            shadowed |= bucket->tags[slot] == tag;
        }
        if (shadowed) {
            for (size_t slot = 0; slot < RKI_BUCKET_SLOTS; slot++) {
                bucket->values[slot] |= bucket->tags[slot] == tag ? value & merged : 0;
            }
            return false;
        }
        const uint32_t used = bucket->values[RKI_BUCKET_SLOTS];
        if (used < RKI_BUCKET_SLOTS) {
            bucket->tags[used] = tag;
            bucket->values[used] = value;
            bucket->values[RKI_BUCKET_SLOTS]++;
            return true;
        }
        bucket->tags[RKI_BUCKET_SLOTS] |= rki_spill_bit(tag);
    }
}

size_t rki_map_fill(struct rki_map *table, const struct rki_entries *entries, uint32_t merged)
{
    memset(table->buckets, 0, table->bucket_count * sizeof *table->buckets);
    size_t left_out = 0;
    for (size_t i = 0; i < entries->count; i++) {
        const uint64_t later = entries->hashes[rki_min(i + PREFETCH_DISTANCE, entries->count - 1)];
        rki_prefetch(&table->buckets[rki_home_bucket(table, later)]);
        left_out += !insert(table, entries->hashes[i], entries->values[i], merged);
    }
    for (size_t i = 0; i < table->bucket_count; i++) {
        table->buckets[i].values[RKI_BUCKET_SLOTS] = RKI_NO_VALUE;
    }
    return left_out;
}

size_t rki_map_memory(const struct rki_map *table)
{
    return table->allocation != NULL ? ((size_t)table->bucket_count + 1) * sizeof *table->buckets
                                     : 0;
}

void rki_map_destroy(struct rki_map *table)
{
    free(table->allocation);
    table->allocation = NULL;
}
