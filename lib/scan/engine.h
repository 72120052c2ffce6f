/* What the cursor asks of a search or a set. */
#ifndef RKI_SCAN_ENGINE_H
#define RKI_SCAN_ENGINE_H

#include <rk/scan.h>

#include "scan/rows.h"

/* How far before its first unsettled start an engine may look: one UTF-8 character. */
enum { RKI_LOOK_BEHIND = 4 };

/* A stretch of the stream that lies in one piece in memory. */
struct rki_view {
    const uint8_t *bytes;
    size_t len;
    uint64_t origin; /* the stream offset of bytes[0] */
    bool final;      /* the text ends where the view does */
    bool flush;      /* the caller has flushed up to where the view ends */
};

/*
 * A start is settled once all its matches have been listed. An engine's state holds stream
 * offsets, never pointers into a view, since the bytes move. The end of the view never moves back.
 */
struct rki_engine {
    /*
     * Lists the next matches. Unless it fills `capacity`, it has then settled every start that has
     * `longest` bytes in view; in a flushed view, every start before the first open one; and in a
     * final view, all. If it does fill it, the next call has the same view, which may have become
     * flushed or final. A final view that it has drained may be shown again after its bytes are
     * gone: it must then return 0 without reading any.
     */
    size_t (*list)(void *state, const struct rki_view *view, rk_match *matches, size_t capacity);
    /*
     * Lists the next matches of a column, searching many rows at once. Unless it fills `capacity`,
     * it has then finished the rows or has called rki_rows_part(). While `rows->begun` is false,
     * the state is freshly reset.
     */
    size_t (*list_rows)(void *state, struct rki_rows *rows, rk_match *matches, size_t capacity);
    /*
     * The first offset that later views must hold, at most RKI_LOOK_BEHIND before the first
     * unsettled start. It never goes down. Asked only after `list` has drained a view.
     */
    uint64_t (*needed)(const void *state);
    /* What rk_scan_settled() promises; an offset past the bytes fed counts as their end. */
    uint64_t (*settled)(const void *state);
    /* Goes back to offset 0 of a new text. Texts may be short: leave what can wait to `list`. */
    void (*reset)(void *state);
    /* NULL, or frees what the state owns. The search or set may be gone by then. */
    void (*destroy)(void *state);
};

/*
 * Makes a scan with `state_size` bytes at `*state`, which the caller then initialises. `longest`
 * is the most bytes, from a start on, that it takes to settle it: a match and any look-ahead.
 */
rk_status rki_scan_new(rk_scan **out, void **state, size_t state_size,
                       const struct rki_engine *engine, size_t longest);

static inline bool rki_scan_flags_valid(uint32_t flags)
{
    const uint32_t leftmost = RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST;
    return (flags & ~(leftmost | RK_IGNORE_CASE)) == 0 && (flags & leftmost) != leftmost;
}

#endif
