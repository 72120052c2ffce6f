#include "multi/set/outputs.h"

#include "core/alloc.h"

/* Up to here a list is kept if memory allows, and insertion is the quickest way to sort one. */
enum { FEW_OUTPUTS = 24 };

/* Puts in each node's `starts` how many outputs it has. Returns the most that a list can hold. */
static size_t count_outputs(struct rki_outputs *outputs, const struct rki_patterns *patterns,
                            size_t affordable, size_t *total)
{
    uint32_t *counts = outputs->starts;
    size_t nodes_with[FEW_OUTPUTS + 2] = {0};
    for (uint32_t i = 0; i < patterns->count; i++) {
        counts[i] = 0;
        counts[i] = counts[rki_min(rki_shorter_match(patterns, i), i)] + 1 +
                    (uint32_t)rki_duplicate_count(patterns, i);
        nodes_with[rki_min(counts[i], FEW_OUTPUTS + 1)]++;
        outputs->most_at_one_start = rki_max(outputs->most_at_one_start, counts[i]);
    }
    size_t kept = 0;
    *total = 0;
    while (kept < FEW_OUTPUTS && nodes_with[kept + 1] <= (affordable - *total) / (kept + 1)) {
        kept++;
        *total += nodes_with[kept] * kept;
    }
    return kept;
}

/* Returns the list's new length. */
RKI_INLINE size_t insert(struct rki_output *list, size_t count, struct rki_output output)
{
    size_t to = count;
    for (; to > 0 && list[to - 1].index > output.index; to--) {
        list[to] = list[to - 1];
    }
    list[to] = output;
    return count + 1;
}

static struct rki_output duplicate_of(const struct rki_patterns *patterns, uint32_t node,
                                      size_t number)
{
    return (struct rki_output){patterns->nodes[node].len,
                               patterns->duplicates[patterns->duplicates[node] + number]};
}

/* A node's list is that of the next shorter match, which is kept too, and its own outputs. */
static void fill_lists(struct rki_outputs *outputs, const struct rki_patterns *patterns,
                       size_t longest_list)
{
    uint32_t *starts = outputs->starts;
    uint32_t used = 0;
    for (uint32_t i = 0; i < patterns->count; i++) {
        const uint32_t wanted = starts[i];
        starts[i] = used;
        if (wanted > longest_list) {
            continue;
        }
        const struct rki_node *node = &patterns->nodes[i];
        const size_t duplicates = rki_duplicate_count(patterns, i);
        const struct rki_output *inherited =
            outputs->lists + starts[rki_min(rki_shorter_match(patterns, i), i)];
        struct rki_output *list = outputs->lists + used;
        size_t count = wanted - 1 - duplicates;
        for (size_t k = 0; k < count; k++) {
            list[k] = inherited[k];
        }
        count = insert(list, count, (struct rki_output){node->len, node->index});
        for (size_t k = 0; k < duplicates; k++) {
            count = insert(list, count, duplicate_of(patterns, i, k));
        }
        used += wanted;
    }
    starts[patterns->count] = used;
    memset(outputs->lists + used, 0, RKI_OUTPUTS_READ * sizeof *outputs->lists);
}

bool rki_outputs_build(struct rki_outputs *outputs, const struct rki_patterns *patterns,
                       size_t budget)
{
    if (!patterns->nested && patterns->duplicates == NULL) {
        return true;
    }
    outputs->starts = rki_alloc(patterns->count + 1, sizeof *outputs->starts);
    if (outputs->starts == NULL) {
        return false;
    }
    outputs->memory = (patterns->count + 1) * sizeof *outputs->starts;
    const size_t affordable = (budget - rki_min(budget, outputs->memory)) / sizeof *outputs->lists;
    size_t total;
    const size_t longest_list = count_outputs(outputs, patterns, affordable, &total);
    outputs->lists = rki_alloc(total + RKI_OUTPUTS_READ, sizeof *outputs->lists);
    if (outputs->lists == NULL) {
        return false;
    }
    outputs->memory += (total + RKI_OUTPUTS_READ) * sizeof *outputs->lists;
    fill_lists(outputs, patterns, longest_list);
    return true;
}

void rki_outputs_destroy(struct rki_outputs *outputs)
{
    rki_free(outputs->starts);
    rki_free(outputs->lists);
}

/* A radix sort in four passes, which end in `list` again. Not qsort(), which may allocate. */
static void sort_many(struct rki_output *list, size_t count)
{
    struct rki_output *from = list;
    struct rki_output *to = list + count;
    for (uint32_t shift = 0; shift < 32; shift += 8) {
        uint32_t next[256] = {0};
        for (size_t i = 0; i < count; i++) {
            next[(uint8_t)(from[i].index >> shift)]++;
        }
        for (uint32_t digit = 0, first = 0; digit < 256; digit++) {
            first += next[digit];
            next[digit] = first;
        }
        for (size_t i = count; i-- > 0;) {
            to[--next[(uint8_t)(from[i].index >> shift)]] = from[i];
        }
        struct rki_output *sorted = to;
        to = from;
        from = sorted;
    }
}

static void sort_outputs(struct rki_output *list, size_t count)
{
    size_t sorted = 0;
    while (sorted < count &&
           (count <= FEW_OUTPUTS || sorted == 0 || list[sorted - 1].index < list[sorted].index)) {
        sorted = insert(list, sorted, list[sorted]);
    }
    if (sorted < count) {
        sort_many(list, count);
    }
}

uint64_t rki_outputs_count(const struct rki_patterns *patterns, uint32_t node)
{
    uint64_t count = 0;
    for (; node != RKI_NO_NODE; node = rki_shorter_match(patterns, node)) {
        count += 1 + rki_duplicate_count(patterns, node);
        RKI_COUNT(RKI_WORK_TRIE_STEPS, 1);
    }
    return count;
}

uint32_t rki_outputs_first(const struct rki_patterns *patterns, uint32_t node)
{
    uint32_t first = node;
    for (; node != RKI_NO_NODE; node = rki_shorter_match(patterns, node)) {
        first = patterns->nodes[node].index < patterns->nodes[first].index ? node : first;
        RKI_COUNT(RKI_WORK_TRIE_STEPS, 1);
    }
    return first;
}

struct rki_output_list rki_outputs_gather(const struct rki_patterns *patterns, uint32_t node,
                                          struct rki_output *room)
{
    /* Shortest first, which is already in order if the caller's list was sorted. */
    const size_t count = (size_t)rki_outputs_count(patterns, node);
    for (struct rki_output *output = room + count; node != RKI_NO_NODE;
         node = rki_shorter_match(patterns, node)) {
        for (size_t k = rki_duplicate_count(patterns, node); k-- > 0;) {
            *--output = duplicate_of(patterns, node, k);
        }
        *--output = (struct rki_output){patterns->nodes[node].len, patterns->nodes[node].index};
    }
    sort_outputs(room, count);
    return (struct rki_output_list){room, count};
}
