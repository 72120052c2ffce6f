/*
 * The trie that decides a start: a double array with compressed edges. No bound of its rests on a
 * hash.
 *
 * A state with children has a `base`, and its child for byte c is the unit at base + c. A unit
 * holds the bytes of the edge that leads to it, up to 7, so one load and one masked comparison
 * take a step. No two states have one base, so a unit whose first byte is c can only be the child
 * of the state whose base is c less than its slot. A unit also names the longest pattern that ends
 * at or above it, and the last unit reached is the answer.
 *
 * For "up", "upset" and "urn", with the root's base at 1:
 *
 *     slot        edge    base  longest
 *     1 + 'u'     "u"     2     none
 *     2 + 'p'     "p"     4     up
 *     2 + 'r'     "rn"    0     urn
 *     4 + 's'     "set"   0     upset
 *
 * A longer edge is a chain of units while memory is to spare. Otherwise its unit's value is a tag,
 * and the rest of it is compared with a pattern's own bytes.
 */
#ifndef RKI_MULTI_TRIE_H
#define RKI_MULTI_TRIE_H

#include "core/compare.h"
#include "hasher/mix.h"
#include "multi/set/patterns.h"

/* The values above RKI_NO_NODE. Their units have base 0. */
#define RKI_TRIE_TAIL (UINT32_C(1) << 30)      /* plus the only node below */
#define RKI_TRIE_LONG_EDGE (UINT32_C(1) << 31) /* plus an index into `long_edges` */
#define RKI_TRIE_PRUNED UINT32_MAX             /* for want of memory: a binary search decides */

/* In a shorter edge's last byte: no pattern below has a lower index than one at or above it. */
#define RKI_EDGE_DECISIVE (UINT64_C(1) << 48)

enum {
    RKI_EDGE_BYTES = 7,
    /* Costs, in rough processor cycles. */
    RKI_STEP_CYCLES = 7,
    RKI_TAG_CYCLES = 28,
    RKI_COMPARED_BYTES_PER_CYCLE = 16
};

struct rki_unit {
    uint64_t edge; /* its bytes, and in the highest how many bits they have */
    uint32_t base; /* 0 without children */
    uint32_t value;
};

/* The bytes of `node` from `from` up to `depth` lead to a state with children. */
struct rki_long_edge {
    uint32_t node, from, depth, base;
};

/* Where the first two bytes lead, or as many of them as make whole edges. */
struct rki_pair {
    uint32_t base_and_depth; /* the depth in the lowest two bits */
    uint32_t value;
};

struct rki_trie {
    struct rki_unit *units;
    const struct rki_long_edge *long_edges; /* in the same allocation */
    struct rki_pair *pairs;                 /* NULL, or one for every two bytes, the first lowest */
    /* NULL, or a cache of units that each stand for a path from the root, by a hash of its bytes.
     */
    struct rki_unit *shortcuts;
    uint64_t shortcut_multiplier;
    uint32_t shortcut_shift;
    uint32_t root;
    size_t memory;
    uint64_t worst_cycles; /* of one walk */
};

/* Takes at most `budget` bytes, or the few kilobytes that a root needs. False: no memory. */
bool rki_trie_build(struct rki_trie *trie, const struct rki_patterns *patterns,
                    const uint32_t *shared, bool decisive_edges, size_t budget);

/* Adds shortcuts or pairs, if they suit the set and fit the budget. False: no memory. */
bool rki_trie_add_jumps(struct rki_trie *trie, const struct rki_patterns *patterns,
                        const uint32_t *shared, size_t budget);

void rki_trie_destroy(struct rki_trie *trie);

/* Whether the text, which is not empty, is a proper prefix of some pattern. */
bool rki_trie_extends(const struct rki_trie *trie, const struct rki_patterns *patterns,
                      const uint8_t *text, size_t len);

/* Whether a sorted node, or one of those after it, begins with its first `len` bytes and goes on.
 */
RKI_INLINE bool rki_goes_on(const struct rki_patterns *patterns, uint32_t node, size_t len)
{
    return patterns->nodes[node].len > len ||
           (node + 1 < patterns->count && patterns->nodes[node + 1].parent == node);
}

/* The multiplier shifts out the bytes that do not count. */
RKI_INLINE size_t rki_shortcut_slot(const struct rki_trie *trie, uint64_t word)
{
    return (size_t)(word * trie->shortcut_multiplier >> trie->shortcut_shift);
}

RKI_INLINE size_t rki_edge_bits(const struct rki_unit *unit)
{
    return ((const uint8_t *)&unit->edge)[RKI_BIG_ENDIAN ? 0 : 7];
}

RKI_INLINE size_t rki_edge_len(const struct rki_unit *unit)
{
    return rki_edge_bits(unit) / 8;
}

