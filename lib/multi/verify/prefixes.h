/*
 * Tells a flush whether a long stretch of text begins some pattern, without reading the stretch.
 *
 * A table has the fingerprint of every prefix of a pattern whose length is a multiple of
 * RKI_PREFIX_STEP. For 1,000 bytes of text, one look-up of the first 768 gives the patterns that
 * begin so, and a binary search among those compares the other 232. A miss is certain, so it closes
 * a start in O(1). A hit is compared with the text, but only as far as the last hit has not shown:
 *
 * - If the start is the same, the last hit's bytes are known already.
 * - If both hits have the same short period, so has the text under the last one. Then one period
 *   of the new hit is enough to compare, for all the bytes that the two have in common.
 *
 * So a start that stays open, or moves along a run or a period, costs no more than the new bytes.
 */
#ifndef RKI_MULTI_PREFIXES_H
#define RKI_MULTI_PREFIXES_H

#include "multi/verify/fallback.h"

/* It balances the table's size against the bytes that are compared after each look-up. */
enum { RKI_PREFIX_STEP = 256 };

struct rki_prefix {
    uint64_t fingerprint;
    struct rki_node_range nodes; /* that begin with it; their depth is its length */
    uint32_t period;             /* its least, if that is at most a quarter of it; or perhaps 0 */
    uint32_t next;               /* in its chain, plus 1; 0 at the end */
};

struct rki_prefixes {
    struct rki_prefix *entries;
    uint32_t *chains;  /* the first entry of each, plus 1 */
    uint64_t *weights; /* for each number of steps, -base^length */
    size_t count;
    size_t memory;
};

/* It takes under a quarter of a byte for each byte of the patterns. False: no memory. */
bool rki_prefixes_build(struct rki_prefixes *prefixes, const struct rki_fallback *fallback,
                        const struct rki_patterns *patterns, const uint32_t *shared);

void rki_prefixes_destroy(struct rki_prefixes *prefixes);

/* The last prefix that was compared with the stream and held. It begins as zeros. */
struct rki_held_prefix {
    const struct rki_prefix *prefix;
    uint64_t start;
};

/* Some bytes of a stream, at least RKI_PREFIX_STEP, as rki_history_hash() has hashed them. */
struct rki_hashed_text {
    const uint8_t *bytes;
    size_t len;
    uint64_t origin;
    const uint64_t *fingerprints;
};

/* The first node that begins with the text, or RKI_NO_NODE. Origins only go up. */
uint32_t rki_prefixes_find(const struct rki_prefixes *prefixes, const struct rki_fallback *fallback,
                           const struct rki_patterns *patterns, struct rki_held_prefix *held,
                           const struct rki_hashed_text *text);

#endif
