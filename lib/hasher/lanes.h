/*
 * rki_mod_roll() for every lane of a vector. Vectors multiply only 32 bits by 32 in full, so the
 * operands are cut to suit. Only kernel files include this.
 */
#ifndef RKI_HASHER_LANES_H
#define RKI_HASHER_LANES_H

#include "hasher/modular.h"
#include "simd/simd.h"

RKI_INLINE rki_lanes rki_lanes_splat(uint64_t value)
{
    return (rki_lanes){0} + value;
}

/* The low 32 bits of each lane, times the low 32 bits of `number`. */
RKI_INLINE rki_lanes rki_lanes_times(rki_lanes lanes, uint64_t number)
{
    return rki_lanes_multiply_halves(lanes, rki_lanes_splat(number));
}

RKI_INLINE rki_lanes rki_lanes_roll_mersenne(const struct rki_roll_factors *factors, rki_lanes hash,
                                             rki_lanes out, rki_lanes in)
{
    /* With the hash cut at bit 31 and the factors at bit 30, neither sum overflows. */
    const uint64_t low30 = rki_low_bits(30);
    const uint64_t low31 = rki_low_bits(31);
    const rki_lanes bottom = hash & low31;
    const rki_lanes top = hash >> 31;
    const rki_lanes low = rki_lanes_times(out, factors->leaving.value & low30) + in +
                          rki_lanes_times(bottom, factors->base.value & low30) +
                          rki_lanes_times(top, factors->shifted_base & low30);
    const rki_lanes high = rki_lanes_times(out, factors->leaving.value >> 30) +
                           rki_lanes_times(bottom, factors->base.value >> 30) +
                           rki_lanes_times(top, factors->shifted_base >> 30);
    const rki_lanes sum = low + (high >> 31) + ((high & low31) << 30);
    return (sum & RKI_M61) + (sum >> 61);
}

/* As rki_mod_remainder(). */
RKI_INLINE rki_lanes rki_lanes_remainder(uint64_t modulus, rki_lanes number, rki_lanes multiple,
                                         rki_lanes fraction)
{
    const rki_lanes rest = number - modulus - multiple;
    return rki_lanes_add_if_above(rest, rki_lanes_splat(modulus), rest, fraction);
}

/* The low 64 bits of the product, for lanes below 2^32. */
RKI_INLINE rki_lanes rki_lanes_times_word(rki_lanes lanes, uint64_t number)
{
    return rki_lanes_times(lanes, number) + (rki_lanes_times(lanes, number >> 32) << 32);
}

RKI_INLINE rki_lanes rki_lanes_roll_general(const struct rki_roll_factors *factors, rki_lanes hash,
                                            rki_lanes out, rki_lanes in)
{
    const uint64_t q = factors->modulus.value;
    /* The change's quotient has 32 bits on each side of the point, as leaving + 1 is at most q. */
    const rki_lanes estimate = rki_lanes_times(out, factors->leaving.fraction >> 32) +
                               rki_lanes_times(in, factors->one.fraction >> 32) +
                               (rki_lanes_times(out, factors->leaving.fraction) >> 32) +
                               (rki_lanes_times(in, factors->one.fraction) >> 32);
    const rki_lanes change =
        rki_lanes_remainder(q, rki_lanes_times_word(out, factors->leaving.value) + in,
                            rki_lanes_times_word(estimate >> 32, q), estimate << 32);

    const uint64_t fraction = factors->base.fraction;
    const rki_lanes low = rki_lanes_times(hash, fraction);
    const rki_lanes inner = rki_lanes_times(hash >> 32, fraction) + (low >> 32);
    const rki_lanes outer = rki_lanes_times(hash, fraction >> 32) + (inner & UINT32_MAX);
    const rki_lanes quotient =
        rki_lanes_times(hash >> 32, fraction >> 32) + (inner >> 32) + (outer >> 32);
    const rki_lanes scaled = rki_lanes_remainder(q, hash * factors->base.value, quotient * q,
                                                 outer << 32 | (low & UINT32_MAX));

    const rki_lanes room = q - change;
    return rki_lanes_add_if_above(scaled - room, rki_lanes_splat(q), room, scaled);
}

/* Takes a hash that is reduced or came from here; rki_lanes_finish() reduces what it gives. */
RKI_INLINE rki_lanes rki_lanes_roll(const struct rki_roll_factors *factors, rki_lanes hash,
                                    rki_lanes out, rki_lanes in)
{
#if RKI_LANES == 1
    return rki_mod_roll(factors->modulus, hash, factors->base, factors->leaving.value,
                        (uint32_t)out, (uint32_t)in);
#else
    if (factors->modulus.kind == RKI_MODULUS_MERSENNE) {
        return rki_lanes_roll_mersenne(factors, hash, out, in);
    }
    if (factors->modulus.kind == RKI_MODULUS_GENERAL) {
        return rki_lanes_roll_general(factors, hash, out, in);
    }
    return hash * factors->base.value + (rki_lanes_times_word(out, factors->leaving.value) + in);
#endif
}

RKI_INLINE rki_lanes rki_lanes_finish(struct rki_modulus q, rki_lanes hash)
{
    if (RKI_LANES == 1 || q.kind == RKI_MODULUS_GENERAL) {
        return hash;
    }
    if (q.kind == RKI_MODULUS_MERSENNE) {
        return (hash + ((hash + 1) >> 61)) & RKI_M61;
    }
    return hash & (q.value - 1);
}

#endif
