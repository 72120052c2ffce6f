#include "multi/byte_set.h"

/* For each vector, by whether the members' low nibbles are distinct; and without shuffles. */
static const double VECTOR_CYCLES[2] = {2.2, 1.3};
static const double SCALAR_CYCLES = 0.7;

enum {
    /* More patterns than this need so many rare bytes that the text has them too. */
    MOST_RARE_PATTERNS = 256,
    /* A start is tried for each offset that the rare byte may have. */
    FARTHEST_RARE_BYTE = 1024
};

static void add(struct rki_byte_set *set, const struct rki_patterns *patterns, uint8_t byte)
{
    set->has[byte] = set->has[rki_other_case(patterns, byte)] = true;
}

static double frequency_of_set(const struct rki_byte_set *set,
                               const struct rki_frequencies *frequencies)
{
    double sum = 0;
    for (size_t byte = 0; byte < RKI_BYTE_VALUES; byte++) {
        sum += set->has[byte] ? frequencies->of[byte] : 0;
    }
    return sum;
}

/* Makes the vectors' tables from `has`. */
static struct rki_filter finish(struct rki_byte_set *set, double misses)
{
    bool distinct = true;
    for (size_t low = 0; low < 16; low++) {
        set->by_nibble[low] = (uint8_t)(low + 1); /* equals no byte with this nibble */
        for (size_t byte = low; byte < RKI_BYTE_VALUES; byte += 16) {
            if (set->has[byte]) {
                distinct &= set->by_nibble[low] % 16 != low;
                set->by_nibble[low] = (uint8_t)byte;
                set->rows[byte / 128][low] |= (uint8_t)(1U << byte / 16 % 8);
            }
        }
    }
    const struct rki_filter_kernels *kernels = rki_filter_kernels();
    const size_t shape = distinct ? RKI_DISTINCT_NIBBLES : RKI_ANY_BYTES;
    const double cycles = kernels->lookup_bytes != 0
                              ? VECTOR_CYCLES[distinct] / (double)kernels->vector_bytes
                              : SCALAR_CYCLES;
    return (struct rki_filter){
        kernels->calls[shape].seek, kernels->calls[shape].mark, set, cycles, misses, shape};
}

struct rki_filter rki_first_bytes_build(struct rki_byte_set *set,
                                        const struct rki_patterns *patterns, const uint32_t *shared,
                                        const struct rki_frequencies *frequencies)
{
    for (uint32_t node = 0; node < patterns->count; node++) {
        if (shared[node] == 0) {
            add(set, patterns, rki_node_bytes(patterns, node)[0]);
        }
    }
    return finish(set, frequency_of_set(set, frequencies) - frequencies->matches);
}

/* The offset of a byte that is a member already, or else of the rarest. */
static size_t rarest(const struct rki_byte_set *set, const struct rki_patterns *patterns,
                     uint32_t node, const struct rki_frequencies *frequencies)
{
    const uint8_t *bytes = rki_node_bytes(patterns, node);
    size_t best = 0;
    for (size_t i = 0; i < rki_min(patterns->nodes[node].len, FARTHEST_RARE_BYTE); i++) {
        if (set->has[bytes[i]]) {
            return i;
        }
        best = rki_frequency_of(frequencies, patterns, bytes[i]) <
                       rki_frequency_of(frequencies, patterns, bytes[best])
                   ? i
                   : best;
    }
    return best;
}

struct rki_filter rki_rare_bytes_build(struct rki_rare_bytes *rare,
                                       const struct rki_byte_set *first_bytes,
                                       const struct rki_patterns *patterns,
                                       const struct rki_frequencies *frequencies)
{
    rare->nearest = FARTHEST_RARE_BYTE;
    for (uint32_t node = 0; patterns->count <= MOST_RARE_PATTERNS && node < patterns->count;
         node++) {
        const size_t offset = rarest(&rare->set, patterns, node, frequencies);
        add(&rare->set, patterns, rki_node_bytes(patterns, node)[offset]);
        rare->nearest = rki_min(rare->nearest, offset);
        rare->farthest = rki_max(rare->farthest, offset);
    }
    if (rare->nearest > rare->farthest ||
        frequency_of_set(first_bytes, frequencies) <= frequency_of_set(&rare->set, frequencies)) {
        memcpy(rare->set.has, first_bytes->has, sizeof rare->set.has);
        rare->nearest = rare->farthest = 0;
    }
    return finish(&rare->set, frequency_of_set(&rare->set, frequencies));
}
