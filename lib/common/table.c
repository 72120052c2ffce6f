#include "common/table.h"

#include "core/alloc.h"

enum {
    SLOTS = 8,
    /* Buckets requested ahead of the one in hand, to hide the memory's latency. */
    LOOKAHEAD = 24
};

/* Buckets for each group. With fewer, too many searches go on to the next bucket. */
#define BUCKETS_FOR(groups) ((groups) / 16 * 3 + 4)

/*
 * A bucket's tags are a byte for each slot: 0 while it is free, and then 7 bits of its signature.
 * Slots are taken in order. The top bits say which eighths of all signatures have found the bucket
 * full and gone on to the next, so that few searches need follow them.
 */
#define TOP_BITS RKI_EVERY_BYTE(0x80)

struct rki_slot {
    uint32_t signature;
    uint32_t first;
};

/* The size of the buckets, room to align them and the links, counted in links so that one overflow
 * check covers all. */
static uint64_t allocation_size(const struct rki_table *table)
{
    const size_t bucket_size = SLOTS * sizeof *table->slots + sizeof *table->tags;
    return (uint64_t)(table->bucket_count + 1) * (bucket_size / sizeof *table->next) +
           table->entry_count;
}

bool rki_table_init(struct rki_table *table, size_t groups, size_t entries)
{
    *table = (struct rki_table){.bucket_count = BUCKETS_FOR(groups),
                                .entry_count = entries,
                                .scattered = true,
                                .keys = rki_secret_code_keys()};
    const uint64_t size = allocation_size(table);
    table->allocation =
        rki_alloc(size == (size_t)size ? (size_t)size : SIZE_MAX, sizeof *table->next);
    if (table->allocation == NULL) {
        return false;
    }
    /* A bucket's slots then make one cache line. */
    const size_t lead = -(uintptr_t)table->allocation % (SLOTS * sizeof *table->slots);
    table->slots = (void *)((uint8_t *)table->allocation + lead);
    table->tags = (void *)(table->slots + table->bucket_count * SLOTS);
    table->next = (void *)(table->tags + table->bucket_count);
    memset(table->tags, 0, table->bucket_count * sizeof *table->tags);
    return true;
}

void rki_table_destroy(struct rki_table *table)
{
    rki_free(table->allocation);
    table->allocation = NULL;
}

size_t rki_table_memory(const struct rki_table *table)
{
    return (size_t)allocation_size(table) * sizeof *table->next;
}

static RKI_NOINLINE uint64_t scattered_code(const struct rki_table *table, uint64_t fingerprint)
{
    return rki_scattered_code(&table->keys, fingerprint);
}

/* Callers work a code out beside its prefetch, where that costs least. */
RKI_INLINE uint64_t code_of(const struct rki_table *table, uint64_t fingerprint)
{
    return RKI_UNLIKELY(table->scattered) ? scattered_code(table, fingerprint)
                                          : rki_quick_code(&table->keys, fingerprint);
}

RKI_INLINE size_t home_of(const struct rki_table *table, uint64_t code)
{
    return (size_t)((code >> 32) * table->bucket_count >> 32);
}

RKI_INLINE uint64_t tag_of(uint64_t code)
{
    return (code & 0x7f) + ((code & 0x7f) == 0);
}

RKI_INLINE uint64_t overflow_bit(uint64_t code)
{
    return UINT64_C(0x80) << (code >> 8 & 0x38);
}

/* The top bit of each byte that holds this tag. */
RKI_INLINE uint64_t tagged(uint64_t tags, uint64_t tag)
{
    return (TOP_BITS - ((tags ^ RKI_EVERY_BYTE(tag)) & ~TOP_BITS)) & TOP_BITS;
}

RKI_INLINE size_t bucket_after(const struct rki_table *table, size_t bucket)
{
    return bucket + 1 < table->bucket_count ? bucket + 1 : 0;
}

RKI_INLINE bool is_past_limit(const struct rki_table *table, size_t probes)
{
    return probes == RKI_PROBE_LIMIT && !table->scattered;
}

