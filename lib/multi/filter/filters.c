#include "multi/filter/filters.h"

#include "core/alloc.h"
#include "core/debug.h"
#include "multi/filter/keys.h"
#include "multi/filter/plan.h"

/* Tiers that pass this share of the first bytes' candidates are not worth their memory. */
static const double USELESS_PASSING = 0.75;
/* Tiers that are built are expected to pass at most this share of them, and so are tried. */
static const double MOST_PASSING = 0.5;

enum {
    TEDDY_METHODS = RKI_TEDDY_4 - RKI_TEDDY_1 + 1,
    /* Teddy is not built for patterns that begin in more ways than this, by their first two bytes.
     */
    MOST_TEDDY_BEGINNINGS = 128,
    /* So many patterns of under RKI_TYPICAL_LEN bytes can match at most of a text's starts. */
    MANY_SHORT_PATTERNS = 512
};

static void build_teddy(struct rki_filters *filters, struct rki_members all, const uint32_t *shared,
                        const struct rki_guess *guess)
{
    size_t beginnings = 0;
    for (size_t i = 0; i < all.count; i++) {
        beginnings += shared[i] < 2;
    }
    if (beginnings > MOST_TEDDY_BEGINNINGS) {
        return;
    }
    double passing[TEDDY_METHODS];
    const size_t probes = rki_teddy_build(&filters->teddy, all, TEDDY_METHODS, guess, passing);
    for (size_t i = 0; i < probes; i++) {
        rki_teddy_add_pass(&filters->of[RKI_TEDDY_1 + i], &filters->teddy, i + 1);
        filters->of[RKI_TEDDY_1 + i].passing = passing[i];
    }
}

/* Lists the nodes with lengths from `shortest` up to `too_long`, given room for one more. */
static struct rki_members select_members(uint32_t *nodes, const struct rki_patterns *patterns,
                                         size_t shortest, size_t too_long)
{
    size_t count = 0;
    for (uint32_t node = 0; node < patterns->count; node++) {
        nodes[count] = node;
        count += patterns->nodes[node].len - shortest < too_long - shortest;
    }
    return (struct rki_members){patterns, nodes, count};
}

/* What a tier's passes take, in whole cache lines. */
static size_t bytes_of(const struct rki_tier *tier)
{
    const size_t bytes = tier->teddies != 0
                             ? tier->teddies * sizeof(struct rki_teddy)
                             : ((size_t)1 << tier->size_bits) + sizeof(struct rki_grams);
    return (bytes + RKI_CACHE_LINE - 1) / RKI_CACHE_LINE * RKI_CACHE_LINE;
}

/* `room` has bytes_of() the tier, zeroed. */
static void add_tier(struct rki_filter *filter, const struct rki_tier *tier, void *room,
                     struct rki_members members, const struct rki_guess *guess)
{
    RKI_TRACE("tier of %zu patterns from %zu bytes: %zu Teddies of %zu probes, or grams of %zu at "
              "stride %zu in 2^%zu bytes; %.2g of starts should pass, at %.2f cycles a start",
              members.count, tier->shortest, tier->teddies, tier->probes, tier->gram, tier->stride,
              tier->size_bits, tier->passing, tier->cost);
    if (tier->teddies == 0) {
        void *after_table = (uint8_t *)room + ((size_t)1 << tier->size_bits);
        struct rki_grams *grams = after_table;
        *grams = (struct rki_grams){.table = room, .gram = tier->gram, .stride = tier->stride};
        rki_grams_add_pass(filter, grams, tier->size_bits, members);
    }
    /* Neighbours in sorted order share bytes, so together they fill a Teddy's tables least. */
    for (size_t i = 0; i < tier->teddies; i++) {
        struct rki_teddy *teddy = (struct rki_teddy *)room + i;
        const size_t first = i * members.count / tier->teddies;
        const struct rki_members part = {members.patterns, members.nodes + first,
                                         (i + 1) * members.count / tier->teddies - first};
        double passing[RKI_MAX_PROBES];
        rki_teddy_add_pass(filter, teddy,
                           rki_teddy_build(teddy, part, tier->probes, guess, passing));
    }
}

