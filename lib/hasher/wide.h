/* 128-bit products and sums, with or without a 128-bit type. */
#ifndef RKI_HASHER_WIDE_H
#define RKI_HASHER_WIDE_H

#include "core/compiler.h"

struct rki_wide {
    uint64_t low, high;
};

RKI_INLINE struct rki_wide rki_multiply_by_halves(uint64_t a, uint64_t b)
{
    const uint64_t low = (a & UINT32_MAX) * (b & UINT32_MAX);
    const uint64_t inner = (a >> 32) * (b & UINT32_MAX) + (low >> 32);
    const uint64_t outer = (a & UINT32_MAX) * (b >> 32) + (inner & UINT32_MAX);
    return (struct rki_wide){a * b, (a >> 32) * (b >> 32) + (inner >> 32) + (outer >> 32)};
}

RKI_INLINE struct rki_wide rki_multiply_wide(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    __extension__ const unsigned __int128 product = (unsigned __int128)a * b;
    return (struct rki_wide){(uint64_t)product, (uint64_t)(product >> 64)};
#else
    return rki_multiply_by_halves(a, b);
#endif
}

/* Wraps at 2^128. */
RKI_INLINE struct rki_wide rki_add_wide(struct rki_wide a, struct rki_wide b)
{
    const uint64_t low = a.low + b.low;
    return (struct rki_wide){low, a.high + b.high + (low < b.low)};
}

/* `shift` must be below 64. */
RKI_INLINE struct rki_wide rki_shift_wide(struct rki_wide a, uint32_t shift)
{
    return (struct rki_wide){a.low << shift, a.high << shift | a.low >> 1 >> (63 - shift)};
}

#endif
