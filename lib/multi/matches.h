/* Turns what a round has found into matches. */
#ifndef RKI_MULTI_MATCHES_H
#define RKI_MULTI_MATCHES_H

#include "multi/round.h"

/*
 * Runs a round, and keeps in `found` the starts that have a match. In a set without output lists
 * each node is then the match itself. Returns the first start that is still wanted.
 */
size_t rki_matches_next_round(struct rki_rounds *rounds, const struct rki_view *view, size_t at,
                              size_t end);

/* The match that a scan would list first at a start, given what the trie has found there. */
RKI_INLINE bool rki_first_at(const rk_multi *multi, uint32_t node, const struct rki_site *site,
                             rk_match *first)
{
    const uint32_t *lists = multi->outputs.starts;
    if (site->words == RKI_WORDS_OFF && lists != NULL && lists[node] != lists[node + 1]) {
        const struct rki_output output = multi->outputs.lists[lists[node]];
        *first = (rk_match){site->start, output.len, output.index};
        return true;
    }
    if (site->words != RKI_WORDS_OFF || lists != NULL) {
        node = rki_outputs_best(&multi->patterns, node, site, multi->by_index);
        if (node == RKI_NO_NODE) {
            return false;
        }
    }
    *first = rki_match_of(&multi->patterns, node, site->start);
    return true;
}

RKI_INLINE struct rki_site rki_found_site(const struct rki_rounds *rounds,
                                          const struct rki_view *view, size_t number)
{
    return (struct rki_site){view->bytes, view->len,
                             (size_t)(rounds->origin - view->origin) + rounds->found.starts[number],
                             rounds->multi->words};
}

/* Runs rounds from `at` up to the view's first match, which counts from the view's start. */
RKI_INLINE bool rki_matches_find(struct rki_rounds *rounds, const struct rki_view *view, size_t at,
                                 rk_match *first)
{
    while (at < view->len) {
        at = rki_round_run(rounds, view, at, view->len);
        for (size_t i = 0; i < rounds->found.count; i++) {
            const struct rki_site site = rki_found_site(rounds, view, i);
            if (rki_first_at(rounds->multi, rounds->found.nodes[i], &site, first)) {
                return true;
            }
        }
    }
    return false;
}

/* How far the caller has been given a round's matches. */
struct rki_delivery {
    size_t taken; /* starts of the round, that of the queue included */
    /* The matches at one start, when they are not copied straight from a list. */
    struct rki_output *queue;
    size_t queue_len, queue_taken;
};

RKI_INLINE bool rki_delivery_waits(const struct rki_delivery *delivery,
                                   const struct rki_rounds *rounds)
{
    return delivery->taken < rounds->found.count || delivery->queue_taken < delivery->queue_len;
}

/* Returns how many it has written: all that wait, or as many as fit. */
size_t rki_matches_deliver(struct rki_delivery *delivery, const struct rki_rounds *rounds,
                           const struct rki_view *view, rk_match *matches, size_t capacity);

uint64_t rki_matches_count(const struct rki_rounds *rounds, const struct rki_view *view);

#endif
