/*
 * The second stage: a trie whose edges are fingerprints of several bytes, all in one table.
 *
 * The first look-up hashes a tier's key. Its value stands for the patterns that begin so, and is
 *   - a node, if that pattern is a prefix of all the others. It is compared with the text; if it
 *     matches and its `step` is not 0, the hash is extended by that many bytes and looked up again;
 *   - or else RKI_TRIE_BRANCH plus such a step.
 * No two edges share a tag, so a walk follows the text for as long as some pattern does. A chance
 * hit after that can only lead to comparisons that fail or that find true matches.
 */
#ifndef RKI_MULTI_TRIE_H
#define RKI_MULTI_TRIE_H

#include "hasher/wide.h"
#include "multi/map.h"
#include "multi/plan.h"

#define RKI_TRIE_BRANCH (UINT32_C(1) << 31)

struct rki_trie {
    struct rki_map table;
    uint64_t seed;
    struct rki_tier tiers[RKI_MAX_TIERS];
    size_t tier_count;
};

/* Also builds the tiers' filters, all in about `budget` bytes. False: no memory. */
bool rki_trie_build(struct rki_trie *trie, struct rki_patterns *patterns, const uint32_t *shared,
                    size_t budget);

size_t rki_trie_memory(const struct rki_trie *trie);
void rki_trie_destroy(struct rki_trie *trie);

struct rki_trie_kernels {
    /*
     * Adds the tier's longest match at each of the starts to `findings`. Returns what is left of
     * `budget`, which is in cycles, or gives up and returns a negative number.
     */
    int64_t (*follow)(const struct rki_trie *trie, const struct rki_patterns *patterns,
                      const struct rki_tier *tier, struct rki_round round, const uint16_t *starts,
                      size_t count, int64_t budget, struct rki_findings *findings);
};

RKI_DECLARE_KERNELS(rki_trie_kernels)

RKI_INLINE uint64_t rki_trie_root(const struct rki_trie *trie, const struct rki_tier *tier)
{
    return trie->seed + tier->key_width * UINT64_C(0xd6e8feb86659fd93);
}

RKI_INLINE uint64_t rki_trie_mix(uint64_t hash, uint64_t word)
{
    const struct rki_wide product = rki_multiply_wide(hash ^ word, UINT64_C(0x9e3779b97f4a7c15));
    return product.low ^ product.high;
}

/* Extends `hash` by `len` bytes, at least 1, of the `readable` that lie at `bytes`. */
RKI_INLINE uint64_t rki_trie_hash(uint64_t hash, const uint8_t *bytes, size_t len, size_t readable,
                                  bool fold)
{
    size_t at = 0;
    for (; at + 8 < len; at += 8) {
        hash = rki_trie_mix(hash, rki_fold64_if(rki_load64(bytes + at), fold));
    }
    const uint64_t last = RKI_LIKELY(at + 8 <= readable) ? rki_load64(bytes + at)
                                                         : rki_load_up_to_8(bytes + at, len - at);
    return rki_trie_mix(hash, rki_fold64_if(last, fold) << (8 * (at + 8 - len)));
}

#endif
