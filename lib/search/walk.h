/* One pass of a pattern over a text, which can pause at any match and at any chunk's end. */
#ifndef RKI_SEARCH_WALK_H
#define RKI_SEARCH_WALK_H

#include "hasher/rolling.h"
#include "scan/scan.h"
#include "search/pattern.h"

/* Probing goes in spans that double from here, so that a near match wastes little. */
enum { RKI_FIRST_SPAN = 1024 };

/* Work that is run up by false candidates and paid off by the starts passed. */
struct rki_debt {
    uint64_t amount;
    uint64_t since;
};

/* All positions count steps: stream offsets, or starts from the last one in a backward walk. */
struct rki_walk {
    const struct rki_pattern *pattern;
    uint64_t position; /* every start before it is settled */

    uint64_t last_match;
    size_t period; /* of the pattern, once two matches have shown it; else 0 */

    struct rki_probes probes;
    uint64_t probes_changed;
    size_t probes_replaced;
    struct rki_debt miss_debt; /* decides when to add or replace a probe */
    struct rki_debt work_debt; /* decides when to roll */
    size_t span;               /* how many starts to probe next */

    uint64_t roll_until;
    uint64_t rolled_to; /* `window_hash` is of the start before this one */
    uint64_t window_hash;
    uint64_t pattern_hash;
    struct rki_roller roller; /* base 0 until first needed */

    uint64_t batch_origin;
    size_t batch_taken;
    struct rki_batch batch;
};

/* The view and the output of one call. */
struct rki_pass {
    const uint8_t *text;
    size_t len;
    uint64_t origin;
    uint64_t end; /* the first position whose window is not all in view */
    bool backward;
    rk_match *matches;
    size_t capacity;
    size_t listed;
};

RKI_INLINE const uint8_t *rki_window_at(const struct rki_pass *pass, uint64_t position)
{
    return pass->text +
           (size_t)(pass->backward ? pass->end - 1 - position : position - pass->origin);
}

void rki_walk_start(struct rki_walk *walk, const struct rki_pattern *pattern);

/* As rki_engine's `list`. With `matches` NULL it only counts. */
size_t rki_walk_forward(struct rki_walk *walk, const struct rki_view *view, rk_match *matches,
                        size_t capacity);

/* The start of the first or the last match in a whole text, or RK_NO_MATCH. */
size_t rki_walk_find(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                     bool backward);

#endif
