#include "multi/patterns.h"

#include <rk/core.h>

#include "core/alloc.h"
#include "core/compare.h"

/* Sorted order jumps about in the caller's memory; this many fetches ahead hide the wait. */
enum { PREFETCH_DISTANCE = 8 };

/* Marks a duplicate in the sorted order. Indices are below 2^28. */
#define DUPLICATE (UINT32_C(1) << 31)

/* Appends the strings as nodes. Returns how many duplicates it has marked in `order`. */
static size_t add_nodes(struct rki_patterns *patterns, const struct rki_strings *strings,
                        uint32_t flags, uint32_t *order, uint32_t *shared)
{
    const bool overlapping = (flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST)) == 0;
    const bool prefixes_win = (flags & (RK_LEFTMOST_FIRST | RK_WHOLE_WORDS)) == RK_LEFTMOST_FIRST;
    struct rki_node *nodes = patterns->nodes;
    uint32_t count = 0;
    uint32_t offset = 0;
    size_t duplicate_count = 0;
    /* Among the last node and its prefixes. It only gets shorter until a node is added. */
    uint32_t parent = RKI_NO_NODE;
    for (size_t i = 0; i < strings->count; i++) {
        if (i + 2 * PREFETCH_DISTANCE < strings->count) {
            rki_prefetch(&strings->starts[order[i + 2 * PREFETCH_DISTANCE]]);
            rki_prefetch(&strings->lengths[order[i + 2 * PREFETCH_DISTANCE]]);
            rki_prefetch(strings->starts[order[i + PREFETCH_DISTANCE]]);
        }
        const uint32_t index = order[i];
        const uint32_t len = (uint32_t)strings->lengths[index];
        const uint8_t *bytes = (const uint8_t *)strings->starts[index];

        size_t common = 0;
        if (count > 0) {
            common =
                rki_common_prefix(bytes, (const uint8_t *)strings->starts[nodes[count - 1].index],
                                  rki_min(len, nodes[count - 1].len), strings->fold);
        }
        while (parent != RKI_NO_NODE && nodes[parent].len > common) {
            parent = nodes[parent].parent;
        }
        if (common == len) {
            order[i] |= DUPLICATE;
            duplicate_count += overlapping;
        } else if (!prefixes_win || parent == RKI_NO_NODE || index < nodes[parent].index) {
            rki_copy_folding(patterns->bytes + offset, bytes, len, strings->fold);
            shared[count] = (uint32_t)common;
            nodes[count] = (struct rki_node){offset, len, parent, index};
            patterns->nested |= parent != RKI_NO_NODE;
            parent = count++;
            offset += len;
            patterns->longest = rki_max(patterns->longest, len);
        }
    }
    memset(patterns->bytes + offset, 0, RKI_PATTERN_PADDING);
    shared[count] = 0;
    patterns->count = count;
    patterns->total_len = offset;
    return duplicate_count;
}

static bool add_duplicates(struct rki_patterns *patterns, const uint32_t *order, size_t count)
{
    uint32_t *duplicates = rki_alloc(count + 1, sizeof *duplicates);
    if (duplicates == NULL) {
        return false;
    }
    uint32_t next = (uint32_t)patterns->count + 1;
    for (size_t i = 0, node = 0; i < count; i++) {
        if (order[i] & DUPLICATE) {
            duplicates[next++] = order[i] - DUPLICATE;
        } else {
            duplicates[node++] = next;
        }
    }
    duplicates[patterns->count] = next;
    patterns->duplicates = duplicates;
    patterns->memory += (count + 1) * sizeof *duplicates;
    return true;
}

bool rki_patterns_build(struct rki_patterns *patterns, const struct rki_strings *strings,
                        size_t total_len, uint32_t flags, uint32_t *shared)
{
    uint32_t *order = rki_sort_strings(strings);
    *patterns = (struct rki_patterns){
        .bytes = rki_alloc(total_len + RKI_PATTERN_PADDING, 1),
        .nodes = rki_alloc(strings->count, sizeof(struct rki_node)),
        .memory = total_len + RKI_PATTERN_PADDING + strings->count * sizeof(struct rki_node),
        .fold = strings->fold,
    };
    const bool built = order != NULL && patterns->bytes != NULL && patterns->nodes != NULL &&
                       (add_nodes(patterns, strings, flags, order, shared) == 0 ||
                        add_duplicates(patterns, order, strings->count));
    rki_free(order);
    return built;
}

void rki_patterns_destroy(struct rki_patterns *patterns)
{
    rki_free(patterns->bytes);
    rki_free(patterns->nodes);
    rki_free(patterns->duplicates);
}

size_t rki_node_agreement(const struct rki_patterns *patterns, uint32_t node, const uint8_t *text,
                          size_t len)
{
    return rki_common_prefix(text, rki_node_bytes(patterns, node),
                             rki_min(len, patterns->nodes[node].len), patterns->fold);
}

uint32_t rki_patterns_up_to(const struct rki_patterns *patterns, const uint8_t *text, size_t len)
{
    uint32_t low = 0;
    for (uint32_t high = (uint32_t)patterns->count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        const size_t agreed = rki_node_agreement(patterns, middle, text, len);
        if (agreed == patterns->nodes[middle].len ||
            (agreed < len && rki_node_bytes(patterns, middle)[agreed] <
                                 rki_fold_if(text[agreed], patterns->fold))) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Whatever sorts between a pattern and a text that it begins, it begins too. */
uint32_t rki_patterns_longest(const struct rki_patterns *patterns, const uint8_t *text, size_t len)
{
    uint32_t node = rki_patterns_up_to(patterns, text, len);
    if (node-- == 0) {
        return RKI_NO_NODE;
    }
    const size_t agreed = rki_node_agreement(patterns, node, text, len);
    while (node != RKI_NO_NODE && patterns->nodes[node].len > agreed) {
        node = patterns->nodes[node].parent;
    }
    return node;
}
