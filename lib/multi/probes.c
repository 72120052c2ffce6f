/*
 * Both choices are greedy, and keep low the chance that a start passes: the sum over the buckets
 * of the product, over the probes, of the frequency of the bytes that the bucket has there.
 */
#include "multi/probes.h"

/* For each vector: of testing it at all, and of a probe by the size of its table. */
static const double VECTOR_CYCLES = 0.6;
static const double NIBBLE_PROBE_CYCLES = 1.6;
static const double WIDE_PROBE_CYCLES = 1.0;
/* Text is not random: a start that passed one probe is so much likelier to pass the next. */
static const double CORRELATION = 2;

enum {
    BUCKETS = 8,
    /* More fill the buckets until everything passes. */
    MOST_PATTERNS = 2048,
    /* Patterns are dealt by so many bytes, without regard to case. */
    DEALT_BYTES = 4,
    /* Probes may stand at the first offsets, and at the last byte of so many patterns. */
    NEAR_OFFSETS = 10,
    FAR_OFFSETS = 8
};

struct dealt_bucket {
    bool has[DEALT_BYTES][RKI_BYTE_VALUES];
    double passes[DEALT_BYTES];
};

static double capped(double chance)
{
    return chance < 1 ? chance : 1;
}

/* Returns by how much the pattern raises the bucket's chance, and if `keep` is set puts it there.
 */
static double try_bucket(struct dealt_bucket *bucket, const struct rki_patterns *patterns,
                         uint32_t node, const struct rki_frequencies *frequencies, bool keep)
{
    double before = 1;
    double after = 1;
    for (size_t i = 0; i < DEALT_BYTES; i++) {
        const uint8_t byte = rki_fold(rki_node_bytes(patterns, node)[i]);
        const double added = i >= patterns->nodes[node].len ? 1
                             : bucket->has[i][byte]         ? 0
                                                            : frequencies->of[byte];
        const double passes = capped(bucket->passes[i] + added);
        before *= bucket->passes[i];
        after *= passes;
        if (keep) {
            bucket->has[i][byte] = true;
            bucket->passes[i] = passes;
        }
    }
    return after - before;
}

/* The first eight taken lie far apart in sorted order, and so start unlike buckets. */
static void deal(uint8_t *bucket_of, const struct rki_patterns *patterns,
                 const struct rki_frequencies *frequencies)
{
    struct dealt_bucket buckets[BUCKETS] = {0};
    const size_t step = (patterns->count + BUCKETS - 1) / BUCKETS;
    for (size_t first = 0; first < step; first++) {
        for (size_t node = first; node < patterns->count; node += step) {
            size_t best = step == 1 ? node : 0;
            double least = 2;
            for (size_t i = 0; step > 1 && i < BUCKETS; i++) {
                const double raised =
                    try_bucket(&buckets[i], patterns, (uint32_t)node, frequencies, false);
                best = raised < least ? i : best;
                least = raised < least ? raised : least;
            }
            (void)try_bucket(&buckets[best], patterns, (uint32_t)node, frequencies, true);
            bucket_of[node] = (uint8_t)best;
        }
    }
}

struct probe {
    size_t offset;
    uint8_t table[RKI_MAX_LOOKUP_BYTES];
    double passes[BUCKETS];
};

static void make_probe(struct probe *probe, size_t offset, const uint8_t *bucket_of,
                       const struct rki_patterns *patterns,
                       const struct rki_frequencies *frequencies)
{
    const size_t lookup_bytes = rki_filter_kernels()->lookup_bytes;
    *probe = (struct probe){.offset = offset};
    uint8_t too_short = 0;
    for (uint32_t node = 0; node < patterns->count; node++) {
        const uint8_t bucket = (uint8_t)(1U << bucket_of[node]);
        if (offset >= patterns->nodes[node].len) {
            too_short |= bucket;
        } else {
            const uint8_t byte = rki_node_bytes(patterns, node)[offset];
            rki_lookup_add(probe->table, lookup_bytes, byte, bucket);
            rki_lookup_add(probe->table, lookup_bytes, rki_other_case(patterns, byte), bucket);
        }
    }
    for (size_t byte = 0; byte < RKI_BYTE_VALUES; byte++) {
        for (uint32_t left = rki_lookup_get(probe->table, lookup_bytes, (uint8_t)byte); left != 0;
             left &= left - 1) {
            probe->passes[rki_lowest_bit(left)] += frequencies->of[byte];
        }
    }
    for (size_t i = 0; i < lookup_bytes; i++) {
        probe->table[i] |= too_short;
    }
    for (size_t i = 0; i < BUCKETS; i++) {
        probe->passes[i] = too_short >> i & 1 ? 1 : probe->passes[i];
    }
}

