#include "multi/matches.h"

/* After a leftmost match this long another may follow, and cover most of a full round. */
enum { LONG_MATCH = 32 };

static void keep_whole_words(struct rki_rounds *rounds, const struct rki_view *view)
{
    const rk_multi *multi = rounds->multi;
    struct rki_found *found = &rounds->found;
    size_t kept = 0;
    for (size_t i = 0; i < found->count; i++) {
        const struct rki_site site = rki_found_site(rounds, view, i);
        const uint32_t node =
            rki_outputs_best(&multi->patterns, found->nodes[i], &site, multi->by_index);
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

/* Short loops have many cache misses in flight, which those that use the data cannot. */
static void prefetch_matches(const rk_multi *multi, const struct rki_found *found)
{
    const struct rki_outputs *outputs = &multi->outputs;
    for (size_t i = 0; i < found->count; i++) {
        rki_prefetch(outputs->starts != NULL ? (const void *)&outputs->starts[found->nodes[i]]
                                             : &multi->patterns.nodes[found->nodes[i]]);
    }
    for (size_t i = 0; outputs->starts != NULL && i < found->count; i++) {
        rki_prefetch(&outputs->lists[outputs->starts[found->nodes[i]]]);
    }
}

size_t rki_matches_next_round(struct rki_rounds *rounds, const struct rki_view *view, size_t at,
                              size_t end)
{
    const rk_multi *multi = rounds->multi;
    struct rki_found *found = &rounds->found;
    at = rki_round_run(rounds, view, at, end);
    if (rki_walks_are_cold(&multi->trie, found)) {
        prefetch_matches(multi, found);
    }
    if (multi->words != RKI_WORDS_OFF && multi->outputs.starts == NULL) {
        keep_whole_words(rounds, view);
    }
    if (multi->overlapping || found->count == 0) {
        return at;
    }
    const size_t covered =
        (size_t)(rounds->origin - view->origin) + keep_leftmost(found, multi->patterns.nodes);
    if (covered >= at && multi->patterns.nodes[found->nodes[found->count - 1]].len >= LONG_MATCH) {
        rounds->span = 1;
    }
    return rki_max(at, covered);
}

/*
 * Copies lists of up to RKI_OUTPUTS_READ with no branch on their length, for as long as the starts
 * that follow are sure to overwrite the surplus. Returns how many matches it has written.
 */
static size_t copy_lists(struct rki_delivery *delivery, const struct rki_rounds *rounds,
                         rk_match *restrict matches, size_t capacity)
{
    const struct rki_found *found = &rounds->found;
    const uint32_t *starts = rounds->multi->outputs.starts;
    const struct rki_output *lists = rounds->multi->outputs.lists;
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

size_t rki_matches_deliver(struct rki_delivery *delivery, const struct rki_rounds *rounds,
                           const struct rki_view *view, rk_match *matches, size_t capacity)
{
    const rk_multi *multi = rounds->multi;
    const struct rki_found *found = &rounds->found;
    if (multi->outputs.starts == NULL) {
        const size_t first = delivery->taken;
        const size_t count = rki_min(found->count - first, capacity);
        const struct rki_patterns patterns = multi->patterns;
        const uint64_t origin = rounds->origin;
        for (size_t i = 0; i < count; i++) {
            matches[i] =
                rki_match_of(&patterns, found->nodes[first + i], origin + found->starts[first + i]);
        }
        delivery->taken += count;
        return count;
    }
    size_t listed = 0;
    for (;;) {
        for (; delivery->queue_taken < delivery->queue_len && listed < capacity; listed++) {
            const struct rki_output output = delivery->queue[delivery->queue_taken++];
            matches[listed] = (rk_match){rounds->origin + found->starts[delivery->taken - 1],
                                         output.len, output.index};
        }
        if (multi->words == RKI_WORDS_OFF && listed < capacity) {
            listed += copy_lists(delivery, rounds, matches + listed, capacity - listed);
        }
        if (listed == capacity || delivery->taken == found->count) {
            return listed;
        }
        const struct rki_site site = rki_found_site(rounds, view, delivery->taken);
        delivery->queue_len =
            rki_outputs_gather(&multi->outputs, &multi->patterns, found->nodes[delivery->taken++],
                               &site, delivery->queue);
        delivery->queue_taken = 0;
    }
}

uint64_t rki_matches_count(const struct rki_rounds *rounds, const struct rki_view *view)
{
    const rk_multi *multi = rounds->multi;
    if (multi->outputs.starts == NULL) {
        return rounds->found.count;
    }
    uint64_t count = 0;
    for (size_t i = 0; i < rounds->found.count; i++) {
        const struct rki_site site = rki_found_site(rounds, view, i);
        count +=
            rki_outputs_count(&multi->outputs, &multi->patterns, rounds->found.nodes[i], &site);
    }
    return count;
}
