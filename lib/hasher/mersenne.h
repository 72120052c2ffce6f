/* Arithmetic modulo 2^61 - 1, where 2^61 is 1 and so a reduction is a shift and an add. */
#ifndef RKI_HASHER_MERSENNE_H
#define RKI_HASHER_MERSENNE_H

#include "hasher/wide.h"

#define RKI_M61 UINT64_C(0x1fffffffffffffff)

/* A congruent value below 2^61 + 8. */
RKI_INLINE uint64_t rki_m61_shrink(uint64_t value)
{
    return (value & RKI_M61) + (value >> 61);
}

RKI_INLINE uint64_t rki_m61_reduce(uint64_t value)
{
    value = rki_m61_shrink(value);
    return value >= RKI_M61 ? value - RKI_M61 : value;
}

/* A value congruent to a * b and below a + 2^61, for `a` below 2^63 and `b` below 2^61. */
RKI_INLINE uint64_t rki_m61_multiply_lazy(uint64_t a, uint64_t b)
{
    RKI_ASSERT(a >> 63 == 0 && b <= RKI_M61);
    /* Scaling by 8 puts bit 61 of the product at the boundary between its two words. */
    const struct rki_wide product = rki_multiply_wide(a, b << 3);
    return product.high + (product.low >> 3);
}

/* The functions below take and return reduced values. */

RKI_INLINE uint64_t rki_m61_multiply(uint64_t a, uint64_t b)
{
    return rki_m61_reduce(rki_m61_multiply_lazy(a, b));
}

RKI_INLINE uint64_t rki_m61_subtract(uint64_t a, uint64_t b)
{
    RKI_ASSERT(a < RKI_M61 && b < RKI_M61);
    return a >= b ? a - b : a + RKI_M61 - b;
}

static inline uint64_t rki_m61_power(uint64_t base, uint64_t exponent)
{
    uint64_t power = 1;
    for (; exponent != 0; exponent >>= 1) {
        if (exponent & 1) {
            power = rki_m61_multiply(power, base);
        }
        base = rki_m61_multiply(base, base);
    }
    return power;
}

#endif
