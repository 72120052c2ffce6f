/*
 * Walks many starts down the trie side by side, a level at a time. Each step is a loop that drops
 * the walkers that are done without branching, so cache misses overlap and little is mispredicted.
 */
#include "simd/simd.h"

#include "core/compare.h"
#include "multi/trie.h"

enum {
    /* Enough walkers to hide the ends of the loops, few enough to stay in the cache. */
    WALKERS = 256,
    /* Costs in rough processor cycles. */
    LEVEL_COST = 16,
    HASHED_BYTES_PER_CYCLE = 2,
    COMPARED_BYTES_PER_CYCLE = 16
};

struct walker {
    uint64_t hash;
    uint32_t start;
    uint32_t width; /* of the bytes hashed */
    uint32_t value; /* of the edge that it stands on, then the step to take from there */
};

struct walk {
    const struct rki_map table;
    const struct rki_patterns *patterns;
    struct rki_round round;
    bool fold;
    int64_t budget;
};

RKI_INLINE size_t enter(struct walk *walk, uint64_t root, size_t width, const uint16_t *starts,
                        size_t count, struct walker *walkers)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t start = starts[i];
        const uint64_t hash = rki_trie_hash(root, walk->round.text + start, width,
                                            walk->round.len - start, walk->fold);
        const uint32_t value = rki_map_find(&walk->table, hash);
        walkers[kept] = (struct walker){hash, (uint32_t)start, (uint32_t)width, value};
        kept += value != RKI_NO_VALUE;
    }
    return kept;
}

RKI_INLINE bool matches(struct walk *walk, size_t start, const struct rki_node *node)
{
    const uint8_t *text = walk->round.text + start;
    const uint8_t *pattern = walk->patterns->bytes + node->offset;
    const size_t left = walk->round.len - start;
    const size_t len = node->len;
    if (RKI_LIKELY(len <= RKI_PATTERN_PADDING && left >= RKI_PATTERN_PADDING)) {
        const size_t tail = len > 8 ? len - 8 : 0;
        const uint64_t head_difference =
            rki_fold64_if(rki_load64(text), walk->fold) ^ rki_load64(pattern);
        const uint64_t tail_difference =
            rki_fold64_if(rki_load64(text + tail), walk->fold) ^ rki_load64(pattern + tail);
        return (head_difference | tail_difference) << (8 * (tail + 8 - len)) == 0;
    }
    if (len > left || walk->budget < 0) {
        return false;
    }
    const size_t agreed = rki_common_prefix(text, pattern, len, walk->fold);
    walk->budget -= (int64_t)(agreed / COMPARED_BYTES_PER_CYCLE);
    return agreed == len;
}

/* Compares the walkers that stand on a pattern, and keeps those that have a step to take. */
RKI_INLINE size_t visit(struct walk *walk, struct walker *walkers, size_t count,
                        struct rki_findings *findings)
{
    const struct rki_node *nodes = walk->patterns->nodes;
    uint16_t on_pattern[WALKERS];
    size_t pattern_count = 0;
    for (size_t i = 0; i < count; i++) {
        on_pattern[pattern_count] = (uint16_t)i;
        pattern_count += walkers[i].value < RKI_TRIE_BRANCH;
    }
    uint32_t found_start[WALKERS];
    uint32_t found_node[WALKERS];
    size_t found = 0;
    for (size_t i = 0; i < pattern_count; i++) {
        struct walker *walker = &walkers[on_pattern[i]];
        const struct rki_node *node = &nodes[walker->value];
        const bool matched = matches(walk, walker->start, node);
        found_start[found] = walker->start;
        found_node[found] = walker->value;
        found += matched;
        walker->value = node->step & -(uint32_t)matched;
    }
    for (size_t i = 0; i < found; i++) {
        rki_findings_add(findings, found_start[i], found_node[i]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        struct walker walker = walkers[i];
        walker.value &= ~RKI_TRIE_BRANCH;
        walkers[kept] = walker;
        kept += (size_t)walker.value - 1 < walk->round.len - walker.start - walker.width;
    }
    return kept;
}

RKI_INLINE size_t descend(struct walk *walk, struct walker *walkers, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count && walk->budget >= 0; i++) {
        struct walker walker = walkers[i];
        const size_t from = (size_t)walker.start + walker.width;
        walker.hash = rki_trie_hash(walker.hash, walk->round.text + from, walker.value,
                                    walk->round.len - from, walk->fold);
        walk->budget -= walker.value / HASHED_BYTES_PER_CYCLE;
        walker.width += walker.value;
        walker.value = rki_map_find(&walk->table, walker.hash);
        walkers[kept] = walker;
        kept += walker.value != RKI_NO_VALUE;
    }
    return kept;
}

RKI_INLINE int64_t follow_with(struct walk walk, uint64_t root, size_t width,
                               const uint16_t *starts, size_t count, struct rki_findings *findings)
{
    struct walker walkers[WALKERS];
    size_t active = 0;
    for (size_t taken = 0; (taken < count || active > 0) && walk.budget >= 0;) {
        const size_t entering = rki_min(count - taken, WALKERS - active);
        active +=
            width <= 8
                ? enter(&walk, root, rki_min(width, 8), starts + taken, entering, walkers + active)
                : enter(&walk, root, width, starts + taken, entering, walkers + active);
        taken += entering;
        walk.budget -= (int64_t)(active * LEVEL_COST + entering * width / 8);
        active = visit(&walk, walkers, active, findings);
        active = descend(&walk, walkers, active);
    }
    return walk.budget;
}

static int64_t follow(const struct rki_trie *trie, const struct rki_patterns *patterns,
                      const struct rki_tier *tier, struct rki_round round, const uint16_t *starts,
                      size_t count, int64_t budget, struct rki_findings *findings)
{
    const uint64_t root = rki_trie_root(trie, tier);
    return patterns->fold ? follow_with((struct walk){trie->table, patterns, round, true, budget},
                                        root, tier->key_width, starts, count, findings)
                          : follow_with((struct walk){trie->table, patterns, round, false, budget},
                                        root, tier->key_width, starts, count, findings);
}

const struct rki_trie_kernels RKI_KERNELS(rki_trie_kernels) = {follow};
