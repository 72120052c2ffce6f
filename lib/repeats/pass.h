/*
 * A *pass* takes all pending windows through one level, for one slice of its keys. It fills the
 * table with leaders, and compares the other bundles with them. quick.c has the method.
 */
#ifndef RKI_REPEATS_PASS_H
#define RKI_REPEATS_PASS_H

#include "repeats/links.h"
#include "repeats/stretch.h"

enum {
    RKI_MAX_BATCH = 256, /* bundles whose cache misses overlap */
    RKI_RECENT_BITS = 8,
    /* The usual budget. Comparing each byte this often costs a fraction of fingerprinting it. */
    RKI_COMPARISONS_PER_BYTE = 64
};

/* What becomes of a *follower*, a bundle whose key has another anchor as its leader. */
enum rki_pass_goal {
    RKI_PASS_COMPARE,    /* it is compared with the leader */
    RKI_PASS_INDEX,      /* the same, and the slot is flagged if any of its windows stay pending */
    RKI_PASS_INHERIT,    /* it is known to equal the leader, and gets its marks */
    RKI_PASS_KEEP_SHARED /* it stays pending, and so does the leader; for a reach of 1 */
};

/* The last bundle that followed a leader. */
struct rki_recent {
    size_t leader, anchor;
};

struct rki_pass {
    /* The same for all levels. */
    struct rki_corpus corpus;
    enum rki_pass_goal goal;
    uint64_t *pending, *marks;
    uint64_t *text_starts; /* NULL for one text */
    uint64_t *heirs;       /* copies of a leader in its own text, under both flags */
    struct rki_links links;
    uint64_t compare_budget; /* bytes of long comparisons; a pass stops when none are left */
    struct rki_polynomial polynomial;

    struct rki_level level;

    /* Set afresh by each pass. */
    size_t keys_met; /* a key that found its bucket full counts every time */
    struct rki_gram_roller roller;
    struct rki_text_cursor text;
    size_t copied_to; /* the windows from the last compared bundle up to here are decided */
    size_t agreed_distance, agreed_to; /* how far the last long comparison got */
    size_t batch_len, batch_limit;
    struct rki_bundle batch[RKI_MAX_BATCH];
    uint64_t *leader_slots[RKI_MAX_BATCH]; /* of the batch's followers */
    struct rki_recent recent[1 << RKI_RECENT_BITS];
    struct rki_stretch_space space;
};

/*
 * A pass that stands before the first level, or NULL if memory ran out. The two sets are borrowed.
 * The caller adds the links and the heirs, which only RK_OTHER_TEXTS needs.
 */
struct rki_pass *rki_pass_new(const struct rki_corpus *corpus, enum rki_pass_goal goal,
                              uint64_t *pending, uint64_t *marks, uint64_t compare_budget,
                              uint64_t key_mask);

/* Takes NULL too. */
void rki_pass_free(struct rki_pass *pass);

struct rki_pass_kernels {
    void (*make_pass)(struct rki_pass *pass);
};

RKI_DECLARE_KERNELS(rki_pass_kernels)

#endif
