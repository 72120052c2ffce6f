/*
 * The filter for sets too large for probes. A filter can use only as many bytes as its shortest
 * pattern has, so the set is split by length into tiers, each with its own table and its own pass
 * over the text. A start passes if it passes in any.
 *
 * The starts that get through a tier's table are tested again, one by one, by keys, at a fraction
 * of a walk's cost. The tier's lengths are rounded down to a few classes, and a pattern has a key
 * for each up to its own: a hash of so many of its bytes. A key's two bits say whether some pattern
 * ends its keys there, which passes the start, and whether some has a longer one to try.
 */
#ifndef RKI_MULTI_TIERS_H
#define RKI_MULTI_TIERS_H

#include "hasher/multi_filter.h"
#include "multi/agreement.h"
#include "multi/filter.h"
#include "multi/patterns.h"

enum {
    RKI_MAX_TIERS = 11,
    RKI_MAX_LOOKUPS = 7,
    RKI_MAX_GROUPS = 8,
    RKI_GROUP_BUCKETS = 8,
    RKI_MAX_GRAM = 16,
    RKI_MAX_GRAM_STRIDE = 8,
    RKI_MAX_KEY = 63,
    RKI_MAX_KEY_CLASSES = 12,
    /* Of listing a start and testing its key. */
    RKI_KEY_CYCLES = 6
};

enum { RKI_KEY_LAST = 1, RKI_KEY_MORE = 2, RKI_KEYS_PER_WORD = 32 };

enum rki_tier_kind {
    /*
     * For few patterns. They are dealt into groups of 8 buckets. Each of `lookups` neighbouring
     * bytes, or hashed pairs of bytes, selects from its own table in registers the buckets that
     * have such a byte there. A start passes if some bucket survives them all.
     */
    RKI_TIER_SHUFFLE,
    /*
     * For many. The text's gram at every `stride`-th byte is hashed to a table of bytes, whose bit
     * j passes the j-th of the `stride` starts that would put this gram in the window.
     */
    RKI_TIER_GRAM,
    /*
     * The same with a byte for each of those starts, which holds the tags of the windows that have
     * the gram there. A start passes if its own window's tag is among them, which vectors test.
     */
    RKI_TIER_TAGGED_GRAM
};

/* The patterns of `shortest` bytes or more, up to the next tier's. */
struct rki_tier {
    size_t shortest;
    enum rki_tier_kind kind;
    size_t offset; /* of the window in a pattern */
    size_t window;
    uint8_t case_bit; /* set in every byte; that merges more than letters, which a filter may */
    uint8_t *table;   /* on a cache line's edge, after `keys` in its allocation */
    size_t table_size;
    size_t class_count;
    uint8_t key_lens[RKI_MAX_KEY_CLASSES]; /* from `offset` on, ascending */
    uint32_t key_shift;
    uint64_t *keys;        /* two bits for each of 2^(64 - key_shift) */
    double cycles, misses; /* for each start, before the keys */

    size_t groups, lookups;
    bool pairs;

    size_t stride, gram;
    uint32_t shift; /* from a gram's hash to its entry */
    bool twice;     /* each gram has a second entry, which squares the chance of a false pass */
};

struct rki_tiers {
    size_t count;
    size_t memory;
    struct rki_agreement agreement;       /* that they were planned for */
    struct rki_tier tiers[RKI_MAX_TIERS]; /* shortest first */
};

/* Large tables keep within `budget` bytes in all. False: no memory. */
bool rki_tiers_build(struct rki_tiers *tiers, struct rki_filter *filter,
                     const struct rki_patterns *patterns, const uint32_t *shared, size_t budget);

/*
 * A second filter, for texts that share phrases with the patterns: more tiers and longer grams. It
 * is left out if it would be no finer than `plain`, or not fit `budget`. False: no memory.
 */
bool rki_fine_tiers_build(struct rki_tiers *tiers, struct rki_filter *filter,
                          const struct rki_tiers *plain, const struct rki_patterns *patterns,
                          const uint32_t *shared, size_t budget);

void rki_tiers_destroy(struct rki_tiers *tiers);

struct rki_tiers_kernels {
    struct rki_filter_calls calls;
};

RKI_DECLARE_KERNELS(rki_tiers_kernels)

#endif
