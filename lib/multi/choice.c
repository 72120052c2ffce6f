#include "multi/choice.h"

/* On the direct path a miss is a mispredicted branch too, and a tier's call is spread over few
 * starts. */
static const double DIRECT_MISS_CYCLES = 60;
static const double DIRECT_TIERS_CYCLES = 4;
/* The guess at the rare bytes' frequency is often far too high, and trying them costs little. */
static const double RARE_ENOUGH = 1.0 / 8;
/*
 * A method is tried again once so many times the cost of a trial has been spent on others. The wait
 * grows each time that it loses, and starts again if it holds its place through a review.
 */
static const double LEAST_PATIENCE = 4;
static const double MOST_PATIENCE = 1024;
static const double PATIENCE_GROWTH = 4;
/* How much of the past a review keeps, so that one burst of misses does not decide. */
static const double KEPT = 0.5;

/* The fixed costs of a round, of each tier in it, and of a skip to a rare byte. */
static const double ROUND_CYCLES = 100;
static const double TIER_CYCLES = 50;
static const double SKIP_CYCLES = 24;

enum {
    /* Up to here, rounds do not repay their set-up against a filter in registers. */
    DIRECT_STARTS = 2048,
    BLOCK_STARTS = 64,
    /* The estimates are too rough to trust with a longer one. */
    LONGEST_FIND_SPAN = 512
};

/* The number of starts, within those of the direct path, over which `rate` has saved `cycles`. */
static size_t break_even(double cycles, double rate)
{
    return rate * DIRECT_STARTS > cycles ? (size_t)(cycles / rate) : DIRECT_STARTS;
}

static enum rki_method cheapest(const struct rki_filter *filters, bool direct)
{
    enum rki_method best = RKI_FIRST_BYTES;
    double least = 1e9;
    for (enum rki_method method = RKI_FIRST_BYTES; method < RKI_METHODS; method++) {
        const double cycles =
            filters[method].cycles +
            filters[method].misses * (direct ? DIRECT_MISS_CYCLES : RKI_MISS_CYCLES) +
            (direct && method == RKI_TIERS ? DIRECT_TIERS_CYCLES : 0);
        if ((direct ? filters[method].seek != NULL : filters[method].mark != NULL) &&
            cycles < least) {
            best = method;
            least = cycles;
        }
    }
    return best;
}

struct rki_defaults rki_choose_defaults(const struct rki_filter *filters, bool dense,
                                        size_t tier_count)
{
    const enum rki_method direct = dense ? RKI_FIRST_BYTES : cheapest(filters, true);
    const struct rki_filter *rare = &filters[RKI_RARE_BYTES];
    const bool skips = rare->misses < RARE_ENOUGH && rare->cycles <= filters[direct].cycles;
    size_t starts = direct == RKI_TIERS ? BLOCK_STARTS : DIRECT_STARTS;
    if (direct == RKI_PREFIXES) {
        starts = rki_min(break_even(ROUND_CYCLES + TIER_CYCLES * (double)tier_count,
                                    filters[direct].cycles - filters[RKI_TIERS].cycles),
                         4 * (size_t)BLOCK_STARTS);
    }
    /* A round that costs twice its set-up wastes little, however early the first match is. */
    const struct rki_filter *tiers = &filters[RKI_TIERS];
    const size_t find_span = break_even(2 * (ROUND_CYCLES + TIER_CYCLES * (double)tier_count),
                                        tiers->cycles + tiers->misses * RKI_MISS_CYCLES);
    size_t rare_from = SIZE_MAX;
    if (skips && direct != RKI_FIRST_BYTES) {
        rare_from = break_even(SKIP_CYCLES, filters[direct].cycles - rare->cycles);
        /* A text of that length is likely to have one, but a failed skip is a small part of a long
         * one's cost. */
        rare_from *= rare->misses * (double)rare_from > 1 && direct < RKI_PREFIXES ? 4 : 1;
    }
    return (struct rki_defaults){
        .direct = filters[direct],
        .find_starts = starts,
        .find_span = direct >= RKI_PREFIXES && find_span > 3 * (size_t)BLOCK_STARTS
                         ? rki_min(find_span, LONGEST_FIND_SPAN)
                         : 0,
        .list_starts = dense ? 0 : starts,
        .rare_from = rare_from,
        .first = skips ? RKI_RARE_BYTES : cheapest(filters, false),
    };
}

/* What a method that passes every start wastes before it is reviewed. */
static double trial_cycles(double rate)
{
    return RKI_REVIEW_WASTE + 256 * rate;
}

bool rki_choice_review(struct rki_choice *choice, const struct rki_filter *filters)
{
    for (size_t method = 0; choice->spent == 0 && method < RKI_METHODS; method++) {
        choice->rates[method] =
            filters[method].cycles +
            filters[method].misses * (method == RKI_RARE_BYTES ? RKI_STOP_CYCLES : RKI_MISS_CYCLES);
        choice->patience[method] = LEAST_PATIENCE * PATIENCE_GROWTH;
        choice->retry_at[method] = choice->patience[method] * trial_cycles(choice->rates[method]);
    }
    const enum rki_method current = choice->method;
    double least = filters[current].cycles + choice->waste / choice->starts;
    choice->rates[current] = least;
    choice->spent += least * choice->starts * (1 - KEPT);
    choice->retry_at[current] = choice->spent + choice->patience[current] * trial_cycles(least);
    for (enum rki_method method = RKI_RARE_BYTES; method < RKI_METHODS; method++) {
        const double hoped = choice->spent >= choice->retry_at[method] ? filters[method].cycles
                                                                       : choice->rates[method];
        if (method != current && filters[method].mark != NULL && hoped < least) {
            choice->method = method;
            least = hoped;
        }
    }
    const double longer = choice->patience[current] * PATIENCE_GROWTH;
    choice->patience[current] = choice->method == current ? LEAST_PATIENCE
                                : longer < MOST_PATIENCE  ? longer
                                                          : MOST_PATIENCE;
    const double kept = choice->method == current ? KEPT : 0;
    choice->starts *= kept;
    choice->waste *= kept;
    return choice->method != current;
}
