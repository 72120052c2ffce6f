/* The plan is the split with the least estimated cost. A poor estimate costs speed only. */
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
static const double NIBBLE_LOOKUP_COST = 2.0; /* the same where that takes two shuffles */
static const double TAG_COST = 4.0;           /* for each vector, of testing tags */
static const double COPY_SAVING = 0.3;        /* of copying an entry, against merging its bits */
static const double WORD_COST = 0.35;         /* of hashing 8 bytes of a gram */
static const double ENTRY_COST = 1.35; /* of an entry in a table that fits the first cache level */
static const double DOUBLING_COST = 0.15; /* added to that each time the table doubles */
static const double MISS_COST =
    2 * RKI_KEY_CYCLES + 2;          /* of a start that passes, with chance keys */
static const double KEYED_COST = 80; /* of one that truly has a key */

/* The share of starts with a pattern's gram that also have the tag of its window. */
static const double TAG_AGREEMENT = 0.3;

/* Patterns in one bucket are neighbours in sorted order, and share some of their bytes. */
static const double DISTINCT_SHARE = 0.5;

enum {
    /* A gram table's size trades chance passes against cache misses and the memory promise. */
    SMALLEST_TABLE_BITS = 12,
    NEAR_TABLE_BITS = 15,
    NEAR_ENTRIES_PER_PATTERN = 512,
    FAR_ENTRIES_PER_PATTERN = 12,
};

struct model {
    const struct rki_agreement *agreement;
    size_t entries_per_pattern; /* of a large gram table, before rounding up to a power of two */
    const struct rki_filter_kernels *kernels;
};

/* About the chance that one of `count` trials succeeds. */
static double any_of(double count, double chance)
{
    return count * chance / (1 + (count - 1) * chance);
}

struct design {
    double cost; /* for each byte of text */
    struct rki_tier tier;
};

static bool looks_up_nibbles(const struct model *model)
{
    return model->kernels->lookup_bytes == 32;
}

/* The forms of a gram tier. */
enum entries { ONE_BIT, TWO_BITS, TAGS };

static struct design gram_design(const struct model *model, size_t count, size_t stride,
                                 size_t gram, size_t wanted_bits, enum entries entries)
{
    const bool twice = entries == TWO_BITS;
    const size_t entry_size_bits = entries == TAGS ? rki_ceil_log2(stride) : 0;
    const size_t bits = rki_min(rki_min(wanted_bits, 8 * gram + entry_size_bits), 30);
    const double share_of_one = 1.0 / (double)(UINT64_C(1) << (bits - entry_size_bits));
    const double word = WORD_COST * (gram > 8 ? 2 : 1);
    const double entry =
        ENTRY_COST + DOUBLING_COST * (double)(bits - rki_min(bits, NEAR_TABLE_BITS));
    double misses = any_of((double)count, model->agreement->prefix[gram]);
    double cycles;
    if (entries == TAGS) {
        const double load = (double)count * share_of_one;
        cycles = (word + entry - COPY_SAVING) / (double)stride +
                 TAG_COST / (double)model->kernels->vector_bytes;
        misses *= stride > 1 ? TAG_AGREEMENT : 1;
        /* By chance a byte holds the same tag, or two others that make it up. */
        misses += any_of(16 * load, 1.0 / 256) * (1 + load / 2);
    } else {
        const double filled = any_of((double)count * (1 + twice), share_of_one);
        cycles = (word + entry * (1 + twice)) / (double)stride;
        misses += filled * (twice ? filled : 1);
    }
    return (struct design){cycles + misses * MISS_COST,
                           {.kind = entries == TAGS ? RKI_TIER_TAGGED_GRAM : RKI_TIER_GRAM,
                            .cycles = PASS_COST + cycles,
                            .misses = misses,
                            .window = gram + stride - 1,
                            .table_size = (size_t)1 << bits,
                            .stride = stride,
                            .gram = gram,
                            .twice = twice,
                            .shift = (uint32_t)(64 - bits + entry_size_bits)}};
}