/* Whether the word begins with the edge's first `bits` bits. */
RKI_INLINE bool rki_edge_agrees(const struct rki_unit *unit, uint64_t word, size_t bits)
{
    return ((unit->edge ^ word) & ((UINT64_C(1) << bits) - 1)) == 0;
}

RKI_INLINE bool rki_edge_is_decisive(const struct rki_unit *unit)
{
    return (unit->edge & RKI_EDGE_DECISIVE) && rki_edge_bits(unit) < 8 * (size_t)RKI_EDGE_BYTES;
}

/* The word at `at`, from 0 to `len`, of a text of 8 bytes or more. Bytes past its end are junk. */
RKI_INLINE uint64_t rki_load_clamped(const uint8_t *text, size_t len, size_t at)
{
    const size_t from = rki_min(at, len - 8);
    return rki_load64(text + from) >> (8 * (at - from) & 63);
}

/* Where a walk stands after a tagged unit. */
struct rki_trie_state {
    uint32_t longest, base, depth;
    uint32_t cycles; /* what that cost */
};

/* `text` begins at the walk's start. */
RKI_INLINE struct rki_trie_state rki_trie_follow_tag(const struct rki_trie *trie,
                                                     const struct rki_patterns *patterns,
                                                     uint32_t value, const uint8_t *text,
                                                     size_t len, bool fold)
{
    struct rki_long_edge edge;
    if (value < RKI_TRIE_LONG_EDGE) {
        edge = (struct rki_long_edge){value - RKI_TRIE_TAIL, 0,
                                      patterns->nodes[value - RKI_TRIE_TAIL].len, 0};
    } else if (value != RKI_TRIE_PRUNED) {
        edge = trie->long_edges[value - RKI_TRIE_LONG_EDGE];
    } else {
        const uint64_t cycles = trie->worst_cycles < INT32_MAX ? trie->worst_cycles : INT32_MAX;
        return (struct rki_trie_state){rki_patterns_longest(patterns, text, len), 0, 0,
                                       (uint32_t)cycles};
    }
    const size_t agreed =
        edge.depth > len
            ? 0
            : rki_common_prefix(text + edge.from, rki_node_bytes(patterns, edge.node) + edge.from,
                                edge.depth - edge.from, fold);
    const bool passed = edge.from + agreed == edge.depth;
    return (struct rki_trie_state){
        rki_longest_within(patterns, edge.node, passed ? edge.depth : 0), passed ? edge.base : 0,
        edge.depth, RKI_TAG_CYCLES + (uint32_t)(agreed / RKI_COMPARED_BYTES_PER_CYCLE)};
}

/* The same, out of line. */
struct rki_trie_state rki_trie_pass_tag(const struct rki_trie *trie,
                                        const struct rki_patterns *patterns, uint32_t value,
                                        const uint8_t *text, size_t len);

/*
 * The longest occurrence at `start`; or with `stop_early`, one long enough to have the match
 * with the lowest index among its prefixes. It adds its cost to `cycles`.
 */
RKI_INLINE uint32_t rki_trie_walk(const struct rki_trie *trie, const struct rki_patterns *patterns,
                                  const uint8_t *text, size_t len, size_t start, bool fold,
                                  bool stop_early, uint64_t *cycles)
{
    uint32_t longest = RKI_NO_NODE;
    size_t at = start;
    size_t base = trie->root;
    if (trie->pairs != NULL && start + 2 <= len) {
        const struct rki_pair pair = trie->pairs[rki_load16(text + start)];
        longest = pair.value;
        at += pair.base_and_depth % 4;
        base = pair.base_and_depth >> 2;
    }
    while (base != 0) {
        const uint64_t word =
            rki_fold64_if(RKI_LIKELY(len >= 8) ? rki_load_clamped(text, len, at)
                                               : rki_load_up_to_8(text + at, len - at),
                          fold);
        const struct rki_unit *unit = &trie->units[base + (uint8_t)word];
        at += rki_edge_len(unit);
        *cycles += RKI_STEP_CYCLES;
        RKI_COUNT(RKI_WORK_TRIE_STEPS, 1);
        if (!rki_edge_agrees(unit, word, rki_edge_bits(unit)) || at > len) {
            break;
        }
        longest = unit->value;
        base = unit->base;
        if (RKI_UNLIKELY(longest > RKI_NO_NODE)) {
            const struct rki_trie_state state =
                rki_trie_pass_tag(trie, patterns, longest, text + start, len - start);
            longest = state.longest;
            base = state.base;
            at = start + state.depth;
            *cycles += state.cycles;
        } else if (stop_early && rki_edge_is_decisive(unit)) {
            break;
        }
    }
    return longest;
}

#endif
