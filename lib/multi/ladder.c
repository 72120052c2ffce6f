#include "multi/ladder.h"

#include "core/alloc.h"

/* The most overlaps to remember; past the second cache level, comparing is no slower. */
enum { MOST_OVERLAP_BITS = 17 };

/* The set of the patterns' lengths, as a bitmap with running counts. */
struct length_word {
    uint64_t bits;
    uint32_t before;
};

/* How many of the lengths are `len` or less: the rung of a pattern of that length. */
static size_t rung_for(const struct length_word *lengths, size_t len)
{
    const struct length_word *word = &lengths[len / 64];
    return word->before + rki_count_bits(word->bits << (63 - len % 64));
}

static size_t padded_rungs(const struct rki_ladder *ladder)
{
    return (size_t)1 << rki_ceil_log2(ladder->rung_count + 1);
}

static bool make_rungs(struct rki_ladder *ladder, const struct rki_patterns *patterns,
                       struct length_word *lengths)
{
    const size_t words = patterns->longest / 64 + 1;
    for (size_t i = 0; i < patterns->count; i++) {
        lengths[patterns->nodes[i].len / 64].bits |= UINT64_C(1) << patterns->nodes[i].len % 64;
    }
    for (size_t i = 0; i < words; i++) {
        lengths[i].before = (uint32_t)ladder->rung_count;
        ladder->rung_count += rki_count_bits(lengths[i].bits);
    }
    ladder->rungs = rki_alloc_zeroed(padded_rungs(ladder), sizeof *ladder->rungs);
    if (ladder->rungs == NULL) {
        return false;
    }
    struct rki_rung *rung = ladder->rungs + 1;
    for (size_t i = 0; i < words; i++) {
        for (uint64_t bits = lengths[i].bits; bits != 0; bits &= bits - 1) {
            const size_t len = 64 * i + rki_lowest_bit(bits);
            rung->leaving_weight = rki_roller_for(ladder->base, len).leaving_weight;
            rung++->len = len;
        }
    }
    return true;
}

/* The prefix of the current pattern that ends at one rung. */
struct prefix {
    uint64_t fingerprint;
    uint32_t first_node; /* that has it */
    uint32_t forms;      /* how many entries it has: 0 until it is entered */
    size_t first_entry;
};

/* A binary search reaches rung r by way of the numbers made of r's highest bits. */
static void enter_pattern(const struct rki_ladder *ladder, const uint8_t *bytes, size_t rung,
                          struct prefix *prefixes, struct rki_entries *entries)
{
    size_t reached = 0;
    while (reached != rung) {
        const uint32_t stride = UINT32_C(1) << rki_highest_bit(rung ^ reached);
        const size_t next = reached + stride;
        const struct prefix *below = &prefixes[reached];
        for (size_t i = 0; i < below->forms; i++) {
            entries->values[below->first_entry + i] |= stride & rki_turn_mask(ladder);
        }
        struct prefix *prefix = &prefixes[next];
        if (prefix->forms == 0) {
            const size_t from = ladder->rungs[reached].len;
            prefix->fingerprint =
                rki_fingerprint_extend(ladder->base, below->fingerprint, bytes + from,
                                       ladder->rungs[next].len - from, false);
            prefix->first_entry = entries->count;
            for (uint64_t form = prefix->fingerprint; form < RKI_M61 + 8; form += RKI_M61) {
                rki_entries_add(entries, rki_ladder_key(form, (uint32_t)next),
                                prefix->first_node << ladder->turn_bits);
                prefix->forms++;
            }
        }
        reached = next;
    }
}

static bool make_table(struct rki_ladder *ladder, const struct rki_patterns *patterns,
                       const uint32_t *shared, const struct length_word *lengths, size_t budget)
{
    size_t most_entries = 0;
    for (size_t i = 0; i < patterns->count; i++) {
        most_entries += rki_count_bits(rung_for(lengths, patterns->nodes[i].len));
    }
    struct prefix *prefixes = rki_alloc_zeroed(ladder->rung_count + 1, sizeof *prefixes);
    struct rki_entries entries;
    bool built = rki_entries_reserve(&entries, 2 * most_entries) && prefixes != NULL;
    for (uint32_t node = 0; built && node < patterns->count; node++) {
        const size_t rung = rung_for(lengths, patterns->nodes[node].len);
        for (size_t i = rung_for(lengths, shared[node]) + 1; i <= rung; i++) {
            prefixes[i].first_node = node;
            prefixes[i].forms = 0;
        }
        enter_pattern(ladder, rki_node_bytes(patterns, node), rung, prefixes, &entries);
    }
    built = built && rki_map_init(&ladder->table, entries.count, budget);
    if (built) {
        /* In place of an entry that is left out, another leads the search along its turns too. */
        (void)rki_map_fill(&ladder->table, &entries, rki_turn_mask(ladder));
    }
    rki_entries_destroy(&entries);
    free(prefixes);
    return built;
}

bool rki_ladder_build(struct rki_ladder *ladder, const struct rki_patterns *patterns,
                      const uint32_t *shared, size_t budget)
{
    ladder->base = rki_secret_base();
    ladder->turn_bits = 32 - rki_ceil_log2(patterns->count + 2);
    struct length_word *lengths = rki_alloc_zeroed(patterns->longest / 64 + 1, sizeof *lengths);
    const bool built = lengths != NULL && make_rungs(ladder, patterns, lengths) &&
                       make_table(ladder, patterns, shared, lengths, budget);
    free(lengths);
    return built;
}

size_t rki_ladder_memory(const struct rki_ladder *ladder)
{
    return padded_rungs(ladder) * sizeof *ladder->rungs + rki_map_memory(&ladder->table);
}

void rki_ladder_destroy(struct rki_ladder *ladder)
{
    free(ladder->rungs);
    rki_map_destroy(&ladder->table);
}

/* Twice what a party of climbers needs, so that moving them down is rare. */
static uint64_t prefix_capacity(const struct rki_patterns *patterns)
{
    return 2 * ((uint64_t)patterns->longest + RKI_CLIMBERS);
}

static uint32_t overlap_bits(const struct rki_patterns *patterns)
{
    const uint32_t wanted = rki_ceil_log2((uint64_t)patterns->longest + patterns->count) + 2;
    return (uint32_t)rki_min(wanted, MOST_OVERLAP_BITS);
}

size_t rki_climb_size(const struct rki_patterns *patterns)
{
    const uint64_t size = prefix_capacity(patterns) * sizeof(uint64_t) +
                          (sizeof(struct rki_overlap) << overlap_bits(patterns));
    return size > SIZE_MAX / 2 ? SIZE_MAX : (size_t)size;
}

void rki_climb_init(struct rki_climb *climb, const struct rki_patterns *patterns, void *scratch)
{
    uint64_t *prefixes = scratch;
    *climb = (struct rki_climb){
        .prefixes = prefixes,
        .capacity = (size_t)prefix_capacity(patterns),
        .overlaps = (void *)(prefixes + prefix_capacity(patterns)),
        .overlap_bits = overlap_bits(patterns),
    };
}

void rki_climb_reset(struct rki_climb *climb)
{
    climb->hashed_to = 0;
    climb->cover_end = 0;
}
