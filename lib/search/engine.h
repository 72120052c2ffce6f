/* The state of a search's scan. A text begins on the direct path, and may leave it for good. */
#ifndef RKI_SEARCH_ENGINE_H
#define RKI_SEARCH_ENGINE_H

#include "search/adaptive.h"
#include "search/overlap.h"

/*
 * Marks a scan that has left the direct path. It lies so far from any view that the test for a long
 * view catches it too, which saves a branch.
 */
#define RKI_LEFT_DIRECT_PATH (UINT64_C(1) << 63)

/* The rows of a column that are being scanned as one text. */
struct rki_search_batch {
    struct rki_view view;
    size_t end;     /* the row after them */
    size_t size;    /* the most bytes that they were allowed */
    size_t request; /* how many matches to ask for next */
};

struct rki_search_state {
    uint64_t position; /* every start before it is settled; or RKI_LEFT_DIRECT_PATH */
    uint64_t spent;    /* what the direct path has been charged for comparisons */
    struct rki_overlap overlap;
    const struct rki_pattern *pattern;
    struct rki_adaptive adaptive; /* not set up until the direct path is left */
    struct rki_search_batch batch;
};

/* Each finishes a call of `list` that has `listed` matches so far, and returns its count. */
size_t rki_search_list_adaptively(struct rki_search_state *state, const struct rki_view *view,
                                  rk_match *matches, size_t capacity, size_t listed);
size_t rki_search_flush(struct rki_search_state *state, const struct rki_view *view, size_t listed);

/* The other calls of rki_engine. */
size_t rki_search_list_rows(void *opaque, struct rki_rows *rows, rk_match *matches,
                            size_t capacity);
uint64_t rki_search_needed(const void *opaque);
uint64_t rki_search_settled(const void *opaque);
void rki_search_reset(void *opaque);

#endif
