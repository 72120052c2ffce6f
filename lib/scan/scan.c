/* The public calls. Each checks its arguments and the scan's state. */
#include "scan/cursor.h"

/* Apart, so that feeding the first chunk saves no registers. */
static RKI_NOINLINE rk_status feed_checked(rk_scan *scan, const uint8_t *chunk, size_t len)
{
    if (scan == NULL || (chunk == NULL && len != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (scan->phase != RKI_PHASE_FRESH && scan->phase != RKI_PHASE_DRAINED) {
        return RK_STATUS_BAD_STATE;
    }
    rki_scan_feed(scan, chunk, len);
    return RK_STATUS_OK;
}

rk_status rk_scan_feed(rk_scan *scan, const void *chunk, size_t len)
{
    if (RKI_UNLIKELY(scan == NULL || chunk == NULL || len == 0 || scan->phase != RKI_PHASE_FRESH)) {
        return feed_checked(scan, chunk, len);
    }
    scan->view.bytes = chunk;
    scan->view.len = len;
    scan->phase = RKI_PHASE_BORROWED;
    return RK_STATUS_OK;
}

rk_status rk_scan_finish(rk_scan *scan)
{
    if (RKI_UNLIKELY(scan == NULL)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    rki_scan_finish(scan);
    return RK_STATUS_OK;
}

rk_status rk_scan_flush(rk_scan *scan)
{
    if (scan == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    rki_scan_flush(scan);
    return RK_STATUS_OK;
}

rk_status rk_scan_column(rk_scan *scan, const void *bytes, const uint64_t *offsets, size_t count)
{
    const rk_status status =
        scan != NULL ? rki_column_check(bytes, offsets, count) : RK_STATUS_NULL_ARGUMENT;
    if (status == RK_STATUS_OK) {
        rki_scan_column(scan, bytes, offsets, count);
    }
    return status;
}

ptrdiff_t rk_scan_next(rk_scan *scan, rk_match *matches, size_t capacity)
{
    if (RKI_UNLIKELY(scan == NULL || matches == NULL || capacity == 0)) {
        return scan == NULL || capacity != 0 ? RK_STATUS_NULL_ARGUMENT : RK_STATUS_ZERO_LENGTH;
    }
    return (ptrdiff_t)rki_scan_next(scan, matches, capacity);
}

uint64_t rk_scan_settled(const rk_scan *scan)
{
    return rki_scan_settled(scan);
}

void rk_scan_reset(rk_scan *scan)
{
    rki_scan_reset(scan);
}

void rk_scan_free(rk_scan *scan)
{
    rki_scan_free(scan);
}
