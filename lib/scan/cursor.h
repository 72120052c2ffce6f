/*
 * The cursor's state, and its calls without the checks of their arguments. Each is the public call
 * of the same name.
 */
#ifndef RKI_SCAN_CURSOR_H
#define RKI_SCAN_CURSOR_H

#include "scan/engine.h"

enum rki_phase {
    RKI_PHASE_FRESH,    /* nothing has been fed, and the view is empty */
    RKI_PHASE_DRAINED,  /* the view is of the seam */
    RKI_PHASE_BORROWED, /* the view is of the chunk, or of the seam with its head appended */
    RKI_PHASE_FINISHED,
    RKI_PHASE_COLUMN /* `view` is empty, and `column` is in use */
};

struct rki_column {
    struct rki_rows rows;
    struct rki_view alone; /* the current row while it is searched alone; else `final` is false */
    uint64_t settled;
};

struct rk_scan {
    struct rki_view view;
    size_t hidden; /* how many bytes at the chunk's end are not yet in view */
    uint8_t phase;
    bool flushing; /* until the next drain; flushing later bytes too only settles more */
    struct rki_engine engine;

    /* These two are valid while `hidden` is not 0. */
    const uint8_t *chunk;
    size_t chunk_len;

    size_t reach; /* with so many bytes of a chunk in view, the engine needs none before it */
    uint8_t *seam;
    size_t seam_capacity;

    struct rki_column column;
    max_align_t state[];
};

/* The scan must be fresh or drained. */
void rki_scan_feed(rk_scan *scan, const uint8_t *chunk, size_t len);
void rki_scan_column(rk_scan *scan, const uint8_t *bytes, const uint64_t *offsets, size_t count);
uint64_t rki_scan_settled(const rk_scan *scan);
void rki_scan_free(rk_scan *scan);

/* The two halves of rki_scan_next() that are not inlined. */
size_t rki_seam_next(rk_scan *scan, rk_match *matches, size_t capacity);
size_t rki_column_next(rk_scan *scan, rk_match *matches, size_t capacity);

RKI_INLINE size_t rki_scan_next(rk_scan *scan, rk_match *matches, size_t capacity)
{
    if (RKI_LIKELY(scan->view.final)) {
        return scan->engine.list(scan->state, &scan->view, matches, capacity);
    }
    return (scan->phase == RKI_PHASE_COLUMN ? rki_column_next : rki_seam_next)(scan, matches,
                                                                               capacity);
}

RKI_INLINE void rki_scan_finish(rk_scan *scan)
{
    if (RKI_LIKELY(scan->phase != RKI_PHASE_COLUMN)) {
        scan->phase = RKI_PHASE_FINISHED;
        scan->view.final = scan->hidden == 0;
    }
}

RKI_INLINE void rki_scan_flush(rk_scan *scan)
{
    scan->flushing = true;
}

/* A reset of all but the engine. */
RKI_INLINE void rki_scan_rewind(rk_scan *scan)
{
    scan->view.len = 0;
    scan->view.origin = 0;
    scan->view.final = scan->view.flush = false;
    scan->hidden = 0;
    scan->phase = RKI_PHASE_FRESH;
    scan->flushing = false;
}

RKI_INLINE void rki_scan_reset(rk_scan *scan)
{
    rki_scan_rewind(scan);
    scan->engine.reset(scan->state);
}

#endif
