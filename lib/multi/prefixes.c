#include "multi/prefixes.h"

#include "core/alloc.h"
#include "multi/probes.h"

static const double START_CYCLES = 2.2;

enum {
    /* The table's size trades chance passes against cache misses. */
    ENTRIES_PER_PATTERN = 16,
    SMALLEST_TABLE_BITS = 12,
    LARGEST_TABLE_BITS = 18,
    /* More patterns fill that until half of the starts pass. */
    MOST_PATTERNS = 1 << 17,
    /* A longer gram tells more, above all of a script with two bytes to a letter. */
    SHORTEST_GRAM = 4,
    LONGEST_GRAM = 8,
    /* The probes pass little for so many patterns, and nearly everything for so many. */
    FEW_SHORT_PATTERNS = 8,
    MOST_SHORT_PATTERNS = 128,
    /* If none is shorter than this, one tier with a long stride is quicker. */
    LONG_ENOUGH = 12
};

/* The longest that gives the probes no more than a few patterns to add; 0 if none suits the set. */
static size_t choose_gram(const struct rki_patterns *patterns)
{
    size_t shorter_than[LONG_ENOUGH + 2] = {0};
    for (size_t i = 0; i < patterns->count; i++) {
        shorter_than[rki_min(patterns->nodes[i].len, LONG_ENOUGH) + 1]++;
    }
    for (size_t len = 1; len <= LONG_ENOUGH; len++) {
        shorter_than[len] += shorter_than[len - 1];
    }
    const bool probes = rki_filter_kernels()->lookup_bytes != 0;
    const size_t needed = shorter_than[SHORTEST_GRAM];
    if (shorter_than[LONG_ENOUGH] == 0 || needed == patterns->count ||
        needed > (probes ? MOST_SHORT_PATTERNS : 0)) {
        return 0;
    }
    /* A first short pattern costs a pass of the probes, which only a weak gram repays. */
    const bool weak = rki_node_bytes(patterns, (uint32_t)(patterns->count / 2))[0] >= 0x80;
    const size_t allowed =
        rki_max(needed, probes && (weak || needed != 0) ? FEW_SHORT_PATTERNS : 0);
    size_t gram = SHORTEST_GRAM;
    while (gram < LONGEST_GRAM && shorter_than[gram + 1] <= rki_min(allowed, patterns->count - 1)) {
        gram++;
    }
    return gram;
}

static void probe_shortest(struct rki_prefixes *prefixes, const struct rki_patterns *patterns,
                           const struct rki_frequencies *frequencies)
{
    struct rki_node nodes[MOST_SHORT_PATTERNS];
    struct rki_patterns shortest = {.bytes = patterns->bytes,
                                    .nodes = nodes,
                                    .longest = prefixes->gram - 1,
                                    .fold = patterns->fold};
    for (size_t i = 0; i < patterns->count; i++) {
        if (patterns->nodes[i].len < prefixes->gram) {
            nodes[shortest.count++] = patterns->nodes[i];
        }
    }
    if (shortest.count != 0) {
        struct rki_filter filters[RKI_MAX_PROBES_OF_SET];
        rki_probes_build(&prefixes->probes, filters, &shortest, frequencies);
        prefixes->shortest = filters[rki_min(shortest.longest, RKI_MAX_PROBES_OF_SET) - 1];
    }
}

static void add_gram(struct rki_prefixes *prefixes, const uint8_t *bytes, size_t bit)
{
    prefixes->table[rki_prefix_entry(rki_load64(bytes) | prefixes->case_bits, prefixes->multiplier,
                                     prefixes->shift)] |= (uint8_t)(1U << bit);
}

static void add_pattern(struct rki_prefixes *prefixes, const uint8_t *bytes, size_t len)
{
    size_t length_class = 0;
    for (size_t i = 1; i < RKI_PREFIX_CLASSES; i++) {
        length_class += rki_second_gram_offset(i) + prefixes->gram <= len;
    }
    add_gram(prefixes, bytes, 2 * length_class);
    add_gram(prefixes, bytes + rki_second_gram_offset(length_class), 2 * length_class + 1);
}

bool rki_prefixes_build(struct rki_prefixes *prefixes, struct rki_filter *filter,
                        const struct rki_patterns *patterns,
                        const struct rki_frequencies *frequencies, size_t budget)
{
    prefixes->gram = patterns->count <= MOST_PATTERNS ? choose_gram(patterns) : 0;
    if (prefixes->gram == 0) {
        return true;
    }
    const size_t wanted =
        rki_min(rki_ceil_log2(patterns->count * ENTRIES_PER_PATTERN), LARGEST_TABLE_BITS);
    const size_t bits = rki_max(rki_min(wanted, rki_highest_bit(budget | 1)), SMALLEST_TABLE_BITS);
    prefixes->table_size = (size_t)1 << bits;
    prefixes->table = rki_alloc_zeroed(prefixes->table_size, 1);
    if (prefixes->table == NULL) {
        return false;
    }
    prefixes->multiplier = RKI_GOLDEN_MULTIPLIER << (64 - 8 * prefixes->gram);
    prefixes->shift = (uint32_t)(64 - bits);
    prefixes->case_bits = patterns->fold ? RKI_EVERY_BYTE(RKI_CASE_BIT) : 0;
    probe_shortest(prefixes, patterns, frequencies);
    for (uint32_t node = 0; node < patterns->count; node++) {
        if (patterns->nodes[node].len >= prefixes->gram) {
            add_pattern(prefixes, rki_node_bytes(patterns, node), patterns->nodes[node].len);
        }
    }
    const double filled = (double)patterns->count / (double)prefixes->table_size;
    *filter = (struct rki_filter){rki_prefixes_kernels()->seek,
                                  NULL,
                                  prefixes,
                                  START_CYCLES + prefixes->shortest.cycles,
                                  prefixes->shortest.misses + filled * filled / 2,
                                  RKI_OTHER_SHAPE};
    return true;
}

void rki_prefixes_destroy(struct rki_prefixes *prefixes)
{
    rki_free(prefixes->table);
}
