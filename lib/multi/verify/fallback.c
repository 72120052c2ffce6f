#include "multi/verify/fallback.h"

#include "core/alloc.h"

/* The set of the patterns' lengths, as a bitmap with running counts. */
struct length_word {
    uint64_t bits;
    uint32_t before;
};

/* The prefix of the current pattern that has the length of one rank. */
struct prefix {
    uint64_t fingerprint;
    uint32_t first_node; /* that has it */
    uint32_t forms;      /* how many entries it has: 0 until it is entered */
    size_t first_entry;
};

struct builder {
    struct rki_fallback *fallback;
    const struct rki_patterns *patterns;
    struct length_word *lengths;
    struct prefix *prefixes;
    struct rki_entries entries;
};

/* How many of the lengths are `len` or less: the rank of a pattern of that length. */
static uint32_t rank_of(const struct builder *builder, size_t len)
{
    const struct length_word *word = &builder->lengths[len / 64];
    return word->before + rki_count_bits(word->bits << (63 - len % 64));
}

static bool make_ranks(struct builder *builder)
{
    struct rki_fallback *fallback = builder->fallback;
    const struct rki_patterns *patterns = builder->patterns;
    struct length_word *lengths = builder->lengths;
    const size_t words = patterns->longest / 64 + 1;
    for (size_t i = 0; i < patterns->count; i++) {
        lengths[patterns->nodes[i].len / 64].bits |= UINT64_C(1) << patterns->nodes[i].len % 64;
    }
    for (size_t i = 0; i < words; i++) {
        lengths[i].before = (uint32_t)fallback->rank_count;
        fallback->rank_count += rki_count_bits(lengths[i].bits);
    }
    const size_t padded = (size_t)1 << rki_ceil_log2(fallback->rank_count + 1);
    fallback->ranks = rki_alloc_zeroed(padded, sizeof *fallback->ranks);
    if (fallback->ranks == NULL) {
        return false;
    }
    fallback->memory += padded * sizeof *fallback->ranks;
    struct rki_rank *rank = fallback->ranks + 1;
    for (size_t i = 0; i < words; i++) {
        for (uint64_t bits = lengths[i].bits; bits != 0; bits &= bits - 1) {
            const size_t len = 64 * i + rki_lowest_bit(bits);
            rank->leaving_weight = rki_roller_for(fallback->base, len).leaving_weight;
            rank++->len = len;
        }
    }
    return true;
}

/* Enters the node's prefix of rank `rank`, given the one of rank `below`. */
static void enter_prefix(struct builder *builder, uint32_t node, uint32_t below, uint32_t rank)
{
    struct rki_fallback *fallback = builder->fallback;
    struct prefix *prefix = &builder->prefixes[rank];
    const size_t from = fallback->ranks[below].len;
    const size_t len = fallback->ranks[rank].len;
    prefix->fingerprint =
        rki_fingerprint_extend(fallback->base, builder->prefixes[below].fingerprint,
                               rki_node_bytes(builder->patterns, node) + from, len - from, false);
    prefix->first_entry = builder->entries.count;
    uint32_t owner = prefix->first_node;
    if (len >= RKI_LONG_ENTRY_LEN) {
        fallback->long_entries[fallback->long_entry_count] =
            (struct rki_long_entry){owner, (uint32_t)len};
        owner = (uint32_t)(builder->patterns->count + fallback->long_entry_count++);
    }
    const uint64_t key = rki_m61_reduce(prefix->fingerprint + fallback->ranks[rank].leaving_weight);
    for (uint64_t form = key; form < RKI_M61 + 8; form += RKI_M61) {
        rki_entries_add(&builder->entries, rki_fallback_hash(fallback, form),
                        owner << fallback->turn_bits);
        prefix->forms++;
    }
}

/*
 * The rank of the node's last marker. A binary search reaches rank r by way of the numbers made of
 * r's highest bits, and the ranks above `shared_rank` are the node's alone.
 */
static uint32_t last_marker(uint32_t rank, uint32_t shared_rank)
{
    const uint32_t cleared = rank == shared_rank ? 0 : rki_highest_bit(rank ^ shared_rank);
    return rank >> cleared << cleared;
}

static uint32_t last_marker_of(const struct builder *builder, const uint32_t *shared, uint32_t node)
{
    return last_marker(rank_of(builder, builder->patterns->nodes[node].len),
                       rank_of(builder, rki_max(shared[node], shared[node + 1])));
}

static void enter_pattern(struct builder *builder, uint32_t node, uint32_t rank, uint32_t marker)
{
    for (uint32_t reached = 0; reached != marker;) {
        const uint32_t stride = UINT32_C(1) << rki_highest_bit(marker ^ reached);
        const struct prefix *below = &builder->prefixes[reached];
        for (size_t i = 0; i < below->forms; i++) {
            builder->entries.values[below->first_entry + i] |=
                stride & rki_turn_mask(builder->fallback);
        }
        if (builder->prefixes[reached + stride].forms == 0) {
            enter_prefix(builder, node, reached, reached + stride);
        }
        reached += stride;
    }
    if (marker != rank) {
        enter_prefix(builder, node, marker, rank);
        builder->fallback->own_markers[node] = rank << RKI_MARKER_BITS | rki_lowest_bit(marker);
    }
}

/* Room was made for each pattern's markers, but those that patterns share are entered once. */
static bool trim_long_entries(struct rki_fallback *fallback)
{
    struct rki_long_entry *entries = rki_alloc(fallback->long_entry_count, sizeof *entries);
    if (entries == NULL) {
        return false;
    }
    memcpy(entries, fallback->long_entries, fallback->long_entry_count * sizeof *entries);
    rki_free(fallback->long_entries);
    fallback->long_entries = entries;
    fallback->memory += fallback->long_entry_count * sizeof *entries;
    return true;
}

