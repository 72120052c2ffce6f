/*
 * A set's patterns in sorted order. All the patterns that match at one start are prefixes of the
 * longest, so a search finds only that one, and links lead to the rest.
 */
#ifndef RKI_MULTI_PATTERNS_H
#define RKI_MULTI_PATTERNS_H

#include "multi/sort.h"

#define RKI_NO_NODE UINT32_MAX

/* Readable bytes after the last pattern, so that any pattern can be loaded as two words. */
enum { RKI_PATTERN_PADDING = 16 };

/* A distinct pattern. */
struct rki_node {
    uint32_t offset; /* of its bytes */
    uint32_t len;
    uint32_t parent; /* the longest pattern that is a proper prefix of it */
    uint32_t index;  /* the lowest that the caller gave it */
    uint32_t step;   /* the trie's: see trie.h */
};

struct rki_patterns {
    uint8_t *bytes; /* folded if the set ignores case */
    struct rki_node *nodes;
    size_t count;
    /*
     * NULL without duplicates. Otherwise the further indices of node i are those from
     * twins[twins[i]] up to twins[twins[i + 1]].
     */
    uint32_t *twins;
    size_t longest;
    size_t most_at_one_start;
    size_t memory;
    bool fold;
};

/*
 * Leaves out the patterns that a leftmost flag would never report, after which the longest match
 * at a start is the winner under either flag. `shared` receives, for each node, the length of the
 * prefix that it shares with the one before. False: no memory.
 */
bool rki_patterns_build(struct rki_patterns *patterns, const struct rki_strings *strings,
                        size_t total_len, uint32_t flags, uint32_t *shared);

void rki_patterns_destroy(struct rki_patterns *patterns);

RKI_INLINE const uint8_t *rki_node_bytes(const struct rki_patterns *patterns, uint32_t node)
{
    return patterns->bytes + patterns->nodes[node].offset;
}

RKI_INLINE size_t rki_twin_count(const struct rki_patterns *patterns, uint32_t node)
{
    return patterns->twins != NULL ? patterns->twins[node + 1] - patterns->twins[node] : 0;
}

#endif
