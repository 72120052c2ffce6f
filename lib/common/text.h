/* The module's texts, whose positions all fit 32 bits. */
#ifndef RKI_COMMON_TEXT_H
#define RKI_COMMON_TEXT_H

#include <rk/common.h>

#include "core/compare.h"
#include "core/debug.h"

/* No position, and no entry of a table. */
#define RKI_NONE UINT32_MAX

struct rki_text {
    const uint8_t *bytes;
    size_t len;
};

/* How many substrings of `width` bytes the text has. */
RKI_INLINE size_t rki_text_windows(struct rki_text text, size_t width)
{
    return text.len < width ? 0 : text.len - width + 1;
}

/* How far the texts agree from position i of `x` and j of `y` onwards, up to `limit`. */
RKI_INLINE size_t rki_agree_after(struct rki_text x, size_t i, struct rki_text y, size_t j,
                                  size_t limit, bool fold)
{
    RKI_ASSERT(i <= x.len && j <= y.len);
    const size_t room = rki_min(x.len - i, y.len - j);
    return rki_common_prefix(x.bytes + i, y.bytes + j, rki_min(room, limit), fold);
}

/* How far the texts agree before those positions, up to `limit`. */
RKI_INLINE size_t rki_agree_before(struct rki_text x, size_t i, struct rki_text y, size_t j,
                                   size_t limit, bool fold)
{
    return rki_common_suffix(x.bytes + i, y.bytes + j, rki_min(rki_min(i, j), limit), fold);
}

/* The cost of comparing `bytes` bytes at a new place, in the unit of all the module's budgets:
 * roughly a nanosecond. */
RKI_INLINE uint64_t rki_comparison_cost(size_t bytes)
{
    return 8 + bytes / 32;
}

#endif
