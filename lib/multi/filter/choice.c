#include "multi/filter/choice.h"

#include "core/debug.h"
#include "multi/filter/costs.h"

/*
 * A filter is tried again once so many times the cost of a trial has been spent on others. The wait
 * grows each time that it loses, and starts again if it holds its place through a review.
 */
static const double LEAST_PATIENCE = 4;
static const double MOST_PATIENCE = 1024;
static const double PATIENCE_GROWTH = 4;
/* How much of the past a review keeps, so that one burst of misses does not decide. */
static const double KEPT = 0.5;
/* If a filter passes this share of starts, a few walks cost less than running it on a block. */
static const double CROWDED = 0.125;
/* The direct path serves texts of about so many starts. */
static const double SHORT_TEXT = 64;

/* The guess at the rare bytes' frequency is often far too high, so they are tried up to this. */
static const double RARE_ENOUGH = 1.0 / 8;

/*
 * A skip repays its start over so many starts if it finds no rare byte. One that is expected to
 * find some is tried only in a longer text, where its failure is a small share of the cost.
 */
enum { LIKELY_SKIP = 160, UNLIKELY_SKIP = 768 };

const char *rki_method_name(enum rki_method method)
{
    static const char *const names[RKI_METHODS] = {
        "rare bytes",  "first bytes", "Teddy 1",     "Teddy 2",     "Teddy 3",
        "Teddy 4",     "tiers",       "Teddy tiers", "keys",        "runs",
        "recurrences", "trie jumps",  "trie walks",  "direct path", "rows together"};
    return names[method];
}

static double expected_rate(const struct rki_filters *filters, enum rki_method method)
{
    const struct rki_filter *filter = &filters->of[method];
    return filter->cycles +
           filter->passing * (double)(method == RKI_RARE_BYTES ? RKI_STOP_CYCLES : RKI_MISS_CYCLES);
}

/* What the direct path pays for a filter in a short text, before any miss. */
static double starting_cycles(const struct rki_filter *filter)
{
    return filter->cycles * SHORT_TEXT +
           (filter->seek == NULL ? (double)(filter->pass_count * RKI_PASS_CYCLES) : 0);
}

/* The cheapest of the filters in `among` that mark starts, which the rare bytes do not. */
static enum rki_method cheapest(const struct rki_filters *filters, uint32_t among, bool direct)
{
    enum rki_method best = RKI_FIRST_BYTES;
    double least = 1e9;
    for (enum rki_method method = RKI_FIRST_BYTES; method < RKI_FILTERS; method++) {
        const struct rki_filter *filter = &filters->of[method];
        const double rate = direct ? starting_cycles(filter) / SHORT_TEXT +
                                         filter->passing * (double)RKI_DIRECT_MISS_CYCLES
                                   : expected_rate(filters, method);
        if ((among & RKI_METHOD_BIT(method)) && rate < least) {
            best = method;
            least = rate;
        }
    }
    return best;
}

static struct rki_ladder ladder_to(const struct rki_filters *filters, enum rki_method method,
                                   uint32_t allowed)
{
    const struct rki_filter *first = &filters->of[RKI_FIRST_BYTES];
    const struct rki_filter *rare = &filters->of[RKI_RARE_BYTES];
    const struct rki_filter *top = &filters->of[method];
    /* A text may lack the first bytes altogether, and testing that costs a part of any Teddy. */
    const bool gated = filters->rare_bytes.farthest == 0 && rare->pass_count != 0 &&
                       rare->passing * (double)LIKELY_SKIP < 1 && top->cycles > 3 * first->cycles &&
                       (allowed & RKI_METHOD_BIT(RKI_FIRST_BYTES));
    const struct rki_filter *quick = top->seek != NULL && !gated ? top : first;
    const struct rki_filter *fine = method == RKI_TIERS ? &filters->unkeyed_tiers : top;
    /* Skipping to the first bytes is what seeking by them does anyway. */
    const bool skips =
        (allowed & RKI_METHOD_BIT(RKI_RARE_BYTES)) && rare->passing < RARE_ENOUGH &&
        (quick == first ? filters->rare_bytes.farthest != 0 : rare->cycles < quick->cycles);
    const size_t skips_from = !skips                                    ? SIZE_MAX
                              : rare->passing * (double)LIKELY_SKIP < 1 ? LIKELY_SKIP
                                                                        : UNLIKELY_SKIP;
    return (struct rki_ladder){skips_from,
                               quick,
                               top != quick ? fine : NULL,
                               top,
                               top != quick && top->passing > CROWDED,
                               (size_t)(starting_cycles(top) / (double)RKI_DIRECT_MISS_CYCLES)};
}