static bool make_table(struct builder *builder, const uint32_t *shared, size_t budget)
{
    struct rki_fallback *fallback = builder->fallback;
    const struct rki_patterns *patterns = builder->patterns;
    size_t most_entries = 0;
    size_t most_long_entries = 0;
    for (uint32_t node = 0; node < patterns->count; node++) {
        const size_t entries = rki_count_bits(last_marker_of(builder, shared, node)) + 1;
        most_entries += entries;
        most_long_entries += patterns->nodes[node].len >= RKI_LONG_ENTRY_LEN ? entries : 0;
    }
    fallback->turn_bits = 32 - rki_ceil_log2(patterns->count + most_long_entries + 2);
    fallback->long_entries = rki_alloc(most_long_entries, sizeof *fallback->long_entries);
    fallback->own_markers = rki_alloc_zeroed(patterns->count, sizeof *fallback->own_markers);
    fallback->memory += patterns->count * sizeof *fallback->own_markers;
    builder->prefixes = rki_alloc_zeroed(fallback->rank_count + 1, sizeof *builder->prefixes);
    if (!rki_entries_reserve(&builder->entries, 2 * most_entries) || builder->prefixes == NULL ||
        fallback->long_entries == NULL || fallback->own_markers == NULL) {
        return false;
    }
    for (uint32_t node = 0; node < patterns->count; node++) {
        const uint32_t rank = rank_of(builder, patterns->nodes[node].len);
        for (size_t i = rank_of(builder, shared[node]) + 1; i <= rank; i++) {
            builder->prefixes[i].first_node = node;
            builder->prefixes[i].forms = 0;
        }
        enter_pattern(builder, node, rank, last_marker_of(builder, shared, node));
    }
    /* In place of an entry that is left out, another leads the search along its turns too. */
    const bool built = trim_long_entries(fallback) &&
                       rki_map_build(&fallback->table, &builder->entries, rki_turn_mask(fallback),
                                     budget - rki_min(budget, fallback->memory));
    fallback->memory += fallback->table.memory;
    return built;
}

bool rki_fallback_build(struct rki_fallback *fallback, const struct rki_patterns *patterns,
                        const uint32_t *shared, size_t budget)
{
    fallback->base = rki_secret_base();
    fallback->multiplier = rki_secret_multiplier();
    struct builder builder = {
        .fallback = fallback,
        .patterns = patterns,
        .lengths = rki_alloc_zeroed(patterns->longest / 64 + 1, sizeof(struct length_word)),
    };
    const bool built =
        builder.lengths != NULL && make_ranks(&builder) && make_table(&builder, shared, budget);
    rki_free(builder.lengths);
    rki_free(builder.prefixes);
    rki_entries_destroy(&builder.entries);
    return built;
}

void rki_fallback_destroy(struct rki_fallback *fallback)
{
    rki_free(fallback->ranks);
    rki_free(fallback->long_entries);
    rki_free(fallback->own_markers);
    rki_map_destroy(&fallback->table);
}

/* Twice what a batch needs, so that moving them down is rare. */
static uint64_t prefix_capacity(const struct rki_patterns *patterns)
{
    return 2 * ((uint64_t)patterns->longest + RKI_FALLBACK_BATCH);
}

size_t rki_history_size(const struct rki_fallback *fallback, const struct rki_patterns *patterns)
{
    if (fallback->rank_count == 0) {
        return 0;
    }
    const uint64_t words = prefix_capacity(patterns) + fallback->long_entry_count +
                           patterns->longest + 2 * RKI_FAR_SHIFTS;
    return words > SIZE_MAX / 2 / sizeof(uint64_t) ? SIZE_MAX : (size_t)words * sizeof(uint64_t);
}

void rki_history_init(struct rki_history *history, const struct rki_fallback *fallback,
                      const struct rki_patterns *patterns, void *scratch)
{
    uint64_t *prefixes = scratch;
    const size_t capacity = (size_t)prefix_capacity(patterns);
    *history = (struct rki_history){
        .prefixes = prefixes,
        .capacity = capacity,
        .last_starts = prefixes + capacity,
        .agreed_to = prefixes + capacity + fallback->long_entry_count,
        .epoch = 1,
    };
}

const uint64_t *rki_history_hash(struct rki_history *history, const struct rki_fallback *fallback,
                                 const struct rki_patterns *patterns, const uint8_t *text,
                                 size_t len, uint64_t origin)
{
    RKI_ASSERT(len <= history->capacity / 2);
    if (history->hashed_to <= origin) {
        history->hashed_from = history->hashed_to = origin;
        history->prefixes[0] = 0;
    }
    RKI_ASSERT(history->hashed_from <= origin);
    size_t at = (size_t)(history->hashed_to - origin);
    uint64_t *prefixes = history->prefixes + (origin - history->hashed_from);
    if (origin - history->hashed_from + len >= history->capacity) {
        prefixes = memmove(history->prefixes, prefixes, (at + 1) * sizeof *prefixes);
        history->hashed_from = origin;
    }
    const uint64_t base = fallback->base;
    const bool fold = patterns->fold;
    RKI_COUNT(RKI_WORK_HASHED, len - rki_min(at, len));
    for (uint64_t hash = prefixes[at]; at < len; at++) {
        hash = rki_m61_shrink(rki_m61_multiply_lazy(hash, base) + rki_fold_if(text[at], fold));
        prefixes[at + 1] = hash;
    }
    history->hashed_to = origin + at;
    return prefixes;
}
