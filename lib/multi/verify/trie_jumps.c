/* Two tables that take a walk past the trie's first levels. Neither changes where it ends. */
#include "core/alloc.h"
#include "multi/verify/trie.h"

enum {
    /* A smaller set would take longer to fill a table of pairs than to be built. */
    PAIRED_PATTERNS = 16384,
    /* A smaller set's walks are short, and a shortcut over fewer bytes saves no more than a pair.
     */
    SHORTCUT_PATTERNS = 256,
    SHORTEST_SHORTCUT = 4,
    /* More would no longer be in the cache. Each has two slots, so that few are lost. */
    MOST_SHORTCUTS = 16384
};

#define PAIRS_BYTES (sizeof(struct rki_pair) * RKI_BYTE_VALUES * RKI_BYTE_VALUES)

/* Takes one more byte, if the pair has taken all before it and this one is a whole edge or none. */
static struct rki_pair advance(const struct rki_trie *trie, struct rki_pair pair, uint32_t depth,
                               uint8_t byte)
{
    const uint32_t base = pair.base_and_depth >> 2;
    if (base == 0 || pair.base_and_depth % 4 != depth) {
        return pair;
    }
    const struct rki_unit *unit = &trie->units[base + byte];
    if ((uint8_t)unit->edge != byte) {
        return (struct rki_pair){0, pair.value};
    }
    return rki_edge_len(unit) == 1 && unit->value <= RKI_NO_NODE
               ? (struct rki_pair){unit->base << 2 | (depth + 1), unit->value}
               : pair;
}

static bool add_pairs(struct rki_trie *trie, bool fold)
{
    trie->pairs = rki_alloc(PAIRS_BYTES, 1);
    if (trie->pairs == NULL) {
        return false;
    }
    trie->memory += PAIRS_BYTES;
    struct rki_pair after_one[RKI_BYTE_VALUES];
    for (size_t first = 0; first < RKI_BYTE_VALUES; first++) {
        after_one[first] = advance(trie, (struct rki_pair){trie->root << 2, RKI_NO_NODE}, 0,
                                   rki_fold_if((uint8_t)first, fold));
    }
    for (size_t both = 0; both < (size_t)RKI_BYTE_VALUES * RKI_BYTE_VALUES; both++) {
        trie->pairs[both] = advance(trie, after_one[both % RKI_BYTE_VALUES], 1,
                                    rki_fold_if((uint8_t)(both / RKI_BYTE_VALUES), fold));
    }
    return true;
}

/* The most bytes that every pattern has, and that make few enough prefixes: `*count` of them. */
static size_t shortcut_len(const struct rki_patterns *patterns, const uint32_t *shared, size_t most,
                           size_t *count)
{
    size_t parting_at[RKI_EDGE_BYTES + 1] = {0};
    size_t shortest = RKI_EDGE_BYTES;
    for (size_t i = 0; i < patterns->count; i++) {
        parting_at[rki_min(shared[i], RKI_EDGE_BYTES)]++;
        shortest = rki_min(shortest, patterns->nodes[i].len);
    }
    size_t len = 0;
    for (*count = 0; len < shortest && *count + parting_at[len] <= most; len++) {
        *count += parting_at[len];
    }
    return len;
}

static bool add_shortcuts(struct rki_trie *trie, const struct rki_patterns *patterns,
                          const uint32_t *shared, size_t len, size_t count)
{
    const uint32_t bits = rki_ceil_log2(count) + 1;
    trie->shortcuts = rki_alloc((size_t)1 << bits, sizeof *trie->shortcuts);
    if (trie->shortcuts == NULL) {
        return false;
    }
    trie->memory += sizeof *trie->shortcuts << bits;
    trie->shortcut_multiplier = RKI_GOLDEN_MULTIPLIER << (64 - 8 * len);
    trie->shortcut_shift = 64 - bits;
    for (size_t i = 0; i < (size_t)1 << bits; i++) {
        trie->shortcuts[i] = (struct rki_unit){0, trie->root, RKI_NO_NODE};
    }
    for (uint32_t node = 0; node < patterns->count; node++) {
        if (shared[node] >= len) {
            continue;
        }
        const uint64_t word = rki_load64(rki_node_bytes(patterns, node));
        struct rki_unit reached = {0, trie->root, RKI_NO_NODE};
        for (size_t depth = 0; depth < len && reached.base != 0;) {
            const struct rki_unit *unit = &trie->units[reached.base + (uint8_t)(word >> 8 * depth)];
            depth += rki_edge_len(unit);
            if (depth <= len && unit->value <= RKI_NO_NODE) {
                reached = (struct rki_unit){(word & rki_low_bits(8 * depth)) | (uint64_t)(8 * depth)
                                                                                   << 56,
                                            unit->base, unit->value};
            } else {
                break;
            }
        }
        trie->shortcuts[rki_shortcut_slot(trie, word)] = reached;
    }
    return true;
}

bool rki_trie_add_jumps(struct rki_trie *trie, const struct rki_patterns *patterns,
                        const uint32_t *shared, size_t budget)
{
    size_t count = 0;
    const size_t affordable = rki_min(budget / (4 * sizeof *trie->shortcuts), MOST_SHORTCUTS);
    const size_t len = patterns->count >= SHORTCUT_PATTERNS
                           ? shortcut_len(patterns, shared, affordable, &count)
                           : 0;
    if (len >= SHORTEST_SHORTCUT) {
        return add_shortcuts(trie, patterns, shared, len, count);
    }
    return patterns->count < PAIRED_PATTERNS || budget < PAIRS_BYTES ||
           add_pairs(trie, patterns->fold);
}
