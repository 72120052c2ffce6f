#include "common/sampling.h"

#include "common/grams.h"

enum {
    /* Narrower grams of DNA would mostly meet by chance. */
    MIN_WIDTH = 12,
    /* What indexing a sample costs, where looking one up costs 1. */
    INDEXING_COST = 2
};

static bool coprime(size_t x, size_t y)
{
    while (y != 0) {
        const size_t rest = x % y;
        x = y;
        y = rest;
    }
    return x == 1;
}

struct rki_sampling rki_sampling_for(size_t length, struct rki_text indexed, size_t streamed_len)
{
    if (length <= MIN_WIDTH) {
        return rki_sampling_all(length);
    }
    /* Half of the length is kept for the gram, so that most seeds lie in real matches. */
    const size_t max_span = rki_min(rki_min(length / 2, length - MIN_WIDTH + 1), RKI_MAX_SPAN);

    /* Strides in proportion to the work on each text give the least total. */
    const uint64_t indexing = (uint64_t)indexed.len * INDEXING_COST;
    size_t indexed_stride = 1;
    while (indexed_stride < max_span &&
           (uint64_t)indexed_stride * (indexed_stride + 1) * streamed_len < indexing * max_span) {
        indexed_stride++;
    }
    size_t streamed_stride = max_span / indexed_stride;
    while (!coprime(indexed_stride, streamed_stride)) {
        streamed_stride--;
    }
    while ((indexed_stride + 1) * streamed_stride <= max_span &&
           coprime(indexed_stride + 1, streamed_stride)) {
        indexed_stride++;
    }
    const size_t span = indexed_stride * streamed_stride;
    return (struct rki_sampling){indexed_stride, streamed_stride, span,
                                 rki_min(length - span + 1, RKI_MAX_SAMPLED_WIDTH)};
}