void rki_choose_defaults(struct rki_defaults *defaults, const struct rki_filters *filters,
                         const struct rki_multi_options *options)
{
    uint32_t built = 0;
    for (enum rki_method method = RKI_RARE_BYTES; method < RKI_FILTERS; method++) {
        built |= filters->of[method].pass_count != 0 ? RKI_METHOD_BIT(method) : 0;
    }
    /* Skipping to the first bytes is of use only in front of a costlier filter. */
    if (filters->rare_bytes.farthest == 0 && built < RKI_METHOD_BIT(RKI_TEDDY_1)) {
        built = RKI_METHOD_BIT(RKI_FIRST_BYTES);
    }
    const uint32_t wanted = built & ~options->forbidden;
    const uint32_t allowed = wanted != 0 ? wanted : RKI_METHOD_BIT(RKI_FIRST_BYTES);
    for (enum rki_method method = RKI_FIRST_BYTES; method < RKI_FILTERS; method++) {
        defaults->ladders[method] = ladder_to(filters, method, allowed);
        if (allowed & RKI_METHOD_BIT(method)) {
            RKI_TRACE("%s: %.2f cycles a start, and %.2g of starts should pass",
                      rki_method_name(method), filters->of[method].cycles,
                      filters->of[method].passing);
        }
    }
    const bool only_rare = allowed == RKI_METHOD_BIT(RKI_RARE_BYTES);
    const enum rki_method direct = cheapest(filters, only_rare ? built : allowed, true);
    defaults->ladders[RKI_RARE_BYTES] = defaults->ladders[direct];
    defaults->allowed = allowed;
    defaults->unskipped = only_rare ? RKI_RARE_BYTES : cheapest(filters, allowed, false);
    /* Skipping shows its worth at the first stop, so it is tried first whatever the guess says. */
    defaults->first =
        (allowed & RKI_METHOD_BIT(RKI_RARE_BYTES)) ? RKI_RARE_BYTES : defaults->unskipped;
    RKI_TRACE("the direct path ends in %s, and rounds begin with %s", rki_method_name(direct),
              rki_method_name(defaults->first));
}

/* What a filter that passes every start wastes before it is reviewed. */
static double trial_cycles(double rate)
{
    return (double)RKI_REVIEW_WASTE + 256 * rate;
}

bool rki_choice_review(struct rki_choice *choice, const struct rki_filters *filters,
                       uint32_t allowed)
{
    for (enum rki_method method = RKI_RARE_BYTES; choice->spent == 0 && method < RKI_FILTERS;
         method++) {
        choice->rates[method] = expected_rate(filters, method);
        choice->patience[method] = LEAST_PATIENCE * PATIENCE_GROWTH;
        choice->retry_at[method] = choice->patience[method] * trial_cycles(choice->rates[method]);
    }
    const enum rki_method current = choice->method;
    double least = filters->of[current].cycles + choice->waste / choice->starts;
    choice->rates[current] = least;
    choice->spent += least * choice->starts * (1 - KEPT);
    choice->retry_at[current] = choice->spent + choice->patience[current] * trial_cycles(least);
    for (uint32_t left = allowed & ~RKI_METHOD_BIT(current); left != 0; left &= left - 1) {
        const enum rki_method method = (enum rki_method)rki_lowest_bit(left);
        const double hoped = choice->spent >= choice->retry_at[method] ? filters->of[method].cycles
                                                                       : choice->rates[method];
        if (hoped < least) {
            choice->method = method;
            least = hoped;
        }
    }
    const bool changed = choice->method != current;
    if (changed) {
        RKI_TRACE("%s cost %.2f cycles a start; %s may cost %.2f", rki_method_name(current),
                  choice->rates[current], rki_method_name(choice->method), least);
    }
    choice->patience[current] =
        changed ? rki_smaller(choice->patience[current] * PATIENCE_GROWTH, MOST_PATIENCE)
                : LEAST_PATIENCE;
    choice->starts *= changed ? 0 : KEPT;
    choice->waste *= changed ? 0 : KEPT;
    return changed;
}
