/*
 * The cursor, and the seam between chunks.
 *
 * A chunk is searched where it lies. Only the bytes that the engine still needs when the chunk
 * ends are copied, to the seam; the head of the next chunk is appended there until the engine has
 * moved past the join. So a chunk costs a copy of at most twice the lesser of its own length and
 * the longest pattern's, in the long run.
 */
#include "scan/scan.h"

#include <string.h>

#include "core/alloc.h"

/* The first helping of a chunk for the seam. It is often enough to rule out a long pattern. */
enum { FIRST_HELPING = 64 };

struct rk_scan {
    const struct rki_engine *engine;
    size_t longest;
    uint8_t *seam;
    size_t seam_capacity;

    struct rki_view view; /* of the seam or of the chunk */
    const uint8_t *chunk; /* NULL unless borrowed */
    uint64_t chunk_origin;
    uint64_t fed;
    bool finished;

    max_align_t state[];
};

static void rewind_stream(rk_scan *scan)
{
    scan->view = (struct rki_view){.bytes = scan->seam};
    scan->chunk = NULL;
    scan->fed = 0;
    scan->finished = false;
}

rk_status rki_scan_new(rk_scan **out, void **state, size_t state_size,
                       const struct rki_engine *engine, size_t longest)
{
    /* A third each for what is kept, what is appended, and slack that makes moves rare. */
    size_t seam_capacity;
    size_t size;
    if (__builtin_mul_overflow(longest + FIRST_HELPING, 3, &seam_capacity) ||
        __builtin_add_overflow(sizeof(rk_scan) + state_size, seam_capacity, &size)) {
        return RK_STATUS_NO_MEMORY;
    }
    rk_scan *scan = rki_alloc(1, size);
    if (scan == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    scan->engine = engine;
    scan->longest = longest;
    scan->seam = (uint8_t *)scan->state + state_size;
    scan->seam_capacity = seam_capacity;
    rewind_stream(scan);
    *state = scan->state;
    *out = scan;
    return RK_STATUS_OK;
}

static uint64_t view_end(const rk_scan *scan)
{
    return scan->view.origin + scan->view.len;
}

/* Moves the view's bytes from offset `needed` on to the front of the seam. */
static void keep_from(rk_scan *scan, uint64_t needed)
{
    const size_t dropped = (size_t)(needed - scan->view.origin);
    const size_t kept = scan->view.len - dropped;
    memmove(scan->seam, scan->view.bytes + dropped, kept);
    scan->view = (struct rki_view){.bytes = scan->seam, .len = kept, .origin = needed};
}

/* Shows more of the chunk to an engine that has drained the seam. */
static void widen_view(rk_scan *scan)
{
    const size_t chunk_len = (size_t)(scan->fed - scan->chunk_origin);
    const uint64_t needed = scan->engine->needed(scan->state);
    if (needed >= scan->chunk_origin) {
        scan->view =
            (struct rki_view){.bytes = scan->chunk, .len = chunk_len, .origin = scan->chunk_origin};
        return;
    }
    const size_t copied = (size_t)(view_end(scan) - scan->chunk_origin);
    const size_t helping =
        rki_min(chunk_len - copied, copied == 0 ? FIRST_HELPING : scan->longest - copied);
    if (scan->view.len + helping > scan->seam_capacity) {
        keep_from(scan, needed);
    }
    memcpy(scan->seam + scan->view.len, scan->chunk + copied, helping);
    scan->view.len += helping;
}

static void release_chunk(rk_scan *scan)
{
    if (scan->view.final) {
        scan->view = (struct rki_view){.bytes = scan->seam, .origin = scan->fed};
    } else if (scan->view.bytes != scan->seam) {
        keep_from(scan, scan->engine->needed(scan->state));
    }
    scan->chunk = NULL;
}

rk_status rk_scan_feed(rk_scan *scan, const void *chunk, size_t len)
{
    if (scan == NULL || (chunk == NULL && len != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (scan->chunk != NULL || scan->finished) {
        return RK_STATUS_BAD_STATE;
    }
    if (len != 0) {
        scan->chunk = chunk;
        scan->chunk_origin = scan->fed;
        scan->fed += len;
        widen_view(scan);
    }
    return RK_STATUS_OK;
}

rk_status rk_scan_finish(rk_scan *scan)
{
    if (scan == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    scan->finished = true;
    return RK_STATUS_OK;
}

ptrdiff_t rk_scan_next(rk_scan *scan, rk_match *matches, size_t capacity)
{
    if (scan == NULL || (matches == NULL && capacity != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (capacity == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    size_t listed = 0;
    for (;;) {
        const bool all_in_view = view_end(scan) == scan->fed;
        scan->view.final = all_in_view && scan->finished;
        listed += scan->engine->list(scan->state, &scan->view, matches + listed, capacity - listed);
        if (listed == capacity) {
            return (ptrdiff_t)listed;
        }
        if (all_in_view) {
            release_chunk(scan);
            return (ptrdiff_t)listed;
        }
        widen_view(scan);
    }
}

void rk_scan_reset(rk_scan *scan)
{
    rewind_stream(scan);
    scan->engine->reset(scan->state);
}

void rk_scan_free(rk_scan *scan)
{
    free(scan);
}
