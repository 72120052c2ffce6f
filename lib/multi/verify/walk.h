/* Walks a round's candidates down the trie side by side. */
#ifndef RKI_MULTI_WALK_H
#define RKI_MULTI_WALK_H

#include "multi/verify/found.h"
#include "multi/verify/trie.h"

/* Whether the trie is too large, and walked too seldom, for the cache to keep what a walk reads. */
RKI_INLINE bool rki_walks_are_cold(const struct rki_trie *trie, const struct rki_found *found)
{
    enum { CACHED_BYTES = 512 << 10, COLD_SPACING = 4 };
    return trie->memory > CACHED_BYTES && found->count != 0 &&
           found->count * COLD_SPACING < found->starts[found->count - 1];
}

struct rki_walk_kernels {
    /*
     * Keeps the starts in `found` that have an occurrence, each with its longest, and returns the
     * cycles that this cost. If those are over `cycle_limit` it has given up, and `found` is junk.
     */
    uint64_t (*walk)(const struct rki_trie *trie, const struct rki_patterns *patterns,
                     const uint8_t *text, size_t len, uint64_t cycle_limit,
                     struct rki_found *found);
};

RKI_DECLARE_KERNELS(rki_walk_kernels)

#endif
