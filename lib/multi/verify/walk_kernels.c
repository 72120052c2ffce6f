/*
 * Walks many starts down the trie side by side, a level at a time. Each level is a loop that drops
 * the walkers that are done without branching, so cache misses overlap and little is mispredicted.
 */
#include "multi/verify/walk.h"
#include "simd/bitmap.h"

enum {
    /* For fewer walkers, the ends of the levels' loops are mispredicted more than their own. */
    BATCHED_WALKERS = 4,
    NUMBER_BITS = 10,
    /* A walker that would go farther into the text than its bits can tell walks alone. */
    FARTHEST = (1 << (32 - NUMBER_BITS)) - 2 * RKI_EDGE_BYTES
};

_Static_assert(RKI_MOST_FOUND + 1 == 1 << NUMBER_BITS, "the highest number is no walker's");

/* From the highest bit: its base in 32, the offset of its next byte, and its number. */
struct walker {
    uint64_t packed;
};

RKI_INLINE struct walker walker_at(uint32_t base, size_t at, size_t number)
{
    return (struct walker){(uint64_t)base << 32 | (uint32_t)(at << NUMBER_BITS | number)};
}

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
                       struct walker *restrict to, size_t count, bool first, bool near_end,
                       bool fold)
{
    const struct rki_unit *units = walk->trie->units;
    const uint32_t root = walk->trie->root;
    const uint8_t *text = walk->text;
    const size_t len = walk->len;
    const uint16_t *starts = walk->found->starts;
    uint32_t *restrict nodes = walk->found->nodes;
    size_t kept = 0;
    RKI_COUNT(RKI_WORK_TRIE_STEPS, count);
    RKI_UNROLL_BY(2)
    for (size_t i = 0; i < count; i++) {
        const size_t place =
            first ? (size_t)starts[i] << NUMBER_BITS | i : (uint32_t)from[i].packed;
        const size_t at = first ? starts[i] : place >> NUMBER_BITS;
        const uint64_t word =
            rki_fold64_if(near_end ? rki_load_clamped(text, len, at) : rki_load64(text + at), fold);
        const struct rki_unit *unit =
            &units[(size_t)(first ? root : from[i].packed >> 32) + (uint8_t)word];
        const size_t bits = rki_edge_bits(unit);
        const uint32_t failed =
            -(uint32_t)(!rki_edge_agrees(unit, word, bits) | (near_end && at + bits / 8 > len));
        const uint64_t base = unit->base;
        if (first) {
            nodes[i] = (unit->value & ~failed) | (RKI_NO_NODE & failed);
        } else {
            nodes[(place | failed) & RKI_MOST_FOUND] = unit->value;
        }
        to[kept].packed = (base << 32) + place + (bits << (NUMBER_BITS - 3));
        kept += ((uint32_t)base & ~failed) != 0;
    }
    return kept;
}

#define DEFINE_STEP(name, first, near_end, fold)                                        \
    static RKI_NOINLINE size_t name(const struct walk *walk, const struct walker *from, \
                                    struct walker *to, size_t count)                    \
    {                                                                                   \
        return step(walk, from, to, count, first, near_end, fold);                      \
    }

/* Apart, so that each loop has all the registers. */
DEFINE_STEP(step_plain, false, false, false)
DEFINE_STEP(step_folding, false, false, true)
DEFINE_STEP(step_near_end, false, true, false)
DEFINE_STEP(step_near_end_folding, false, true, true)
DEFINE_STEP(first_step_plain, true, false, false)
DEFINE_STEP(first_step_folding, true, false, true)
DEFINE_STEP(first_step_near_end, true, true, false)
DEFINE_STEP(first_step_near_end_folding, true, true, true)

/* Indexed by `first`, `fold` and `near_end`. */
static size_t (*const steps[2][2][2])(const struct walk *, const struct walker *, struct walker *,
                                      size_t) = {
    {{step_plain, step_near_end}, {step_folding, step_near_end_folding}},
    {{first_step_plain, first_step_near_end}, {first_step_folding, first_step_near_end_folding}}};

/* The first two levels at once. */
static RKI_NOINLINE size_t step_by_pairs(const struct walk *walk, struct walker *restrict to,
                                         size_t count)
{
    const struct rki_pair *pairs = walk->trie->pairs;
    const uint8_t *text = walk->text;
    const uint16_t *starts = walk->found->starts;
    uint32_t *restrict nodes = walk->found->nodes;
    size_t kept = 0;
    if (starts[count - 1] + 1U == walk->len) {
        count--;
        nodes[count] = RKI_NO_NODE;
        to[kept++] = walker_at(walk->trie->root, starts[count], count);
    }
    RKI_UNROLL_BY(2)
    for (size_t i = 0; i < count; i++) {
        const size_t start = starts[i];
        const struct rki_pair pair = pairs[rki_load16(text + start)];
        nodes[i] = pair.value;
        to[kept] = walker_at(pair.base_and_depth >> 2, start + pair.base_and_depth % 4, i);
        kept += pair.base_and_depth >= 4;
    }
    return kept;
}

