/* What the cursor asks of a search or a set. */
#ifndef RKI_SCAN_SCAN_H
#define RKI_SCAN_SCAN_H

#include <rk/scan.h>

#include "core/compiler.h"

/* A stretch of the stream that lies in one piece in memory. */
struct rki_view {
    const uint8_t *bytes;
    size_t len;
    uint64_t origin; /* the stream offset of bytes[0] */
    bool final;      /* the text ends where the view does */
};

/* An engine's state holds stream offsets, never pointers into a view, since the bytes move. */
struct rki_engine {
    /*
     * Lists the next matches. Unless it fills `capacity`, it has then settled every start that
     * has the longest pattern's length in view, or every start if the view is final. If it does
     * fill it, the next call has the same view, which may have become final.
     */
    size_t (*list)(void *state, const struct rki_view *view, rk_match *matches, size_t capacity);
    /* The first offset that later views must hold; at most one before the first unsettled start. */
    uint64_t (*needed)(const void *state);
    /* Goes back to offset 0 of a new text. */
    void (*reset)(void *state);
};

/* Makes a scan with `state_size` bytes at `*state`, which the caller then initialises. */
rk_status rki_scan_new(rk_scan **out, void **state, size_t state_size,
                       const struct rki_engine *engine, size_t longest);

static inline bool rki_scan_flags_valid(uint32_t flags)
{
    const uint32_t leftmost = RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST;
    return (flags & ~(leftmost | RK_IGNORE_CASE)) == 0 && (flags & leftmost) != leftmost;
}

#endif
