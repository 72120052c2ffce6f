/*
 * CARRIES A BOUND: the fingerprint of the searches' fallbacks. It is the hasher's polynomial modulo
 * 2^61 - 1, under a base that is secret to the process. The difference of two strings of n bytes
 * has at most n - 1 roots, so if they were chosen without knowledge of the base, they collide with
 * a probability of about n / 2^61 at most. That holds for whole values, not for some of their bits.
 */
#ifndef RKI_HASHER_ROLLING_H
#define RKI_HASHER_ROLLING_H

#include "core/bytes.h"
#include "hasher/mersenne.h"

/* 64 random bits from the best source that the system has. Each call gives new ones. */
uint64_t rki_secret_word(void);

/* Drawn on first use. An object that stores fingerprints also stores the base that made them. */
uint64_t rki_secret_base(void);

/* For tests: a weak base, such as 1, makes collisions common. 0 draws a new secret. */
void rki_secret_base_override(uint64_t base);

/* A base from 2 to 2^61 - 3, from 64 random bits. */
uint64_t rki_base_from_entropy(uint64_t bits);

/* The hash of a string whose hash is `hash`, followed by `len` more bytes. */
uint64_t rki_fingerprint_extend(uint64_t base, uint64_t hash, const uint8_t *bytes, size_t len,
                                bool fold);

/* Slides a window of a fixed width. */
struct rki_roller {
    uint64_t base;
    uint64_t leaving_weight; /* -base^width */
};

static inline struct rki_roller rki_roller_for(uint64_t base, size_t width)
{
    return (struct rki_roller){base, rki_m61_subtract(0, rki_m61_power(base, width))};
}

/*
 * Slides the window by a byte. The hashes are below 2^62 but not reduced, so compare them only
 * after rki_m61_reduce().
 */
RKI_INLINE uint64_t rki_roll(struct rki_roller roller, uint64_t hash, uint8_t out, uint8_t in)
{
    RKI_ASSERT(hash >> 62 == 0);
    RKI_COUNT(RKI_WORK_HASHED, 1);
    const uint64_t change = rki_m61_multiply_lazy(out, roller.leaving_weight) + in;
    return rki_m61_shrink(rki_m61_multiply_lazy(hash, roller.base) + change);
}

#endif
