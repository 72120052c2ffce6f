/*
 * Walks many starts down the trie side by side, a level at a time. Each level is a loop that drops
 * the walkers that are done without branching, so cache misses overlap and little is mispredicted.
 */
#include "multi/round.h"
#include "simd/bitmap.h"

enum {
    /* For fewer starts than this, walking each one is quicker than filtering a block. */
    FILTERED_STARTS = 3,
    /* For fewer walkers, the ends of the levels' loops are mispredicted more than their own. */
    BATCHED_WALKERS = 4,
    NUMBER_BITS = 10,
    /* A walker that would go farther into the text than its bits can tell walks alone. */
    FARTHEST = (1 << (32 - NUMBER_BITS)) - 2 * RKI_EDGE_BYTES
};

_Static_assert(RKI_MOST_FOUND == 1 << NUMBER_BITS, "a walker's number fits its bits");

struct walker {
    uint32_t base;
    uint32_t place; /* the offset of its next byte, then its number in NUMBER_BITS bits */
};

/* The text begins at the span's first start. */
struct walk {
    const struct rki_trie *trie;
    const struct rki_patterns *patterns;
    const uint8_t *text;
    size_t len;
    uint64_t cycles, cycle_limit;
    struct rki_found *found;
};

/*
 * Takes each walker one unit down, and returns how many go on. Those of the `first` level are the
 * starts themselves. Unless `near_end`, each has a word of text left.
 */
RKI_INLINE size_t step(const struct walk *walk, const struct walker *restrict from,
                       struct walker *restrict to, size_t count, uint32_t *values, bool first,
                       bool near_end, bool fold)
{
    const struct rki_unit *units = walk->trie->units;
    const uint32_t root = walk->trie->root;
    const uint8_t *text = walk->text;
    const size_t len = walk->len;
    const uint16_t *starts = walk->found->starts;
    uint32_t *restrict nodes = walk->found->nodes;
    uint32_t all_values = 0;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t place =
            first ? (uint32_t)starts[i] << NUMBER_BITS | (uint32_t)i : from[i].place;
        const size_t number = first ? i : place % RKI_MOST_FOUND;
        const size_t at = first ? starts[i] : place >> NUMBER_BITS;
        const uint64_t word =
            rki_fold64_if(near_end ? rki_load_clamped(text, len, at) : rki_load64(text + at), fold);
        const struct rki_unit unit = units[(size_t)(first ? root : from[i].base) + (uint8_t)word];
        const uint32_t passed =
            -(uint32_t)((rki_edge_difference(unit.edge, word, rki_edge_header(unit.edge)) == 0) &
                        (!near_end || at + rki_edge_len(unit.edge) <= len));
        const uint32_t before = first ? RKI_NO_NODE : nodes[number];
        nodes[number] = before ^ ((before ^ unit.value) & passed);
        all_values |= unit.value & passed;
        to[kept] =
            (struct walker){unit.base, place + ((uint32_t)rki_edge_len(unit.edge) << NUMBER_BITS)};
        kept += (unit.base & passed) != 0;
    }
    *values |= all_values;
    return kept;
}

static RKI_NOINLINE uint32_t walk_alone(struct walk *walk, size_t start)
{
    uint64_t cycles = 0;
    const uint32_t node = walk->patterns->fold
                              ? rki_trie_walk(walk->trie, walk->patterns, walk->text, walk->len,
                                              start, true, false, &cycles)
                              : rki_trie_walk(walk->trie, walk->patterns, walk->text, walk->len,
                                              start, false, false, &cycles);
    walk->cycles += cycles;
    return node;
}

/* Follows the tags on which walkers have stopped. Returns how many go on, at most `*reach` far. */
RKI_INLINE size_t follow_tags(struct walk *walk, size_t count, struct walker *walkers,
                              size_t *reach, bool fold)
{
    const struct rki_patterns *patterns = walk->patterns;
    uint32_t *nodes = walk->found->nodes;
    size_t tagged = 0;
    for (size_t i = 0; i < count; i++) {
        walkers[tagged] = (struct walker){nodes[i], (uint32_t)i};
        tagged += nodes[i] > RKI_NO_NODE;
    }
    for (size_t i = 0; i < tagged; i++) {
        const uint32_t node =
            walkers[i].base < RKI_TRIE_LONG_EDGE ? walkers[i].base - RKI_TRIE_TAIL : 0;
        rki_prefetch(rki_node_bytes(patterns, node));
    }
    size_t kept = 0;
    for (size_t i = 0; i < tagged && walk->cycles <= walk->cycle_limit; i++) {
        const uint32_t number = walkers[i].place;
        const size_t start = walk->found->starts[number];
        const struct rki_trie_state state = rki_trie_follow_tag(
            walk->trie, patterns, walkers[i].base, walk->text + start, walk->len - start, fold);
        nodes[number] = state.longest;
        walk->cycles += state.cycles;
        walkers[kept] =
            (struct walker){state.base, (uint32_t)(start + state.depth) << NUMBER_BITS | number};
        kept += state.base != 0;
        *reach = rki_max(*reach, state.base != 0 ? start + state.depth : 0);
    }
    return kept;
}

