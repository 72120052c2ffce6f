/*
 * A stream, and the seam between its chunks.
 *
 * A chunk is searched where it lies. Only the bytes that the engine still needs when the chunk
 * ends are copied, to the seam; the head of the next chunk is appended there until the engine has
 * moved past the join. So a chunk costs a copy of at most twice the lesser of its own length and
 * the longest pattern's, in the long run. A text that comes in one piece never touches the seam.
 */
#include <string.h>

#include "core/alloc.h"
#include "core/debug.h"
#include "scan/cursor.h"

/* How much of a chunk is appended at first. It is often enough to rule out a long pattern. */
enum { FIRST_APPEND = 64 };

rk_status rki_scan_new(rk_scan **out, void **state, size_t state_size,
                       const struct rki_engine *engine, size_t longest)
{
    /* A third each for what is kept, what is appended, and slack that makes moves rare. */
    size_t seam_capacity;
    size_t size;
    if (__builtin_add_overflow(longest, RKI_LOOK_BEHIND + FIRST_APPEND, &seam_capacity) ||
        __builtin_mul_overflow(seam_capacity, 3, &seam_capacity) ||
        __builtin_add_overflow(sizeof(rk_scan), state_size, &size) ||
        __builtin_add_overflow(size, seam_capacity, &size)) {
        return RK_STATUS_NO_MEMORY;
    }
    rk_scan *scan = rki_alloc_sparse(1, size);
    if (scan == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    scan->engine = *engine;
    scan->reach = longest + RKI_LOOK_BEHIND;
    scan->seam = (uint8_t *)scan->state + state_size;
    scan->seam_capacity = seam_capacity;
    scan->view.bytes = scan->seam;
    rki_scan_rewind(scan);
    *state = scan->state;
    *out = scan;
    return RK_STATUS_OK;
}

void rki_scan_free(rk_scan *scan)
{
    if (scan != NULL && scan->engine.destroy != NULL) {
        scan->engine.destroy(scan->state);
    }
    rki_free(scan);
}

static uint64_t view_end(const rk_scan *scan)
{
    return scan->view.origin + scan->view.len;
}

/* Moves the view's bytes from offset `needed` on to the front of the seam. */
static void keep_from(rk_scan *scan, uint64_t needed)
{
    const size_t kept = needed < view_end(scan) ? (size_t)(view_end(scan) - needed) : 0;
    const size_t dropped = scan->view.len - kept;
    RKI_ASSERT(kept <= scan->view.len && kept <= scan->seam_capacity);
    RKI_COUNT(RKI_WORK_COPIED, kept);
    memmove(scan->seam, scan->view.bytes + dropped, kept);
    scan->view.bytes = scan->seam;
    scan->view.len = kept;
    scan->view.origin += dropped;
}

/* Shows more of the chunk to an engine that has drained the seam. */
static void widen_view(rk_scan *scan)
{
    const size_t copied = scan->chunk_len - scan->hidden;
    const uint64_t chunk_origin = view_end(scan) - copied;
    const uint64_t needed = scan->engine.needed(scan->state);
    if (needed >= chunk_origin) {
        scan->view.bytes = scan->chunk;
        scan->view.len = scan->chunk_len;
        scan->view.origin = chunk_origin;
        scan->hidden = 0;
        return;
    }
    const size_t more = rki_min(scan->hidden, copied == 0 ? FIRST_APPEND : scan->reach - copied);
    if (scan->view.len + more > scan->seam_capacity) {
        keep_from(scan, needed);
    }
    RKI_ASSERT(more != 0 && scan->view.len + more <= scan->seam_capacity);
    RKI_COUNT(RKI_WORK_COPIED, more);
    memcpy(scan->seam + scan->view.len, scan->chunk + copied, more);
    scan->view.len += more;
    scan->hidden -= more;
}

void rki_scan_feed(rk_scan *scan, const uint8_t *chunk, size_t len)
{
    RKI_ASSERT(scan->phase == RKI_PHASE_FRESH || scan->phase == RKI_PHASE_DRAINED);
    if (len != 0) {
        scan->phase = RKI_PHASE_BORROWED;
        scan->chunk = chunk;
        scan->chunk_len = scan->hidden = len;
        /* A flush that is not yet drained keeps its view, though it borrows no chunk. */
        if (!scan->view.flush) {
            widen_view(scan);
        }
    }
}

/* Lets go of a drained chunk, of which the engine may need the end. */
static void release_chunk(rk_scan *scan)
{
    if (scan->phase == RKI_PHASE_BORROWED) {
        scan->phase = RKI_PHASE_DRAINED;
        if (scan->view.bytes != scan->seam) {
            keep_from(scan, scan->engine.needed(scan->state));
        }
    }
    scan->flushing = false;
}

size_t rki_seam_next(rk_scan *scan, rk_match *matches, size_t capacity)
{
    if (scan->phase == RKI_PHASE_FRESH) {
        return 0;
    }
    size_t listed = 0;
    for (;;) {
        const bool all_in_view = scan->hidden == 0;
        scan->view.final = all_in_view && scan->phase == RKI_PHASE_FINISHED;
        scan->view.flush = scan->view.flush || (all_in_view && scan->flushing);
        listed += scan->engine.list(scan->state, &scan->view, matches + listed, capacity - listed);
        if (listed == capacity) {
            return listed;
        }
        scan->view.flush = false;
        if (all_in_view) {
            release_chunk(scan);
            return listed;
        }
        widen_view(scan);
    }
}

uint64_t rki_scan_settled(const rk_scan *scan)
{
    if (scan->phase == RKI_PHASE_COLUMN) {
        return scan->column.settled;
    }
    const uint64_t fed = view_end(scan) + scan->hidden;
    const uint64_t settled = scan->engine.settled(scan->state);
    return settled < fed ? settled : fed;
}
