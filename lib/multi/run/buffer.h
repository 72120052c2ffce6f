/* Finding and counting in one buffer by rounds, with their state on the stack. */
#ifndef RKI_MULTI_BUFFER_H
#define RKI_MULTI_BUFFER_H

#include "multi/set/set.h"

/* No start before `at` has a match. */
rk_status rki_buffer_find(const struct rki_set *set, const uint8_t *text, size_t len,
                          rk_match *first, size_t at);

/* The starts before `at` have `counted` matches. */
rk_status rki_buffer_count(const struct rki_set *set, const uint8_t *text, size_t len, size_t at,
                           uint64_t counted, uint64_t *count);

#endif
