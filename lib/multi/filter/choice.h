/*
 * The one place that chooses a filter: first by what each is expected to cost, and then by what it
 * has cost on this text.
 */
#ifndef RKI_MULTI_CHOICE_H
#define RKI_MULTI_CHOICE_H

#include "multi/filter/filters.h"

/* The filters of the direct path, in the order in which it escalates. */
struct rki_ladder {
    size_t skips_from;              /* with so many starts, it begins with a skip to a rare byte */
    const struct rki_filter *quick; /* one that can seek */
    const struct rki_filter *fine;  /* NULL, or one that costs more to start and passes less */
    const struct rki_filter *top;   /* what rounds use in place of those two */
    bool
        crowded; /* even the fine filter should pass so much that a match is likely to come early */
    size_t fine_walks; /* starting that one costs about as much as so many misses */
};

/* What is chosen before any text is seen. */
struct rki_defaults {
    uint32_t allowed;          /* the RKI_METHOD_BIT() of each filter that may be chosen */
    enum rki_method first;     /* for rounds */
    enum rki_method unskipped; /* the same, where the direct path has found skipping of no use */
    /* The ladder that ends in each filter. That of the rare bytes ends in the cheapest other. */
    struct rki_ladder ladders[RKI_FILTERS];
};

void rki_choose_defaults(struct rki_defaults *defaults, const struct rki_filters *filters,
                         const struct rki_multi_options *options);

/* For a call that has no history. */
RKI_INLINE const struct rki_ladder *rki_default_ladder(const struct rki_defaults *defaults)
{
    return &defaults->ladders[RKI_RARE_BYTES];
}

/* It outlives a scan's reset, since the next text is likely to be like the last. */
struct rki_choice {
    enum rki_method method;
    double starts, waste;      /* under it lately: how many, and the cycles beside the filter's */
    double spent;              /* cycles in all; the rest is not set while this is 0 */
    double rates[RKI_FILTERS]; /* the cycles that a start has cost, or is expected to */
    double retry_at[RKI_FILTERS]; /* when that no longer counts against the filter */
    double patience[RKI_FILTERS]; /* that wait, in the costs of a trial */
};

RKI_INLINE void rki_choice_start(struct rki_choice *choice, enum rki_method method)
{
    choice->method = method;
    choice->starts = choice->waste = choice->spent = 0;
}

/* A filter is reviewed after so many starts, or once it has wasted so many cycles. */
enum { RKI_REVIEW_STARTS = 1 << 15, RKI_REVIEW_WASTE = 1000 };

/* Returns whether the filter has changed. */
bool rki_choice_review(struct rki_choice *choice, const struct rki_filters *filters,
                       uint32_t allowed);

/* Records a round, and returns whether a review is due. */
RKI_INLINE bool rki_choice_note(struct rki_choice *choice, size_t starts, size_t waste)
{
    choice->starts += (double)(int64_t)starts;
    choice->waste += (double)(int64_t)waste;
    return choice->starts >= (double)RKI_REVIEW_STARTS ||
           (choice->waste >= (double)RKI_REVIEW_WASTE && choice->starts != 0);
}

#endif
