/* A column must list what a scan of each row alone lists. */
#include "searching.h"

#include <inttypes.h>

enum { MOST_BYTES = 6000, MOST_ROWS = 700, BATCH = 64 };

/* Writes the matches of each row alone to `matches`, unless that is NULL, and counts them. */
static size_t list_row_by_row(rk_scan *scan, const uint8_t *bytes, const uint64_t *offsets,
                              size_t rows, rk_match *matches)
{
    size_t total = 0;
    for (size_t row = 0; row < rows; row++) {
        rk_scan_reset(scan);
        (void)rk_scan_feed(scan, bytes + offsets[row], (size_t)(offsets[row + 1] - offsets[row]));
        (void)rk_scan_finish(scan);
        rk_match batch[BATCH];
        for (ptrdiff_t count = BATCH; count == BATCH; total += (size_t)count) {
            count = rk_scan_next(scan, batch, BATCH);
            for (ptrdiff_t i = 0; matches != NULL && i < count; i++) {
                batch[i].start += offsets[row];
                matches[total + (size_t)i] = batch[i];
            }
        }
    }
    return total;
}

/* Stretches of rows, each with its own greatest length. Returns their number. */
static size_t draw_offsets(uint64_t *offsets, size_t first, size_t len, uint64_t *seed)
{
    size_t rows = 0;
    offsets[0] = first;
    for (size_t longest = 0; rows < MOST_ROWS && offsets[rows] < first + len; rows++) {
        longest = rows == 0 || random_below(seed, 100) == 0 ? random_size(seed, 2000) + 4 : longest;
        const uint64_t end = offsets[rows] + random_below(seed, longest);
        offsets[rows + 1] = end < first + len ? end : first + len;
    }
    return rows;
}

static void verify_list(rk_scan *scan, const rk_match *due, size_t total, size_t capacity)
{
    rk_match batch[BATCH];
    uint64_t settled = 0;
    size_t taken = 0;
    for (ptrdiff_t count = (ptrdiff_t)capacity; count == (ptrdiff_t)capacity;) {
        REQUIRE(rk_scan_settled(scan) >= settled, "the settled offset went down");
        settled = rk_scan_settled(scan);
        count = rk_scan_next(scan, batch, capacity);
        REQUIRE(count >= 0 && taken + (size_t)count <= total, "a column has too many matches");
        for (ptrdiff_t i = 0; i < count; i++, taken++) {
            REQUIRE(match_equals(batch[i], due[taken]) && batch[i].start >= settled,
                    "match %zu of a column is pattern %" PRIu64 " at %" PRIu64 ", not %" PRIu64
                    " at %" PRIu64,
                    taken, batch[i].pattern, batch[i].start, due[taken].pattern, due[taken].start);
        }
    }
    REQUIRE(taken == total, "a column has %zu matches, not %zu", taken, total);
}

static void verify_firsts(const rk_multi *multi, const uint8_t *bytes, const uint64_t *offsets,
                          size_t rows, struct match_list due)
{
    struct guarded room = guarded_copy(NULL, rows * sizeof(rk_match), GUARD_AFTER);
    rk_match *firsts = memset(room.bytes, 1, rows * sizeof(rk_match));
    ptrdiff_t matched = rk_multi_find_each(multi, bytes, offsets, rows, firsts);
    for (size_t row = 0, next = 0; row < rows; row++) {
        rk_match first = {0, 0, 0};
        if (next < due.count && due.matches[next].start < offsets[row + 1]) {
            first = due.matches[next];
            first.start -= offsets[row];
            matched--;
        }
        REQUIRE(match_equals(firsts[row], first), "the first match of row %zu of %zu", row, rows);
        while (next < due.count && due.matches[next].start < offsets[row + 1]) {
            next++;
        }
    }
    REQUIRE(matched == 0, "the count of rows is off by %td", matched);
    guarded_free(&room);
}

void column_verify(rk_scan *scan, const rk_multi *multi, const uint8_t *text, size_t len,
                   uint64_t *seed)
{
    const enum guard_side side = random_next(seed) & 1 ? GUARD_AFTER : GUARD_BEFORE;
    const size_t skipped = len > MOST_BYTES ? random_below(seed, len - MOST_BYTES) : 0;
    /* The bytes before the first offset lie in the guard page, if it is on that side. */
    const size_t unused = random_size(seed, 100) - 1;
    struct guarded drawn = guarded_copy(NULL, (MOST_ROWS + 1) * sizeof(uint64_t), side);
    const size_t rows = draw_offsets((uint64_t *)(void *)drawn.bytes, unused,
                                     len > MOST_BYTES ? MOST_BYTES : len, seed);
    struct guarded offset_bytes = guarded_copy(drawn.bytes, (rows + 1) * sizeof(uint64_t), side);
    const uint64_t *offsets = (const uint64_t *)(void *)offset_bytes.bytes;
    struct guarded copy = guarded_copy(text + skipped, (size_t)offsets[rows] - unused, side);
    const uint8_t *bytes = copy.bytes - unused;

    const size_t total = list_row_by_row(scan, bytes, offsets, rows, NULL);
    struct guarded room = guarded_copy(NULL, total * sizeof(rk_match), side);
    const struct match_list due = {(rk_match *)(void *)room.bytes, total};
    (void)list_row_by_row(scan, bytes, offsets, rows, due.matches);
    REQUIRE(rk_scan_column(scan, bytes, offsets, rows) == RK_STATUS_OK, "a column was refused");
    verify_list(scan, due.matches, total, random_size(seed, BATCH));
    REQUIRE(rows == 0 || rk_scan_settled(scan) == offsets[rows], "a column is not settled");
    if (multi != NULL) {
        verify_firsts(multi, bytes, offsets, rows, due);
    }
    guarded_free(&room);
    guarded_free(&copy);
    guarded_free(&offset_bytes);
    guarded_free(&drawn);
}
