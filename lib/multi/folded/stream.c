/*
 * The scan of a folded set. It feeds a scan of the inner set block by block, folding those blocks
 * that need it, and moves the matches back to the stream's own offsets. A character that is cut
 * short stays in the outer scan's seam until the rest of it comes.
 *
 * The list of shifts holds the end of each character that has shrunk, as far back as a match may
 * still start. With K for the kelvin sign, three bytes that fold to `k`:
 *
 *     stream  a K K b      shifts (folded 2, original 4) and (3, 7)
 *     folded  a k k b      `kb` at 2 to 4 is at 4 + (2 - 2) to 7 + (4 - 3)
 */
#include <string.h>

#include "multi/folded/folded.h"
#include "scan/cursor.h"
#include "text/utf8.h"

enum {
    /* Blocks grow with the stream, so that little is read ahead of an early match. The largest
     * still stay in the first cache level between our pass and the inner set's. */
    FIRST_BLOCK = 2048,
    MOST_FOLDED = 16384,
    /* Copying a shorter stretch that needs no folding costs less than a block of its own. */
    LEAST_IN_PLACE = 2048,
    /* A block ends early when the list is full, but has room for at least so many. */
    BLOCK_SHIFTS = 1024
};

struct folded_scan {
    const struct rki_folded *set;
    rk_scan *inner;
    bool listing;  /* the inner scan has yet to be drained */
    bool flushed;  /* it has been flushed since it was last fed */
    bool finished; /* it has been finished */

    /* Its origin is how far the inner scan has been fed. */
    struct rki_shift_list list;
    /* No match that is still to come starts before this shift, or before `floor`. */
    size_t current;
    uint64_t floor; /* in the folded text */

    /* In a column: how many rows the inner scan has, and what to add to the starts that it lists.
     */
    size_t batch_rows;
    uint64_t batch_origin;
    uint64_t batch_offsets[RKI_FOLDED_ROWS + 1];

    uint8_t buffer[RKI_CACHE_LINE + MOST_FOLDED + RKI_FOLD_SLACK];
    struct rki_shift shifts[]; /* the first is that of the stream's start, until it is dropped */
};

/* The last shift at or before an offset of the folded text. Near ones are found soonest. */
static size_t shift_before(const struct folded_scan *scan, uint64_t folded)
{
    size_t found = scan->current;
    size_t step = 1;
    for (; step < scan->list.count - found && scan->shifts[found + step].folded <= folded;
         step *= 2) {
        found += step;
    }
    while ((step /= 2) != 0) {
        if (step < scan->list.count - found && scan->shifts[found + step].folded <= folded) {
            found += step;
        }
    }
    return found;
}

static uint64_t unfold(const struct folded_scan *scan, uint64_t folded)
{
    const struct rki_shift *shift = &scan->shifts[shift_before(scan, folded)];
    return shift->original + (folded - shift->folded);
}

static void unfold_matches(struct folded_scan *scan, rk_match *matches, size_t count)
{
    const struct rki_shift latest = scan->shifts[scan->list.count - 1];
    size_t i = 0;
    for (; i < count && matches[i].start < latest.folded; i++) {
        scan->floor = matches[i].start;
        scan->current = shift_before(scan, scan->floor);
        matches[i].start = unfold(scan, scan->floor);
        matches[i].length = unfold(scan, scan->floor + matches[i].length) - matches[i].start;
    }
    for (; i < count && latest.original != latest.folded; i++) {
        matches[i].start += latest.original - latest.folded;
    }
}

static uint64_t settled(const void *state)
{
    const struct folded_scan *scan = state;
    const uint64_t inner = rki_scan_settled(scan->inner);
    return unfold(scan, inner > scan->floor ? inner : scan->floor);
}

