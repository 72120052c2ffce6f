/* A binary heap of 64-bit keys, least first. Dispose of it with rki_free(keys). */
#ifndef RKI_COMMON_QUEUE_H
#define RKI_COMMON_QUEUE_H

#include "core/compiler.h"

struct rki_queue {
    uint64_t *keys;
    size_t count, capacity;
};

/* False for lack of memory. */
bool rki_queue_push(struct rki_queue *queue, uint64_t key);

/* The queue must not be empty. */
void rki_queue_pop(struct rki_queue *queue);

/* UINT64_MAX if the queue is empty. */
RKI_INLINE uint64_t rki_queue_least(const struct rki_queue *queue)
{
    return queue->count != 0 ? queue->keys[0] : UINT64_MAX;
}

#endif
