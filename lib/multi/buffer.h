/* Finding and counting in one buffer, with the state on the stack. */
#ifndef RKI_MULTI_BUFFER_H
#define RKI_MULTI_BUFFER_H

#include "multi/direct.h"

/* No start before `at` has a match. */
rk_status rki_buffer_find_from(const rk_multi *multi, const uint8_t *text, size_t len, size_t at,
                               rk_match *first);

RKI_INLINE rk_status rki_buffer_find(const rk_multi *multi, const uint8_t *text, size_t len,
                                     rk_match *first)
{
    *first = (rk_match){0, 0, 0};
    const size_t at = rki_set_direct_kernels()->find(multi, text, len, first);
    if (at >= len) {
        return at == RKI_DIRECT_FOUND ? RK_STATUS_OK : RK_STATUS_NOT_FOUND;
    }
    return rki_buffer_find_from(multi, text, len, at, first);
}

rk_status rki_buffer_count(const rk_multi *multi, const uint8_t *text, size_t len, uint64_t *count);

#endif
