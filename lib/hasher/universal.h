/*
 * CARRIES A BOUND. From a fingerprint to a bucket of a table: multiply-shift hashing under a second
 * secret.
 *
 * Distinct fingerprints can still be close together, so their own bits must not pick the bucket.
 * Let x - y be 2^z times an odd number, and `a` a random odd word. Then a(x - y) mod 2^64 is
 * uniform over the odd multiples of 2^z, of which a share of at most 2w lies within w 2^64 of 0,
 * to both sides together at most 4w. So x and y share one of B buckets with probability at most
 * 4 / B, and the bucket and t bits of the tag with at most 4 / (B 2^t). That bounds the expected
 * length of a chain. It does not bound a run of linear probing.
 */
#ifndef RKI_HASHER_UNIVERSAL_H
#define RKI_HASHER_UNIVERSAL_H

#include "hasher/wide.h"

/* Odd, drawn on first use, and independent of the secret base. */
uint64_t rki_secret_multiplier(void);

enum { RKI_MORE_MULTIPLIERS = 15 };

/*
 * Further secret multipliers, independent of that one and of each other. They serve a series of
 * tables in which the keys of each depend on the collisions in the one before.
 */
uint64_t rki_secret_multiplier_at(size_t index);

struct rki_placement {
    size_t bucket;
    uint32_t tag; /* its highest bits are the ones to keep */
};

/* `hash` is the fingerprint times the secret multiplier. */
RKI_INLINE struct rki_placement rki_place(uint64_t hash, size_t bucket_count)
{
    return (struct rki_placement){(size_t)rki_multiply_wide(hash, bucket_count).high,
                                  (uint32_t)(hash * bucket_count >> 32)};
}

#endif