RKI_INLINE void walk_together(struct walk *walk, size_t count, bool fold)
{
    struct walker buffers[2][RKI_MOST_FOUND];
    struct walker *walkers = buffers[0];
    struct walker *next = buffers[1];
    size_t reach = walk->found->starts[count - 1]; /* no walker is past it */
    uint32_t values = 0;
    size_t active = reach + 8 <= walk->len
                        ? step(walk, NULL, walkers, count, &values, true, false, fold)
                        : step(walk, NULL, walkers, count, &values, true, true, fold);
    walk->cycles += RKI_STEP_CYCLES * count;
    while (walk->cycles <= walk->cycle_limit) {
        reach += RKI_EDGE_BYTES;
        if (active == 0 && values >= RKI_TRIE_TAIL) {
            values = 0;
            active = follow_tags(walk, count, walkers, &reach, fold);
            walk->cycles += count;
        }
        if (active == 0 || reach > FARTHEST) {
            break;
        }
        walk->cycles += RKI_STEP_CYCLES * active;
        active = reach + 8 <= walk->len
                     ? step(walk, walkers, next, active, &values, false, false, fold)
                     : step(walk, walkers, next, active, &values, false, true, fold);
        struct walker *done = walkers;
        walkers = next;
        next = done;
    }
    for (size_t i = 0; reach > FARTHEST && i < count && walk->cycles <= walk->cycle_limit; i++) {
        walk->found->nodes[i] = walk_alone(walk, walk->found->starts[i]);
    }
}

static RKI_NOINLINE void walk_all(struct walk *walk, size_t count)
{
    walk->patterns->fold ? walk_together(walk, count, true) : walk_together(walk, count, false);
}

static size_t list_passed(const struct rki_filter *filter, const struct rki_span *span,
                          uint16_t *starts)
{
    const size_t count = span->end - span->at;
    if (count < FILTERED_STARTS) {
        starts[0] = 0;
        starts[1] = 1;
        return count;
    }
    uint64_t bitmap[RKI_ROUND_WORDS];
    filter->mark(filter->tables, span->text, span->len, span->at, span->end, bitmap);
    return rki_list_bitmap(starts, bitmap, count, 0);
}

static size_t drop_within_words(const struct rki_span *span, enum rki_words words, uint16_t *starts,
                                size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        starts[kept] = starts[i];
        kept += !rki_word_before(span->text, span->at + starts[i], words);
    }
    return kept;
}

static struct rki_round_cost decide(const rk_multi *multi, const struct rki_filter *filter,
                                    const struct rki_span *span, enum rki_words words,
                                    uint64_t cycle_limit, struct rki_found *found)
{
    size_t count = list_passed(filter, span, found->starts);
    count = words != RKI_WORDS_OFF ? drop_within_words(span, words, found->starts, count) : count;
    const size_t covered =
        count > RKI_MOST_FOUND ? found->starts[RKI_MOST_FOUND] : span->end - span->at;
    count = rki_min(count, RKI_MOST_FOUND);
    struct walk walk = {
        &multi->trie, &multi->patterns, span->text + span->at, span->len - span->at, 0, cycle_limit,
        found};
    if (count >= BATCHED_WALKERS && walk.len >= 8) {
        walk_all(&walk, count);
    } else {
        for (size_t i = 0; i < count; i++) {
            found->nodes[i] = walk_alone(&walk, found->starts[i]);
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t node = found->nodes[i];
        found->starts[kept] = found->starts[i];
        found->nodes[kept] = node;
        kept += node != RKI_NO_NODE;
    }
    found->count = kept;
    return (struct rki_round_cost){covered, count, walk.cycles};
}

const struct rki_round_kernels RKI_KERNELS(rki_round_kernels) = {decide};
