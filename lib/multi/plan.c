/*
 * The plan is the split with the least estimated cost, for a text that is drawn from the same bytes
 * as the patterns. A poor estimate costs speed only.
 */
#include "multi/plan.h"

/* Tiers may begin at these lengths. */
enum { LAST_CLASS_FLOOR = 32 };
static const uint8_t class_floor[RKI_MAX_TIERS] = {
    1, 2, 3, 4, 5, 6, 8, 12, 16, 24, LAST_CLASS_FLOOR};

/* Costs in processor cycles. */
static const double PASS_COST = 0.04;  /* for each byte, of any filter */
static const double INDEX_COST = 2.0;  /* for each vector, of preparing a shuffle filter's input */
static const double GROUP_COST = 0.7;  /* for each vector and group */
static const double LOOKUP_COST = 1.2; /* for each vector, group and look-up */
static const double WORD_COST = 0.35;  /* of hashing 8 bytes of a gram */
static const double ENTRY_COST = 1.35; /* of an entry in a table that fits the first cache level */
static const double DOUBLING_COST = 0.15; /* added to that each time the table doubles */
static const double MISS_COST =
    2 * RKI_KEY_CYCLES + 2;          /* of a start that passes, with chance keys */
static const double KEYED_COST = 80; /* of one that truly has a key */

/* Real text is repetitive: once a few bytes agree, the next does at least this often. */
static const double LATE_AGREEMENT = 0.2;
/* And its bytes are never as evenly spread as a few patterns can suggest. */
static const double LEAST_AGREEMENT = 1.0 / 32;

/* Patterns in one bucket are neighbours in sorted order, and share some of their bytes. */
static const double DISTINCT_SHARE = 0.5;

enum {
    EARLY_BYTES = 4,
    SAMPLED_PATTERNS = 512,
    SAMPLED_BYTES = 16,
    SAMPLE_COUNTERS = 2048,
    /* A gram table's size trades chance passes against cache misses and the memory promise. */
    SMALLEST_TABLE_BITS = 12,
    NEAR_TABLE_BITS = 15,
    NEAR_ENTRIES_PER_PATTERN = 512,
    FAR_ENTRIES_PER_PATTERN = 12,

    /* Enough to tell any number of real patterns apart, and quick to hash. */
    DISTINGUISHING_BYTES = 24
};

struct model {
    /* The chance that so many bytes of the text equal given bytes of a pattern. */
    double prefix_agreement[DISTINGUISHING_BYTES + 1];
    double pair_agreement;      /* measured, since shuffle filters are sensitive to it */
    size_t entries_per_pattern; /* of a large gram table, before rounding up to a power of two */

    const struct rki_filter_kernels *kernels;
};

static double larger(double a, double b)
{
    return a > b ? a : b;
}

/* About the chance that one of `count` trials succeeds. */
static double any_of(double count, double chance)
{
    return count * chance / (1 + (count - 1) * chance);
}

/*
 * The chance that two strings of `width` bytes, 1 or 2, agree. It is taken from the bytes that tell
 * each pattern from the one before, so that a shared prefix counts once.
 */
static double sampled_agreement(const struct rki_patterns *patterns, const uint32_t *shared,
                                size_t width)
{
    uint16_t seen[SAMPLE_COUNTERS] = {0};
    double samples = 0;
    double equal_pairs = 0;
    const uint32_t step = (uint32_t)(patterns->count / SAMPLED_PATTERNS) + 1;
    for (uint32_t node = 0; node < patterns->count; node += step) {
        const uint8_t *bytes = rki_node_bytes(patterns, node) + shared[node];
        const size_t len = rki_min(patterns->nodes[node].len - shared[node], SAMPLED_BYTES);
        for (size_t i = 0; i + width <= len; i++) {
            equal_pairs +=
                seen[(bytes[i] + (width == 2 ? 157U * bytes[i + 1] : 0)) % SAMPLE_COUNTERS]++;
            samples++;
        }
    }
    return equal_pairs / (samples * (samples - 1) / 2 + 1);
}

static void estimate(struct model *model, const struct rki_patterns *patterns,
                     const uint32_t *shared)
{
    const double first = larger(sampled_agreement(patterns, shared, 1), LEAST_AGREEMENT);
    model->pair_agreement = larger(sampled_agreement(patterns, shared, 2), first * first);
    model->kernels = rki_filter_kernels();
    model->prefix_agreement[0] = 1;
    for (size_t i = 0; i < DISTINGUISHING_BYTES; i++) {
        const double again = i < EARLY_BYTES ? first : larger(first, LATE_AGREEMENT);
        model->prefix_agreement[i + 1] = model->prefix_agreement[i] * again;
    }
}

struct design {
    double cost; /* for each byte of text */
    struct rki_tier tier;
};

