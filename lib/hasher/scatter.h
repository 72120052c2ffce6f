/*
 * CARRIES A BOUND: the constant expected time of a table with linear probing.
 *
 * A fingerprint tells strings apart, but promises nothing about where two different ones fall in a
 * table; those of similar strings even lie in arithmetic progressions. So it is put through a
 * secret polynomial of degree 4 modulo p = 2^61 - 1, whose keys are drawn apart from the base:
 *
 *     y = (x + a) x + b        scatter(x) = e (y + x + c) y + d
 *
 * The values at any five different x are then as good as independent and uniform. Proof: the
 * coefficients of x^4 down to x^0 are e times 1, 2a + 1, a (a + 1) + s, b + a s and b (b + c),
 * where s = 2b + c, with d added to the last. As e is not 0 and p is odd, they fix e, a, s, b and d
 * in turn. So uniform keys give every polynomial of degree 4 equally often. Those are all but 1 in
 * p of the polynomials of degree up to 4, and these take any five values at five points exactly
 * once.
 */
#ifndef RKI_HASHER_SCATTER_H
#define RKI_HASHER_SCATTER_H

#include "hasher/mersenne.h"

/* All reduced, and e is not 0. */
struct rki_scatter_keys {
    uint64_t a, b, c, d, e;
};

/* Takes any value below 2^61, and gives a reduced one. */
RKI_INLINE uint64_t rki_scatter(struct rki_scatter_keys keys, uint64_t x)
{
    const uint64_t y = rki_m61_reduce(rki_m61_multiply_lazy(x + keys.a, x) + keys.b);
    const uint64_t monic = rki_m61_multiply_lazy(y + x + keys.c, y);
    return rki_m61_reduce(rki_m61_multiply_lazy(monic, keys.e) + keys.d);
}

#endif
