/* The one cost model, in processor cycles. It only ranks the choices, so rough figures will do. */
#ifndef RKI_MULTI_COSTS_H
#define RKI_MULTI_COSTS_H

#include "multi/filter/filter.h"

enum {
    /* A miss in a round, where walks run side by side and nothing is mispredicted. */
    RKI_MISS_CYCLES = 30,
    /* The same behind keys, which stop a collision at once and a shared phrase after a few tests.
     */
    RKI_KEYED_COLLISION_CYCLES = 12,
    RKI_KEYED_MISS_CYCLES = 22,
    /* A miss on the direct path, which is also a mispredicted branch. */
    RKI_DIRECT_MISS_CYCLES = 40,
    /* Starting a pass, however few its starts. */
    RKI_PASS_CYCLES = 25,
    /* Starting a round and ending it. */
    RKI_ROUND_CYCLES = 160,
    /* A skip to a rare byte, with the test of the starts around it. */
    RKI_STOP_CYCLES = 60
};

/* Starting a pass of Teddy. With masked loads, the end of a text costs it nothing extra. */
static inline size_t rki_teddy_pass_cycles(void)
{
    return rki_shuffle_kernels()->layout == RKI_BY_LOW_BITS ? RKI_PASS_CYCLES / 3 : RKI_PASS_CYCLES;
}

/* The rest are for each start. */

static inline double rki_byte_set_cycles(size_t shape)
{
    const struct rki_shuffle_kernels *kernels = rki_shuffle_kernels();
    const double per_vector = shape == RKI_DISTINCT_NIBBLES ? 1.3 : 2.2;
    return kernels->layout != RKI_NO_LOOKUP ? per_vector / (double)kernels->vector_bytes : 0.7;
}

static inline double rki_teddy_cycles(size_t probes)
{
    const struct rki_shuffle_kernels *kernels = rki_shuffle_kernels();
    const double per_probe = kernels->layout == RKI_BY_NIBBLES ? 1.6 : 1.0;
    return (0.8 + per_probe * (double)probes) / (double)kernels->vector_bytes;
}

/* The table has 2^`size_bits` bytes, and a gram takes `words` loads. */
static inline double rki_grams_cycles(size_t stride, size_t words, size_t size_bits)
{
    enum { FIRST_LEVEL_BITS = 14, SECOND_LEVEL_BITS = 19 };
    const double cache = 0.1 * (double)(size_bits - rki_min(size_bits, FIRST_LEVEL_BITS)) +
                         0.8 * (double)(size_bits - rki_min(size_bits, SECOND_LEVEL_BITS));
    return (0.5 + 0.4 * (double)words + cache) / (double)stride +
           4.5 / (double)rki_min(rki_shuffle_kernels()->vector_bytes, 32);
}

#endif
