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

struct rki_sampling rki_sampling_for(size_t length, size_t indexed_len, size_t streamed_len)
{
    if (length <= MIN_WIDTH) {
        return rki_sampling_all(length);
    }
    /* A good part of the length is kept for the gram, so that most seeds lie in real matches. */
    const size_t min_width = rki_max(MIN_WIDTH, length / 3 + MIN_WIDTH / 2);
    const size_t max_span = rki_min(length - min_width + 1, RKI_MAX_SPAN);
    const uint64_t indexing = (uint64_t)indexed_len * INDEXING_COST;

    /* One stride is at most the square root of the span, and the other fills the rest. */
    struct rki_sampling best = rki_sampling_all(length);
    uint64_t least_cost = UINT64_MAX;
    for (size_t lesser = 1; lesser * lesser <= max_span; lesser++) {
        size_t greater = max_span / lesser;
        while (!coprime(lesser, greater)) {
            greater--;
        }
        const size_t span = lesser * greater;
        const size_t indexed_stride = indexing >= streamed_len ? greater : lesser;
        const size_t streamed_stride = span / indexed_stride;
        const uint64_t cost = indexing / indexed_stride + streamed_len / streamed_stride;
        if (cost < least_cost) {
            least_cost = cost;
            best = (struct rki_sampling){indexed_stride, streamed_stride, span,
                                         rki_min(length - span + 1, RKI_MAX_SAMPLED_WIDTH)};
        }
    }
    return best;
}
