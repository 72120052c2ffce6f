/*
 * The one place that chooses a filter: first by what each is expected to cost, and then by what it
 * has cost on this text.
 */
#ifndef RKI_MULTI_CHOICE_H
#define RKI_MULTI_CHOICE_H

#include "multi/filter.h"

enum rki_method {
    RKI_RARE_BYTES, /* skips to the next, and runs the direct path's filter around it */
    RKI_FIRST_BYTES,
    RKI_PROBES, /* one for each number of them */
    RKI_PREFIXES = RKI_PROBES + RKI_MAX_PROBES_OF_SET,
    RKI_TIERS,
    RKI_FINE_TIERS, /* never a default: only a text shows that they are worth their cost */
    RKI_METHODS
};

/* What is chosen before any text is seen. */
struct rki_defaults {
    struct rki_filter direct; /* the direct path's */
    size_t find_starts;       /* how many it tries for a first match before rounds begin */
    size_t find_span;      /* how many the first round of a `find` takes; 0 if the direct path comes
                              first */
    size_t list_starts;    /* the most of which it lists all matches */
    size_t rare_from;      /* with so many starts, it first skips to a rare byte */
    enum rki_method first; /* for rounds */
};

/* `dense`: most starts that have a pattern's first byte are expected to have a match. */
struct rki_defaults rki_choose_defaults(const struct rki_filter *filters, bool dense,
                                        size_t tier_count);

/* It outlives a scan's reset, since the next text is likely to be like the last. */
struct rki_choice {
    enum rki_method method;
    double starts, waste;         /* under it lately: how many, and the cycles lost to misses */
    double spent;                 /* cycles in all; the rest is not set while this is 0 */
    double rates[RKI_METHODS];    /* the cycles that a start has cost, or is expected to */
    double retry_at[RKI_METHODS]; /* when that no longer counts against the method */
    double patience[RKI_METHODS]; /* that wait, in the costs of a trial */
};

RKI_INLINE void rki_choice_start(struct rki_choice *choice, const struct rki_defaults *defaults)
{
    choice->method = defaults->first;
    choice->starts = choice->waste = choice->spent = 0;
}

enum {
    /* The cycles lost when a skip to a rare byte ends. */
    RKI_STOP_CYCLES = 150,
    /* A method is reviewed after so many starts, or once it has wasted so many cycles. */
    RKI_REVIEW_STARTS = 1 << 15,
    RKI_REVIEW_WASTE = 700
};

/* Returns whether the method has changed. */
bool rki_choice_review(struct rki_choice *choice, const struct rki_filter *filters);

/* Records a round, and returns whether the method has changed. */
RKI_INLINE bool rki_choice_note(struct rki_choice *choice, const struct rki_filter *filters,
                                size_t starts, size_t waste)
{
    choice->starts += (double)(int64_t)starts;
    choice->waste += (double)(int64_t)waste;
    return (choice->starts >= RKI_REVIEW_STARTS || choice->waste >= RKI_REVIEW_WASTE) &&
           rki_choice_review(choice, filters);
}

#endif
