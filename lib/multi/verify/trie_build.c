/*
 * Builds the trie breadth first from the sorted patterns. A state is a range of them, and its
 * children part where two neighbours share no more than its depth. Each level scans its ranges
 * once, so the time is at most in step with the patterns' bytes.
 */
#include "core/alloc.h"
#include "multi/verify/trie.h"

enum {
    /* A state's slots and the bitmap words that are read with them. */
    MARGIN = RKI_BYTE_VALUES + 128,
    LEAST_SLOTS = 2 * MARGIN,
    /* Up to here a chain of units is quicker to walk than a tag. */
    LONGEST_CHAIN = 5 * RKI_EDGE_BYTES,
    /* In a set too large for the cache, a leaf's chain would miss it with each unit. */
    LONGEST_COLD_CHAIN = 2 * RKI_EDGE_BYTES,
    CACHED_PATTERNS = 4096,
    /* States are classed by the logarithm of their number of children. */
    WIDTH_CLASSES = 9
};

/* The nodes from `first` up to `end` agree on `depth` bytes, and some are longer. */
struct state {
    uint32_t first, end, depth;
    uint32_t cycles; /* to walk here */
    uint32_t slot;   /* of its unit */
};

struct builder {
    struct rki_trie *trie;
    const struct rki_patterns *patterns;
    const uint32_t *shared;
    /* For each node, 1 + the last one up to it whose index is lower than its prefixes'; or NULL. */
    uint32_t *last_lowest;

    struct state *queue; /* a ring: its states are disjoint */
    size_t queue_size, queue_head, queue_tail;
    struct rki_long_edge *long_edges;
    size_t long_edge_count;

    size_t capacity, used; /* in units, which a long edge takes one of */
    size_t spare;          /* for chains */
    size_t longest_leaf_chain;
    uint64_t *slots_taken, *bases_taken;
    /* Where each class last found room. They only move on, so all searches take linear time. */
    size_t search_from[WIDTH_CLASSES];
};

static uint64_t bits_from(const uint64_t *bitmap, size_t word, uint8_t offset)
{
    const uint64_t *words = bitmap + word + offset / 64;
    return words[0] >> offset % 64 | words[1] << 1 << (63 - offset % 64);
}

/*
 * No base is a multiple of 256, so nothing leads to a free unit whose edge is the low byte of its
 * slot.
 */
static void use_slots_up_to(struct builder *builder, size_t end)
{
    for (; builder->used < end; builder->used++) {
        builder->trie->units[builder->used] =
            (struct rki_unit){UINT64_C(8) << 56 | (uint8_t)builder->used, 0, RKI_NO_NODE};
    }
}

/* Finds room for the children, trying 64 bases at a time. Returns 0 if there is none. */
static uint32_t take_base(struct builder *builder, const uint8_t *labels, size_t count)
{
    size_t *word = &builder->search_from[rki_ceil_log2(count)];
    for (;; ++*word) {
        uint64_t blocked = builder->bases_taken[*word] | (*word % (RKI_BYTE_VALUES / 64) == 0);
        for (size_t i = 0; i < count; i++) {
            blocked |= bits_from(builder->slots_taken, *word, labels[i]);
        }
        const size_t base = 64 * *word + rki_lowest_bit(~blocked | UINT64_C(1) << 63);
        if (rki_max(base + MARGIN, builder->used) + builder->long_edge_count + count >
            builder->capacity) {
            return 0;
        }
        if (blocked != UINT64_MAX) {
            builder->bases_taken[*word] |= UINT64_C(1) << base % 64;
            use_slots_up_to(builder, base + RKI_BYTE_VALUES);
            return (uint32_t)base;
        }
    }
}

RKI_INLINE void enqueue(struct builder *builder, struct state state)
{
    builder->queue[builder->queue_tail++] = state;
    builder->queue_tail = builder->queue_tail == builder->queue_size ? 0 : builder->queue_tail;
}

static void note_cycles(struct builder *builder, uint64_t cycles)
{
    struct rki_trie *trie = builder->trie;
    trie->worst_cycles = cycles > trie->worst_cycles ? cycles : trie->worst_cycles;
}

