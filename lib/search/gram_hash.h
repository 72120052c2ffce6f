/*
 * FILTER. A hash of two words, for the sampler of lib/search. It has no key: a collision sends a
 * stretch of text to the probes, which would have had it anyway without the sampler.
 */
#ifndef RKI_SEARCH_GRAM_HASH_H
#define RKI_SEARCH_GRAM_HASH_H

#include "core/compiler.h"
#include "hasher/mix.h"

/* Only its high bits are well mixed. */
RKI_INLINE uint64_t rki_mix_pair(uint64_t first, uint64_t second)
{
    const uint64_t head = first * RKI_GOLDEN_MULTIPLIER;
    return ((head >> 32 | head << 32) + second) * RKI_SECOND_MULTIPLIER;
}

#endif
