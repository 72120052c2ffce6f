/*
 * One pattern in a column. A batch of rows is scanned as one text. An occurrence that crosses a
 * row's end is no match, and nor is any later start in that row, so the next batch begins after it.
 */
#include "core/debug.h"
#include "search/direct.h"

enum {
    /* Batches double while nothing crosses, so that one which is cut short has wasted little. */
    FIRST_BATCH = 1 << 10,
    LARGEST_BATCH = 1 << 20,
    /*
     * The number of matches asked for at a time doubles too, since those that follow a crossing
     * occurrence are dropped.
     */
    FIRST_REQUEST = 2,
    LARGEST_REQUEST = 1 << 10,
    /*
     * A call costs about as much as filtering this many bytes, so longer rows are searched alone.
     */
    LONG_ROW = 512
};

/* False if the next rows are better searched alone. */
static bool begin_batch(struct rki_search_state *state, struct rki_rows *rows)
{
    struct rki_search_batch *batch = &state->batch;
    batch->size = rows->begun ? rki_min(2 * batch->size, LARGEST_BATCH) : FIRST_BATCH;
    batch->request = rows->begun ? batch->request : FIRST_REQUEST;
    rows->begun = true;
    const uint64_t *offsets = rows->offsets + rows->row;
    const size_t count = rki_rows_within(offsets, rows->count - rows->row, batch->size);
    const size_t len = (size_t)(offsets[count] - offsets[0]);
    if (len == 0 || len / count >= LONG_ROW) {
        return false;
    }
    rki_search_reset(state);
    batch->view = (struct rki_view){.bytes = rows->bytes + offsets[0], .len = len, .final = true};
    batch->end = rows->row + count;
    return true;
}

/* Counts the matches from the column's start. Returns how many come before one that crosses. */
static size_t place_matches(struct rki_rows *rows, uint64_t origin, rk_match *matches, size_t count)
{
    size_t row = rows->row;
    size_t kept = 0;
    for (; kept < count; kept++) {
        const uint64_t start = origin + matches[kept].start;
        row = rki_row_at(rows, row, start);
        if (start + matches[kept].length > rows->offsets[row + 1]) {
            break;
        }
        matches[kept].start = start;
    }
    rows->row = row;
    return kept;
}

size_t rki_search_list_rows(void *opaque, struct rki_rows *rows, rk_match *matches, size_t capacity)
{
    struct rki_search_state *state = opaque;
    struct rki_search_batch *batch = &state->batch;
    size_t listed = 0;
    while (listed < capacity && rows->row < rows->count) {
        if ((!rows->begun || rows->row == batch->end) && !begin_batch(state, rows)) {
            rki_rows_part(rows);
            break;
        }
        const size_t request = rki_min(batch->request, capacity - listed);
        const size_t count = rki_search_calls_for(state->pattern)
                                 ->list(state, &batch->view, matches + listed, request);
        const uint64_t origin = (uint64_t)(batch->view.bytes - rows->bytes);
        const size_t kept = place_matches(rows, origin, matches + listed, count);
        RKI_ASSERT(rows->row < batch->end);
        listed += kept;
        batch->request = rki_min(2 * batch->request, LARGEST_REQUEST);
        if (kept < count) {
            if (++rows->row < rows->count) {
                rki_rows_part(rows);
            }
            break;
        }
        rows->row = count < request ? batch->end : rows->row;
    }
    return listed;
}
