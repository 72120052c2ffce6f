/*
 * FILTER. Fixed multipliers that carry a word's bits into the top of the product (Knuth's
 * multiplicative hashing). Anyone can find their collisions, and mixing in a seed does not change
 * that, so no time bound may rest on them.
 */
#ifndef RKI_HASHER_MIX_H
#define RKI_HASHER_MIX_H

#include "hasher/wide.h"

/* 2^64 over the golden ratio, which spreads consecutive values most evenly. */
#define RKI_GOLDEN_MULTIPLIER UINT64_C(0x9e3779b97f4a7c15)

/* Odd, and unrelated to the first: for a second word, or a second hash of the same one. */
#define RKI_SECOND_MULTIPLIER UINT64_C(0xd6e8feb86659fd93)

RKI_INLINE uint64_t rki_folded_product(uint64_t a, uint64_t b)
{
    const struct rki_wide product = rki_multiply_wide(a, b);
    return product.low ^ product.high;
}

/* Puts values in an order that depends on a seed of 61 bits. */
static inline uint64_t rki_mix_rank(uint64_t value, uint64_t seed)
{
    return value * (seed << 3);
}

#endif
