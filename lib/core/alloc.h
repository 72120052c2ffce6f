/*
 * Array allocation that checks for overflow. The library calls the C allocator nowhere else.
 *
 * A block of several megabytes is a mapping of its own, in huge pages where the system has them.
 * That request stays with the addresses, so it is never made for malloc's memory, which the host
 * gets back.
 */
#ifndef RKI_CORE_ALLOC_H
#define RKI_CORE_ALLOC_H

#include <stdlib.h>

/* Both give NULL only on failure, also for a count of 0. */
void *rki_alloc(size_t count, size_t size);
void *rki_alloc_zeroed(size_t count, size_t size);

/* Takes NULL too. free() would crash on a large block. */
void rki_free(void *block);

#endif
