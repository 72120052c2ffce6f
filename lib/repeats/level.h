/*
 * A *level* is one way to group windows. It gives each window an anchor (minimizers.h) and a key,
 * the hash of the gram that starts at the anchor. The gram lies inside the window, so equal windows
 * have equal keys. The level's table holds the first anchor that has each key, which is the key's
 * *leader*. Each level has longer grams and more anchors than the one before it, and the last ones
 * take whole windows.
 */
#ifndef RKI_REPEATS_LEVEL_H
#define RKI_REPEATS_LEVEL_H

#include "repeats/corpus.h"
#include "repeats/minimizers.h"

enum {
    RKI_LEADER_SLOTS = 8,
    /* A key that finds this many buckets in a row full waits for the next level,
     * which costs more than a few misses here. A table has spare buckets for those at its end. */
    RKI_PROBED_BUCKETS = 4,
    /* A level of whole windows leaves at most about a tenth of them to the next. */
    RKI_WHOLE_WINDOW_LEVELS = 12,
    /* The reach starts at RKI_MAX_REACH at most, and is 1 after three divisions by 4. */
    RKI_MAX_LEVELS = 3 + RKI_WHOLE_WINDOW_LEVELS
};

enum { RKI_TAG_SHIFT = RKI_POSITION_BITS + 2 };

/* A window with this slot's tag was left to the next level. */
#define RKI_SLOT_DEEPER (UINT64_C(1) << RKI_POSITION_BITS)

/* A key went on past this full bucket, and rki_overflow_slot() picked this slot to say so. */
#define RKI_SLOT_OVERFLOWED (UINT64_C(2) << RKI_POSITION_BITS)

/*
 * A cache line of leaders. A slot is 0 while it is empty. Otherwise it holds, from the top: a tag
 * of 22 bits, which is part of the key and never 0; the two flags above; and the leader's position.
 * The flags tell a later search whether the next level can have a window that this one lacks.
 */
struct rki_leader_bucket {
    uint64_t slots[RKI_LEADER_SLOTS];
};

/* The table, for the keys from `lowest_key` up to `lowest_key + extent`, both included. */
struct rki_slice {
    struct rki_leader_bucket *buckets;
    uint64_t lowest_key, extent;
    uint64_t scale; /* the buckets that all keys would take at this rate */
    size_t probes;  /* RKI_PROBED_BUCKETS, or 1 for a table that no later search reads */
};

struct rki_level {
    size_t reach, span; /* see minimizers.h; with a reach of 1, a window is its own anchor */
    size_t gram_len;
    bool by_fingerprints;       /* the gram is too long to hash afresh at each anchor */
    size_t whole_window_levels; /* up to and including this one */
    uint64_t seed_state, rank_seed;
    uint64_t key_seeds[RKI_KEY_MAX_BYTES / sizeof(uint64_t)];
    uint64_t multiplier; /* odd; a fingerprint times this is a key */
    uint64_t key_mask;   /* all ones, unless a test wants keys to collide */
    struct rki_slice slice;
};

/* Consecutive windows with one anchor. Sequence analysis calls this a super-k-mer. */
struct rki_bundle {
    struct rki_range windows;
    size_t anchor;
    uint64_t key;
};

/* Whether some level goes by fingerprints. Comparing two such windows is not a constant cost. */
RKI_INLINE bool rki_has_long_windows(const struct rki_corpus *corpus)
{
    return corpus->window_len > (size_t)RKI_KEY_MAX_BYTES >> corpus->shift;
}

/* What stands before the first level. */
void rki_level_init(struct rki_level *level, uint64_t key_mask);

/* Turns a level into the one after it, except for the table. False if it was the last. */
bool rki_level_advance(struct rki_level *level, const struct rki_corpus *corpus);

/* About how many keys the level will meet if no two bundles share one. `windows` counts `pending`.
 */
size_t rki_level_most_keys(const struct rki_level *level, const struct rki_corpus *corpus,
                           const uint64_t *pending, size_t windows);

/* Makes an empty table. Returns the block to free, or NULL if memory ran out. */
void *rki_leader_buckets_new(struct rki_leader_bucket **buckets, size_t count);

#endif