/* Returns their number. The far ones tell a pattern from a filler with which it begins. */
static size_t make_candidates(struct probe *candidates, const struct rki_patterns *patterns,
                              const struct rki_frequencies *frequencies)
{
    uint8_t bucket_of[MOST_PATTERNS];
    deal(bucket_of, patterns, frequencies);
    size_t count = 0;
    for (; count < rki_min(patterns->longest, NEAR_OFFSETS); count++) {
        make_probe(&candidates[count], count, bucket_of, patterns, frequencies);
    }
    for (size_t node = 0; patterns->count <= FAR_OFFSETS && node < patterns->count; node++) {
        if (patterns->nodes[node].len > NEAR_OFFSETS) {
            make_probe(&candidates[count++], patterns->nodes[node].len - 1, bucket_of, patterns,
                       frequencies);
        }
    }
    return count;
}

/* Returns the chance that a start passes this probe too, and gives it for each bucket. */
static double after_probe(const struct probe *probe, double correlation, const double *before,
                          double *after)
{
    double sum = 0;
    for (size_t i = 0; i < BUCKETS; i++) {
        after[i] = before[i] * capped(correlation * probe->passes[i]);
        sum += after[i];
    }
    return sum;
}

void rki_probes_build(struct rki_bucket_probes *probes, struct rki_filter *filters,
                      const struct rki_patterns *patterns,
                      const struct rki_frequencies *frequencies)
{
    const struct rki_filter_kernels *kernels = rki_filter_kernels();
    if (kernels->lookup_bytes == 0 || patterns->count > MOST_PATTERNS || patterns->longest < 2) {
        return;
    }
    struct probe candidates[NEAR_OFFSETS + FAR_OFFSETS];
    size_t left = make_candidates(candidates, patterns, frequencies);
    const double probe_cycles =
        kernels->lookup_bytes == RKI_MAX_LOOKUP_BYTES ? WIDE_PROBE_CYCLES : NIBBLE_PROBE_CYCLES;
    double passes[BUCKETS] = {1, 1, 1, 1, 1, 1, 1, 1};
    for (size_t count = 0; count < RKI_MAX_PROBES_OF_SET && left > 0; count++) {
        const double correlation = count == 0 ? 1 : CORRELATION;
        struct probe *best = candidates;
        double least = BUCKETS + 1;
        for (size_t i = 0; i < left; i++) {
            double unused[BUCKETS];
            const double chance = after_probe(&candidates[i], correlation, passes, unused);
            best = chance < least ? &candidates[i] : best;
            least = chance < least ? chance : least;
        }
        (void)after_probe(best, correlation, passes, passes);
        probes->offsets[count] = best->offset;
        probes->farthest[count] =
            rki_max(best->offset, count > 0 ? probes->farthest[count - 1] : 0);
        memcpy(probes->tables[count], best->table, sizeof best->table);
        const size_t shape = RKI_ONE_PROBE + count;
        filters[count] = (struct rki_filter){
            kernels->calls[shape].seek,
            kernels->calls[shape].mark,
            probes,
            (VECTOR_CYCLES + probe_cycles * (double)(count + 1)) / (double)kernels->vector_bytes,
            capped(least) > frequencies->matches ? capped(least) - frequencies->matches : 0,
            shape};
        *best = candidates[--left];
    }
}
