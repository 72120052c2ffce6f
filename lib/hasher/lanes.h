/*
 * rki_mod_roll() for every lane of a vector: hash * base + out * leaving + in. Vectors have no full
 * product of 64 bits, so the operands are cut to suit. Only kernel files include this.
 *
 * AVX-512's 52-bit multiply-add (IFMA) would gain nothing under 2^61 - 1, and about a sixth under
 * large general moduli, which does not repay a second version.
 */
#ifndef RKI_HASHER_LANES_H
#define RKI_HASHER_LANES_H

#include "hasher/modular.h"
#include "simd/simd.h"

enum rki_lane_method {
    RKI_LANE_MERSENNE,
    RKI_LANE_POWER_OF_TWO,
    RKI_LANE_SMALL, /* bytes, under a modulus of up to RKI_MAX_SMALL_MODULUS */
    RKI_LANE_GENERAL
};

/* Up to this modulus, a hash and two bytes add up to less than 2^32. */
#define RKI_MAX_SMALL_MODULUS (UINT32_MAX - 2 * UINT8_MAX)

/* The general method cuts a hash in three pieces, and a 32-bit symbol in two. */
enum { RKI_PIECE_BITS = 22, RKI_HALF_BITS = 16 };

/* What each piece is multiplied by. `method` and `symbol_size` must be compile-time constants. */
struct rki_lane_weights {
    enum rki_lane_method method;
    size_t symbol_size;
    struct rki_modulus modulus;
    struct rki_factor hash[3], out[2], in[2];
};

/*
 * The bit at which the Mersenne method cuts a hash in two. Bit 31 leaves room for 32-bit symbols.
 */
RKI_INLINE uint32_t rki_lanes_mersenne_cut(size_t symbol_size)
{
    return symbol_size == 1 ? 32 : 31;
}

RKI_INLINE struct rki_factor rki_shifted_factor(struct rki_modulus q, uint64_t value, uint32_t bits)
{
    return rki_factor_for(q, rki_mod_multiply_add(q, UINT64_C(1) << bits, value, 0));
}

RKI_INLINE struct rki_lane_weights rki_lane_weights_for(enum rki_lane_method method,
                                                        size_t symbol_size, struct rki_modulus q,
                                                        struct rki_factor base, uint64_t leaving)
{
    q.kind = method == RKI_LANE_MERSENNE       ? RKI_MODULUS_MERSENNE
             : method == RKI_LANE_POWER_OF_TWO ? RKI_MODULUS_POWER_OF_TWO
                                               : RKI_MODULUS_GENERAL;
    const uint32_t cut =
        method == RKI_LANE_MERSENNE ? rki_lanes_mersenne_cut(symbol_size) : RKI_PIECE_BITS;
    return (struct rki_lane_weights){
        method,
        symbol_size,
        q,
        {base, rki_shifted_factor(q, base.value, cut),
         rki_shifted_factor(q, base.value, 2 * RKI_PIECE_BITS)},
        {rki_factor_for(q, leaving), rki_shifted_factor(q, leaving, RKI_HALF_BITS)},
        {rki_factor_for(q, 1), rki_shifted_factor(q, 1, RKI_HALF_BITS)}};
}

RKI_INLINE rki_lanes rki_lanes_splat(uint64_t value)
{
    return (rki_lanes){0} + value;
}

/* The low 32 bits of each lane, times the low 32 bits of `number`. */
RKI_INLINE rki_lanes rki_lanes_times(rki_lanes lanes, uint64_t number)
{
    return rki_lanes_multiply_halves(lanes, rki_lanes_splat(number));
}

/* A sum of products, as low + high * 2^cut, where the weights were cut at that bit. */
struct rki_lane_sum {
    rki_lanes low, high;
};

RKI_INLINE void rki_lanes_add_product(struct rki_lane_sum *sum, rki_lanes piece, uint64_t weight,
                                      uint32_t cut)
{
    sum->low += rki_lanes_times(piece, weight & rki_low_bits(cut));
    sum->high += rki_lanes_times(piece, weight >> cut);
}

RKI_INLINE rki_lanes rki_lanes_reduce_mersenne(rki_lanes hash)
{
    return (hash + ((hash + (hash >> 61) + 1) >> 61)) & RKI_M61;
}

/*
 * With the weights cut at bit 30, neither sum overflows. If the symbols are bytes, the hash need
 * not even be reduced between steps: it stays below 2^63 + 2^41.
 */
RKI_INLINE rki_lanes rki_lanes_roll_mersenne(const struct rki_lane_weights *weights, rki_lanes hash,
                                             rki_lanes out, rki_lanes in)
{
    const uint32_t cut = rki_lanes_mersenne_cut(weights->symbol_size);
    struct rki_lane_sum sum = {in, rki_lanes_splat(0)};
    rki_lanes_add_product(&sum, out, weights->out[0].value, 30);
    rki_lanes_add_product(&sum, cut == 32 ? hash : hash & rki_low_bits(cut), weights->hash[0].value,
                          30);
    rki_lanes_add_product(&sum, hash >> cut, weights->hash[1].value, 30);
    hash = sum.low + (sum.high >> 31) + (sum.high << 33 >> 3);
    return weights->symbol_size == 1 ? hash : rki_lanes_reduce_mersenne(hash);
}