static void consider_grams(const struct model *model, size_t count, size_t width,
                           struct design *best)
{
    const size_t near_bits =
        rki_min(rki_ceil_log2((uint64_t)count * NEAR_ENTRIES_PER_PATTERN), NEAR_TABLE_BITS);
    const size_t wanted_bits = rki_max(rki_max(near_bits, SMALLEST_TABLE_BITS),
                                       rki_ceil_log2((uint64_t)count * model->entries_per_pattern));
    /* The costs of tags have been measured against shuffles by nibble alone. */
    const enum entries last = looks_up_nibbles(model) ? TAGS : TWO_BITS;
    for (size_t stride = 1; stride <= rki_min(width, RKI_MAX_GRAM_STRIDE); stride *= 2) {
        const size_t room = width - stride + 1;
        for (size_t most = 8; most <= (room > 8 ? RKI_MAX_GRAM : 8); most += 8) {
            for (enum entries entries = ONE_BIT; entries <= last; entries++) {
                const struct design design =
                    gram_design(model, count, stride, rki_min(room, most), wanted_bits, entries);
                if (design.cost < best->cost) {
                    *best = design;
                }
            }
        }
    }
}

/* The chance that one look-up passes a bucket of `load` patterns. */
static double lookup_passes(const struct model *model, double load, bool pairs)
{
    const double truly = pairs ? model->agreement->pair : model->agreement->prefix[1];
    if (!looks_up_nibbles(model)) {
        return any_of(load, truly + 1.0 / 128);
    }
    /* The high nibble of a plain byte of text says little. */
    const double nibble = any_of(load, truly + 1.0 / 16);
    return rki_larger(pairs ? nibble * nibble * 1.5 : nibble, any_of(load, truly));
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
    if (!looks_up_nibbles(model)) {
        return filled_by(load, 128);
    }
    const double nibble = filled_by(load, 16);
    return nibble * nibble;
}

static void consider_shuffles(const struct model *model, size_t count, size_t width, bool pairs,
                              struct design *best)
{
    const double per_byte = 1.0 / (double)model->kernels->vector_bytes;
    const double lookup = looks_up_nibbles(model) ? NIBBLE_LOOKUP_COST : LOOKUP_COST;
    /* Look-ups are not independent: a pattern that passed one often passes the next. */
    const double again = model->agreement->pair / model->agreement->prefix[1] -
                         (pairs ? 0 : model->agreement->prefix[1]);
    for (size_t groups = 1; groups <= RKI_MAX_GROUPS; groups++) {
        const double buckets = (double)rki_min(groups * RKI_GROUP_BUCKETS, count);
        const double each =
            lookup_passes(model, rki_larger(DISTINCT_SHARE * (double)count / buckets, 1), pairs);
        const double each_noise = lookup_passes_noise(model, (size_t)((double)count / buckets));
        double passes = buckets;
        double noise_passes = buckets;
        for (size_t lookups = 1; lookups <= rki_min(width - pairs, RKI_MAX_LOOKUPS); lookups++) {
            passes *= lookups == 1 ? each : each + (1 - each) * again;
            noise_passes *= each_noise;
            const double truly = (double)count * model->agreement->prefix[lookups + pairs];
            const double work =
                INDEX_COST + (double)groups * (GROUP_COST + (double)lookups * lookup);
            const double misses = rki_larger(rki_larger(passes, noise_passes), truly);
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
    const size_t width = rki_min(shortest, RKI_DISTINGUISHING_BYTES);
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
    best.cost += PASS_COST + any_of((double)count, model->agreement->prefix[width]) * KEYED_COST;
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
            if (tier->kind != RKI_TIER_SHUFFLE &&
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
                      const struct rki_agreement *agreement, size_t budget)
{
    const struct model model = {
        agreement, rki_max(rki_min(budget / (patterns->count + 1), FAR_ENTRIES_PER_PATTERN), 1),
        rki_filter_kernels()};
    struct length_class classes[RKI_MAX_TIERS];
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
