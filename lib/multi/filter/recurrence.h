/*
 * Skips text that repeats an earlier stretch in which nothing matched: a run, a period, or a word
 * such as Thue-Morse's. Those are the texts in which most starts pass a filter.
 */
#ifndef RKI_MULTI_RECURRENCE_H
#define RKI_MULTI_RECURRENCE_H

#include "scan/engine.h"

struct rki_recurrence {
    uint64_t unmatched_from; /* no start from here up to the current one has a match */
    uint64_t next_try;
    uint32_t failures; /* in a row; each doubles the wait for the next try */
};

/*
 * How many starts from `at` on in the view are thereby known to have no match. What matches at a
 * start depends on `behind` bytes before it, and on `horizon` from it on.
 */
size_t rki_recurrence_skip(struct rki_recurrence *recurrence, const struct rki_view *view,
                           size_t at, size_t behind, size_t horizon);

#endif
