/* Short texts need no hashes: a bit for each pair of their positions fits on the stack. */
#ifndef RKI_COMMON_DOT_PLOT_H
#define RKI_COMMON_DOT_PLOT_H

#include "common/text.h"
#include "core/isa.h"

/* A row has a bit for each byte of b, and at least one more. */
RKI_INLINE size_t rki_dot_plot_stride(struct rki_text b)
{
    return b.len / 8 + 1;
}

struct rki_dot_plot_kernels {
    size_t max_bytes; /* of a plot */
    /* The longest match of at least `least` bytes, with all cut to `most`, and of those the first.
     * Both are from 1 to the shorter text's length. Without a match it writes nothing. */
    bool (*best)(struct rki_text a, struct rki_text b, size_t least, size_t most, bool fold,
                 rk_common_match *match);
};

RKI_DECLARE_KERNELS(rki_dot_plot_kernels)

RKI_INLINE bool rki_dot_plot_fits(struct rki_text a, struct rki_text b)
{
    return (uint64_t)a.len * rki_dot_plot_stride(b) <= rki_dot_plot_kernels()->max_bytes;
}

#endif
