/* The search for long or hard texts. It can pause at any match and at any chunk's end. */
#ifndef RKI_SEARCH_ADAPTIVE_H
#define RKI_SEARCH_ADAPTIVE_H

#include "hasher/rolling.h"
#include "scan/engine.h"
#include "search/prefilter.h"

/* Positions are those of a haystack. */
struct rki_adaptive {
    const struct rki_pattern *pattern;
    uint64_t position; /* every start before it is settled */

    uint64_t last_match;
    uint64_t last_gap; /* before that match */
    size_t period;     /* the least gap between two matches that touched or overlapped; else 0 */
    bool periodic;     /* the text may go on with that period after `last_match` */

    uint64_t roll_until;
    uint64_t rolled_to; /* `window_hash` is of the start before this one */
    uint64_t window_hash;
    uint64_t pattern_hash;
    struct rki_roller roller; /* base 0 until first needed */

    bool occurs[256]; /* in the pattern, folded; filled when `roll_until` is first set */

    struct rki_prefilter prefilter;
};

/* The starts before `position` count as settled. */
void rki_adaptive_start(struct rki_adaptive *search, const struct rki_pattern *pattern,
                        uint64_t position);

/* As rki_engine's `list`, but heeds neither `final` nor `flush`. With no `matches` it counts. */
size_t rki_adaptive_list(struct rki_adaptive *search, const struct rki_view *view,
                         rk_match *matches, size_t capacity);

/* The rolling hash needs the byte that leaves its window. */
static inline uint64_t rki_adaptive_needed(const struct rki_adaptive *search)
{
    return search->position - (search->position == search->rolled_to);
}

/* These take a whole text, and leave out its first `from` starts: for `rfind`, its last. */
size_t rki_adaptive_find(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                         size_t from);
size_t rki_adaptive_rfind(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                          size_t from);
size_t rki_adaptive_count(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                          size_t from);

#endif
