#include "multi/patterns.h"

#include <rk/core.h>

#include "core/alloc.h"
#include "core/compare.h"

/* Sorted order jumps about in the caller's memory; this many fetches ahead hide the wait. */
enum { PREFETCH_DISTANCE = 8 };

/*
 * Appends the strings as nodes. Duplicates are moved to the front of `order`, and counted in their
 * node's `step` for the moment. Returns their number.
 */
static size_t add_nodes(struct rki_patterns *patterns, const struct rki_strings *strings,
                        uint32_t flags, uint32_t *order, uint32_t *shared)
{
    struct rki_node *nodes = patterns->nodes;
    uint32_t count = 0;
    uint32_t offset = 0;
    size_t twin_count = 0;
    /* Among the last node and its prefixes. It only climbs until a node is added. */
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
            if ((flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST)) == 0) {
                nodes[parent].step++;
                order[twin_count++] = index;
            }
        } else if (!(flags & RK_LEFTMOST_FIRST) || parent == RKI_NO_NODE ||
                   index < nodes[parent].index) {
            rki_copy_folding(patterns->bytes + offset, bytes, len, strings->fold);
            shared[count] = (uint32_t)common;
            nodes[count] = (struct rki_node){offset, len, parent, index, 0};
            parent = count++;
            offset += len;
            patterns->longest = rki_max(patterns->longest, len);
        }
    }
    memset(patterns->bytes + offset, 0, RKI_PATTERN_PADDING);
    patterns->count = count;
    return twin_count;
}

static bool add_twins(struct rki_patterns *patterns, const uint32_t *indices, size_t twin_count)
{
    const size_t header = patterns->count + 1;
    uint32_t *twins = rki_alloc(header + twin_count, sizeof *twins);
    if (twins == NULL) {
        return false;
    }
    twins[0] = (uint32_t)header;
    for (size_t i = 0; i < patterns->count; i++) {
        twins[i + 1] = twins[i] + patterns->nodes[i].step;
        patterns->nodes[i].step = 0;
    }
    memcpy(twins + header, indices, twin_count * sizeof *twins);
    patterns->twins = twins;
    patterns->memory += (header + twin_count) * sizeof *twins;
    return true;
}

static size_t most_at_one_start(const struct rki_patterns *patterns, uint32_t *scratch)
{
    size_t most = 0;
    for (uint32_t i = 0; i < patterns->count; i++) {
        const uint32_t parent = patterns->nodes[i].parent;
        scratch[i] = 1 + (uint32_t)rki_twin_count(patterns, i) +
                     (parent != RKI_NO_NODE ? scratch[parent] : 0);
        most = rki_max(most, scratch[i]);
    }
    return most;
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
    bool built = order != NULL && patterns->bytes != NULL && patterns->nodes != NULL;
    if (built) {
        const size_t twin_count = add_nodes(patterns, strings, flags, order, shared);
        built = twin_count == 0 || add_twins(patterns, order, twin_count);
    }
    if (built) {
        patterns->most_at_one_start = most_at_one_start(patterns, order);
    }
    free(order);
    return built;
}

void rki_patterns_destroy(struct rki_patterns *patterns)
{
    free(patterns->bytes);
    free(patterns->nodes);
    free(patterns->twins);
}
