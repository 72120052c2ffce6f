/* Array allocation that checks for overflow. Release with free(). */
#ifndef RKI_CORE_ALLOC_H
#define RKI_CORE_ALLOC_H

#include <stdlib.h>

/* Both give NULL only on failure, also for a count of 0. */
void *rki_alloc(size_t count, size_t size);
void *rki_alloc_zeroed(size_t count, size_t size);

#endif