/* Once the inner scan is drained, at most `folded_reach` shifts are still of use. */
static void drop_shifts(struct folded_scan *scan)
{
    struct rki_shift_list *list = &scan->list;
    if (list->origin.folded - scan->floor > scan->set->folded_reach) {
        scan->floor = list->origin.folded - scan->set->folded_reach;
    }
    scan->current = shift_before(scan, scan->floor);
    list->count -= scan->current;
    memmove(scan->shifts, scan->shifts + scan->current, list->count * sizeof *scan->shifts);
    scan->current = 0;
}

static void feed(struct folded_scan *scan, const uint8_t *bytes, struct rki_fold_result sizes)
{
    rki_scan_feed(scan->inner, bytes, sizes.written);
    scan->list.origin.folded += sizes.written;
    scan->list.origin.original += sizes.read;
    scan->flushed = false;
}

/* The length of the whole characters among the first `most` bytes. */
static size_t block_len(const uint8_t *text, size_t len, size_t most)
{
    return len <= most ? len : most - rki_utf8_cut_short(text, most);
}

static uint8_t *aligned_buffer(struct folded_scan *scan)
{
    return scan->buffer + -(uintptr_t)scan->buffer % RKI_CACHE_LINE;
}

/* Feeds some of a text that does not end inside a character. */
static void feed_block(struct folded_scan *scan, const uint8_t *text, size_t len)
{
    const uint64_t fed = scan->list.origin.original;
    const size_t most =
        fed < RKI_MOST_IN_PLACE ? rki_max((size_t)fed, FIRST_BLOCK) : RKI_MOST_IN_PLACE;
    const struct rki_folding_kernels *kernels = rki_folding_kernels();
    /* In this order, since the block's last byte is in the cache only once it has been passed. */
    size_t unchanged = kernels->skip(&scan->set->folding, text, rki_min(len, most));
    if (unchanged == len || unchanged >= LEAST_IN_PLACE) {
        unchanged = block_len(text, len, unchanged);
        feed(scan, text, (struct rki_fold_result){unchanged, unchanged});
        return;
    }
    if (scan->list.capacity - scan->list.count < BLOCK_SHIFTS) {
        drop_shifts(scan);
    }
    len = block_len(text, len, rki_min(most, MOST_FOLDED));
    uint8_t *block = aligned_buffer(scan);
    feed(scan, block, kernels->fold(&scan->set->folding, block, text, len, &scan->list));
}

/* Feeds the next block of a view that is not final, if it has one. True if another follows. */
static bool feed_from_stream(struct folded_scan *scan, const uint8_t *text, size_t len)
{
    const size_t held = rki_utf8_cut_short(text, len);
    /* A sequence that the held one breaks off would look cut short, and keep starts open. */
    const size_t broken = rki_utf8_cut_short(text, len - held);
    const uint64_t end = scan->list.origin.original + len - held;
    if (len > held + broken) {
        feed_block(scan, text, len - held - broken);
    } else if (broken != 0) {
        feed(scan, (const uint8_t *)"\xff\xff\xff", (struct rki_fold_result){broken, broken});
    }
    return scan->list.origin.original != end;
}

/*
 * The inner scan waits for so many folded bytes past a start. Where characters have shrunk or one
 * is held back, that is more of the stream than a match may wait for.
 */
static bool is_overdue(const struct folded_scan *scan, uint64_t view_end)
{
    const struct rki_shift fed = scan->list.origin;
    return (fed.original != view_end || fed.original != fed.folded) &&
           view_end - settled(scan) >= scan->set->reach;
}

/* Gives the drained inner scan more to list. False if the view has no more for it. */
static bool advance(struct folded_scan *scan, const struct rki_view *view)
{
    const uint64_t view_end = view->origin + view->len;
    const uint64_t fed = scan->list.origin.original;
    if (scan->finished) {
        return false;
    }
    const size_t left = (size_t)(view_end - fed);
    const uint8_t *text = view->bytes + (view->len - left);
    if (view->final) {
        if (left != 0) {
            feed_block(scan, text, left);
        }
        scan->finished = scan->list.origin.original == view_end;
        if (scan->finished) {
            rki_scan_finish(scan->inner);
        }
        return true;
    }
    if (left != 0 && feed_from_stream(scan, text, left)) {
        return true;
    }
    const bool has_fed = scan->list.origin.original != fed;
    if (!scan->flushed && (view->flush || (!has_fed && is_overdue(scan, view_end)))) {
        rki_scan_flush(scan->inner);
        scan->flushed = true;
        return true;
    }
    return has_fed;
}

