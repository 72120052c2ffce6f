/*
 * The one place that turns occurrences into matches. The trie gives the longest occurrence at a
 * start. The word test may replace it with a shorter one, and the result is the longest match. A
 * leftmost set lists just that, unless an earlier match covers it; any other lists its outputs.
 */
#ifndef RKI_MULTI_SELECT_H
#define RKI_MULTI_SELECT_H

#include "multi/run/round.h"

/*
 * The longest match or RKI_NO_NODE, given the longest occurrence at a start that follows no word
 * character. The text runs from that start. It takes O(1), however the patterns nest: only this
 * occurrence ends where the pattern's own bytes cannot tell what follows.
 */
RKI_INLINE uint32_t rki_longest_match(const struct rki_patterns *patterns, enum rki_words words,
                                      uint32_t node, const uint8_t *text, size_t len)
{
    if (words == RKI_WORDS_OFF || node == RKI_NO_NODE) {
        return node;
    }
    const size_t end = patterns->nodes[node].len;
    return end < len && rki_word_at(text + end, len - end, words) ? patterns->word_parents[node]
                                                                  : node;
}

RKI_INLINE rk_match rki_match_of(const struct rki_patterns *patterns, uint32_t node, uint64_t start)
{
    return (rk_match){start, patterns->nodes[node].len, patterns->nodes[node].index};
}

/* These two take the longest match at a start. */

/* The match that a scan lists first there. */
RKI_INLINE rk_match rki_first_match(const struct rki_set *set, uint32_t node, uint64_t start)
{
    if (set->outputs.starts == NULL) {
        return rki_match_of(&set->patterns, node, start);
    }
    const struct rki_output_list list = rki_outputs_kept(&set->outputs, node);
    return list.count != 0
               ? (rk_match){start, list.outputs[0].len, list.outputs[0].index}
               : rki_match_of(&set->patterns, rki_outputs_first(&set->patterns, node), start);
}

RKI_INLINE uint64_t rki_match_count(const struct rki_set *set, uint32_t node)
{
    const size_t kept =
        set->outputs.starts != NULL ? rki_outputs_kept(&set->outputs, node).count : 1;
    return kept != 0 ? kept : rki_outputs_count(&set->patterns, node);
}

/* Applies the word test to what a round has found. */
void rki_select_words(struct rki_rounds *rounds, const struct rki_view *view);

/*
 * Applies the leftmost rule, if the set has one, to a round's longest matches. The round ended at
 * offset `next` of the view. Returns the first start that is still wanted.
 */
size_t rki_select_leftmost(struct rki_rounds *rounds, const struct rki_view *view, size_t next);

/* Runs a round, and applies both. */
RKI_INLINE size_t rki_select_round(struct rki_rounds *rounds, const struct rki_view *view,
                                   size_t at, size_t end)
{
    const size_t next = rki_round_run(rounds, view, at, end);
    if (rounds->found.count == 0) {
        return next;
    }
    rki_select_words(rounds, view);
    return rki_select_leftmost(rounds, view, next);
}

/* How far the caller has been given a round's matches. */
struct rki_delivery {
    size_t taken;                   /* starts of the round, that of `waiting` included */
    struct rki_output_list waiting; /* what is left of the outputs at one start */
    struct rki_output *room;        /* for rki_outputs_gather() */
};

RKI_INLINE bool rki_delivery_waits(const struct rki_delivery *delivery,
                                   const struct rki_rounds *rounds)
{
    return delivery->taken < rounds->found.count || delivery->waiting.count != 0;
}

/* Returns how many matches it has written: all that wait, or as many as fit. */
size_t rki_deliver(struct rki_delivery *delivery, const struct rki_rounds *rounds,
                   rk_match *matches, size_t capacity);

#endif
