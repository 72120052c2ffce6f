/*
 * The adaptive search, which takes over from the direct path in a long text, or in one with many
 * false candidates. It can pause at any match and at the end of any chunk.
 */
#ifndef RKI_SEARCH_ADAPTIVE_H
#define RKI_SEARCH_ADAPTIVE_H

#include "hasher/rolling.h"
#include "scan/engine.h"
#include "search/prefilter.h"

/* Positions count as in struct rki_haystack: forward in the stream, or back from the last start. */
struct rki_adaptive {
    const struct rki_pattern *pattern;
    uint64_t position; /* every start before it is settled */

    uint64_t last_match;
    uint64_t last_gap; /* from the match before `last_match` to that one */
    size_t period;     /* the least gap between two matches that touched or overlapped; else 0 */
    bool periodic;     /* the text may go on with that period after `last_match` */

    uint64_t roll_until;
    uint64_t rolled_to; /* `window_hash` is of the window that starts just before this position */
    uint64_t window_hash;
    uint64_t pattern_hash;
    struct rki_roller roller; /* base 0 until first needed */

    bool occurs[256]; /* the bytes in the folded pattern; filled when `roll_until` is first set */

    struct rki_prefilter prefilter;
};

/* The starts before `position` count as settled. */
void rki_adaptive_start(struct rki_adaptive *search, const struct rki_pattern *pattern,
                        uint64_t position);

/*
 * Lists matches as rki_engine's `list` does, but ignores the view's `final` and `flush`. If
 * `matches` is NULL it only counts them.
 */
size_t rki_adaptive_list(struct rki_adaptive *search, const struct rki_view *view,
                         rk_match *matches, size_t capacity);

/*
 * The first offset that the next view must hold. A hash that is rolling needs one byte before its
 * window, which is the one that leaves.
 */
static inline uint64_t rki_adaptive_needed(const struct rki_adaptive *search)
{
    return search->position - (search->position == search->rolled_to);
}

/*
 * These search a whole text, but for the `from` starts that the direct path has settled: the first
 * ones, or for `rfind` the last.
 */
size_t rki_adaptive_find(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                         size_t from);
size_t rki_adaptive_rfind(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                          size_t from);
size_t rki_adaptive_count(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                          size_t from);

#endif