RKI_INLINE struct rki_slot *slot_in(const struct rki_table *table, size_t bucket, uint64_t code)
{
    uint64_t same = tagged(table->tags[bucket], tag_of(code));
    for (; same != 0; same &= same - 1) {
        struct rki_slot *slot = &table->slots[bucket * SLOTS + rki_lowest_bit(same) / 8];
        if (RKI_LIKELY(slot->signature == (uint32_t)code)) {
            return slot;
        }
    }
    return NULL;
}

/* The code's slot, or NULL. Only a full bucket has overflow bits, and there are more slots
 * than groups, so this loop and the next one end.
 */
RKI_INLINE struct rki_slot *locate(const struct rki_table *table, uint64_t code)
{
    for (size_t bucket = home_of(table, code), probes = 0;; bucket = bucket_after(table, bucket)) {
        struct rki_slot *slot = slot_in(table, bucket, code);
        if (slot != NULL || RKI_LIKELY((table->tags[bucket] & overflow_bit(code)) == 0) ||
            is_past_limit(table, ++probes)) {
            return slot;
        }
    }
}

/*
 * The slot that locate() will give from now on, taken if need be; NULL past the limit. A bucket
 * that the code overflows into may hold its signature already, and a second slot behind that would
 * be hidden.
 */
RKI_INLINE struct rki_slot *claim(const struct rki_table *table, uint64_t code)
{
    for (size_t bucket = home_of(table, code), probes = 0;; bucket = bucket_after(table, bucket)) {
        struct rki_slot *slot = slot_in(table, bucket, code);
        if (slot != NULL) {
            return slot;
        }
        const uint64_t free_slots = tagged(table->tags[bucket], 0);
        if (RKI_LIKELY(free_slots != 0)) {
            const uint32_t index = rki_lowest_bit(free_slots) / 8;
            table->tags[bucket] |= tag_of(code) << 8 * index;
            slot = &table->slots[bucket * SLOTS + index];
            *slot = (struct rki_slot){(uint32_t)code, RKI_NONE};
            return slot;
        }
        table->tags[bucket] |= overflow_bit(code);
        if (is_past_limit(table, ++probes)) {
            return NULL;
        }
    }
}

/* Replaces a fingerprint by its code, and asks for its bucket. */
RKI_INLINE void prepare(const struct rki_table *table, uint64_t *fingerprint)
{
    const uint64_t code = *fingerprint = code_of(table, *fingerprint);
    rki_prefetch(&table->tags[home_of(table, code)]);
    rki_prefetch(&table->slots[home_of(table, code) * SLOTS]);
}

/* Replaces each entry by its group's first. `codes` come in as fingerprints. Without `may_add`, an
 * entry whose group is absent stays as it is. False if one found no room. */
RKI_INLINE bool group(struct rki_table *shared, uint64_t *restrict codes, uint32_t *entries,
                      size_t count, bool may_add)
{
    const struct rki_table table = *shared;
    for (size_t i = 0; i < rki_min(count, LOOKAHEAD); i++) {
        prepare(shared, &codes[i]);
    }
    for (size_t i = 0; i < count; i++) {
        if (i + LOOKAHEAD < count) {
            prepare(shared, &codes[i + LOOKAHEAD]);
        }
        struct rki_slot *slot = may_add ? claim(&table, codes[i]) : locate(&table, codes[i]);
        if (slot != NULL) {
            if (slot->first == RKI_NONE) {
                slot->first = entries[i];
            }
            entries[i] = slot->first;
        } else if (may_add) {
            return false;
        }
    }
    return true;
}

bool rki_table_group(struct rki_table *table, uint64_t *fingerprints, uint32_t *entries,
                     size_t count)
{
    return group(table, fingerprints, entries, count, true);
}

/* Gives each gram a group that has no entry yet. */
static bool reserve_groups(struct rki_table *table, struct rki_grams grams)
{
    uint64_t codes[RKI_BATCH];
    uint32_t entries[RKI_BATCH];
    memset(entries, 0xff, sizeof entries);
    for (size_t first = 0, count = 0; first < grams.count; first += count) {
        count = rki_min(RKI_BATCH, grams.count - first);
        rki_grams_fingerprint(&grams, first, count, codes);
        if (!rki_table_group(table, codes, entries, count)) {
            return false;
        }
    }
    return true;
}

