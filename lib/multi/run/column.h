/*
 * Columns. Rounds search the rows together as one long text, and each occurrence is then held
 * against its own row's edges. That wastes work where walks run on into the next rows, or where
 * only first matches are wanted and the rows have many. Then the rows part, as scan/rows.h says.
 */
#ifndef RKI_MULTI_COLUMN_H
#define RKI_MULTI_COLUMN_H

#include "multi/run/select.h"

/* Readies fresh rounds for the rows from `rows->row` on. False if those should part at once. */
bool rki_column_begin(struct rki_rounds *rounds, struct rki_rows *rows);

/*
 * Runs a round from the offset `*position`, leaves in `found` the matches to list, and moves the
 * position past them. False if the rows should part there.
 */
bool rki_column_round(struct rki_rounds *rounds, struct rki_rows *rows, uint64_t *position);

/* The set's operation. */
ptrdiff_t rki_column_find_each(const rk_multi *multi, struct rki_rows *rows, rk_match *firsts);

#endif
