/* What a folded set needs of multi.c beyond the public calls. */
#ifndef RKI_MULTI_MULTI_H
#define RKI_MULTI_MULTI_H

#include <rk/multi.h>

/*
 * As rk_multi_new() after its checks, but RK_IGNORE_CASE folds ASCII only, and RK_UTF8 only
 * selects the word characters.
 */
rk_status rki_multi_new_bytes(rk_multi **out, const char *const *patterns, const size_t *lengths,
                              size_t count, uint32_t flags);

#endif
