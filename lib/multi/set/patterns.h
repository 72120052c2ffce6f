/*
 * A set's patterns in sorted order. All the patterns that match at one start are prefixes of the
 * longest, so a search finds only that one, and links lead to the rest.
 */
#ifndef RKI_MULTI_PATTERNS_H
#define RKI_MULTI_PATTERNS_H

#include "multi/set/sort.h"
#include "text/words.h"

/* Above every node's number, and below the trie's tags. */
#define RKI_NO_NODE (UINT32_C(1) << 29)

/* Readable bytes after the last pattern, so that any pattern can be loaded in words. */
enum { RKI_PATTERN_PADDING = 16 };

enum rki_words { RKI_WORDS_OFF, RKI_WORDS_ASCII, RKI_WORDS_UNICODE };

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
    /*
     * NULL unless the set is of whole words. Then for each node, the longest pattern that is a
     * proper prefix of it and is followed, in the node's own bytes, by no word character.
     */
    uint32_t *word_parents;
    size_t total_len, shortest, longest;
    size_t memory;
    bool fold;
    enum rki_words words;
    bool nested; /* some start can have matches of two lengths */
};

/*
 * Leaves out the patterns that a leftmost flag would never report, so that the longest match at a
 * start is the winner under either flag. `shared` receives, for each node, the length of the prefix
 * that it shares with the one before, and then a 0. False: no memory.
 */
bool rki_patterns_build(struct rki_patterns *patterns, const struct rki_strings *strings,
                        size_t total_len, uint32_t flags, uint32_t *shared);

void rki_patterns_destroy(struct rki_patterns *patterns);

/* The nodes from `first` up to `end`, which share their first `depth` bytes. */
struct rki_node_range {
    uint32_t first, end, depth;
};

/* The first node of the range that begins with the text, or RKI_NO_NODE. The text's first `depth`
 * bytes are taken to be the range's. */
uint32_t rki_first_beginning_with(const struct rki_patterns *patterns, struct rki_node_range range,
                                  const uint8_t *text, size_t len);

/* The longest occurrence at the start of the text, by binary search. */
uint32_t rki_patterns_longest(const struct rki_patterns *patterns, const uint8_t *text, size_t len);

RKI_INLINE const uint8_t *rki_node_bytes(const struct rki_patterns *patterns, uint32_t node)
{
    return patterns->bytes + patterns->nodes[node].offset;
}

/* The longest occurrence, given the first `len` bytes of a node that is the first to begin with
 * them. */
RKI_INLINE uint32_t rki_longest_within(const struct rki_patterns *patterns, uint32_t node,
                                       size_t len)
{
    return patterns->nodes[node].len == len ? node : patterns->nodes[node].parent;
}

/* Given that the node is a match, the next shorter match at that start; or RKI_NO_NODE. */
RKI_INLINE uint32_t rki_shorter_match(const struct rki_patterns *patterns, uint32_t node)
{
    return patterns->word_parents != NULL ? patterns->word_parents[node]
                                          : patterns->nodes[node].parent;
}

/* Whether a word character starts at `bytes`. `len` must not be 0. */
RKI_INLINE bool rki_word_at(const uint8_t *bytes, size_t len, enum rki_words words)
{
    return words == RKI_WORDS_UNICODE && bytes[0] >= 0x80 ? rki_utf8_word_at(bytes, len)
                                                          : rki_is_ascii_word(bytes[0]);
}

RKI_INLINE bool rki_word_before(const uint8_t *text, size_t at, enum rki_words words)
{
    if (at == 0) {
        return false;
    }
    return words == RKI_WORDS_UNICODE && text[at - 1] >= 0x80 ? rki_utf8_word_before(text, at)
                                                              : rki_is_ascii_word(text[at - 1]);
}

RKI_INLINE size_t rki_duplicate_count(const struct rki_patterns *patterns, uint32_t node)
{
    const uint32_t *duplicates = patterns->duplicates;
    return duplicates != NULL ? duplicates[node + 1] - duplicates[node] : 0;
}

#endif
