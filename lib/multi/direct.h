/*
 * The direct path, for a short text or an early match. It needs no set-up: it filters a block,
 * and decides the starts that pass one by one, in order. Each walk costs mispredictions, so after
 * a few it leaves the rest to rounds.
 */
#ifndef RKI_MULTI_DIRECT_H
#define RKI_MULTI_DIRECT_H

#include "multi/set.h"

/* The first block, from `at` up to `end`, in which a start passes. */
RKI_INLINE struct rki_block rki_direct_seek(const rk_multi *multi, const uint8_t *text, size_t len,
                                            size_t at, size_t end)
{
    if (end - at >= multi->defaults.rare_from) {
        at = rki_skip_to_rare(&multi->rare_bytes, multi->filters[RKI_RARE_BYTES].seek, text, len,
                              at, end);
        if (at == end) {
            return (struct rki_block){end, 0};
        }
    }
    return multi->defaults.direct.seek(multi->defaults.direct.tables, text, len, at, end);
}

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

/* What `find` gives in place of a start. */
#define RKI_DIRECT_FOUND SIZE_MAX

struct rki_direct_progress {
    size_t at; /* every start before it is settled */
    size_t listed;
};

struct rki_set_direct_kernels {
    /* Returns RKI_DIRECT_FOUND, or else the first start that it has not ruled out. */
    size_t (*find)(const rk_multi *multi, const uint8_t *text, size_t len, rk_match *first);
    /* From `block` on, whose starts are the span's first to pass. With `matches` NULL it counts. */
    struct rki_direct_progress (*list)(const rk_multi *multi, const struct rki_span *span,
                                       struct rki_block block, uint64_t origin, rk_match *matches,
                                       size_t capacity);
};

RKI_DECLARE_KERNELS(rki_set_direct_kernels)

#endif
