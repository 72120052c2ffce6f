#include "common/queue.h"

#include <string.h>

#include "core/alloc.h"
#include "core/debug.h"

enum { FIRST_CAPACITY = 64 };

static bool grow(struct rki_queue *queue)
{
    const size_t capacity = rki_max(FIRST_CAPACITY, 2 * queue->capacity);
    uint64_t *keys = rki_alloc(capacity, sizeof *keys);
    if (keys == NULL) {
        return false;
    }
    if (queue->count != 0) {
        memcpy(keys, queue->keys, queue->count * sizeof *keys);
    }
    rki_free(queue->keys);
    queue->keys = keys;
    queue->capacity = capacity;
    return true;
}

static void sift_up(uint64_t *keys, size_t hole, uint64_t key)
{
    for (; hole != 0 && keys[(hole - 1) / 2] > key; hole = (hole - 1) / 2) {
        keys[hole] = keys[(hole - 1) / 2];
    }
    keys[hole] = key;
}

bool rki_queue_push(struct rki_queue *queue, uint64_t key)
{
    if (queue->count == queue->capacity && !grow(queue)) {
        return false;
    }
    sift_up(queue->keys, queue->count++, key);
    return true;
}

void rki_queue_pop(struct rki_queue *queue)
{
    RKI_ASSERT(queue->count != 0);
    /* The hole sinks all the way, with no branch to mispredict; the last key rarely rises far. */
    uint64_t *keys = queue->keys;
    const size_t count = --queue->count;
    size_t hole = 0;
    for (size_t child = 1; child < count; child = 2 * hole + 1) {
        child += keys[child + 1] < keys[child];
        keys[hole] = keys[child];
        hole = child;
    }
    sift_up(keys, hole, keys[count]);
}
