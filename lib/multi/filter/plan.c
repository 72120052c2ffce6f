#include "multi/filter/plan.h"

#include "multi/filter/costs.h"

/* A tier may begin at these lengths, where a longer gram or stride becomes possible. */
static const uint8_t tier_floors[] = {1, 2, 3, 4, 5, 6, 7, 9, 11, 15, 23};

/* A plan serves short texts too, so it spreads the cost of starting a pass over so many starts. */
static const double TYPICAL_STARTS = 160;
/* A start that has passed one probe is so much likelier to pass the next, even a far one. */
static const double CORRELATION = 1.15;
/* Dealing puts like patterns together, so a bucket gains about this share of new bytes. */
static const double DISTINCT_SHARE = 0.6;

enum { SMALLEST_SIZE_BITS = 10, LARGEST_SIZE_BITS = 30, FLOORS = RKI_COUNT_OF(tier_floors) };

struct planner {
    const struct rki_guess *guess;
    size_t of_length[RKI_AMPLE_LEN + 1];
    size_t count, budget;
    bool with_teddy;
};

/* The patterns of one tier: the first `count` from `shortest` bytes up. */
struct range {
    size_t shortest, count;
    bool last;
};

static double cost_of(double cycles, size_t starting_cycles)
{
    return cycles + (double)starting_cycles / TYPICAL_STARTS;
}

/* How many typical patterns `count` of this length are worth, by how often they agree with text. */
static double weighted(const struct planner *planner, double count, size_t len)
{
    for (size_t i = 0; len < RKI_TYPICAL_LEN && i < len; i++) {
        count *= planner->guess->relative_frequency[len];
    }
    return count;
}

static void consider_grams(const struct planner *planner, struct range range, size_t gram,
                           size_t stride, struct rki_tier *best)
{
    if (cost_of(rki_grams_cycles(stride, 1, 0), RKI_PASS_CYCLES) >= best->cost) {
        return;
    }
    const struct rki_buckets buckets =
        rki_grams_deal(planner->of_length, range.shortest, range.count, gram, stride);
    /* With E entries, the share of starts that pass is agreeing + once / E + twice / E^2. */
    double agreeing = 0;
    double once = 0;
    double twice = 0;
    for (size_t i = 0; i < RKI_GRAM_BUCKETS && buckets.counts[i] != 0; i++) {
        const double count = (double)buckets.counts[i];
        const size_t offset = buckets.second_offsets[i];
        const double agreeing_count = weighted(planner, count, gram + stride - 1 + offset);
        const double hit = rki_guess_hit(planner->guess, gram, agreeing_count);
        const double both =
            rki_larger(hit * hit, rki_guess_hit(planner->guess, gram + rki_max(offset, stride),
                                                agreeing_count));
        /* The share of starts whose two windows are sampled by different grams. */
        const double apart = (double)rki_min(offset, stride) / (double)stride;
        agreeing += apart * both + (1 - apart) * hit;
        once += (apart * 2 * hit + (1 - apart)) * count;
        twice += apart * count * count;
    }
    /* A tier's share of the budget goes by its patterns, and each has a part of the rest. */
    const double affordable =
        (double)planner->budget *
        (0.75 * (double)range.count / (double)planner->count + 0.25 / (double)RKI_MAX_TIERS);
    const size_t stride_bits = rki_highest_bit(stride);
    const size_t most_bits = rki_min(rki_highest_bit((uint64_t)affordable | 1), LARGEST_SIZE_BITS);
    const size_t least_bits = rki_min(rki_ceil_log2(range.count) + stride_bits, most_bits);
    double last_cost = 1e9;
    for (size_t bits = rki_max(least_bits, SMALLEST_SIZE_BITS);; bits++) {
        const double share = 1 / (double)(UINT64_C(1) << (bits - stride_bits));
        const double colliding = (once + twice * share) * share;
        const double passing = agreeing + colliding;
        const double cost =
            cost_of(rki_grams_cycles(stride, gram > 8 ? 2 : 1, bits), RKI_PASS_CYCLES) +
            agreeing * (double)(range.last ? RKI_KEYED_MISS_CYCLES : RKI_MISS_CYCLES) +
            colliding * (double)(range.last ? RKI_KEYED_COLLISION_CYCLES : RKI_MISS_CYCLES);
        if (cost < best->cost) {
            *best = (struct rki_tier){range.shortest, 0, 0, gram, stride, bits, passing, cost};
        }
        if (bits >= most_bits || cost >= last_cost) {
            break;
        }
        last_cost = cost;
    }
}

/* The chance that a bucket of `load` patterns passes `probes` bytes, if one pattern's is `one`. */
static double bucket_passing(double one, double load, size_t probes)
{
    /* Other bytes share a table's entries. Within a script, the high nibble hardly parts them. */
    const double aliasing = rki_shuffle_kernels()->layout == RKI_BY_NIBBLES ? 1.0 / 14 : 1.0 / 256;
    const double others = (load - 1) * (load < 3 ? 1 : DISTINCT_SHARE);
    /* A full bucket accepts everything, which rki_any_of() alone would only approach. */
    const double filled = rki_smaller(rki_any_of(others, one + aliasing) * (1 + others / 32), 1);
    double passing = 1;
    for (size_t i = 0; i < probes; i++) {
        passing *= rki_smaller((one + (1 - one) * filled) * (i == 0 ? 1 : CORRELATION), 1);
    }
    return passing;
}

