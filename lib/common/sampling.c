#include "common/sampling.h"

#include "common/grams.h"

enum {
    /* Narrower grams of DNA would mostly meet by chance. */
    MIN_WIDTH = 12,
    LINE_LENGTH = 64,
    /* What indexing a sample costs, where looking one up costs 1. */
    INDEXING_COST = 2,
    /* A wide gram is shorter than the length by the length over this. More gives fewer false seeds,
       more samples. */
    WIDE_SHORTFALL = 16,
    /* Below this span, wide samples would cost as much as all windows. */
    MIN_WIDE_SPAN = 12,
    /* Past this span, reading the text is their whole cost. */
    MAX_WIDE_SPAN = 4096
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

static struct rki_sampling cheapest(size_t length, size_t max_span, size_t indexed_len,
                                    size_t streamed_len)
{
    /* A length past the text finds nothing, and must not prolong the search below. */
    max_span = rki_min(max_span, rki_max(indexed_len, 2));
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
            best = (struct rki_sampling){indexed_stride, streamed_stride, span, length - span + 1};
        }
    }
    RKI_ASSERT(coprime(best.indexed_stride, best.streamed_stride));
    RKI_ASSERT(best.span + best.width - 1 <= length);
    return best;
}

struct rki_sampling rki_sampling_for(size_t length, size_t indexed_len, size_t streamed_len)
{
    if (length <= MIN_WIDTH) {
        return rki_sampling_all(length);
    }
    /* A good part of the length is kept for the gram, so that most seeds lie in real matches. From
     * the length of a line up it is half, as logs and code share much of each line. */
    const size_t min_width =
        rki_max(MIN_WIDTH, length < LINE_LENGTH ? length / 3 + MIN_WIDTH / 2 : length / 2);
    struct rki_sampling sampling =
        cheapest(length, length - min_width + 1, indexed_len, streamed_len);
    sampling.width = rki_min(sampling.width, RKI_MAX_SAMPLED_WIDTH);
    return sampling;
}

struct rki_sampling rki_sampling_wide(size_t length, size_t indexed_len, size_t streamed_len)
{
    return cheapest(length, rki_min(rki_max(length / WIDE_SHORTFALL, MIN_WIDE_SPAN), MAX_WIDE_SPAN),
                    indexed_len, streamed_len);
}
