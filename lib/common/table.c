#include "common/table.h"

#include "core/alloc.h"

enum {
    SLOTS = 8,
    SIGNATURE_BYTES = 4,
    /* Groups to a bucket. With more, too many searches run on into the next. */
    LOAD = 5,
    /* Buckets requested ahead of the one in hand, to hide the memory's latency. */
    LOOKAHEAD = 32
};

/* One cache line, filled from slot 0. Byte s of each plane belongs to the signature of slot s, so
 * a few word operations compare all eight. The top bit in plane 0 says that the slot is taken. */
struct rki_bucket {
    uint64_t planes[SIGNATURE_BYTES];
    uint32_t firsts[SLOTS];
};

#define TAKEN UINT64_C(0x80)

struct search {
    struct rki_bucket *bucket;
    uint32_t signature;
};

bool rki_table_init(struct rki_table *table, size_t groups)
{
    *table = (struct rki_table){.bucket_count = groups / LOAD + 1};
    table->allocation = rki_alloc_zeroed(table->bucket_count + 1, sizeof *table->buckets);
    if (table->allocation == NULL) {
        return false;
    }
    const size_t misalignment = -(uintptr_t)table->allocation % sizeof *table->buckets;
    table->buckets = (void *)((uint8_t *)table->allocation + misalignment);
    return true;
}

void rki_table_release(struct rki_table *table)
{
    free(table->allocation);
    free(table->next);
    *table = (struct rki_table){0};
}

size_t rki_table_memory(const struct rki_table *table)
{
    return (table->bucket_count + 1) * sizeof *table->buckets +
           table->entry_count * sizeof *table->next;
}

RKI_INLINE struct search search_for(const struct rki_table *table, uint64_t fingerprint)
{
    /* The fingerprints of similar grams lie in arithmetic progressions; this scatters them. */
    const uint64_t mixed = (fingerprint ^ fingerprint >> 30) * UINT64_C(0x9e3779b97f4a7c15);
    return (struct search){table->buckets + (size_t)((mixed >> 32) * table->bucket_count >> 32),
                           (uint32_t)(mixed | TAKEN)};
}

RKI_INLINE uint64_t signature_byte(const struct search *search, size_t plane)
{
    return search->signature >> 8 * plane & 0xff;
}

RKI_INLINE uint64_t free_slots(const struct rki_bucket *bucket)
{
    return ~bucket->planes[0] & RKI_EVERY_BYTE(TAKEN);
}

/* Moves to the bucket that has the signature, or else to the first with room. The lowest bit of
 * the result, if there is one, lies in the byte of the signature's slot. */
RKI_INLINE uint64_t locate(const struct rki_table *table, struct search *search)
{
    for (;;) {
        uint64_t difference = 0;
        RKI_UNROLL
        for (size_t plane = 0; plane < SIGNATURE_BYTES; plane++) {
            difference |=
                search->bucket->planes[plane] ^ RKI_EVERY_BYTE(signature_byte(search, plane));
        }
        const uint64_t same = (difference - RKI_EVERY_BYTE(1)) & ~difference & RKI_EVERY_BYTE(0x80);
        if (RKI_LIKELY((same | free_slots(search->bucket)) != 0)) {
            return same;
        }
        if (++search->bucket == table->buckets + table->bucket_count) {
            search->bucket = table->buckets;
        }
    }
}

/* Starts the batch's searches, with spare ones after them for the prefetches to land on. */
RKI_INLINE void begin_searches(const struct rki_table *table, const uint64_t *fingerprints,
                               size_t count, struct search *searches)
{
    for (size_t i = 0; i < count; i++) {
        searches[i] = search_for(table, fingerprints[i]);
    }
    for (size_t i = 0; i < LOOKAHEAD; i++) {
        searches[count + i].bucket = table->buckets;
        rki_prefetch(searches[i].bucket);
    }
}

/* Without `may_add`, an entry whose group is absent stays as it is. */
RKI_INLINE void group(struct rki_table *shared, const uint64_t *fingerprints, uint32_t *entries,
                      size_t count, bool may_add)
{
    const struct rki_table table = *shared;
    struct search searches[RKI_BATCH + LOOKAHEAD];
    begin_searches(&table, fingerprints, count, searches);
    for (size_t i = 0; i < count; i++) {
        rki_prefetch(searches[i + LOOKAHEAD].bucket);
        struct search search = searches[i];
        const uint64_t same = locate(&table, &search);
        if (same != 0) {
            uint32_t *first = &search.bucket->firsts[rki_lowest_bit(same) / 8];
            if (*first == RKI_NONE) {
                *first = entries[i];
            }
            entries[i] = *first;
        } else if (may_add) {
            const uint32_t slot = rki_lowest_bit(free_slots(search.bucket)) / 8;
            RKI_UNROLL
            for (size_t plane = 0; plane < SIGNATURE_BYTES; plane++) {
                search.bucket->planes[plane] |= signature_byte(&search, plane) << 8 * slot;
            }
            search.bucket->firsts[slot] = entries[i];
        }
    }
}

