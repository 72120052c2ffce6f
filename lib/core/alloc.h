/*
 * Array allocation that checks for overflow. The library calls the C allocator nowhere else.
 *
 * All three functions align a block as malloc does, and give NULL only on failure, also for a
 * count of 0.
 */
#ifndef RKI_CORE_ALLOC_H
#define RKI_CORE_ALLOC_H

#include <stdlib.h>

/*
 * For memory that will be filled. A block of several megabytes is a mapping of its own, in huge
 * pages where the system has them. A request for huge pages outlives the block, so it is never made
 * for malloc's memory, which the host program will reuse.
 */
void *rki_alloc(size_t count, size_t size);
void *rki_alloc_zeroed(size_t count, size_t size);

/*
 * For memory that is sized for the worst case and may stay almost untouched, such as a stream's
 * buffer. It is never in huge pages, where writing one byte would make 2 MiB resident.
 */
void *rki_alloc_sparse(size_t count, size_t size);

/* Takes NULL too. free() must not be given these blocks. */
void rki_free(void *block);

#endif