static void consider_grams(const struct model *model, size_t count, size_t width,
                           struct design *best)
{
    const size_t near_bits =
        rki_min(rki_ceil_log2((uint64_t)count * NEAR_ENTRIES_PER_PATTERN), NEAR_TABLE_BITS);
    const size_t wanted_bits = rki_max(rki_max(near_bits, SMALLEST_TABLE_BITS),
                                       rki_ceil_log2((uint64_t)count * model->entries_per_pattern));
    for (size_t stride = 1; stride <= rki_min(width, RKI_MAX_GRAM_STRIDE); stride *= 2) {
        for (size_t variant = 0; variant < 4; variant++) {
            const bool twice = variant & 1;
            const size_t gram = rki_min(width - stride + 1, variant & 2 ? RKI_MAX_GRAM : 8);
            const size_t bits = rki_min(rki_min(wanted_bits, 8 * gram), 30);
            const double entry =
                ENTRY_COST + DOUBLING_COST * (double)(bits - rki_min(bits, NEAR_TABLE_BITS));
            const double lookup = WORD_COST * (gram > 8 ? 2 : 1) + entry * (1 + twice);
            const double filled =
                any_of((double)count * (1 + twice), 1.0 / (double)(UINT64_C(1) << bits));
            const double passes = any_of((double)count, model->prefix_agreement[gram]) +
                                  filled * (twice ? filled : 1);
            const double cost = lookup / (double)stride + passes * MISS_COST;
            if (cost < best->cost) {
                *best = (struct design){cost,
                                        {.kind = RKI_TIER_GRAM,
                                         .cycles = PASS_COST + lookup / (double)stride,
                                         .misses = passes,
                                         .window = gram + stride - 1,
                                         .table_size = (size_t)1 << bits,
                                         .stride = stride,
                                         .gram = gram,
                                         .twice = twice,
                                         .shift = (uint32_t)(64 - bits)}};
            }
        }
    }
}

/* The chance that one look-up passes a bucket of `load` patterns. */
static double lookup_passes(const struct model *model, double load, bool pairs)
{
    const double truly = pairs ? model->pair_agreement : model->prefix_agreement[1];
    if (model->kernels->lookup_bytes == 128) {
        return any_of(load, truly + 1.0 / 128);
    }
    /* The high nibble of a plain byte of text says little. */
    const double nibble = any_of(load, truly + 1.0 / 16);
    return larger(pairs ? nibble * nibble * 1.5 : nibble, any_of(load, truly));
}

/* The share of `entries` that `load` patterns take if they share no bytes. */
static double filled_by(size_t load, double entries)
{
    double empty = 1;
    for (double factor = 1 - 1 / entries; load != 0; load /= 2) {
        empty *= load % 2 != 0 ? factor : 1;
        factor *= factor;
    }
    return 1 - empty;
}

/* As lookup_passes(), for random bytes. It is the greater of the two when buckets are full. */
static double lookup_passes_noise(const struct model *model, size_t load)
{
    if (model->kernels->lookup_bytes == 128) {
        return filled_by(load, 128);
    }
    const double nibble = filled_by(load, 16);
    return nibble * nibble;
}

static void consider_shuffles(const struct model *model, size_t count, size_t width, bool pairs,
                              struct design *best)
{
    const double per_byte = 1.0 / (double)model->kernels->vector_bytes;
    /* Look-ups are not independent: a pattern that passed one often passes the next. */
    const double again = model->pair_agreement / model->prefix_agreement[1] -
                         (pairs ? 0 : model->prefix_agreement[1]);
    for (size_t groups = 1; groups <= RKI_MAX_GROUPS; groups++) {
        const double buckets = (double)rki_min(groups * RKI_GROUP_BUCKETS, count);
        const double each =
            lookup_passes(model, larger(DISTINCT_SHARE * (double)count / buckets, 1), pairs);
        const double each_noise = lookup_passes_noise(model, (size_t)((double)count / buckets));
        double passes = buckets;
        double noise_passes = buckets;
        for (size_t lookups = 1; lookups <= rki_min(width - pairs, RKI_MAX_LOOKUPS); lookups++) {
            passes *= lookups == 1 ? each : each + (1 - each) * again;
            noise_passes *= each_noise;
            const double truly = (double)count * model->prefix_agreement[lookups + pairs];
            const double work =
                INDEX_COST + (double)groups * (GROUP_COST + (double)lookups * LOOKUP_COST);
            const double misses = larger(larger(passes, noise_passes), truly);
            const double cost = work * per_byte + misses * MISS_COST;
            if (cost < best->cost) {
                *best =
                    (struct design){cost,
                                    {.kind = RKI_TIER_SHUFFLE,
                                     .cycles = PASS_COST + work * per_byte,
                                     .misses = misses,
                                     .window = lookups + pairs,
                                     .table_size = groups * lookups * model->kernels->lookup_bytes,
                                     .groups = groups,
                                     .lookups = lookups,
                                     .pairs = pairs}};
            }
        }
    }
}

