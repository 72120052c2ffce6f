#include "multi/choice.h"

/* On the direct path a miss is a mispredicted branch too, and a tier's call is spread over few
 * starts. */
static const double DIRECT_MISS_CYCLES = 60;
static const double DIRECT_TIERS_CYCLES = 4;
/* The guess at the rare bytes' frequency is often far too high, and trying them costs little. */
static const double RARE_ENOUGH = 1.0 / 8;
/* A method is tried again once so many times the cost of a trial has been spent on others. The wait
 * grows from the least to the most as the text goes on. */
static const double LEAST_PATIENCE = 32;
static const double MOST_PATIENCE = 1000;
/* How much of the past a review keeps, so that one burst of misses does not decide. */
static const double KEPT = 0.5;

enum {
    /* Up to here, rounds do not repay their set-up: by the direct path's filter. */
    DIRECT_STARTS = 2048,
    DIRECT_PREFIXES_STARTS = 256,
    DIRECT_TIERS_STARTS = 64,
    /* For fewer starts, the direct filter alone is as quick. */
    RARE_FROM = 65
};

/* Rounds never begin with the prefixes, whose guess only looks better than that of the tiers. */
static enum rki_method cheapest(const struct rki_filter *filters, bool direct)
{
    enum rki_method best = RKI_FIRST_BYTES;
    double least = 1e9;
    for (enum rki_method method = RKI_FIRST_BYTES; method < RKI_METHODS; method++) {
        const double cycles =
            filters[method].cycles +
            filters[method].misses * (direct ? DIRECT_MISS_CYCLES : RKI_MISS_CYCLES) +
            (direct && method == RKI_TIERS ? DIRECT_TIERS_CYCLES : 0);
        if (filters[method].seek != NULL && cycles < least && (direct || method != RKI_PREFIXES)) {
            best = method;
            least = cycles;
        }
    }
    return best;
}

struct rki_defaults rki_choose_defaults(const struct rki_filter *filters, bool dense,
                                        size_t longest)
{
    const enum rki_method direct = dense ? RKI_FIRST_BYTES : cheapest(filters, true);
    const size_t starts = direct == RKI_TIERS      ? DIRECT_TIERS_STARTS
                          : direct == RKI_PREFIXES ? DIRECT_PREFIXES_STARTS
                                                   : DIRECT_STARTS;
    const bool rare = filters[RKI_RARE_BYTES].misses < RARE_ENOUGH &&
                      filters[RKI_RARE_BYTES].cycles <= filters[direct].cycles;
    return (struct rki_defaults){
        .direct = filters[direct],
        .find_starts = starts,
        .list_starts = dense && longest > 1 ? 0 : starts,
        .rare_from = !rare || direct == RKI_FIRST_BYTES ? SIZE_MAX
                     : direct >= RKI_PREFIXES           ? 0
                                                        : RARE_FROM,
        .first = rare ? RKI_RARE_BYTES : cheapest(filters, false),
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
        choice->retry_at[method] = 4 * trial_cycles(choice->rates[method]);
    }
    const enum rki_method current = choice->method;
    double least = filters[current].cycles + choice->waste / choice->starts;
    choice->rates[current] = least;
    choice->spent += least * choice->starts * (1 - KEPT);
    const double trial = trial_cycles(least);
    const double wait = LEAST_PATIENCE * trial + 3 * choice->spent;
    choice->retry_at[current] =
        choice->spent + (wait < MOST_PATIENCE * trial ? wait : MOST_PATIENCE * trial);
    for (enum rki_method method = RKI_RARE_BYTES; method < RKI_METHODS; method++) {
        const double hoped = choice->spent >= choice->retry_at[method] ? filters[method].cycles
                                                                       : choice->rates[method];
        if (filters[method].seek != NULL && hoped < least) {
            choice->method = method;
            least = hoped;
        }
    }
    const double kept = choice->method == current ? KEPT : 0;
    choice->starts *= kept;
    choice->waste *= kept;
    return choice->method != current;
}
