/*
 * Arithmetic under any modulus q from 2 to 2^64, with no division after the set-up.
 *
 * 2^61 - 1 reduces by shifts and a power of two by a mask. Any other modulus takes a reciprocal
 * (Moeller and Granlund's division by an invariant integer) or, where one operand is fixed, that
 * operand's own quotient by q (Shoup's multiplication), which has a shorter latency.
 */
#ifndef RKI_HASHER_MODULAR_H
#define RKI_HASHER_MODULAR_H

#include "hasher/mersenne.h"

enum rki_modulus_kind { RKI_MODULUS_MERSENNE, RKI_MODULUS_POWER_OF_TWO, RKI_MODULUS_GENERAL };

struct rki_modulus {
    uint64_t value; /* 0 stands for 2^64 */
    enum rki_modulus_kind kind;
    /* For the general kind: */
    uint32_t shift;      /* brings the top bit of q to bit 63 */
    uint64_t reciprocal; /* (2^128 - 1) / (q << shift) - 2^64 */
};

/* A reduced value that is often a multiplier, with what makes multiplying by it quick. */
struct rki_factor {
    uint64_t value;
    uint64_t fraction; /* value * 2^64 / q, for the general kind */
};

struct rki_division {
    uint64_t quotient, remainder;
};

/* Specialises an inline function, by calling it with a constant kind as its first argument. */
#define RKI_FOR_KIND(kind, function, ...)                                          \
    ((kind) == RKI_MODULUS_MERSENNE  ? function(RKI_MODULUS_MERSENNE, __VA_ARGS__) \
     : (kind) == RKI_MODULUS_GENERAL ? function(RKI_MODULUS_GENERAL, __VA_ARGS__)  \
                                     : function(RKI_MODULUS_POWER_OF_TWO, __VA_ARGS__))

/* A copy of the modulus whose kind is a constant, for a function that RKI_FOR_KIND() calls. */
RKI_INLINE struct rki_modulus rki_modulus_as(enum rki_modulus_kind kind, struct rki_modulus q)
{
    RKI_ASSERT(q.kind == kind);
    q.kind = kind;
    return q;
}

/* `divisor` must have its top bit set. */
uint64_t rki_reciprocal(uint64_t divisor);

/* `value` must not be 1. */
static inline struct rki_modulus rki_modulus_for(uint64_t value)
{
    RKI_ASSERT(value != 1);
    if (value == RKI_M61) {
        return (struct rki_modulus){value, RKI_MODULUS_MERSENNE, 0, 0};
    }
    if ((value & (value - 1)) == 0) {
        return (struct rki_modulus){value, RKI_MODULUS_POWER_OF_TWO, 0, 0};
    }
    const uint32_t shift = 63 - rki_highest_bit(value);
    return (struct rki_modulus){value, RKI_MODULUS_GENERAL, shift, rki_reciprocal(value << shift)};
}

RKI_INLINE bool rki_mod_is_reduced(struct rki_modulus q, uint64_t value)
{
    return value <= q.value - 1;
}

/* The inverse of a reduced value, or 0 if it has none. */
uint64_t rki_mod_inverse(struct rki_modulus q, uint64_t value);

/*
 * All ones if the condition holds, else 0. Written as a conditional, it might become a branch that
 * is mispredicted half the time.
 */
RKI_INLINE uint64_t rki_all_if(bool condition)
{
    return -(uint64_t)condition;
}

/* Divides by a modulus of the general kind. The number must be below q * 2^64. */
RKI_INLINE struct rki_division rki_mod_divide(struct rki_modulus q, struct rki_wide number)
{
    RKI_ASSERT(q.kind == RKI_MODULUS_GENERAL && number.high < q.value);
    const uint64_t divisor = q.value << q.shift;
    number = rki_shift_wide(number, q.shift);
    const struct rki_wide estimate =
        rki_add_wide(rki_multiply_wide(number.high, q.reciprocal), number);
    uint64_t quotient = estimate.high + 1;
    uint64_t remainder = number.low - quotient * divisor;
    const uint64_t too_high = rki_all_if(remainder > estimate.low);
    quotient += too_high;
    remainder += divisor & too_high;
    if (RKI_UNLIKELY(remainder >= divisor)) {
        quotient++;
        remainder -= divisor;
    }
    return (struct rki_division){quotient, remainder >> q.shift};
}

/* The number must be below q * 2^64. */
RKI_INLINE uint64_t rki_mod_reduce_wide(struct rki_modulus q, struct rki_wide number)
{
    RKI_ASSERT(q.kind == RKI_MODULUS_POWER_OF_TWO || number.high < q.value);
    if (q.kind == RKI_MODULUS_MERSENNE) {
        return rki_m61_reduce(rki_m61_shrink(number.high << 3) + rki_m61_shrink(number.low));
    }
    if (q.kind == RKI_MODULUS_POWER_OF_TWO) {
        return number.low & (q.value - 1);
    }
    return rki_mod_divide(q, number).remainder;
}

RKI_INLINE uint64_t rki_mod_reduce(struct rki_modulus q, uint64_t value)
{
    return rki_mod_reduce_wide(q, (struct rki_wide){value, 0});
}