/* Each start has a word of text. One whose shortcut is another's begins at the root. */
static RKI_NOINLINE size_t step_by_shortcuts(const struct walk *walk, struct walker *restrict to,
                                             size_t count)
{
    const struct rki_trie trie = *walk->trie;
    const uint8_t *text = walk->text;
    const bool fold = walk->patterns->fold;
    const uint16_t *starts = walk->found->starts;
    uint32_t *restrict nodes = walk->found->nodes;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t word = rki_fold64_if(rki_load64(text + starts[i]), fold);
        const struct rki_unit *unit = &trie.shortcuts[rki_shortcut_slot(&trie, word)];
        const uint32_t failed = -(uint32_t)!rki_edge_agrees(unit, word, rki_edge_bits(unit));
        const uint32_t base = (unit->base & ~failed) | (trie.root & failed);
        nodes[i] = (unit->value & ~failed) | (RKI_NO_NODE & failed);
        to[kept] = walker_at(base, starts[i] + (rki_edge_len(unit) & ~failed), i);
        kept += base != 0;
    }
    return kept;
}

/* A loop this short has many more cache misses in flight than a step can. */
static void prefetch_units(const struct walk *walk, const struct walker *walkers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const size_t at = rki_min((uint32_t)walkers[i].packed >> NUMBER_BITS, walk->len - 1);
        rki_prefetch(&walk->trie->units[(walkers[i].packed >> 32) + walk->text[at]]);
    }
}

/* Drops the starts that have no match, and returns whether some of the rest stand on a tag. */
static bool keep_matched(struct rki_found *found)
{
    const size_t count = found->count;
    uint32_t all = 0;
    for (size_t i = 0; i < count; i++) {
        all |= found->nodes[i];
    }
    if (all & RKI_NO_NODE) {
        size_t kept = 0;
        RKI_UNROLL_BY(2)
        for (size_t i = 0; i < count; i++) {
            const uint32_t node = found->nodes[i];
            found->starts[kept] = found->starts[i];
            found->nodes[kept] = node;
            kept += node != RKI_NO_NODE;
        }
        found->count = kept;
    }
    return all >= RKI_TRIE_TAIL;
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
RKI_INLINE size_t follow_tags(struct walk *walk, struct walker *walkers, size_t *reach, bool fold)
{
    const struct rki_patterns *patterns = walk->patterns;
    struct rki_found *found = walk->found;
    uint16_t tagged[RKI_MOST_FOUND];
    size_t count = 0;
    for (size_t i = 0; i < found->count; i++) {
        tagged[count] = (uint16_t)i;
        count += found->nodes[i] > RKI_NO_NODE;
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t value = found->nodes[tagged[i]];
        rki_prefetch(
            rki_node_bytes(patterns, value < RKI_TRIE_LONG_EDGE ? value - RKI_TRIE_TAIL : 0));
    }
    walk->cycles += found->count;
    size_t kept = 0;
    for (size_t i = 0; i < count && walk->cycles <= walk->cycle_limit; i++) {
        const size_t start = found->starts[tagged[i]];
        const struct rki_trie_state state =
            rki_trie_follow_tag(walk->trie, patterns, found->nodes[tagged[i]], walk->text + start,
                                walk->len - start, fold);
        found->nodes[tagged[i]] = state.longest;
        walk->cycles += state.cycles;
        walkers[kept] = walker_at(state.base, start + state.depth, tagged[i]);
        kept += state.base != 0;
        *reach = rki_max(*reach, state.base != 0 ? start + state.depth : 0);
    }
    return kept;
}

/* False if some walker has gone too far, and nothing is decided. */
static RKI_NOINLINE bool walk_together(struct walk *walk)
{
    const bool fold = walk->patterns->fold;
    struct walker buffers[2][RKI_MOST_FOUND];
    struct walker *walkers = buffers[0];
    struct walker *next = buffers[1];
    size_t active = walk->found->count;
    size_t reach = walk->found->starts[active - 1]; /* no walker is past it */
    const bool cold = rki_walks_are_cold(walk->trie, walk->found);
    walk->cycles += RKI_STEP_CYCLES * active;
    if (walk->trie->pairs != NULL) {
        active = step_by_pairs(walk, walkers, active);
    } else if (walk->trie->shortcuts != NULL && reach + 8 <= walk->len) {
        active = step_by_shortcuts(walk, walkers, active);
    } else {
        active = steps[true][fold][reach + 8 > walk->len](walk, NULL, walkers, active);
    }
    while (walk->cycles <= walk->cycle_limit) {
        reach += RKI_EDGE_BYTES;
        if (active == 0) {
            if (!keep_matched(walk->found)) {
                break;
            }
            active = fold ? follow_tags(walk, walkers, &reach, true)
                          : follow_tags(walk, walkers, &reach, false);
        }
        if (reach > FARTHEST) {
            return false;
        }
        walk->cycles += RKI_STEP_CYCLES * active;
        if (cold) {
            prefetch_units(walk, walkers, active);
        }
        active = steps[false][fold][reach + 8 > walk->len](walk, walkers, next, active);
        struct walker *done = walkers;
        walkers = next;
        next = done;
    }
    return true;
}

static uint64_t walk_all(const struct rki_trie *trie, const struct rki_patterns *patterns,
                         const uint8_t *text, size_t len, uint64_t cycle_limit,
                         struct rki_found *found)
{
    RKI_ASSERT(found->count <= RKI_MOST_FOUND);
    struct walk walk = {trie, patterns, text, len, 0, cycle_limit, found};
    if (found->count < BATCHED_WALKERS || len < 8 || !walk_together(&walk)) {
        for (size_t i = 0; i < found->count && walk.cycles <= cycle_limit; i++) {
            found->nodes[i] = walk_alone(&walk, found->starts[i]);
        }
        if (walk.cycles <= cycle_limit) {
            (void)keep_matched(found);
        }
    }
    return walk.cycles;
}

const struct rki_walk_kernels RKI_KERNELS(rki_walk_kernels) = {walk_all};
