/*
 * The direct path, for a short text or an early match. It needs no set-up: it filters a block,
 * and decides the starts that pass one by one, in order. Each walk costs mispredictions, so after
 * a few it leaves the rest to rounds. A set of single bytes needs no walk, and never leaves it.
 */
#ifndef RKI_MULTI_DIRECT_H
#define RKI_MULTI_DIRECT_H

#include "multi/set.h"

/* Fills the set's `byte_matches`, and sets its `find`. */
void rki_direct_prepare(rk_multi *multi);

rk_status rki_direct_count(const rk_multi *multi, const uint8_t *text, size_t len, uint64_t *count);

/* As rki_direct_seek(), skipping to rare bytes for as long as they lie far apart. */
struct rki_block rki_direct_skip(const rk_multi *multi, const uint8_t *text, size_t len, size_t at,
                                 size_t end);

/* The first block, from `at` up to `end`, in which a start passes. */
RKI_INLINE struct rki_block rki_direct_seek(const rk_multi *multi, const uint8_t *text, size_t len,
                                            size_t at, size_t end)
{
    const struct rki_filter *filter = &multi->defaults.direct;
    return end - at >= multi->defaults.rare_from ? rki_direct_skip(multi, text, len, at, end)
                                                 : filter->seek(filter->tables, text, len, at, end);
}

struct rki_direct_progress {
    size_t at; /* every start before it is settled */
    size_t listed;
};

/* From `block` on, whose starts are the span's first to pass. With `matches` NULL it counts. */
typedef struct rki_direct_progress rki_direct_list(const rk_multi *multi,
                                                   const struct rki_span *span,
                                                   struct rki_block block, uint64_t origin,
                                                   rk_match *matches, size_t capacity);

struct rki_set_direct_kernels {
    rki_find *find[RKI_FILTER_SHAPES]; /* by the shape of the direct path's filter */
    rki_direct_list *list[2];          /* by `only_bytes` */
};

RKI_DECLARE_KERNELS(rki_set_direct_kernels)

#endif
