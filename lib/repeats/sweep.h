/* One pass of a round over the pending windows, for one slice of the keys. rounds.c has the method.
 */
#ifndef RKI_REPEATS_SWEEP_H
#define RKI_REPEATS_SWEEP_H

#include "hasher/repeats_filter.h"
#include "repeats/fingerprints.h"
#include "repeats/links.h"
#include "repeats/minimizers.h"

enum {
    RKI_LEADER_SLOTS = 8,
    RKI_MAX_BATCH = 256, /* runs whose cache misses overlap */
    RKI_RECENT_BITS = 8
};

/* A cache line of leaders. A slot is 0, or part of a key above the position of an anchor. */
struct rki_leader_bucket {
    uint64_t slots[RKI_LEADER_SLOTS];
};

/* The table, for the keys from `lowest_key` up to `lowest_key + extent`, both included. */
struct rki_slice {
    struct rki_leader_bucket *buckets;
    uint64_t lowest_key, extent;
    uint64_t scale; /* the buckets that all keys would take at this rate */
};

/* Consecutive pending windows with one anchor. */
struct rki_run {
    struct rki_range windows;
    size_t anchor;
    uint64_t key; /* once it is looked up, the leader's anchor */
};

/* What becomes of a run that is not the leader of its key. */
enum rki_sweep_goal {
    RKI_SWEEP_COMPARE,    /* it is compared with the leader */
    RKI_SWEEP_INHERIT,    /* it is known to equal the leader, and gets its marks */
    RKI_SWEEP_KEEP_SHARED /* it stays pending, and so does the leader; for a reach of 1 */
};

/* The last run that followed a leader. */
struct rki_recent {
    size_t leader, anchor;
};

struct rki_sweep {
    struct rki_corpus corpus;
    enum rki_sweep_goal goal;
    uint64_t *pending, *marks;
    uint64_t *text_starts; /* NULL for one text */
    uint64_t *heirs;       /* copies of a leader in its own text, under both flags */
    struct rki_links links;
    uint64_t compare_budget;

    /* The round. A key is the hash of `gram_len` symbols from an anchor on. */
    size_t reach, span, gram_len;
    bool by_fingerprints; /* the gram is too long to hash afresh */
    uint64_t seed, key_mask;
    struct rki_key_seeds key_seeds;
    struct rki_fingerprints fingerprints;
    struct rki_slice slice;

    /* The sweep's own. */
    size_t keys_met; /* one that found its bucket full counts every time */
    struct rki_text_cursor text;
    size_t copied_to; /* the windows from the last compared run up to here are decided */
    size_t agreed_distance, agreed_to; /* how far the last long comparison got */
    size_t batch_len, batch_limit;
    struct rki_run batch[RKI_MAX_BATCH];
    struct rki_recent recent[1 << RKI_RECENT_BITS];
    struct rki_minimizers minimizers;
    uint8_t padded_tail[RKI_MAX_RANKS * sizeof(uint32_t)];
};

struct rki_sweep_kernels {
    /* Stops early if the budget runs out. */
    void (*sweep)(struct rki_sweep *sweep);
};

RKI_DECLARE_KERNELS(rki_sweep_kernels)

#endif
