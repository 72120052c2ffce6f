/* A folded set's columns: the inner set is given the rows in batches. */
#include <string.h>

#include "multi/folded/folded.h"

/* A longer row is searched alone, since an early match would spare more folding than a call costs.
 */
enum { LONGEST_BATCHED = 1024 };

struct rki_rows rki_folded_rows(const struct rki_folded *folded, const struct rki_rows *rows,
                                struct rki_fold_room room)
{
    const uint64_t *offsets = rows->offsets + rows->row;
    const uint8_t *text = rows->bytes + offsets[0];
    size_t count = rows->count - rows->row;
    if (rki_row_len(rows, rows->row) > LONGEST_BATCHED) {
        return rki_rows_of(rows->bytes, offsets, 0);
    }
    size_t len = rki_min((size_t)(offsets[count] - offsets[0]), RKI_MOST_IN_PLACE);
    const size_t unchanged = rki_unchanged_len(folded, text, len);
    if (unchanged == len || unchanged >= LONGEST_BATCHED) {
        return rki_rows_of(rows->bytes, offsets, rki_rows_within(offsets, count, unchanged));
    }
    /*
     * The rows are folded as one, up to any character that would shrink, so their offsets hold. A
     * character that spans two rows may be folded, but its parts are broken in both either way.
     */
    struct rki_shift_list no_shifts = {NULL, 0, 0, {0, 0}};
    count = rki_min(count, RKI_FOLDED_ROWS);
    len = rki_min((size_t)(offsets[count] - offsets[0]), room.len);
    len = rki_folding_kernels()->fold(&folded->folding, room.bytes, text, len, &no_shifts).read;
    count = rki_rows_within(offsets, count, len);
    for (size_t i = 0; i <= count; i++) {
        room.offsets[i] = offsets[i] - offsets[0];
    }
    return rki_rows_of(room.bytes, room.offsets, count);
}

/* Returns how many of its rows have a match. The rows part if there is no batch. */
static RKI_NOINLINE ptrdiff_t find_in_batch(const struct rki_folded *folded, struct rki_rows *rows,
                                            rk_match *firsts)
{
    _Alignas(RKI_CACHE_LINE) uint8_t copy[RKI_STACK_TEXT + RKI_FOLD_SLACK];
    uint64_t offsets[RKI_FOLDED_ROWS + 1];
    struct rki_rows batch =
        rki_folded_rows(folded, rows, (struct rki_fold_room){copy, RKI_STACK_TEXT, offsets});
    if (batch.count == 0) {
        rki_rows_part(rows);
        return 0;
    }
    rows->row += batch.count;
    if (batch.offsets[0] == batch.offsets[batch.count]) {
        memset(firsts, 0, batch.count * sizeof *firsts);
        return 0;
    }
    return folded->inner->find_each(folded->inner, &batch, firsts);
}

static ptrdiff_t find_alone(const rk_multi *multi, struct rki_rows *rows, rk_match *first)
{
    const rk_status status = rki_folded_find(multi, rows->bytes + rows->offsets[rows->row],
                                             rki_row_len(rows, rows->row), first);
    rows->row++;
    rows->alone--;
    return status == RK_STATUS_NOT_FOUND ? 0 : status == RK_STATUS_OK ? 1 : status;
}

ptrdiff_t rki_folded_find_each(const rk_multi *multi, struct rki_rows *rows, rk_match *firsts)
{
    ptrdiff_t total = 0;
    while (rows->row < rows->count) {
        const ptrdiff_t found = rows->alone != 0
                                    ? find_alone(multi, rows, firsts + rows->row)
                                    : find_in_batch(rki_folded_of(multi), rows, firsts + rows->row);
        if (found < 0) {
            return found;
        }
        total += found;
    }
    return total;
}
