/*
 * Walks many starts down the trie side by side, a level at a time. Each step is a loop that drops
 * the walkers that are done without branching, so cache misses overlap and little is mispredicted.
 */
#include "core/compare.h"
#include "multi/map_find.h"
#include "multi/trie.h"

enum {
    /* Costs in rough processor cycles. */
    ENTRY_COST = 6,
    LEVEL_COST = 12,
    VISIT_COST = 12,
    HASHED_BYTES_PER_CYCLE = 2,
    COMPARED_BYTES_PER_CYCLE = 16
};

struct walk {
    const struct rki_patterns *patterns;
    struct rki_round round;
    bool fold;
    int64_t budget;
};

/* Where walkers stand: which bytes of the text they have hashed, and to what. */
struct walkers {
    uint64_t hash[RKI_LOOKUPS];
    uint32_t start[RKI_LOOKUPS];
    uint32_t width[RKI_LOOKUPS];
    uint32_t value[RKI_LOOKUPS]; /* of the edge with that hash; then the step to take from there */
};

RKI_INLINE void enter(const struct walk *walk, uint64_t root, size_t width, const uint16_t *starts,
                      size_t count, struct walkers *restrict walkers, size_t first)
{
    for (size_t i = 0; i < count; i++) {
        const size_t start = starts[i];
        walkers->hash[first + i] = rki_trie_hash(root, walk->round.text + start, width,
                                                 walk->round.len - start, walk->fold);
        walkers->start[first + i] = (uint32_t)start;
        walkers->width[first + i] = (uint32_t)width;
    }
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

/* Compares the patterns on which walkers stand. One that matches lets its walker go on. */
RKI_INLINE void visit(struct walk *walk, struct walkers *restrict walkers, const uint16_t *selected,
                      size_t count, struct rki_findings *findings)
{
    const struct rki_node *nodes = walk->patterns->nodes;
    uint64_t found[RKI_LOOKUPS];
    size_t found_count = 0;
    for (size_t i = 0; i < count; i++) {
        rki_prefetch(walk->patterns->bytes + nodes[walkers->value[selected[i]]].offset);
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t start = walkers->start[selected[i]];
        const uint32_t node = walkers->value[selected[i]];
        const bool matched = matches(walk, start, &nodes[node]);
        found[found_count] = (uint64_t)node << 32 | start;
        found_count += matched;
        walkers->value[selected[i]] = RKI_TRIE_BRANCH + (nodes[node].step & -(uint32_t)matched);
    }
    for (size_t i = 0; i < found_count; i++) {
        rki_findings_add(findings, (uint32_t)found[i], (uint32_t)(found[i] >> 32));
    }
}

/* Takes the selected walkers a step on, to the front of the arrays. Returns how many had room. */
RKI_INLINE size_t descend(struct walk *walk, struct walkers *restrict walkers,
                          const uint16_t *selected, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count && walk->budget >= 0; i++) {
        const size_t walker = selected[i];
        const uint32_t step = walkers->value[walker] - RKI_TRIE_BRANCH;
        const size_t from = (size_t)walkers->start[walker] + walkers->width[walker];
        if (RKI_UNLIKELY(step > walk->round.len - from)) {
            continue;
        }
        walkers->hash[kept] = rki_trie_hash(walkers->hash[walker], walk->round.text + from, step,
                                            walk->round.len - from, walk->fold);
        walkers->start[kept] = walkers->start[walker];
        walkers->width[kept++] = walkers->width[walker] + step;
        walk->budget -= LEVEL_COST + step / HASHED_BYTES_PER_CYCLE;
    }
    return kept;
}

RKI_INLINE int64_t follow_with(struct walk walk, const struct rki_trie *trie,
                               const struct rki_tier *tier, const uint16_t *starts, size_t count,
                               struct rki_findings *findings)
{
    const uint64_t root = rki_trie_root(trie, tier);
    const size_t width = tier->key_width;
    struct walkers walkers;
    uint16_t selected[RKI_LOOKUPS + RKI_BLOCK];
    size_t active = 0;
    for (size_t taken = 0; (taken < count || active > 0) && walk.budget >= 0;) {
        const size_t entering = rki_min(count - taken, RKI_LOOKUPS - active);
        if (width <= 8) {
            enter(&walk, root, rki_min(width, 8), starts + taken, entering, &walkers, active);
        } else {
            enter(&walk, root, width, starts + taken, entering, &walkers, active);
        }
        taken += entering;
        active += entering;
        rki_map_find_all(&trie->table, walkers.hash, active, walkers.value);

        const size_t on_patterns =
            rki_select_values(walkers.value, active, UINT32_MAX, 0, RKI_TRIE_BRANCH, selected);
        visit(&walk, &walkers, selected, on_patterns, findings);
        walk.budget -= (int64_t)(entering * (ENTRY_COST + width / HASHED_BYTES_PER_CYCLE) +
                                 on_patterns * VISIT_COST);

        active = rki_select_values(walkers.value, active, UINT32_MAX, RKI_TRIE_BRANCH + 1,
                                   RKI_NO_VALUE, selected);
        active = descend(&walk, &walkers, selected, active);
    }
    return walk.budget;
}

static int64_t follow(const struct rki_trie *trie, const struct rki_patterns *patterns,
                      const struct rki_tier *tier, struct rki_round round, const uint16_t *starts,
                      size_t count, int64_t budget, struct rki_findings *findings)
{
    return patterns->fold ? follow_with((struct walk){patterns, round, true, budget}, trie, tier,
                                        starts, count, findings)
                          : follow_with((struct walk){patterns, round, false, budget}, trie, tier,
                                        starts, count, findings);
}

const struct rki_trie_kernels RKI_KERNELS(rki_trie_kernels) = {follow};
