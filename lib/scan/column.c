/* A column: the engine searches rows together, and the cursor shows it those that go alone. */
#include <string.h>

#include "core/debug.h"
#include "scan/cursor.h"

/*
 * How many bytes of rows are searched alone after a failed try together. The least is about what
 * such a try wastes, and the most keeps a column that changes its kind from waiting long.
 */
enum { LEAST_WAIT = 1 << 10, MOST_WAIT = 1 << 19, WAIT_GROWTH = 8 };

rk_status rki_column_check(const void *bytes, const uint64_t *offsets, size_t count)
{
    if (count == 0) {
        return RK_STATUS_OK;
    }
    if (offsets == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    bool descends = false;
    RKI_UNROLL_BY(4)
    for (size_t i = 0; i < count; i++) {
        descends |= offsets[i + 1] < offsets[i];
    }
    if (descends) {
        return RK_STATUS_BAD_OFFSETS;
    }
    if (offsets[0] == offsets[count]) {
        return RK_STATUS_OK;
    }
    return bytes == NULL                  ? RK_STATUS_NULL_ARGUMENT
           : offsets[count] > PTRDIFF_MAX ? RK_STATUS_TOO_LARGE
                                          : RK_STATUS_OK;
}

size_t rki_rows_within(const uint64_t *offsets, size_t count, size_t len)
{
    /* Doubling first makes the cost depend on the answer, and not on the column's length. */
    size_t step = 1;
    while (2 * step <= count && offsets[2 * step] - offsets[0] <= len) {
        step *= 2;
    }
    size_t within = 0;
    for (; step != 0; step /= 2) {
        const size_t more = rki_min(within + step, count);
        within = offsets[more] - offsets[0] <= len ? more : within;
    }
    return within;
}

void rki_rows_part(struct rki_rows *rows)
{
    RKI_ASSERT(rows->row < rows->count);
    const uint64_t *offsets = rows->offsets + rows->row;
    const bool soon = offsets[0] - rows->offsets[rows->rejoined] < 4 * (uint64_t)LEAST_WAIT;
    rows->wait = soon ? rki_min(rki_max(WAIT_GROWTH * rows->wait, LEAST_WAIT), MOST_WAIT) : 0;
    rows->alone = rki_max(rki_rows_within(offsets, rows->count - rows->row, rows->wait), 1);
    rows->rejoined = rows->row + rows->alone;
    rows->begun = false;
    RKI_TRACE("column: %zu rows alone from row %zu", rows->alone, rows->row);
}

void rki_scan_column(rk_scan *scan, const uint8_t *bytes, const uint64_t *offsets, size_t count)
{
    rki_scan_reset(scan);
    if (count == 1 && offsets[0] == 0 && offsets[1] != 0) {
        /* It is a text like any other, which has the shortest way to its engine. */
        scan->view = (struct rki_view){.bytes = bytes, .len = (size_t)offsets[1], .final = true};
        scan->phase = RKI_PHASE_FINISHED;
        return;
    }
    struct rki_column *column = &scan->column;
    scan->phase = RKI_PHASE_COLUMN;
    column->alone.final = false;
    column->rows = rki_rows_of(bytes, offsets, count);
    column->rows.alone = count == 1;
    column->settled = count != 0 ? offsets[0] : 0;
    column->rows.row = count != 0 && offsets[0] == offsets[count] ? count : 0;
}

/* Counts a row's matches from the column's start, and drops those that were listed before. */
static size_t place_matches(const struct rki_rows *rows, rk_match *matches, size_t count)
{
    size_t stale = 0;
    for (size_t i = 0; i < count; i++) {
        matches[i].start += rows->offsets[rows->row];
        stale += matches[i].start < rows->listed_to;
    }
    if (stale != 0) {
        memmove(matches, matches + stale, (count - stale) * sizeof *matches);
    }
    return count - stale;
}

static size_t list_alone(rk_scan *scan, rk_match *matches, size_t capacity)
{
    struct rki_rows *rows = &scan->column.rows;
    struct rki_view *view = &scan->column.alone;
    size_t listed = 0;
    while (listed < capacity && rows->alone != 0) {
        if (!view->final) {
            scan->engine.reset(scan->state);
            *view = (struct rki_view){.bytes = rows->bytes + rows->offsets[rows->row],
                                      .len = rki_row_len(rows, rows->row),
                                      .final = true};
        }
        const size_t room = capacity - listed;
        const size_t count =
            view->len != 0 ? scan->engine.list(scan->state, view, matches + listed, room) : 0;
        listed += place_matches(rows, matches + listed, count);
        if (count < room) {
            view->final = false;
            rows->row++;
            if (--rows->alone == 0) {
                scan->engine.reset(scan->state);
            }
        }
    }
    return listed;
}

size_t rki_column_next(rk_scan *scan, rk_match *matches, size_t capacity)
{
    struct rki_column *column = &scan->column;
    struct rki_rows *rows = &column->rows;
    size_t listed = 0;
    while (listed < capacity && rows->row < rows->count) {
        listed += rows->alone != 0 ? list_alone(scan, matches + listed, capacity - listed)
                                   : scan->engine.list_rows(scan->state, rows, matches + listed,
                                                            capacity - listed);
        /* Once the rows are done, the caller may have freed the offsets. */
        if (rows->row == rows->count) {
            column->settled = rows->offsets[rows->count];
        }
    }
    if (listed != 0 && rows->row < rows->count) {
        column->settled = matches[listed - 1].start;
    }
    return listed;
}
