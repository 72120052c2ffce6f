#include "multi/tiers.h"

#include "core/alloc.h"
#include "multi/plan.h"

/* The share of a tier's misses that are expected to have a key too. */
static const double KEYED_SHARE = 0.1;
/* Fine tiers take time and memory to build, so phrases must threaten this share of the starts. */
static const double LEAST_PHRASE_MISSES = 0.06;

/* Keys take a third of the budget at most, and past this they save fewer walks than they cost cache
 * misses. */
enum { KEYS_PER_PATTERN = 32, SMALLEST_KEY_BITS = 12 };

static void add_to_bucket(const struct rki_tier *tier, const uint8_t *window, size_t bucket)
{
    const size_t lookup_bytes = rki_filter_kernels()->lookup_bytes;
    const uint8_t bit = (uint8_t)(1U << bucket % RKI_GROUP_BUCKETS);
    uint8_t *table = tier->table + bucket / RKI_GROUP_BUCKETS * tier->lookups * lookup_bytes;
    for (size_t i = 0; i < tier->lookups; i++, table += lookup_bytes) {
        const uint8_t byte = window[i] | tier->case_bit;
        rki_lookup_add(table, lookup_bytes,
                       tier->pairs ? rki_pair_hash(byte, window[i + 1] | tier->case_bit) : byte,
                       bit);
    }
}

static void add_grams(const struct rki_tier *tier, const uint8_t *window)
{
    for (size_t j = 0; j < tier->stride; j++) {
        const uint64_t hash = rki_window_gram_hash(window + tier->stride - 1 - j, tier->gram,
                                                   tier->gram > 8, RKI_EVERY_BYTE(tier->case_bit));
        const size_t entry = rki_window_gram_entry(hash, tier->shift, false);
        if (tier->kind == RKI_TIER_TAGGED_GRAM) {
            tier->table[entry * tier->stride + j] |= rki_window_tag(window, tier->window);
        } else {
            tier->table[entry] |= (uint8_t)(1U << j);
            tier->table[rki_window_gram_entry(hash, tier->shift, tier->twice)] |=
                (uint8_t)(1U << j);
        }
    }
}

/* Lists a tier's nodes, and returns their number. `common` receives how many bytes all share. */
static size_t select_members(uint32_t *members, const struct rki_patterns *patterns,
                             const uint32_t *shared, size_t shortest, size_t too_long,
                             size_t *common)
{
    size_t count = 0;
    size_t since_last = SIZE_MAX;
    size_t least = SIZE_MAX;
    for (uint32_t node = 0; node < patterns->count; node++) {
        const size_t member = patterns->nodes[node].len - shortest < too_long - shortest;
        since_last = rki_min(since_last, shared[node]);
        members[count] = node;
        least = rki_min(least, since_last | ((member & (count > 0)) - 1));
        since_last |= -member;
        count += member;
    }
    *common = count > 1 ? least : 0;
    return count;
}

static size_t key_bytes(const struct rki_tier *tier)
{
    return (size_t)1 << (64 - 2 - tier->key_shift);
}

static size_t bytes_of(const struct rki_tier *tier)
{
    return key_bytes(tier) + RKI_CACHE_LINE + tier->table_size;
}

RKI_INLINE void add_keys(const struct rki_tier *tier, const uint8_t *window, size_t len)
{
    for (size_t i = 0, more = true; more; i++) {
        const size_t key_len = tier->key_lens[i];
        const uint64_t key =
            rki_key_hash(window, key_len, rki_key_words(key_len), RKI_EVERY_BYTE(tier->case_bit)) >>
            tier->key_shift;
        more = i + 1 < tier->class_count && tier->key_lens[i + 1] <= len;
        tier->keys[key / RKI_KEYS_PER_WORD] |= (uint64_t)(more ? RKI_KEY_MORE : RKI_KEY_LAST)
                                               << 2 * (key % RKI_KEYS_PER_WORD);
    }
}

/* A class begins at a length that some member has, and that is well above the last. */
static void choose_classes(struct rki_tier *tier, const struct rki_patterns *patterns,
                           const uint32_t *members, size_t count)
{
    uint64_t lens = 0;
    for (size_t i = 0; i < count; i++) {
        lens |= UINT64_C(1) << rki_min(patterns->nodes[members[i]].len - tier->offset, RKI_MAX_KEY);
    }
    size_t last = 0;
    for (; lens != 0; lens &= lens - 1) {
        const size_t len = rki_lowest_bit(lens);
        if (len >= last + (last < 16 ? (last + 7) / 8 : last / 3) &&
            tier->class_count < RKI_MAX_KEY_CLASSES) {
            last = len;
            tier->key_lens[tier->class_count++] = (uint8_t)len;
        }
    }
}