/* Shoup's multiplication in 32 bits. Its estimate of the quotient is too low by at most 1. */
RKI_INLINE rki_lanes rki_lanes_roll_small(const struct rki_lane_weights *weights, rki_lanes hash,
                                          rki_lanes out, rki_lanes in)
{
    const uint64_t q = weights->modulus.value;
    const rki_lanes estimate = rki_lanes_times(out, weights->out[0].fraction >> 32) +
                               rki_lanes_times(in, weights->in[0].fraction >> 32) +
                               rki_lanes_times(hash, weights->hash[0].fraction >> 32);
    const rki_lanes rest = in - q + rki_lanes_times(out, weights->out[0].value) +
                           rki_lanes_times(hash, weights->hash[0].value) -
                           rki_lanes_times(estimate >> 32, q);
    return rest + (rest >> 32 & q);
}

/*
 * The low word of a sum of products, and an estimate of its quotient by q with 32 bits after the
 * point. The pieces are so small that the estimate is too low by far less than 1.
 */
struct rki_lane_division {
    struct rki_lane_sum sum;
    rki_lanes estimate;
};

RKI_INLINE void rki_lanes_add_term(struct rki_lane_division *division, rki_lanes piece,
                                   struct rki_factor weight)
{
    rki_lanes_add_product(&division->sum, piece, weight.value, 32);
    division->estimate += rki_lanes_times(piece, weight.fraction >> 32);
}

RKI_INLINE rki_lanes rki_lanes_roll_general(const struct rki_lane_weights *weights, rki_lanes hash,
                                            rki_lanes out, rki_lanes in)
{
    const uint64_t q = weights->modulus.value;
    const rki_lanes zero = rki_lanes_splat(0);
    struct rki_lane_division division = {{in - q, zero}, zero};
    if (weights->symbol_size == 1) {
        /* This modulus is so large that the entering byte can be left out of the estimate. */
        rki_lanes_add_term(&division, out, weights->out[0]);
    } else {
        const uint64_t half = rki_low_bits(RKI_HALF_BITS);
        division.sum.low = (in & half) - q;
        division.estimate = rki_lanes_times(in & half, weights->in[0].fraction >> 32);
        rki_lanes_add_term(&division, in >> RKI_HALF_BITS, weights->in[1]);
        rki_lanes_add_term(&division, out & half, weights->out[0]);
        rki_lanes_add_term(&division, out >> RKI_HALF_BITS, weights->out[1]);
    }
    const uint64_t piece = rki_low_bits(RKI_PIECE_BITS);
    rki_lanes_add_term(&division, hash & piece, weights->hash[0]);
    rki_lanes_add_term(&division, hash >> 2 * RKI_PIECE_BITS, weights->hash[2]);
    rki_lanes_add_term(&division, hash >> RKI_PIECE_BITS & piece, weights->hash[1]);

    /* The rest is as in rki_mod_remainder(). */
    rki_lanes_add_product(&division.sum, division.estimate >> 32, -q, 32);
    const rki_lanes rest = division.sum.low + (division.sum.high << 32);
    return rki_lanes_add_if_above(rest, rki_lanes_splat(q), rest, division.estimate << 32);
}

/*
 * Takes a hash that is reduced, or that this function returned. Its result may be unreduced, until
 * rki_lanes_finish().
 */
RKI_INLINE rki_lanes rki_lanes_roll(const struct rki_lane_weights *weights, rki_lanes hash,
                                    rki_lanes out, rki_lanes in)
{
    if (weights->method == RKI_LANE_SMALL) {
        return rki_lanes_roll_small(weights, hash, out, in);
    }
    const uint64_t leaving = weights->out[0].value;
#if RKI_LANES == 1
    return rki_mod_roll(weights->modulus, hash, weights->hash[0], leaving, (uint32_t)out,
                        (uint32_t)in);
#else
    if (weights->method == RKI_LANE_MERSENNE) {
        return rki_lanes_roll_mersenne(weights, hash, out, in);
    }
    if (weights->method == RKI_LANE_GENERAL) {
        return rki_lanes_roll_general(weights, hash, out, in);
    }
    return hash * weights->hash[0].value +
           (rki_lanes_times(out, leaving) + (rki_lanes_times(out, leaving >> 32) << 32) + in);
#endif
}

RKI_INLINE rki_lanes rki_lanes_finish(const struct rki_lane_weights *weights, rki_lanes hash)
{
    if (RKI_LANES > 1 && weights->method == RKI_LANE_POWER_OF_TWO) {
        return hash & (weights->modulus.value - 1);
    }
    return RKI_LANES > 1 && weights->method == RKI_LANE_MERSENNE && weights->symbol_size == 1
               ? rki_lanes_reduce_mersenne(hash)
               : hash;
}

#endif
