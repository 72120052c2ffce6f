/*
 * The engine of a scan for one pattern. A match is listed as soon as its last byte is in view, so a
 * flush has nothing to release. It only finds the first open start, for rk_scan_settled().
 */
#include "search/engine.h"

static uint64_t first_unsettled(const struct rki_search_state *state)
{
    return state->position == RKI_LEFT_DIRECT_PATH ? state->adaptive.position : state->position;
}

size_t rki_search_flush(struct rki_search_state *state, const struct rki_view *view, size_t listed)
{
    rki_overlap_update(&state->overlap, state->pattern, view, first_unsettled(state));
    return listed;
}

size_t rki_search_list_adaptively(struct rki_search_state *state, const struct rki_view *view,
                                  rk_match *matches, size_t capacity, size_t listed)
{
    if (state->position != RKI_LEFT_DIRECT_PATH) {
        rki_adaptive_start(&state->adaptive, state->pattern, state->position);
        state->position = RKI_LEFT_DIRECT_PATH;
    }
    listed += rki_adaptive_list(&state->adaptive, view, matches + listed, capacity - listed);
    if (listed == capacity) {
        return listed;
    }
    if (view->final) {
        /* Back on the direct path, which will find no start left and read nothing. */
        state->position = view->origin + view->len;
        return listed;
    }
    return view->flush ? rki_search_flush(state, view, listed) : listed;
}

uint64_t rki_search_needed(const void *opaque)
{
    const struct rki_search_state *state = opaque;
    return state->position == RKI_LEFT_DIRECT_PATH ? rki_adaptive_needed(&state->adaptive)
                                                   : state->position;
}

uint64_t rki_search_settled(const void *opaque)
{
    const struct rki_search_state *state = opaque;
    const uint64_t unsettled = first_unsettled(state);
    return unsettled > state->overlap.start ? unsettled : state->overlap.start;
}

void rki_search_reset(void *opaque)
{
    struct rki_search_state *state = opaque;
    state->position = 0;
    state->spent = 0;
    rki_overlap_reset(&state->overlap);
}