void rki_table_group(struct rki_table *table, const uint64_t *fingerprints, uint32_t *entries,
                     size_t count)
{
    group(table, fingerprints, entries, count, true);
}

/* Gives each gram a group that has no entry yet. */
static void reserve_groups(struct rki_table *table, struct rki_grams grams)
{
    uint64_t fingerprints[RKI_BATCH];
    uint32_t entries[RKI_BATCH];
    memset(entries, 0xff, sizeof entries);
    for (size_t first = 0, count = 0; first < grams.count; first += count) {
        count = rki_min(RKI_BATCH, grams.count - first);
        rki_grams_fingerprint(&grams, first, count, fingerprints);
        rki_table_group(table, fingerprints, entries, count);
    }
}

/* Each entry names its group's first, or RKI_NONE if that is itself; this turns them into lists.
 * Going down, every entry is put right behind its first. */
static void link_groups(uint32_t *next, size_t count)
{
    for (size_t entry = count; entry-- > 0;) {
        const uint32_t first = next[entry];
        if (first < entry) {
            next[entry] = next[first];
            next[first] = (uint32_t)entry;
        }
    }
}

bool rki_table_build(struct rki_table *table, struct rki_grams grams,
                     const struct rki_grams *wanted)
{
    const size_t most = wanted != NULL ? wanted->count : grams.count;
    const size_t width = grams.hash->width;
    if (!rki_table_init(table, width < 4 ? rki_min(most, (size_t)1 << 8 * width) : most)) {
        return false;
    }
    table->entry_count = grams.count;
    table->next = rki_alloc(grams.count, sizeof *table->next);
    if (table->next == NULL) {
        return false;
    }
    if (wanted != NULL) {
        reserve_groups(table, *wanted);
    }
    uint64_t fingerprints[RKI_BATCH];
    for (size_t first = 0, count = 0; first < grams.count; first += count) {
        count = rki_min(RKI_BATCH, grams.count - first);
        uint32_t *entries = table->next + first;
        for (size_t i = 0; i < count; i++) {
            entries[i] = (uint32_t)(first + i);
        }
        rki_grams_fingerprint(&grams, first, count, fingerprints);
        if (wanted == NULL) {
            rki_table_group(table, fingerprints, entries, count);
        } else {
            group(table, fingerprints, entries, count, false);
        }
        for (size_t i = 0; i < count; i++) {
            entries[i] = entries[i] == (uint32_t)(first + i) ? RKI_NONE : entries[i];
        }
    }
    link_groups(table->next, grams.count);
    return true;
}

size_t rki_table_look_up(const struct rki_table *table, struct rki_grams *streamed, size_t first,
                         size_t count, struct rki_hit *restrict hits)
{
    uint64_t fingerprints[RKI_BATCH];
    struct search searches[RKI_BATCH + LOOKAHEAD];
    rki_grams_fingerprint(streamed, first, count, fingerprints);
    begin_searches(table, fingerprints, count, searches);
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        rki_prefetch(searches[i + LOOKAHEAD].bucket);
        struct search search = searches[i];
        const uint64_t same = locate(table, &search);
        /* No branch, as hits and misses may come in any mix. */
        const uint32_t entry = search.bucket->firsts[rki_lowest_bit(same | UINT64_C(1) << 63) / 8];
        hits[found] = (struct rki_hit){(uint32_t)(first + i), entry};
        found += (size_t)(same != 0) & (size_t)(entry != RKI_NONE);
    }
    for (size_t i = 0; i < found; i++) {
        hits[i].position = (uint32_t)rki_gram_position(streamed, hits[i].position);
        rki_prefetch(&table->next[hits[i].first]);
    }
    return found;
}

void rki_table_mark_crowded(const struct rki_table *table, const struct rki_sampling *sampling,
                            struct rki_marks *marks)
{
    for (size_t i = 0; i < table->bucket_count; i++) {
        const struct rki_bucket *bucket = &table->buckets[i];
        for (size_t slot = 0; slot < SLOTS && (bucket->planes[0] >> 8 * slot & TAKEN); slot++) {
            const uint32_t first = bucket->firsts[slot];
            if (!rki_table_is_crowded(table, first)) {
                continue;
            }
            for (uint32_t entry = first; entry != RKI_NONE; entry = table->next[entry]) {
                const size_t seed = entry * sampling->indexed_stride;
                rki_mark(marks, rki_earliest_start(sampling, seed), seed);
            }
        }
    }
}
