#include "multi/set/patterns.h"

#include <rk/core.h>

#include "core/alloc.h"
#include "core/compare.h"

/* Sorted order jumps about in the caller's memory; this many fetches ahead hide the wait. */
enum { PREFETCH_DISTANCE = 8 };

/* Marks a duplicate in the sorted order. Indices are below 2^28. */
#define DUPLICATE (UINT32_C(1) << 31)

/* The next shorter match wherever a pattern is a match, given its longest prefix among the nodes.
 */
static uint32_t shorter_match(const struct rki_patterns *patterns, uint32_t parent,
                              const uint8_t *bytes, size_t len)
{
    if (parent == RKI_NO_NODE || patterns->words == RKI_WORDS_OFF) {
        return parent;
    }
    const size_t end = patterns->nodes[parent].len;
    return rki_word_at(bytes + end, len - end, patterns->words) ? patterns->word_parents[parent]
                                                                : parent;
}

/* Appends the strings as nodes. Returns how many duplicates it has marked in `order`. */
static size_t add_nodes(struct rki_patterns *patterns, const struct rki_strings *strings,
                        uint32_t flags, uint32_t *order, uint32_t *shared)
{
    const bool overlapping = (flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST)) == 0;
    const bool lowest_wins = (flags & RK_LEFTMOST_FIRST) != 0;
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
            continue;
        }
        const uint32_t shorter = shorter_match(patterns, parent, bytes, len);
        if (!lowest_wins || shorter == RKI_NO_NODE || index < nodes[shorter].index) {
            rki_copy_folding(patterns->bytes + offset, bytes, len, strings->fold);
            shared[count] = (uint32_t)common;
            nodes[count] = (struct rki_node){offset, len, parent, index};
            if (patterns->word_parents != NULL) {
                patterns->word_parents[count] = shorter;
            }
            patterns->nested |= shorter != RKI_NO_NODE;
            parent = count++;
            offset += len;
            patterns->shortest = rki_min(patterns->shortest, len);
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
        .shortest = SIZE_MAX,
        .fold = strings->fold,
    };
    if (flags & RK_WHOLE_WORDS) {
        patterns->words = flags & RK_UTF8 ? RKI_WORDS_UNICODE : RKI_WORDS_ASCII;
        patterns->word_parents = rki_alloc(strings->count, sizeof *patterns->word_parents);
        patterns->memory += strings->count * sizeof *patterns->word_parents;
    }
    const bool built = order != NULL && patterns->bytes != NULL && patterns->nodes != NULL &&
                       (patterns->word_parents != NULL || patterns->words == RKI_WORDS_OFF) &&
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
    rki_free(patterns->word_parents);
}

/* How many of the text's first bytes the node has too, given that it has the first `known`. */
static size_t agreement(const struct rki_patterns *patterns, uint32_t node, const uint8_t *text,
                        size_t len, size_t known)
{
    return known + rki_common_prefix(text + known, rki_node_bytes(patterns, node) + known,
                                     rki_min(len, patterns->nodes[node].len) - known,
                                     patterns->fold);
}

/* The first node of the range that does not sort before the text, or the range's end. */
static uint32_t first_not_before(const struct rki_patterns *patterns, struct rki_node_range range,
                                 const uint8_t *text, size_t len)
{
    while (range.first < range.end) {
        const uint32_t middle = range.first + (range.end - range.first) / 2;
        const size_t agreed = agreement(patterns, middle, text, len, range.depth);
        RKI_COUNT(RKI_WORK_LOOKUPS, 1);
        if (agreed < len && (agreed == patterns->nodes[middle].len ||
                             rki_node_bytes(patterns, middle)[agreed] <
                                 rki_fold_if(text[agreed], patterns->fold))) {
            range.first = middle + 1;
        } else {
            range.end = middle;
        }
    }
    return range.first;
}

uint32_t rki_first_beginning_with(const struct rki_patterns *patterns, struct rki_node_range range,
                                  const uint8_t *text, size_t len)
{
    const uint32_t node = first_not_before(patterns, range, text, len);
    return node < range.end && agreement(patterns, node, text, len, range.depth) == len
               ? node
               : RKI_NO_NODE;
}

/* Whatever sorts between a pattern and a text that it begins, it begins too. */
uint32_t rki_patterns_longest(const struct rki_patterns *patterns, const uint8_t *text, size_t len)
{
    uint32_t node = first_not_before(
        patterns, (struct rki_node_range){0, (uint32_t)patterns->count, 0}, text, len);
    if (node < patterns->count && patterns->nodes[node].len == len &&
        agreement(patterns, node, text, len, 0) == len) {
        return node;
    }
    if (node-- == 0) {
        return RKI_NO_NODE;
    }
    const size_t agreed = agreement(patterns, node, text, len, 0);
    while (node != RKI_NO_NODE && patterns->nodes[node].len > agreed) {
        node = patterns->nodes[node].parent;
        RKI_COUNT(RKI_WORK_TRIE_STEPS, 1);
    }
    return node;
}
