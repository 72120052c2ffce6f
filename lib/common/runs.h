/*
 * Runs: stretches of a text with a period of at most a block. A window that lies inside one is a
 * copy of the window a period earlier, so a sweep can pass over it at the speed of a comparison.
 */
#ifndef RKI_COMMON_RUNS_H
#define RKI_COMMON_RUNS_H

#include "common/grams.h"

/* How far, up to `limit`, the text from `position` on continues a run; 0 if less than a block. */
size_t rki_run_length(struct rki_text text, size_t position, size_t limit, bool fold);

/* For each block, its start plus the run's length there. NULL for lack of memory; rki_free() it. */
uint32_t *rki_run_ends(struct rki_text text, bool fold);

/*
 * How many of the windows from entry `first` on, in whole blocks, are copies of earlier entries.
 * `first` is a multiple of RKI_TEXT_BLOCK that rises from call to call, and `*run_end` starts at 0.
 */
size_t rki_copied_windows(const struct rki_grams *windows, size_t first, size_t *run_end);

/* A guess, from a few places, at whether nearly all windows of this width are such copies. */
bool rki_is_mostly_runs(struct rki_text text, size_t width, bool fold);

#endif
