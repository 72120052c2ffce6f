/*
 * CARRIES A BOUND: the rarity of false hits in a table that keeps only 32 bits of a fingerprint.
 *
 * A code's high half picks a bucket, and its low half is a signature. The quick code is the top
 * half of x K modulo 2^128, for a secret odd K and a bijection x of the fingerprint
 * (multiply-shift). If x - y is 2^z times an odd number, (x - y) K is uniform over the odd
 * multiples of 2^z. As z is below 64, its top half is uniform. So the difference of two codes is
 * uniform but for a carry, and they have one signature and lie within k of B buckets with a
 * probability of O(k / (B 2^32)).
 *
 * That says nothing of runs of full buckets. A table must limit those itself, and where it cannot,
 * take the scattered code, which costs several times as much.
 */
#ifndef RKI_HASHER_TABLE_CODE_H
#define RKI_HASHER_TABLE_CODE_H

#include "hasher/scatter.h"

struct rki_code_keys {
    struct rki_wide multiplier; /* odd */
    struct rki_scatter_keys scatter;
};

/* Drawn on first use, independently of each other and of the base. */
struct rki_code_keys rki_secret_code_keys(void);

RKI_INLINE uint64_t rki_quick_code(const struct rki_code_keys *keys, uint64_t fingerprint)
{
    /*
     * The fingerprints of similar strings lie in arithmetic progressions, which many multipliers
     * would send to a few buckets.
     */
    const uint64_t mixed = fingerprint ^ fingerprint >> 30;
    return rki_multiply_wide(mixed, keys->multiplier.low).high + mixed * keys->multiplier.high;
}

/* Fingerprints that differ modulo 2^61 - 1 get buckets of which any five are independent. */
RKI_INLINE uint64_t rki_scattered_code(const struct rki_code_keys *keys, uint64_t fingerprint)
{
    return rki_scatter(keys->scatter, rki_m61_reduce(fingerprint)) >> 29 << 32 |
           (uint32_t)rki_quick_code(keys, fingerprint);
}

#endif
