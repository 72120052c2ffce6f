/*
 * The direct path: searching with no set-up, while the text is short and has few false candidates.
 */
#ifndef RKI_SEARCH_DIRECT_H
#define RKI_SEARCH_DIRECT_H

#include "search/engine.h"

enum { RKI_BLOCK_STARTS = 64 };

/* Bit i tells whether start `first` + i passes the probes. Starts past the last have none. */
struct rki_probed_block {
    size_t first;
    uint64_t bits;
};

/* Stands for the block before start 0, when nothing has been probed yet. */
#define RKI_NO_BLOCK ((struct rki_probed_block){-(size_t)RKI_BLOCK_STARTS, 0})

/*
 * The kernels for one number of probes. Each of the first three does all the work of a public call.
 */
struct rki_search_calls {
    size_t (*find)(const struct rki_pattern *pattern, const uint8_t *text, size_t len);
    size_t (*count)(const struct rki_pattern *pattern, const uint8_t *text, size_t len);
    /* The `list` of struct rki_engine. Its state is an rki_search_state. */
    size_t (*list)(void *state, const struct rki_view *view, rk_match *matches, size_t capacity);
    /* The next block with a candidate, from start `from` on. If there is none, the last block. */
    struct rki_probed_block (*next)(const struct rki_probes *probes, const uint8_t *text,
                                    size_t starts, size_t from);
};

struct rki_search_kernels {
    /* Indexed by whether case is ignored, and then by the number of probes less one. */
    struct rki_search_calls calls[2][RKI_DIRECT_PROBES];
    /*
     * The last block with a candidate under the first RKI_COVERED_LEN probes. If there is none, the
     * block at 0. Indexed by whether case is ignored.
     */
    struct rki_probed_block (*previous[2])(const struct rki_probes *probes, const uint8_t *text,
                                           size_t starts);
    /* Finds one byte in a text of 1 to RKI_DIRECT_STARTS bytes. */
    size_t (*find_byte)(const uint8_t *text, size_t len, uint8_t byte);
};

RKI_DECLARE_KERNELS(rki_search_kernels)

static inline const struct rki_search_calls *rki_search_calls_for(const struct rki_pattern *pattern)
{
    return &rki_search_kernels()->calls[pattern->fold][pattern->probes.count - 1];
}

/*
 * A kernel that has found no candidate before `block` hands the rest of its call to one of these.
 * The text has at least one start. For a scan, starts count from the state's position.
 */
size_t rki_search_direct_find(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                              struct rki_probed_block block);
size_t rki_search_direct_count(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                               struct rki_probed_block block);
size_t rki_search_direct_list(struct rki_search_state *state, const struct rki_view *view,
                              rk_match *matches, size_t capacity, struct rki_probed_block block);

size_t rki_search_direct_rfind(const struct rki_pattern *pattern, const uint8_t *text, size_t len);

/* Ends a call of `list` that has drained the view, and settled the starts before `position`. */
RKI_INLINE size_t rki_search_direct_drained(struct rki_search_state *state,
                                            const struct rki_view *view, uint64_t position,
                                            size_t listed)
{
    if (RKI_LIKELY(view->final)) {
        state->position = view->origin + view->len;
        return listed;
    }
    state->position = position;
    return view->flush ? rki_search_flush(state, view, listed) : listed;
}

#endif
