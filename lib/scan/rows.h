/*
 * A position in a column. Short rows are searched together, as one long text, because a call for
 * each would cost more than the search. Where that wastes more than it saves, the rows part for a
 * while and are searched alone. So a column is never much slower than a call for each row.
 */
#ifndef RKI_SCAN_ROWS_H
#define RKI_SCAN_ROWS_H

#include <rk/core.h>

#include "core/compiler.h"

struct rki_rows {
    const uint8_t *bytes;
    const uint64_t *offsets;
    size_t count;
    size_t row;         /* every row before it is done */
    size_t alone;       /* how many rows, from `row` on, are to be searched alone */
    uint64_t listed_to; /* the matches that start before this offset have been listed */
    uint64_t shown_to;  /* for the engine: the end of the rows that it is searching together */
    size_t rejoined;    /* the row at which they last came together */
    size_t wait;        /* how many bytes were last left to be searched alone */
    bool begun;         /* the engine has set itself up for the rows from `rejoined` on */
};

/* The statuses for a column's arguments, as rk_scan_column() gives them. */
rk_status rki_column_check(const void *bytes, const uint64_t *offsets, size_t count);

RKI_INLINE struct rki_rows rki_rows_of(const uint8_t *bytes, const uint64_t *offsets, size_t count)
{
    return (struct rki_rows){.bytes = bytes, .offsets = offsets, .count = count};
}

RKI_INLINE size_t rki_row_len(const struct rki_rows *rows, size_t row)
{
    return (size_t)(rows->offsets[row + 1] - rows->offsets[row]);
}

/* The row, from `row` on, that holds the byte at `offset`. Some row must hold it. */
RKI_INLINE size_t rki_row_at(const struct rki_rows *rows, size_t row, uint64_t offset)
{
    enum { STRIDE = 4 };
    const uint64_t *ends = rows->offsets + 1;
    /* Counting within a stride has no branch that depends on how many rows are passed. */
    for (; row + STRIDE <= rows->count; row += STRIDE) {
        if (ends[row + STRIDE - 1] > offset) {
            return row + (ends[row] <= offset) + (ends[row + 1] <= offset) +
                   (ends[row + 2] <= offset);
        }
    }
    while (ends[row] <= offset) {
        row++;
    }
    return row;
}

/* How many of the `count` rows at `offsets` end within `len` bytes of the first one's start. */
size_t rki_rows_within(const uint64_t *offsets, size_t count, size_t len);

/*
 * Leaves the current row and some after it to be searched alone. The sooner the rows part again,
 * the longer they stay apart, so that trying them together is a small share of the cost.
 */
void rki_rows_part(struct rki_rows *rows);

#endif