/* The share of starts that `buckets` buckets pass for `count` patterns of `len` bytes or more. */
static double teddy_passing(const struct planner *planner, double count, double buckets,
                            size_t probes, size_t len)
{
    const double one = planner->guess->by_len[1].other_chance *
                       (len < RKI_TYPICAL_LEN ? planner->guess->relative_frequency[len] : 1);
    const double load = (double)(size_t)rki_larger(count / buckets, 1);
    const double fuller = rki_larger(count - load * buckets, 0); /* buckets with one more */
    return rki_larger((buckets - fuller) * bucket_passing(one, load, probes) +
                          fuller * bucket_passing(one, load + 1, probes),
                      rki_guess_hit(planner->guess, probes, weighted(planner, count, len)));
}

static void consider_teddy(const struct planner *planner, struct range range, size_t teddies,
                           size_t probes, struct rki_tier *best)
{
    const double cycles =
        (double)teddies * cost_of(rki_teddy_cycles(probes), rki_teddy_pass_cycles());
    if (cycles >= best->cost || teddies > range.count) {
        return;
    }
    /* Patterns too short for all the probes get buckets of their own, by length. */
    const double load = rki_larger((double)range.count / (double)(teddies * RKI_TEDDY_BUCKETS), 1);
    double passing = 0;
    size_t left = range.count;
    for (size_t len = rki_min(range.shortest, probes); left != 0; len++) {
        const size_t count = len < probes ? rki_min(planner->of_length[len], left) : left;
        if (count != 0) {
            passing += teddy_passing(planner, (double)count, rki_larger((double)count / load, 1),
                                     len, count == planner->of_length[len] ? len : RKI_TYPICAL_LEN);
        }
        left -= count;
    }
    const double cost = cycles + passing * (double)RKI_MISS_CYCLES;
    if (cost < best->cost) {
        *best = (struct rki_tier){range.shortest, teddies, probes, 0, 0, 0, passing, cost};
    }
}

/* Its `shortest` is 0 if none costs less than `limit`, which spares pricing most of them. */
static struct rki_tier best_tier(const struct planner *planner, struct range range, double limit)
{
    struct rki_tier best = {.cost = limit};
    for (size_t stride = (size_t)1 << rki_highest_bit(rki_min(range.shortest, RKI_MAX_STRIDE));
         stride != 0; stride /= 2) {
        /* The longest gram of one word, or of two; or one that leaves room for a second window. */
        const size_t room = range.shortest - stride + 1;
        const size_t spaced = room - rki_min(room, stride);
        const size_t grams[] = {rki_min(room, 8), rki_min(spaced, 8), rki_min(room, RKI_MAX_GRAM),
                                rki_min(spaced, RKI_MAX_GRAM)};
        for (size_t i = 0; i < RKI_COUNT_OF(grams); i++) {
            if (i < 2 ? grams[i] != 0 : grams[i] > 8) {
                consider_grams(planner, range, grams[i], stride, &best);
            }
        }
    }
    const bool fits = planner->with_teddy && range.count <= RKI_MOST_TEDDY_PATTERNS;
    for (size_t teddies = 1; fits && teddies <= RKI_MAX_TEDDIES; teddies++) {
        for (size_t probes = 1; probes <= RKI_MAX_PROBES; probes++) {
            consider_teddy(planner, range, teddies, probes, &best);
        }
    }
    return best;
}

/* Cuts the lengths at `tier_floors`. Returns how many of the parts are not empty. */
static size_t list_ranges(const struct planner *planner, struct range *ranges)
{
    size_t count = 0;
    for (size_t i = 0; i < FLOORS; i++) {
        ranges[count] = (struct range){0, 0, false};
        for (size_t len = i + 1 < FLOORS ? tier_floors[i + 1] : RKI_AMPLE_LEN + 1;
             len-- > tier_floors[i];) {
            ranges[count].count += planner->of_length[len];
            ranges[count].shortest = planner->of_length[len] != 0 ? len : ranges[count].shortest;
        }
        count += ranges[count].count != 0;
    }
    return count;
}

struct rki_plan rki_plan_tiers(const struct rki_patterns *patterns, const struct rki_guess *guess,
                               bool with_teddy, size_t budget)
{
    struct planner planner = {guess, {0}, patterns->count, budget, with_teddy};
    for (size_t i = 0; i < patterns->count; i++) {
        planner.of_length[rki_min(patterns->nodes[i].len, RKI_AMPLE_LEN)]++;
    }
    struct range ranges[FLOORS];
    const size_t range_count = list_ranges(&planner, ranges);

    /* plans[i] is the best plan for the first i ranges, and costs[i] its cost. */
    struct rki_plan plans[FLOORS + 1];
    double costs[FLOORS + 1] = {0};
    plans[0].count = 0;
    plans[0].passing = 0;
    for (size_t end = 1; end <= range_count; end++) {
        size_t count = 0;
        for (size_t i = 0; i < end; i++) {
            count += ranges[i].count;
        }
        costs[end] = 1e9;
        for (size_t first = 0; first < end; count -= ranges[first++].count) {
            if (plans[first].count == RKI_MAX_TIERS) {
                continue;
            }
            const struct rki_tier tier = best_tier(
                &planner, (struct range){ranges[first].shortest, count, end == range_count},
                costs[end] - costs[first]);
            if (tier.shortest != 0) {
                costs[end] = costs[first] + tier.cost;
                plans[end] = plans[first];
                plans[end].tiers[plans[end].count++] = tier;
                plans[end].passing += tier.passing;
            }
        }
    }
    return plans[range_count];
}
