#include "multi/prefixes.h"

#include "core/alloc.h"
#include "multi/probes.h"

static const double START_CYCLES = 2.2;

enum {
    /* The table's size trades chance passes against cache misses. */
    ENTRIES_PER_PATTERN = 16,
    SMALLEST_TABLE_BITS = 12,
    /* With more patterns than this the prefixes are most of those that a text has. */
    MOST_PATTERNS = 1 << 15,
    /* More short ones fill the probes' buckets. */
    MOST_SHORT_PATTERNS = 128,
    /* If none is shorter than this, one tier with a long stride is quicker. */
    LONG_ENOUGH = 12
};

/* Returns the chance that the text has the grams that it has entered. */
static double add_pattern(struct rki_prefixes *prefixes, const struct rki_patterns *patterns,
                          uint32_t node, const struct rki_frequencies *frequencies)
{
    const uint8_t *bytes = rki_node_bytes(patterns, node);
    size_t length_class = RKI_PREFIX_CLASSES - 1;
    while (rki_second_gram_offset(length_class) + RKI_PREFIX_GRAM > patterns->nodes[node].len) {
        length_class--;
    }
    const size_t second = rki_second_gram_offset(length_class);
    prefixes->table[rki_prefix_entry(bytes, prefixes->case_bits, prefixes->shift)] |=
        (uint8_t)(1U << 2 * length_class);
    prefixes->table[rki_prefix_entry(bytes + second, prefixes->case_bits, prefixes->shift)] |=
        (uint8_t)(2U << 2 * length_class);
    double chance = 1;
    for (size_t i = 0; i < second + RKI_PREFIX_GRAM; i++) {
        chance *= frequencies->of[bytes[i]];
    }
    return chance;
}

bool rki_prefixes_build(struct rki_prefixes *prefixes, struct rki_filter *filter,
                        const struct rki_patterns *patterns,
                        const struct rki_frequencies *frequencies, size_t budget)
{
    struct rki_node short_nodes[MOST_SHORT_PATTERNS];
    struct rki_patterns shortest = {.bytes = patterns->bytes,
                                    .nodes = short_nodes,
                                    .longest = RKI_PREFIX_GRAM - 1,
                                    .fold = patterns->fold};
    size_t least_len = SIZE_MAX;
    if (patterns->count > MOST_PATTERNS) {
        return true;
    }
    for (size_t i = 0; i < patterns->count; i++) {
        least_len = rki_min(least_len, patterns->nodes[i].len);
        if (patterns->nodes[i].len < RKI_PREFIX_GRAM) {
            if (shortest.count == MOST_SHORT_PATTERNS || rki_filter_kernels()->lookup_bytes == 0) {
                return true;
            }
            short_nodes[shortest.count++] = patterns->nodes[i];
        }
    }
    if (least_len >= LONG_ENOUGH || shortest.count == patterns->count) {
        return true;
    }
    if (shortest.count != 0) {
        struct rki_filter probes[RKI_MAX_PROBES_OF_SET];
        rki_probes_build(&prefixes->probes, probes, &shortest, frequencies);
        prefixes->shortest = probes[shortest.longest - 1];
    }
    const size_t bits = rki_max(
        rki_min(rki_ceil_log2(patterns->count * ENTRIES_PER_PATTERN), rki_highest_bit(budget | 1)),
        SMALLEST_TABLE_BITS);
    prefixes->table_size = (size_t)1 << bits;
    prefixes->table = rki_alloc_zeroed(prefixes->table_size, 1);
    if (prefixes->table == NULL) {
        return false;
    }
    prefixes->shift = (uint32_t)(32 - bits);
    prefixes->case_bits = patterns->fold ? (uint32_t)RKI_EVERY_BYTE(RKI_CASE_BIT) : 0;
    const double filled = (double)patterns->count / (double)prefixes->table_size;
    double misses = prefixes->shortest.misses + filled * filled;
    for (uint32_t node = 0; node < patterns->count; node++) {
        misses += patterns->nodes[node].len >= RKI_PREFIX_GRAM
                      ? add_pattern(prefixes, patterns, node, frequencies)
                      : 0;
    }

    *filter = (struct rki_filter){rki_prefixes_kernels()->seek,
                                  NULL,
                                  prefixes,
                                  START_CYCLES + prefixes->shortest.cycles,
                                  misses,
                                  RKI_OTHER_SHAPE};
    return true;
}

void rki_prefixes_destroy(struct rki_prefixes *prefixes)
{
    rki_free(prefixes->table);
}