/* `keys_budget` is 0 for no keys. Only the last tier gets them: it has most of the patterns. */
static bool build_tiers(struct rki_filters *filters, const struct rki_plan *plan, uint32_t *nodes,
                        const struct rki_patterns *patterns, const struct rki_guess *guess,
                        size_t keys_budget)
{
    const bool keyed = keys_budget != 0 && plan->tiers[plan->count - 1].teddies == 0;
    const size_t keys_size = keyed ? rki_keys_size(patterns->count, keys_budget) : 0;
    size_t size = RKI_CACHE_LINE + keys_size;
    for (size_t i = 0; i < plan->count; i++) {
        size += bytes_of(&plan->tiers[i]);
    }
    filters->tiers = rki_alloc_zeroed(size, 1);
    if (filters->tiers == NULL) {
        return false;
    }
    filters->memory = size;
    uint8_t *room = (uint8_t *)filters->tiers + -(uintptr_t)filters->tiers % RKI_CACHE_LINE;
    struct rki_members members = {patterns, nodes, 0};
    for (size_t i = 0; i < plan->count; i++) {
        const struct rki_tier *tier = &plan->tiers[i];
        members = select_members(nodes, patterns, tier->shortest,
                                 i + 1 < plan->count ? tier[1].shortest : SIZE_MAX);
        add_tier(&filters->unkeyed_tiers, tier, room, members, guess);
        room += bytes_of(tier);
    }
    filters->unkeyed_tiers.passing =
        rki_smaller(plan->passing, MOST_PASSING * filters->of[RKI_FIRST_BYTES].passing);
    filters->of[RKI_TIERS] = filters->unkeyed_tiers;
    if (keyed) {
        rki_keys_add(&filters->of[RKI_TIERS], (void *)room, keys_size, members);
    }
    return true;
}

/*
 * Whether short patterns match nearly wherever the first bytes pass, as in a whole dictionary. Long
 * patterns do not count: that a text shares their phrases is only a guess, and a wrong guess here
 * could not be corrected later.
 */
static bool tiers_are_useless(const struct rki_plan *plan, const struct rki_patterns *patterns,
                              const struct rki_filter *first_bytes)
{
    double passing = 0;
    for (size_t i = 0; i < plan->count && plan->tiers[i].shortest < RKI_TYPICAL_LEN; i++) {
        passing += plan->tiers[i].passing;
    }
    size_t short_patterns = 0;
    for (size_t i = 0; passing > USELESS_PASSING * first_bytes->passing && i < patterns->count;
         i++) {
        short_patterns += patterns->nodes[i].len < RKI_TYPICAL_LEN;
    }
    return short_patterns >= MANY_SHORT_PATTERNS;
}

bool rki_filters_build(struct rki_filters *filters, const struct rki_patterns *patterns,
                       const uint32_t *shared, const struct rki_multi_options *options,
                       size_t budget)
{
    struct rki_guess guess;
    rki_guess_bytes(&guess, patterns, shared);
    rki_first_bytes_build(&filters->first_bytes, &filters->of[RKI_FIRST_BYTES], patterns, shared,
                          &guess);
    if (patterns->longest < 2) {
        return true; /* the first bytes are exact */
    }
    rki_rare_bytes_build(&filters->rare_bytes, &filters->of[RKI_RARE_BYTES], &filters->first_bytes,
                         patterns, &guess);
    uint32_t *nodes = rki_alloc(patterns->count + 1, sizeof *nodes);
    bool built = nodes != NULL && rki_guess_phrases(&guess, patterns);
    if (built) {
        const bool shuffles = rki_shuffle_kernels()->layout != RKI_NO_LOOKUP;
        if (shuffles && patterns->count <= RKI_MOST_TEDDY_PATTERNS) {
            build_teddy(filters, select_members(nodes, patterns, 1, SIZE_MAX), shared, &guess);
        }
        const struct rki_plan plan =
            rki_plan_tiers(patterns, &guess, shuffles && rki_allows(options, RKI_TEDDY_TIERS),
                           budget - budget / 4);
        built = (tiers_are_useless(&plan, patterns, &filters->of[RKI_FIRST_BYTES]) &&
                 rki_allows(options, RKI_FIRST_BYTES)) ||
                build_tiers(filters, &plan, nodes, patterns, &guess,
                            rki_allows(options, RKI_KEYS) ? budget / 4 + 1 : 0);
    }
    rki_free(nodes);
    return built;
}

void rki_filters_destroy(struct rki_filters *filters)
{
    rki_free(filters->tiers);
}
