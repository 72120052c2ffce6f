/*
 * CARRIES A BOUND: a fingerprint for strings of one short length, seven bytes to a coefficient.
 *
 * The coefficients are below 2^61 - 1 and cover the string, so two different strings give different
 * polynomials. Those of k coefficients agree under at most k - 1 of the bases.
 */
#ifndef RKI_HASHER_SHORT_FINGERPRINT_H
#define RKI_HASHER_SHORT_FINGERPRINT_H

#include "core/bytes.h"
#include "hasher/mersenne.h"

enum { RKI_COEFFICIENT_BYTES = 7 };

/* The value is not reduced, but is the same for the same string. `powers` are the base's, from
 * base^0 up, and `words` is the number of coefficients, up to 3. The last ends with the string, and
 * may overlap the one before it. */
RKI_INLINE uint64_t rki_hash_words(const uint64_t *powers, const uint8_t *bytes, size_t len,
                                   size_t words, bool fold)
{
    if (words == 1) {
        /* The product only spreads the bits, as those of longer strings are. */
        const uint64_t word = rki_load_up_to_8(bytes, rki_min(len, RKI_COEFFICIENT_BYTES));
        return rki_m61_multiply_lazy(rki_fold64_if(word, fold), powers[1]);
    }
    uint64_t sum = rki_fold64_if(rki_load64(bytes + len - 8) >> 8, fold);
    RKI_UNROLL
    for (size_t i = 1; i < words; i++) {
        const uint64_t word =
            rki_load64(bytes + (i - 1) * RKI_COEFFICIENT_BYTES) & (UINT64_MAX >> 8);
        sum += rki_m61_multiply_lazy(rki_fold64_if(word, fold), powers[i]);
    }
    return sum;
}

#endif