static size_t list(void *state, const struct rki_view *view, rk_match *matches, size_t capacity)
{
    struct folded_scan *scan = state;
    size_t listed = 0;
    while (listed < capacity && (scan->listing || advance(scan, view))) {
        const size_t count = rki_scan_next(scan->inner, matches + listed, capacity - listed);
        if (scan->list.origin.original != scan->list.origin.folded) {
            unfold_matches(scan, matches + listed, count);
        }
        listed += count;
        scan->listing = listed == capacity;
    }
    return listed;
}

static size_t list_rows(void *state, struct rki_rows *rows, rk_match *matches, size_t capacity)
{
    struct folded_scan *scan = state;
    size_t listed = 0;
    rows->begun = true;
    while (listed < capacity && rows->row < rows->count) {
        if (scan->batch_rows == 0) {
            const struct rki_rows batch = rki_folded_rows(
                scan->set, rows,
                (struct rki_fold_room){aligned_buffer(scan), MOST_FOLDED, scan->batch_offsets});
            if (batch.count == 0) {
                rki_rows_part(rows);
                break;
            }
            scan->batch_rows = batch.count;
            scan->batch_origin = rows->offsets[rows->row] - batch.offsets[0];
            rki_scan_column(scan->inner, batch.bytes, batch.offsets, batch.count);
        }
        const size_t end = listed + rki_scan_next(scan->inner, matches + listed, capacity - listed);
        for (; listed < end; listed++) {
            matches[listed].start += scan->batch_origin;
        }
        if (listed < capacity) {
            rows->row += scan->batch_rows;
            scan->batch_rows = 0;
        }
    }
    return listed;
}

static uint64_t needed(const void *state)
{
    const struct folded_scan *scan = state;
    return scan->list.origin.original;
}

static void reset(void *state)
{
    struct folded_scan *scan = state;
    scan->listing = scan->flushed = scan->finished = false;
    scan->list.origin = scan->shifts[0] = (struct rki_shift){0, 0};
    scan->list.count = 1;
    scan->current = 0;
    scan->floor = 0;
    scan->batch_rows = 0;
    rki_scan_reset(scan->inner);
}

static void destroy(void *state)
{
    const struct folded_scan *scan = state;
    rki_scan_free(scan->inner);
}

rk_status rki_folded_scan(rk_scan **out, const rk_multi *multi)
{
    static const struct rki_engine engine = {list, list_rows, needed, settled, reset, destroy};
    const struct rki_folded *folded = rki_folded_of(multi);
    /* The half to spare makes moving the list rare. */
    const size_t capacity = folded->folded_reach + folded->folded_reach / 2 + 2 * BLOCK_SHIFTS;
    *out = NULL;
    if (capacity > SIZE_MAX / 2 / sizeof(struct rki_shift)) {
        return RK_STATUS_NO_MEMORY;
    }
    rk_scan *inner;
    rk_status status = folded->inner->scan(&inner, folded->inner);
    if (status != RK_STATUS_OK) {
        return status;
    }
    void *state;
    status =
        rki_scan_new(out, &state, sizeof(struct folded_scan) + capacity * sizeof(struct rki_shift),
                     &engine, RKI_UTF8_MAX_LEN);
    if (status != RK_STATUS_OK) {
        rki_scan_free(inner);
        return status;
    }
    struct folded_scan *scan = state;
    scan->set = folded;
    scan->inner = inner;
    scan->list.shifts = scan->shifts;
    scan->list.capacity = capacity;
    reset(scan);
    return RK_STATUS_OK;
}
