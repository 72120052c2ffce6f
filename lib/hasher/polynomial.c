/*
 * Horner's rule, a block at a time: a block's hash is its dot product with the powers of the base,
 * which needs one reduction and no multiply that waits for another.
 *
 * Short strings go in groups, on the few powers that the polynomial keeps. For a long one a table
 * of about the square root of its length is built on the stack, so a hasher stays small and is
 * never written to.
 */
#include "hasher/polynomial.h"

#include "hasher/dot.h"

/* Symbols from which the vector kernel repays its smallest table. */
enum { BLOCKS_MIN_COUNT = 512 };

RKI_INLINE void init_as(enum rki_modulus_kind kind, struct rki_polynomial *polynomial,
                        struct rki_modulus modulus, uint64_t base)
{
    const struct rki_modulus q = rki_modulus_as(kind, modulus);
    uint64_t *powers = polynomial->powers;
    powers[0] = 1;
    powers[1] = base;
    RKI_UNROLL
    for (size_t i = 2; i <= RKI_GROUP; i++) {
        powers[i] = rki_mod_multiply(q, powers[i / 2], powers[i - i / 2]);
    }
    polynomial->modulus = q;
    polynomial->base = rki_factor_for(q, base);
    polynomial->group_weight = rki_factor_for(q, powers[RKI_GROUP]);
}

void rki_polynomial_init(struct rki_polynomial *polynomial, struct rki_modulus modulus,
                         uint64_t base)
{
    RKI_FOR_KIND(modulus.kind, init_as, polynomial, modulus, base);
}

uint64_t rki_polynomial_power(const struct rki_polynomial *polynomial, uint64_t exponent)
{
    uint64_t power = polynomial->powers[exponent % RKI_GROUP];
    uint64_t square = polynomial->powers[RKI_GROUP];
    for (exponent /= RKI_GROUP; exponent != 0; exponent >>= 1) {
        if (exponent & 1) {
            power = rki_mod_multiply(polynomial->modulus, power, square);
        }
        square = rki_mod_multiply(polynomial->modulus, square, square);
    }
    return power;
}

/* For at most RKI_GROUP symbols. */
RKI_INLINE uint64_t hash_group(struct rki_modulus q, const uint64_t *powers, const uint8_t *symbols,
                               size_t count, enum rki_symbol_type type)
{
    struct rki_wide sum = {0, 0};
    RKI_UNROLL
    for (size_t i = 0; i < RKI_GROUP; i++) {
        if (i == count) {
            break;
        }
        sum = rki_add_wide(
            sum, rki_multiply_wide(rki_symbol_at(symbols, count - 1 - i, type), powers[i]));
    }
    return rki_mod_reduce_wide(q, sum);
}

RKI_INLINE uint64_t extend_by_groups_as(enum rki_modulus_kind kind,
                                        const struct rki_polynomial *polynomial, uint64_t hash,
                                        const uint8_t *symbols, size_t count,
                                        enum rki_symbol_type type)
{
    const struct rki_modulus q = rki_modulus_as(kind, polynomial->modulus);
    for (; count >= RKI_GROUP; count -= RKI_GROUP) {
        hash = rki_mod_scale_add(q, hash, polynomial->group_weight,
                                 hash_group(q, polynomial->powers, symbols, RKI_GROUP, type));
        symbols += RKI_GROUP * rki_symbol_size(type);
    }
    if (count == 0) {
        return hash;
    }
    const uint64_t rest = hash_group(q, polynomial->powers, symbols, count, type);
    return hash == 0 ? rest : rki_mod_multiply_add(q, hash, polynomial->powers[count], rest);
}

static uint64_t extend_by_groups(const struct rki_polynomial *polynomial, uint64_t hash,
                                 const uint8_t *symbols, size_t count, enum rki_symbol_type type)
{
    const enum rki_modulus_kind kind = polynomial->modulus.kind;
    if (type == RKI_SYMBOL_BYTE) {
        return RKI_FOR_KIND(kind, extend_by_groups_as, polynomial, hash, symbols, count,
                            RKI_SYMBOL_BYTE);
    }
    if (type == RKI_SYMBOL_U32) {
        return RKI_FOR_KIND(kind, extend_by_groups_as, polynomial, hash, symbols, count,
                            RKI_SYMBOL_U32);
    }
    return RKI_FOR_KIND(kind, extend_by_groups_as, polynomial, hash, symbols, count,
                        RKI_SYMBOL_FOLDED);
}

/* Cuts one step's reduced weights into signed limbs. */
RKI_INLINE void store_limbs(int16_t limbs[2][RKI_DOT_LIMBS][RKI_DOT_STEP / 2],
                            const uint64_t *weights, uint64_t modulus)
{
    const uint64_t limb_signs = UINT64_C(0x8000800080008000);
    for (size_t i = 0; i < RKI_DOT_STEP; i++) {
        /* A weight too large for four signed limbs becomes the negative one that is congruent. */
        const uint64_t biased =
            weights[i] + limb_signs - (modulus & rki_all_if(weights[i] > ~limb_signs));
        RKI_UNROLL
        for (size_t limb = 0; limb < RKI_DOT_LIMBS; limb++) {
            limbs[i % 2][limb][i / 2] = (int16_t)((uint16_t)(biased >> (16 * limb)) + INT16_MIN);
        }
    }
}

