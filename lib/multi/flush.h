/* Which of the starts near the end of a stream could still be changed by the bytes to come. */
#ifndef RKI_MULTI_FLUSH_H
#define RKI_MULTI_FLUSH_H

#include "multi/set.h"

/* The first open start from `at` on, or `len`. It costs up to two walks for each start tried. */
size_t rki_first_open(const rk_multi *multi, const uint8_t *text, size_t len, size_t at);

#endif
