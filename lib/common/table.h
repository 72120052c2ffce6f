/*
 * A hash table that groups entries by fingerprint, with linear probing over buckets of 8 slots.
 *
 * A fingerprint becomes a code (see hasher/table_code.h), whose high half picks its home bucket and
 * whose low half, the signature, names the group there. A group takes one slot however many entries
 * it has, so repeats never lengthen a search.
 *
 * A search takes constant time. With quick codes it visits at most RKI_PROBE_LIMIT buckets. If a
 * group finds no room within that, the table is built once more, with scattered codes and no limit.
 * Then the time is an expected one. At most two thirds of the slots are taken, so a search passes k
 * buckets only if a stretch of about k near its home is the home of far more groups than expected.
 * Each doubling of k has a fixed number of such stretches to consider. Any five homes being
 * independent, the fourth moment makes each so full with a probability of O(1 / k^2), and the sum
 * of k / k^2 over the doublings is O(1).
 *
 * Different fingerprints share a group only if their searches meet and, which is independent of
 * that, their 32-bit signatures agree. Callers compare bytes, so that costs only time.
 */
#ifndef RKI_COMMON_TABLE_H
#define RKI_COMMON_TABLE_H

#include "common/grams.h"
#include "hasher/table_code.h"

/* A gram with more samples than this in the indexed text is frequent: its seeds could outnumber the
 * bytes, so they are not tried one by one. */
enum { RKI_MAX_FREQUENCY = 16 };

/* The buckets that a search may visit: twice what random codes need in the largest table. */
enum { RKI_PROBE_LIMIT = 64 };

struct rki_slot;

struct rki_table {
    void *allocation;
    struct rki_slot *slots; /* eight to a bucket */
    uint64_t *tags;         /* for each bucket, a byte of each slot's signature */
    size_t bucket_count;
    uint32_t *next; /* for each entry, the next higher one of its group, or RKI_NONE */
    size_t entry_count;
    bool scattered; /* which kind of code it has */
    struct rki_code_keys keys;
};

/* A streamed gram whose fingerprint is in the table. */
struct rki_hit {
    uint32_t position;
    uint32_t first; /* the group's lowest entry */
};

/* An empty table of scattered codes, with room for `groups` and `entries`. This and
 * rki_table_build() return false for lack of memory, and leave the table safe to destroy. */
bool rki_table_init(struct rki_table *table, size_t groups, size_t entries);

/* Replaces each entry by the first one ever given with its fingerprint, and overwrites the
 * fingerprints. False if a group found no room, which only quick codes allow. */
bool rki_table_group(struct rki_table *table, uint64_t *fingerprints, uint32_t *entries,
                     size_t count);

/* A table of all the grams. If `wanted` is not NULL, only the grams that are among those too
 * can be found, and the buckets are sized for `wanted` instead. */
bool rki_table_build(struct rki_table *table, struct rki_grams grams,
                     const struct rki_grams *wanted);

void rki_table_destroy(struct rki_table *table);
size_t rki_table_memory(const struct rki_table *table);

/* Looks up the `count` entries from `first`, at most RKI_BATCH, and returns the number of hits. */
size_t rki_table_look_up(const struct rki_table *table, struct rki_grams *streamed, size_t first,
                         size_t count, struct rki_hit *hits);

RKI_INLINE bool rki_table_is_frequent(const struct rki_table *table, uint32_t first,
                                      size_t max_frequency)
{
    uint32_t entry = first;
    for (size_t i = 0; i < max_frequency && entry != RKI_NONE; i++) {
        entry = table->next[entry];
    }
    return entry != RKI_NONE;
}

/* Adds to a block set the places where a match can start whose first seed is a frequent sample. */
void rki_table_add_frequent(const struct rki_table *table, const struct rki_sampling *sampling,
                            uint64_t *block_set);

#endif
