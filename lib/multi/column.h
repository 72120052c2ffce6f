/* The first match in each of many texts that lie back to back. */
#ifndef RKI_MULTI_COLUMN_H
#define RKI_MULTI_COLUMN_H

#include "multi/set.h"

/* As rk_multi_find_each(), after its checks, for a set that is not folded. */
ptrdiff_t rki_column_find(const rk_multi *multi, const uint8_t *bytes, const uint64_t *offsets,
                          size_t count, rk_match *firsts);

#endif
