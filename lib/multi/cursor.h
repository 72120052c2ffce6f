/* Goes through a text round by round, and turns each start's longest match into a list. */
#ifndef RKI_MULTI_CURSOR_H
#define RKI_MULTI_CURSOR_H

#include "multi/resolve.h"
#include "scan/scan.h"

/* Makes a scan that holds all the memory that it can come to need. */
rk_status rki_cursor_scan(rk_scan **out, const rk_multi *multi);

/* These work on the stack, and allocate only for a text that needs the ladder. */
rk_status rki_cursor_find(const rk_multi *multi, const struct rki_view *view, rk_match *first);
rk_status rki_cursor_count(const rk_multi *multi, const struct rki_view *view, uint64_t *count);

#endif