/* Whether the edge may be cut after its first unit, at the price of another. */
static bool may_chain(struct builder *builder, size_t len, bool leaf)
{
    if (builder->spare == 0 || len > (leaf ? builder->longest_leaf_chain : LONGEST_CHAIN)) {
        return false;
    }
    builder->spare--;
    return true;
}

/* Fills the unit of `child`, whose edge begins at depth `from`. */
RKI_INLINE void add_child(struct builder *builder, struct state child, uint32_t from)
{
    const struct rki_patterns *patterns = builder->patterns;
    const bool single = child.end - child.first == 1;
    const uint32_t len = child.depth - from;
    const uint64_t bits = 8 * rki_min(len, RKI_EDGE_BYTES);
    uint64_t edge =
        (rki_load64(rki_node_bytes(patterns, child.first) + from) & rki_low_bits((size_t)bits)) |
        bits << 56;
    uint32_t value;
    bool inner = !single;
    if (RKI_LIKELY(len <= RKI_EDGE_BYTES)) {
        value = rki_longest_within(patterns, child.first, child.depth);
        if (builder->last_lowest != NULL && len < RKI_EDGE_BYTES &&
            builder->last_lowest[child.end - 1] <= child.first + (value == child.first)) {
            edge |= RKI_EDGE_DECISIVE;
        }
    } else if (may_chain(builder, len, single)) {
        value = patterns->nodes[child.first].parent;
        child.depth = from + RKI_EDGE_BYTES;
        inner = true;
    } else if (single) {
        value = RKI_TRIE_TAIL + child.first;
        child.cycles += RKI_TAG_CYCLES + child.depth / RKI_COMPARED_BYTES_PER_CYCLE;
    } else {
        value = RKI_TRIE_LONG_EDGE + (uint32_t)builder->long_edge_count;
        builder->long_edges[builder->long_edge_count++] =
            (struct rki_long_edge){child.first, from + RKI_EDGE_BYTES, child.depth, 0};
        child.cycles += RKI_TAG_CYCLES + len / RKI_COMPARED_BYTES_PER_CYCLE;
    }

    builder->trie->units[child.slot] = (struct rki_unit){edge, 0, value};
    builder->slots_taken[child.slot / 64] |= UINT64_C(1) << child.slot % 64;
    note_cycles(builder, child.cycles);
    if (inner) {
        enqueue(builder, child);
    }
}

/* Places the state's children, and returns their base, or 0 if they do not fit. */
static uint32_t expand(struct builder *builder, struct state state)
{
    const struct rki_patterns *patterns = builder->patterns;
    const uint32_t *shared = builder->shared;
    uint32_t firsts[RKI_BYTE_VALUES + 1];
    uint32_t depths[RKI_BYTE_VALUES];
    uint8_t labels[RKI_BYTE_VALUES];
    size_t count = 0;
    firsts[0] =
        state.first + (state.first < state.end && patterns->nodes[state.first].len == state.depth);
    uint32_t common = UINT32_MAX;
    for (uint32_t next = firsts[0] + 1; next <= state.end; next++) {
        const bool parts = shared[next] <= state.depth;
        depths[count] = common;
        firsts[count + 1] = next;
        common = (shared[next] < common ? shared[next] : common) | -(uint32_t)parts;
        count += parts;
    }
    for (size_t i = 0; i < count; i++) {
        labels[i] = rki_node_bytes(patterns, firsts[i])[state.depth];
    }
    const uint32_t base = take_base(builder, labels, count);
    for (size_t i = 0; base != 0 && i < count; i++) {
        const uint32_t depth = (uint32_t)rki_min(depths[i], patterns->nodes[firsts[i]].len);
        add_child(builder,
                  (struct state){firsts[i], firsts[i + 1], depth, state.cycles + RKI_STEP_CYCLES,
                                 base + labels[i]},
                  state.depth);
    }
    return base;
}

