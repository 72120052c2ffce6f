/* Modular arithmetic that shares nothing with the library's. A modulus of 0 is 2^64. */
#ifndef TESTS_HASHER_REFERENCE_H
#define TESTS_HASHER_REFERENCE_H

#include "support/support.h"

/* Every kind, and both sides of each size at which a sum or a limb could overflow. */
static const uint64_t MODULI[] = {
    RK_DEFAULT_MODULUS,
    2,
    3,
    101,
    256,
    983,
    65536,
    1000000007,
    0x7fffffff,
    0xfffffe01,
    0xfffffe02,
    0xffffffff,
    0x100000000,
    0x100000001,
    1000000000000000000,
    RK_DEFAULT_MODULUS - 2,
    RK_DEFAULT_MODULUS + 1,
    0x7fff7fff7fff8001,
    0x7fffffffffffffff,
    0x8000000000000000,
    0x8000000000000001,
    0xc000000000000002,
    0xffffffff00000001,
    UINT64_MAX - 58,
    UINT64_MAX - 1,
    UINT64_MAX,
    0,
};

static inline uint64_t reference_reduce(uint64_t value, uint64_t modulus)
{
    return modulus == 0 ? value : value % modulus;
}

static inline uint64_t reference_add(uint64_t a, uint64_t b, uint64_t modulus)
{
    a = reference_reduce(a, modulus);
    b = reference_reduce(b, modulus);
    return a >= modulus - b ? a - (modulus - b) : a + b;
}

static inline uint64_t reference_multiply(uint64_t a, uint64_t b, uint64_t modulus)
{
    if (modulus == 0) {
        return a * b;
    }
#ifdef __SIZEOF_INT128__
    return __extension__(uint64_t)((unsigned __int128)a * b % modulus);
#else
    uint64_t product = 0;
    for (a %= modulus; b != 0; b >>= 1) {
        if (b & 1) {
            product = product >= modulus - a ? product - (modulus - a) : product + a;
        }
        a = a >= modulus - a ? a - (modulus - a) : a + a;
    }
    return product;
#endif
}

static inline uint64_t reference_append(uint64_t hash, uint64_t symbol, uint64_t base,
                                        uint64_t modulus)
{
    return reference_add(reference_multiply(hash, base, modulus), symbol, modulus);
}

static inline uint64_t reference_power(uint64_t base, uint64_t exponent, uint64_t modulus)
{
    uint64_t power = 1;
    for (uint64_t bit = UINT64_C(1) << 63; bit != 0; bit >>= 1) {
        power = reference_multiply(power, power, modulus);
        power = exponent & bit ? reference_multiply(power, base, modulus) : power;
    }
    return power;
}

static inline bool reference_coprime(uint64_t base, uint64_t modulus)
{
    if (modulus == 0) {
        return base % 2 == 1;
    }
    while (base != 0) {
        const uint64_t remainder = modulus % base;
        modulus = base;
        base = remainder;
    }
    return modulus == 1;
}

/* Often next to 0, to the modulus or to 2^64, where the carries are. */
static inline uint64_t random_edgy(uint64_t *seed, uint64_t modulus)
{
    const uint64_t bits = random_next(seed);
    const uint64_t choices[] = {
        bits % 4, modulus - 1 - bits % 4, ~(bits % 4), bits >> bits % 64, bits, bits};
    return choices[random_below(seed, COUNT_OF(choices))];
}

#endif
