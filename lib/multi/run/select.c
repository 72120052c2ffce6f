#include "multi/run/select.h"

#include "multi/verify/walk.h"

/* After a leftmost match this long another may follow, and cover most of a full round. */
enum { LONG_MATCH = 32 };

/* Short loops have many cache misses in flight, which those that use the data cannot. */
static void prefetch_matches(const struct rki_set *set, const struct rki_found *found)
{
    const struct rki_outputs *outputs = &set->outputs;
    for (size_t i = 0; i < found->count; i++) {
        rki_prefetch(outputs->starts != NULL ? (const void *)&outputs->starts[found->nodes[i]]
                                             : &set->patterns.nodes[found->nodes[i]]);
    }
    for (size_t i = 0; outputs->starts != NULL && i < found->count; i++) {
        rki_prefetch(&outputs->lists[outputs->starts[found->nodes[i]]]);
    }
}

void rki_select_words(struct rki_rounds *rounds, const struct rki_view *view)
{
    const struct rki_patterns *patterns = &rounds->set->patterns;
    struct rki_found *found = &rounds->found;
    if (rki_walks_are_cold(&rounds->set->trie, found)) {
        prefetch_matches(rounds->set, found);
    }
    if (patterns->words == RKI_WORDS_OFF) {
        return;
    }
    const size_t first = (size_t)(rounds->origin - view->origin);
    size_t kept = 0;
    for (size_t i = 0; i < found->count; i++) {
        const size_t start = first + found->starts[i];
        const uint32_t node = rki_longest_match(patterns, patterns->words, found->nodes[i],
                                                view->bytes + start, view->len - start);
        found->starts[kept] = found->starts[i];
        found->nodes[kept] = node;
        kept += node != RKI_NO_NODE;
    }
    found->count = kept;
}

/* Returns where the last match ends, from the round's origin. */
static size_t keep_leftmost(struct rki_found *found, const struct rki_node *nodes)
{
    const size_t count = found->count;
    size_t kept = 0;
    size_t next = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t start = found->starts[i];
        const uint32_t node = found->nodes[i];
        const size_t wanted = -(size_t)(start >= next);
        found->starts[kept] = (uint16_t)start;
        found->nodes[kept] = node;
        kept -= wanted;
        next = rki_max(next, (start + nodes[node].len) & wanted);
    }
    found->count = kept;
    return next;
}

size_t rki_select_leftmost(struct rki_rounds *rounds, const struct rki_view *view, size_t next)
{
    const struct rki_node *nodes = rounds->set->patterns.nodes;
    struct rki_found *found = &rounds->found;
    if (rounds->set->overlapping || found->count == 0) {
        return next;
    }
    const size_t covered = (size_t)(rounds->origin - view->origin) + keep_leftmost(found, nodes);
    if (covered >= next && nodes[found->nodes[found->count - 1]].len >= LONG_MATCH) {
        rounds->span = 1;
    }
    return rki_max(next, covered);
}

/*
 * Copies lists of up to RKI_OUTPUTS_READ with no branch on their length, for as long as the starts
 * that follow are sure to overwrite the surplus. Returns how many matches it has written.
 */
static size_t copy_lists(struct rki_delivery *delivery, const struct rki_rounds *rounds,
                         rk_match *restrict matches, size_t capacity)
{
    const struct rki_found *found = &rounds->found;
    const uint32_t *starts = rounds->set->outputs.starts;
    const struct rki_output *lists = rounds->set->outputs.lists;
    const uint64_t origin = rounds->origin;
    size_t listed = 0;
    size_t taken = delivery->taken;
    for (; taken < found->count; taken++) {
        const uint64_t start = origin + found->starts[taken];
        const struct rki_output *list = lists + starts[found->nodes[taken]];
        const size_t count = starts[found->nodes[taken] + 1] - starts[found->nodes[taken]];
        size_t copied = 0;
        if (RKI_LIKELY(taken + RKI_OUTPUTS_READ <= found->count &&
                       listed + RKI_OUTPUTS_READ <= capacity)) {
            RKI_UNROLL
            for (; copied < RKI_OUTPUTS_READ; copied++) {
                matches[listed + copied] = (rk_match){start, list[copied].len, list[copied].index};
            }
        }
        if (RKI_UNLIKELY(count - 1 >= copied)) {
            if (count - 1 >= capacity - listed) {
                break;
            }
            for (; copied < count; copied++) {
                matches[listed + copied] = (rk_match){start, list[copied].len, list[copied].index};
            }
        }
        listed += count;
    }
    delivery->taken = taken;
    return listed;
}

size_t rki_deliver(struct rki_delivery *delivery, const struct rki_rounds *rounds,
                   rk_match *matches, size_t capacity)
{
    const struct rki_set *set = rounds->set;
    const struct rki_found *found = &rounds->found;
    const uint64_t origin = rounds->origin;
    if (set->outputs.starts == NULL) {
        const size_t first = delivery->taken;
        const size_t count = rki_min(found->count - first, capacity);
        const struct rki_patterns patterns = {.nodes = set->patterns.nodes};
        for (size_t i = 0; i < count; i++) {
            matches[i] =
                rki_match_of(&patterns, found->nodes[first + i], origin + found->starts[first + i]);
        }
        delivery->taken += count;
        return count;
    }
    struct rki_output_list *waiting = &delivery->waiting;
    for (size_t listed = 0;;) {
        for (; waiting->count != 0 && listed < capacity; waiting->count--, waiting->outputs++) {
            matches[listed++] = (rk_match){origin + found->starts[delivery->taken - 1],
                                           waiting->outputs->len, waiting->outputs->index};
        }
        if (listed < capacity) {
            listed += copy_lists(delivery, rounds, matches + listed, capacity - listed);
        }
        if (listed == capacity || delivery->taken == found->count) {
            return listed;
        }
        const uint32_t node = found->nodes[delivery->taken++];
        *waiting = rki_outputs_kept(&set->outputs, node);
        if (waiting->count == 0) {
            *waiting = rki_outputs_gather(&set->patterns, node, delivery->room);
        }
    }
}