/* a * b + c, of which only `b` must be reduced. */
RKI_INLINE uint64_t rki_mod_multiply_add(struct rki_modulus q, uint64_t a, uint64_t b, uint64_t c)
{
    return rki_mod_reduce_wide(q, rki_add_wide(rki_multiply_wide(a, b), (struct rki_wide){c, 0}));
}

/* The functions below take and return reduced values. */

RKI_INLINE uint64_t rki_mod_multiply(struct rki_modulus q, uint64_t a, uint64_t b)
{
    return q.kind == RKI_MODULUS_MERSENNE ? rki_m61_multiply(a, b)
                                          : rki_mod_multiply_add(q, a, b, 0);
}

/* `b` may also be q itself. */
RKI_INLINE uint64_t rki_mod_subtract(struct rki_modulus q, uint64_t a, uint64_t b)
{
    RKI_ASSERT(rki_mod_is_reduced(q, a) && (rki_mod_is_reduced(q, b) || b == q.value));
    return a - b + (q.value & rki_all_if(a < b));
}

RKI_INLINE struct rki_factor rki_factor_for(struct rki_modulus q, uint64_t value)
{
    RKI_ASSERT(rki_mod_is_reduced(q, value));
    if (q.kind != RKI_MODULUS_GENERAL) {
        return (struct rki_factor){value, 0};
    }
    return (struct rki_factor){value, rki_mod_divide(q, (struct rki_wide){0, value}).quotient};
}

/*
 * A number's remainder, from its low word and an estimate of its quotient with 64 bits after the
 * point. The estimate must be too low by less than 1, so that `rest` is from -q to q - 1. That can
 * take 65 bits, but it is negative exactly when it wraps to above the estimate's fraction.
 */
RKI_INLINE uint64_t rki_mod_remainder(struct rki_modulus q, uint64_t low, struct rki_wide estimate)
{
    const uint64_t rest = low - q.value - estimate.high * q.value;
    return rest + (q.value & rki_all_if(rest > estimate.low));
}

RKI_INLINE uint64_t rki_mod_scale(struct rki_modulus q, uint64_t a, struct rki_factor factor)
{
    return q.kind == RKI_MODULUS_GENERAL
               ? rki_mod_remainder(q, a * factor.value, rki_multiply_wide(a, factor.fraction))
               : rki_mod_multiply(q, a, factor.value);
}

/* a * factor + c */
RKI_INLINE uint64_t rki_mod_scale_add(struct rki_modulus q, uint64_t a, struct rki_factor factor,
                                      uint64_t c)
{
    if (q.kind == RKI_MODULUS_MERSENNE) {
        return rki_m61_reduce(rki_m61_multiply_lazy(a, factor.value) + c);
    }
    if (q.kind == RKI_MODULUS_POWER_OF_TWO) {
        return rki_mod_multiply_add(q, a, factor.value, c);
    }
    return rki_mod_subtract(q, rki_mod_scale(q, a, factor), q.value - c);
}

/* hash * base + out * leaving + in, where the two symbols may exceed q. */
RKI_INLINE uint64_t rki_mod_roll(struct rki_modulus q, uint64_t hash, struct rki_factor base,
                                 uint64_t leaving, uint32_t out, uint32_t in)
{
    /* Only the general kind needs the addend reduced. */
    const uint64_t change =
        q.kind == RKI_MODULUS_MERSENNE  ? rki_m61_multiply_lazy(out, leaving) + in
        : q.kind == RKI_MODULUS_GENERAL ? rki_mod_multiply_add(q, out, leaving, in)
                                        : out * leaving + in;
    return rki_mod_scale_add(q, hash, base, change);
}

/* What a roll multiplies by, worked out once for many rolls at one width. */
struct rki_roll_factors {
    struct rki_modulus modulus;
    struct rki_factor base, leaving;
    struct rki_factor one;
};

RKI_INLINE struct rki_roll_factors rki_roll_factors_for(struct rki_modulus q,
                                                        struct rki_factor base, uint64_t leaving)
{
    return (struct rki_roll_factors){q, base, rki_factor_for(q, leaving), rki_factor_for(q, 1)};
}

/*
 * Each term's estimate is too low by less than its operand over 2^64. Up to this hash, those errors
 * add up to less than 1.
 */
#define RKI_MAX_FACTORED_HASH (UINT64_MAX - 2 * (uint64_t)UINT32_MAX)

/* As rki_mod_roll(), with one reduction for all terms, up to a hash of RKI_MAX_FACTORED_HASH. */
RKI_INLINE uint64_t rki_mod_roll_factored(enum rki_modulus_kind kind,
                                          const struct rki_roll_factors *factors, uint64_t hash,
                                          uint32_t out, uint32_t in)
{
    const struct rki_modulus q = rki_modulus_as(kind, factors->modulus);
    if (q.kind != RKI_MODULUS_GENERAL) {
        return rki_mod_roll(q, hash, factors->base, factors->leaving.value, out, in);
    }
    RKI_ASSERT(hash <= RKI_MAX_FACTORED_HASH);
    const struct rki_wide symbols = rki_add_wide(rki_multiply_wide(out, factors->leaving.fraction),
                                                 rki_multiply_wide(in, factors->one.fraction));
    return rki_mod_remainder(
        q, out * factors->leaving.value + in + hash * factors->base.value,
        rki_add_wide(symbols, rki_multiply_wide(hash, factors->base.fraction)));
}

#endif