/*
 * Weighs each byte of a block of `block` bytes. A 32-bit symbol counts as four bytes, lowest first,
 * since every level with a kernel is little-endian.
 */
RKI_INLINE void weigh_block_as(enum rki_modulus_kind kind, const struct rki_polynomial *polynomial,
                               struct rki_dot_weights *table, size_t block, size_t symbol_size)
{
    const struct rki_modulus q = rki_modulus_as(kind, polynomial->modulus);
    uint64_t weights[RKI_DOT_STEP];
    const size_t group = RKI_GROUP * symbol_size;
    for (size_t symbol = 0; symbol < RKI_GROUP; symbol++) {
        uint64_t *bytes = weights + RKI_DOT_STEP - (symbol + 1) * symbol_size;
        bytes[0] = polynomial->powers[symbol];
        for (size_t i = 1; i < symbol_size; i++) {
            bytes[i] = rki_mod_multiply_add(q, UINT64_C(1) << (8 * i), bytes[0], 0);
        }
    }
    for (size_t i = RKI_DOT_STEP - group; i-- > 0;) {
        weights[i] = rki_mod_scale(q, weights[i + group], polynomial->group_weight);
    }
    const struct rki_factor step_weight =
        rki_factor_for(q, rki_mod_scale(q, weights[0], polynomial->base));
    for (size_t step = block / RKI_DOT_STEP - 1;; step--) {
        store_limbs(table->limbs[step], weights, q.value);
        if (step == 0) {
            return;
        }
        for (size_t i = 0; i < RKI_DOT_STEP; i++) {
            weights[i] = rki_mod_scale(q, weights[i], step_weight);
        }
    }
}

/* `len` is in bytes, and a multiple of RKI_DOT_STEP. */
RKI_INLINE uint64_t extend_by_blocks_as(enum rki_modulus_kind kind,
                                        const struct rki_polynomial *polynomial, uint64_t hash,
                                        const uint8_t *bytes, size_t len, enum rki_symbol_type type)
{
    const struct rki_modulus q = rki_modulus_as(kind, polynomial->modulus);
    const struct rki_dot_kernels *kernels = rki_dot_kernels();
    const size_t symbol_size = rki_symbol_size(type);
    /* A weight costs about a quarter of what ending a block does. */
    size_t block = RKI_DOT_STEP;
    while (block < RKI_DOT_BLOCK && block * block < 2 * len) {
        block *= 2;
    }
    struct rki_dot_weights table;
    weigh_block_as(kind, polynomial, &table, block, symbol_size);

    /* A multiple of q that outweighs any negative sum. */
    const struct rki_wide bias = rki_multiply_wide(q.value, (uint64_t)RKI_DOT_BLOCK * UINT8_MAX);
    for (size_t size = block; len != 0; size = len) {
        const struct rki_factor weight =
            rki_factor_for(q, rki_polynomial_power(polynomial, size / symbol_size));
        for (; len >= size; len -= size, bytes += size) {
            const struct rki_wide sum =
                kernels->dot(&table, block - size, bytes, size, type == RKI_SYMBOL_FOLDED);
            hash =
                rki_mod_scale_add(q, hash, weight, rki_mod_reduce_wide(q, rki_add_wide(sum, bias)));
        }
    }
    return hash;
}

/* Apart, so that short strings do not pay for its stack frame. */
static RKI_NOINLINE uint64_t extend_long(const struct rki_polynomial *polynomial, uint64_t hash,
                                         const uint8_t *symbols, size_t count,
                                         enum rki_symbol_type type)
{
    const size_t size = rki_symbol_size(type);
    /* Aligned vectors never straddle two cache lines. */
    const size_t head = -(uintptr_t)symbols % RKI_DOT_STEP / size;
    const size_t len = (count - head) * size / RKI_DOT_STEP * RKI_DOT_STEP;
    const uint8_t *body = symbols + head * size;
    hash = extend_by_groups(polynomial, hash, symbols, head, type);
    hash = RKI_FOR_KIND(polynomial->modulus.kind, extend_by_blocks_as, polynomial, hash, body, len,
                        type);
    return extend_by_groups(polynomial, hash, body + len, count - head - len / size, type);
}

uint64_t rki_polynomial_extend(const struct rki_polynomial *polynomial, uint64_t hash,
                               const uint8_t *symbols, size_t count, enum rki_symbol_type type)
{
    if (count >= BLOCKS_MIN_COUNT && rki_dot_kernels()->dot != NULL) {
        return extend_long(polynomial, hash, symbols, count, type);
    }
    return extend_by_groups(polynomial, hash, symbols, count, type);
}
