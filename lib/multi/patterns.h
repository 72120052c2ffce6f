/*
 * A set's patterns in sorted order. All the patterns that match at one start are prefixes of the
 * longest, so a search finds only that one, and links lead to the rest.
 */
#ifndef RKI_MULTI_PATTERNS_H
#define RKI_MULTI_PATTERNS_H

#include "multi/sort.h"

/* Above every node's number, and below the trie's tags. */
#define RKI_NO_NODE (UINT32_C(1) << 29)

/* Readable bytes after the last pattern, so that any pattern can be loaded in words. */
enum { RKI_PATTERN_PADDING = 16 };

/* A distinct pattern. */
struct rki_node {
    uint32_t offset; /* of its bytes */
    uint32_t len;
    uint32_t parent; /* the longest pattern that is a proper prefix of it */
    uint32_t index;  /* the lowest that the caller gave it */
};

struct rki_patterns {
    uint8_t *bytes; /* folded if the set ignores case */
    struct rki_node *nodes;
    size_t count;
    /*
     * NULL without duplicates. Otherwise the further indices of node i are those from
     * duplicates[duplicates[i]] up to duplicates[duplicates[i + 1]].
     */
    uint32_t *duplicates;
    size_t total_len, longest;
    size_t memory;
    bool fold;
    bool nested; /* some node has a parent */
};

/*
 * Leaves out the patterns that a leftmost flag would never report. Unless the set is of whole
 * words, the longest match at a start is then the winner under either flag. `shared` receives, for
 * each node, the length of the prefix that it shares with the one before, and then a 0.
 * False: no memory.
 */
bool rki_patterns_build(struct rki_patterns *patterns, const struct rki_strings *strings,
                        size_t total_len, uint32_t flags, uint32_t *shared);

void rki_patterns_destroy(struct rki_patterns *patterns);

/* How many of the text's first bytes the node has too. */
size_t rki_node_agreement(const struct rki_patterns *patterns, uint32_t node, const uint8_t *text,
                          size_t len);

/* How many nodes sort at or before the text. */
uint32_t rki_patterns_up_to(const struct rki_patterns *patterns, const uint8_t *text, size_t len);

/* The longest match at the start of the text, by binary search. */
uint32_t rki_patterns_longest(const struct rki_patterns *patterns, const uint8_t *text, size_t len);

RKI_INLINE const uint8_t *rki_node_bytes(const struct rki_patterns *patterns, uint32_t node)
{
    return patterns->bytes + patterns->nodes[node].offset;
}

/* The longest match, given the first `len` bytes of a node that is the first to begin with them. */
RKI_INLINE uint32_t rki_longest_within(const struct rki_patterns *patterns, uint32_t node,
                                       size_t len)
{
    return patterns->nodes[node].len == len ? node : patterns->nodes[node].parent;
}

RKI_INLINE size_t rki_duplicate_count(const struct rki_patterns *patterns, uint32_t node)
{
    const uint32_t *duplicates = patterns->duplicates;
    return duplicates != NULL ? duplicates[node + 1] - duplicates[node] : 0;
}

#endif
