/* The first match of a length, and the longest match, by sweeps; best.c gives the method. */
#ifndef RKI_COMMON_BEST_H
#define RKI_COMMON_BEST_H

#include "common/text.h"

/* These two functions need texts that are not empty, and write `*match` only with RK_STATUS_OK. */

/* `length` is from 1 to that of the shorter text. */
rk_status rki_best_first(struct rki_text a, struct rki_text b, size_t length, bool fold,
                         rk_common_match *match);

rk_status rki_best_longest(struct rki_text a, struct rki_text b, bool fold, rk_common_match *match);

#endif