static struct design best_filter(const struct model *model, size_t count, size_t shortest)
{
    const size_t width = rki_min(shortest, DISTINGUISHING_BYTES);
    struct design best = {.cost = 1e9};
    consider_grams(model, count, width, &best);
    /*
     * At the full stride grams cost hardly more than shuffles, and are safer: patterns that share a
     * bucket can together pass a run of zeros that none of them holds.
     */
    const bool grams_suffice =
        best.tier.stride == RKI_MAX_GRAM_STRIDE && best.tier.gram >= 8 && count > RKI_GROUP_BUCKETS;
    if (model->kernels->lookup_bytes != 0 && !grams_suffice) {
        consider_shuffles(model, count, width, false, &best);
        consider_shuffles(model, count, width, true, &best);
    }
    best.cost += PASS_COST + any_of((double)count, model->prefix_agreement[width]) * KEYED_COST;
    return best;
}

struct length_class {
    size_t count, shortest;
};

/* Returns the number of classes that are not empty, and puts those first. */
static size_t count_classes(struct length_class *classes, const struct rki_patterns *patterns)
{
    size_t of_length[LAST_CLASS_FLOOR + 1] = {0};
    size_t shortest_in_last = SIZE_MAX;
    for (size_t i = 0; i < patterns->count; i++) {
        const size_t len = patterns->nodes[i].len;
        of_length[rki_min(len, LAST_CLASS_FLOOR)]++;
        shortest_in_last = rki_min(shortest_in_last, len >= LAST_CLASS_FLOOR ? len : SIZE_MAX);
    }
    size_t used = 0;
    for (size_t i = 0; i + 1 < RKI_MAX_TIERS; i++) {
        classes[used] = (struct length_class){0, 0};
        for (size_t len = class_floor[i + 1]; len-- > class_floor[i];) {
            classes[used].count += of_length[len];
            classes[used].shortest = of_length[len] != 0 ? len : classes[used].shortest;
        }
        used += classes[used].count != 0;
    }
    classes[used] = (struct length_class){of_length[LAST_CLASS_FLOOR], shortest_in_last};
    return used + (classes[used].count != 0);
}

/* Halves the largest gram table until all fit, or none can be smaller. */
static void shrink_to(struct rki_tier *tiers, size_t count, size_t budget)
{
    for (;;) {
        struct rki_tier *largest = NULL;
        size_t total = 0;
        for (struct rki_tier *tier = tiers; tier < tiers + count; tier++) {
            total += tier->table_size;
            if (tier->kind == RKI_TIER_GRAM &&
                tier->table_size >
                    (largest != NULL ? largest->table_size : (size_t)1 << SMALLEST_TABLE_BITS)) {
                largest = tier;
            }
        }
        if (total <= budget || largest == NULL) {
            return;
        }
        largest->table_size /= 2;
        largest->shift++;
    }
}

size_t rki_plan_tiers(struct rki_tier *tiers, const struct rki_patterns *patterns,
                      const uint32_t *shared, size_t budget)
{
    struct model model;
    struct length_class classes[RKI_MAX_TIERS];
    estimate(&model, patterns, shared);
    model.entries_per_pattern =
        rki_max(rki_min(budget / (patterns->count + 1), FAR_ENTRIES_PER_PATTERN), 1);
    const size_t class_count = count_classes(classes, patterns);

    /* The best plan for the classes from i on: its first tier, where that ends, its whole cost. */
    struct design first_tier[RKI_MAX_TIERS + 1];
    size_t tier_end[RKI_MAX_TIERS];
    first_tier[class_count].cost = 0;
    for (size_t i = class_count; i-- > 0;) {
        size_t count = 0;
        for (size_t end = i + 1; end <= class_count; end++) {
            count += classes[end - 1].count;
            struct design design = best_filter(&model, count, classes[i].shortest);
            design.cost += first_tier[end].cost;
            if (end == i + 1 || design.cost < first_tier[i].cost) {
                first_tier[i] = design;
                tier_end[i] = end;
            }
        }
    }
    size_t tier_count = 0;
    for (size_t i = 0; i < class_count; i = tier_end[i]) {
        struct rki_tier *tier = &tiers[tier_count++];
        *tier = first_tier[i].tier;
        tier->shortest = classes[i].shortest;
        tier->case_bit = patterns->fold ? RKI_CASE_BIT : 0;
    }
    shrink_to(tiers, tier_count, budget);
    return tier_count;
}
