/* The walks that are not inlined. */
#include "multi/verify/trie.h"

struct rki_trie_state rki_trie_pass_tag(const struct rki_trie *trie,
                                        const struct rki_patterns *patterns, uint32_t value,
                                        const uint8_t *text, size_t len)
{
    return rki_trie_follow_tag(trie, patterns, value, text, len, patterns->fold);
}

/* The text agrees with the node on its first `from` bytes. */
static bool agrees_up_to(const struct rki_patterns *patterns, uint32_t node, const uint8_t *text,
                         size_t from, size_t to)
{
    return rki_equal(text + from, rki_node_bytes(patterns, node) + from, to - from, patterns->fold);
}

bool rki_trie_extends(const struct rki_trie *trie, const struct rki_patterns *patterns,
                      const uint8_t *text, size_t len)
{
    size_t at = 0;
    uint32_t base = trie->root;
    while (base != 0 && at < len) {
        const uint64_t word = rki_fold64_if(rki_load_up_to_8(text + at, len - at), patterns->fold);
        const struct rki_unit unit = trie->units[base + (uint8_t)word];
        if (!rki_edge_agrees(&unit, word, 8 * rki_min(rki_edge_len(&unit), len - at))) {
            return false;
        }
        RKI_COUNT(RKI_WORK_TRIE_STEPS, 1);
        at += rki_edge_len(&unit);
        base = unit.base;
        if (unit.value <= RKI_NO_NODE || at > len) {
            continue;
        }
        if (unit.value == RKI_TRIE_PRUNED) {
            const uint32_t node = rki_first_beginning_with(
                patterns, (struct rki_node_range){0, (uint32_t)patterns->count, 0}, text, len);
            return node != RKI_NO_NODE && rki_goes_on(patterns, node, len);
        }
        if (unit.value < RKI_TRIE_LONG_EDGE) {
            const uint32_t node = unit.value - RKI_TRIE_TAIL;
            return patterns->nodes[node].len > len && agrees_up_to(patterns, node, text, 0, len);
        }
        const struct rki_long_edge edge = trie->long_edges[unit.value - RKI_TRIE_LONG_EDGE];
        if (!agrees_up_to(patterns, edge.node, text, at, rki_min(edge.depth, len))) {
            return false;
        }
        at = edge.depth;
        base = edge.base;
    }
    return base != 0 || at > len;
}