static void add_states(struct builder *builder)
{
    struct rki_trie *trie = builder->trie;
    const struct rki_patterns *patterns = builder->patterns;
    trie->root = expand(builder, (struct state){0, (uint32_t)patterns->count, 0, 0, 0});
    while (builder->queue_head != builder->queue_tail) {
        const struct state state = builder->queue[builder->queue_head++];
        builder->queue_head = builder->queue_head == builder->queue_size ? 0 : builder->queue_head;

        const uint32_t base = expand(builder, state);
        struct rki_unit *unit = &trie->units[state.slot];
        if (base == 0) {
            unit->value = RKI_TRIE_PRUNED;
            /* A comparison for each halving, and a step for each prefix of the last. */
            note_cycles(builder, state.cycles + (uint64_t)patterns->longest +
                                     (uint64_t)rki_ceil_log2(patterns->count) * RKI_STEP_CYCLES);
        } else if (unit->value >= RKI_TRIE_LONG_EDGE) {
            builder->long_edges[unit->value - RKI_TRIE_LONG_EDGE].base = base;
        } else {
            unit->base = base;
        }
    }
}

static uint32_t *find_last_lowest(const struct rki_patterns *patterns)
{
    uint32_t *lowest = rki_alloc(patterns->count, sizeof *lowest);
    for (uint32_t i = 0; lowest != NULL && i < patterns->count; i++) {
        const struct rki_node *node = &patterns->nodes[i];
        lowest[i] = node->index;
        lowest[i] = (uint32_t)rki_min(node->index, lowest[rki_min(node->parent, i)]);
    }
    for (uint32_t i = 0, last = 0; lowest != NULL && i < patterns->count; i++) {
        last = lowest[i] == patterns->nodes[i].index ? i + 1 : last;
        lowest[i] = last;
    }
    return lowest;
}

/* Moves the units and the long edges to one block of their own size. */
static bool finish(const struct builder *builder)
{
    _Static_assert(sizeof(struct rki_long_edge) == sizeof(struct rki_unit), "they share an array");
    struct rki_trie *trie = builder->trie;
    struct rki_unit *units = rki_alloc(builder->used + builder->long_edge_count, sizeof *units);
    if (units == NULL) {
        return false;
    }
    memcpy(units, trie->units, builder->used * sizeof *units);
    trie->long_edges = memcpy(units + builder->used, builder->long_edges,
                              builder->long_edge_count * sizeof *units);
    trie->memory = (builder->used + builder->long_edge_count) * sizeof *units;
    rki_free(trie->units);
    trie->units = units;
    return true;
}

bool rki_trie_build(struct rki_trie *trie, const struct rki_patterns *patterns,
                    const uint32_t *shared, bool decisive_edges, size_t budget)
{
    const size_t count = patterns->count;
    /* States with few children leave few slots free, and those with many have few patterns each. */
    const size_t ample = LEAST_SLOTS + 16 * rki_min(count, SIZE_MAX / 32);
    const size_t capacity = rki_min(rki_max(budget / sizeof(struct rki_unit), LEAST_SLOTS), ample);
    const size_t packed = capacity - capacity / 4;
    const size_t words = capacity / 64 + MARGIN / 64;
    *trie = (struct rki_trie){.units = rki_alloc(capacity, sizeof(struct rki_unit))};
    struct builder builder = {
        .trie = trie,
        .patterns = patterns,
        .shared = shared,
        .last_lowest = decisive_edges ? find_last_lowest(patterns) : NULL,
        .queue = rki_alloc(count + 1, sizeof(struct state)),
        .queue_size = count + 1,
        .long_edges = rki_alloc(count, sizeof(struct rki_long_edge)),
        .capacity = capacity,
        .spare = packed - rki_min(packed, 2 * count),
        .longest_leaf_chain = count <= CACHED_PATTERNS ? LONGEST_CHAIN : LONGEST_COLD_CHAIN,
        .slots_taken = rki_alloc_zeroed(2 * words, sizeof(uint64_t)),
    };
    bool built = trie->units != NULL && (builder.last_lowest != NULL || !decisive_edges) &&
                 builder.queue != NULL && builder.long_edges != NULL && builder.slots_taken != NULL;
    if (built) {
        builder.bases_taken = builder.slots_taken + words;
        add_states(&builder);
        built = finish(&builder);
    }
    rki_free(builder.last_lowest);
    rki_free(builder.queue);
    rki_free(builder.long_edges);
    rki_free(builder.slots_taken);
    return built;
}

void rki_trie_destroy(struct rki_trie *trie)
{
    rki_free(trie->pairs);
    rki_free(trie->shortcuts);
    rki_free(trie->units);
    *trie = (struct rki_trie){0};
}