static bool fill(struct rki_tier *tier, const struct rki_patterns *patterns,
                 const uint32_t *members, size_t count)
{
    tier->keys = rki_alloc_zeroed(bytes_of(tier), 1);
    if (tier->keys == NULL) {
        return false;
    }
    tier->table = (uint8_t *)tier->keys + key_bytes(tier) + -(uintptr_t)tier->keys % RKI_CACHE_LINE;
    choose_classes(tier, patterns, members, count);
    const struct rki_tier shape = *tier; /* which the table's bytes cannot alias */
    for (size_t i = 0; i < count; i++) {
        const uint8_t *window = rki_node_bytes(patterns, members[i]) + shape.offset;
        add_keys(&shape, window, patterns->nodes[members[i]].len - shape.offset);
        if (shape.kind == RKI_TIER_SHUFFLE) {
            /* Neighbours in sorted order share bytes, so together they fill a table least. */
            const uint64_t buckets = shape.groups * RKI_GROUP_BUCKETS;
            add_to_bucket(&shape, window, (size_t)(i * buckets / count));
        } else {
            add_grams(&shape, window);
        }
    }
    return true;
}

static size_t plan(struct rki_tiers *tiers, const struct rki_patterns *patterns, size_t budget)
{
    return rki_plan_tiers(tiers->tiers, patterns, &tiers->agreement, budget - budget / 3);
}

static bool fill_all(struct rki_tiers *tiers, struct rki_filter *filter,
                     const struct rki_patterns *patterns, const uint32_t *shared, size_t budget)
{
    const struct rki_filter_calls calls = rki_tiers_kernels()->calls;
    *filter = (struct rki_filter){calls.seek, calls.mark, tiers, 0, 0, RKI_OTHER_SHAPE};
    /* Rounding up to a power of two can double them. */
    const uint64_t keys_each =
        rki_min(budget / 3 / (patterns->count + 1) * 4 / 2, KEYS_PER_PATTERN);
    uint32_t *members = rki_alloc(patterns->count + 1, sizeof *members);
    bool built = members != NULL;
    for (size_t i = 0; built && i < tiers->count; i++) {
        struct rki_tier *tier = &tiers->tiers[i];
        const size_t too_long = i + 1 < tiers->count ? tier[1].shortest : SIZE_MAX;
        size_t common;
        const size_t count =
            select_members(members, patterns, shared, tier->shortest, too_long, &common);
        /* Bytes that all share tell nothing apart, and may well be the text's too. */
        tier->offset = rki_min(common, tier->shortest - tier->window);

        tier->key_shift =
            (uint32_t)(64 - rki_max(rki_ceil_log2(count * keys_each), SMALLEST_KEY_BITS));
        built = fill(tier, patterns, members, count);
        tiers->memory += bytes_of(tier);
        filter->cycles += tier->cycles;
        filter->misses += tier->misses * (KEYED_SHARE + (double)RKI_KEY_CYCLES / RKI_MISS_CYCLES);
    }
    rki_free(members);
    return built;
}

bool rki_tiers_build(struct rki_tiers *tiers, struct rki_filter *filter,
                     const struct rki_patterns *patterns, const uint32_t *shared, size_t budget)
{
    rki_agreement_by_bytes(&tiers->agreement, patterns, shared);
    tiers->count = plan(tiers, patterns, budget);
    return fill_all(tiers, filter, patterns, shared, budget);
}

/* The bytes by which the tier of patterns of `len` bytes first tells them from the text. */
static size_t bytes_tested(const struct rki_tiers *tiers, size_t len)
{
    const struct rki_tier *tier = &tiers->tiers[tiers->count - 1];
    while (tier->shortest > len) {
        tier--;
    }
    return tier->kind == RKI_TIER_SHUFFLE ? tier->window : tier->gram;
}

static bool is_finer(const struct rki_tiers *tiers, const struct rki_tiers *plain)
{
    bool finer = false;
    for (size_t i = 0; i < tiers->count; i++) {
        const size_t len = tiers->tiers[i].shortest;
        finer |= bytes_tested(tiers, len) > bytes_tested(plain, len);
    }
    return finer;
}

bool rki_fine_tiers_build(struct rki_tiers *tiers, struct rki_filter *filter,
                          const struct rki_tiers *plain, const struct rki_patterns *patterns,
                          const uint32_t *shared, size_t budget)
{
    if (plain->count == 0) {
        return true;
    }
    tiers->agreement = plain->agreement;
    rki_agreement_by_phrases(&tiers->agreement, patterns);
    const size_t tested = rki_max(bytes_tested(plain, SIZE_MAX), RKI_SHORTEST_PHRASE);
    const double rise = tiers->agreement.prefix[tested] - plain->agreement.prefix[tested];
    if (rise * (double)patterns->count < LEAST_PHRASE_MISSES) {
        return true;
    }
    tiers->count = plan(tiers, patterns, budget);
    const bool finer = is_finer(tiers, plain);
    if (finer && !fill_all(tiers, filter, patterns, shared, budget)) {
        return false;
    }
    /* Tables have a least size, so a small budget can be overrun. */
    if (!finer || tiers->memory > budget) {
        rki_tiers_destroy(tiers);
        tiers->count = tiers->memory = 0;
        *filter = (struct rki_filter){0};
    }
    return true;
}

void rki_tiers_destroy(struct rki_tiers *tiers)
{
    for (size_t i = 0; i < tiers->count; i++) {
        rki_free(tiers->tiers[i].keys);
    }
}