/* On entry, `next` holds each entry's group's first, or RKI_NONE for a first. This links each group
 * in rising order, by going down and putting every entry straight behind its first. */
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

/* False if a group found no room within the limit. */
static bool fill(struct rki_table *table, struct rki_grams grams, const struct rki_grams *wanted)
{
    if (wanted != NULL && !reserve_groups(table, *wanted)) {
        return false;
    }
    uint64_t codes[RKI_BATCH];
    for (size_t first = 0, count = 0; first < grams.count; first += count) {
        count = rki_min(RKI_BATCH, grams.count - first);
        uint32_t *entries = table->next + first;
        for (size_t i = 0; i < count; i++) {
            entries[i] = (uint32_t)(first + i);
        }
        rki_grams_fingerprint(&grams, first, count, codes);
        if (!(wanted == NULL ? rki_table_group(table, codes, entries, count)
                             : group(table, codes, entries, count, false))) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            entries[i] = entries[i] == (uint32_t)(first + i) ? RKI_NONE : entries[i];
        }
    }
    link_groups(table->next, grams.count);
    return true;
}

bool rki_table_build(struct rki_table *table, struct rki_grams grams,
                     const struct rki_grams *wanted)
{
    const size_t most = wanted != NULL ? wanted->count : grams.count;
    const size_t width = grams.hasher->width;
    const size_t groups = width < 4 ? rki_min(most, (size_t)1 << 8 * width) : most;
    if (!rki_table_init(table, groups, grams.count)) {
        return false;
    }
    table->scattered = false;
    if (!fill(table, grams, wanted)) {
        table->scattered = true;
        memset(table->tags, 0, table->bucket_count * sizeof *table->tags);
        const bool filled = fill(table, grams, wanted);
        RKI_ASSERT(filled);
    }
    return true;
}

size_t rki_table_look_up(const struct rki_table *table, struct rki_grams *streamed, size_t first,
                         size_t count, struct rki_hit *restrict hits)
{
    RKI_ASSERT(count <= RKI_BATCH);
    uint64_t codes[RKI_BATCH];
    rki_grams_fingerprint(streamed, first, count, codes);

    /* The tags rule out most misses, with no branch and from a ninth of the table's memory. */
    for (size_t i = 0; i < count; i++) {
        codes[i] = code_of(table, codes[i]);
        rki_prefetch(&table->tags[home_of(table, codes[i])]);
    }
    uint32_t candidates[RKI_BATCH];
    size_t candidate_count = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t code = codes[i];
        const size_t bucket = home_of(table, code);
        const uint64_t tags = table->tags[bucket];
        const size_t possible = (tagged(tags, tag_of(code)) | (tags & overflow_bit(code))) != 0;
        rki_prefetch(&table->slots[(bucket & -possible) * SLOTS]);
        candidates[candidate_count] = (uint32_t)i;
        candidate_count += possible;
    }
    size_t found = 0;
    for (size_t i = 0; i < candidate_count; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.ArraySubscript): `possible` is 0 or 1 */
        const struct rki_slot *slot = locate(table, codes[candidates[i]]);
        if (slot != NULL && slot->first != RKI_NONE) {
            const size_t position = rki_gram_position(streamed, first + candidates[i]);
            hits[found++] = (struct rki_hit){(uint32_t)position, slot->first};
            rki_prefetch(&table->next[slot->first]);
        }
    }
    return found;
}

void rki_table_add_frequent(const struct rki_table *table, const struct rki_sampling *sampling,
                            uint64_t *block_set)
{
    for (size_t bucket = 0; bucket < table->bucket_count; bucket++) {
        const struct rki_slot *slot = &table->slots[bucket * SLOTS];
        for (uint64_t tags = table->tags[bucket] & ~TOP_BITS; tags != 0; tags >>= 8, slot++) {
            const uint32_t first = slot->first;
            if (!rki_table_is_frequent(table, first, RKI_MAX_FREQUENCY)) {
                continue;
            }
            for (uint32_t entry = first; entry != RKI_NONE; entry = table->next[entry]) {
                const size_t seed = entry * sampling->indexed_stride;
                rki_block_set_add(block_set, rki_earliest_start(sampling, seed), seed);
            }
        }
    }
}
