/*
 * Horner's rule, a block at a time. A block's hash is its dot product with the powers of the base,
 * which needs one reduction, and in which no multiply waits for another.
 *
 * There are three sources for those powers, or weights. The shortest strings use the RKI_GROUP
 * powers that every polynomial keeps. Longer ones use the weights of one vector step, which a
 * hasher keeps. A long string gets a table on the stack, of about the square root of its length. So
 * a hasher stays small, and hashing never writes to it.
 */
#include "hasher/polynomial.h"

/* The number of symbols from which each method beats the one before it. */
enum { STEPS_MIN_COUNT = 40, TABLE_MIN_COUNT = 512, TABLE_MIN_COUNT_IF_WEIGHED = 6144 };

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
    polynomial->weighed = false;
    polynomial->base = rki_factor_for(q, base);
    polynomial->group_weight = rki_factor_for(q, powers[RKI_GROUP]);
}

void rki_polynomial_init(struct rki_polynomial *polynomial, struct rki_modulus modulus,
                         uint64_t base)
{
    RKI_ASSERT(rki_mod_is_reduced(modulus, base));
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

/* Hashes at most RKI_GROUP symbols, with one reduction. */
RKI_INLINE uint64_t hash_group(struct rki_modulus q, const uint64_t *powers, const uint8_t *symbols,
                               size_t count, enum rki_symbol_type type)
{
    RKI_ASSERT(count <= RKI_GROUP);
    if (type == RKI_SYMBOL_U32) {
        struct rki_wide sum = {0, 0};
        for (size_t i = 0; i < count; i++) {
            sum = rki_add_wide(
                sum, rki_multiply_wide(rki_symbol_at(symbols, count - 1 - i, type), powers[i]));
        }
        return rki_mod_reduce_wide(q, sum);
    }
    /*
     * A sum over bytes needs no carries. Its low word, and the same sum over the top halves of the
     * powers, together give all of it.
     */
    uint64_t low = 0;
    uint64_t top = 0;
    RKI_UNROLL
    for (size_t i = 0; i < RKI_GROUP; i++) {
        if (i == count) {
            break;
        }
        const uint64_t byte = rki_symbol_at(symbols, count - 1 - i, type);
        low += byte * powers[i];
        top += byte * (powers[i] >> 32);
    }
    return rki_mod_reduce_wide(q, (struct rki_wide){low, (top >> 32) + (low < top << 32)});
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
static void store_limbs(struct rki_dot_weights *step, const uint64_t *weights, uint64_t modulus)
{
    const uint64_t signs = UINT64_C(0x8000800080008000);
    for (size_t i = 0; i < RKI_DOT_STEP; i++) {
        /* A weight too large for four signed limbs becomes the negative one that is congruent. */
        const uint64_t weight = weights[i] - (modulus & rki_all_if(weights[i] > ~signs));
        const uint64_t limbs = (weight + signs) ^ signs;
        RKI_UNROLL
        for (size_t limb = 0; limb < RKI_DOT_LIMBS; limb++) {
            step->limbs[i % 2][limb][i / 2] = (int16_t)(limbs >> (16 * limb));
        }
    }
}

/*
 * Computes the weight of each byte in a block of `steps` steps. A 32-bit symbol counts as four
 * bytes, lowest first, since every level with a kernel is little-endian.
 */
RKI_INLINE void weigh_block_as(enum rki_modulus_kind kind, const struct rki_polynomial *polynomial,
                               struct rki_dot_weights *table, size_t steps, size_t symbol_size)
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
    for (size_t step = steps - 1;; step--) {
        store_limbs(&table[step], weights, q.value);
        if (step == 0) {
            return;
        }
        for (size_t i = 0; i < RKI_DOT_STEP; i++) {
            weights[i] = rki_mod_scale(q, weights[i], step_weight);
        }
    }
}

static void weigh_block(const struct rki_polynomial *polynomial, struct rki_dot_weights *table,
                        size_t steps, size_t symbol_size)
{
    RKI_FOR_KIND(polynomial->modulus.kind, weigh_block_as, polynomial, table, steps, symbol_size);
}

static struct rki_factor weight_of(const struct rki_polynomial *polynomial, size_t count)
{
    return rki_factor_for(polynomial->modulus, rki_polynomial_power(polynomial, count));
}

void rki_polynomial_weigh(struct rki_polynomial *polynomial)
{
    if (rki_dot_kernels()->dot != NULL) {
        weigh_block(polynomial, &polynomial->step, 1, 1);
        polynomial->step_weight = weight_of(polynomial, RKI_DOT_STEP);
        polynomial->weighed = true;
    }
}

/* What it takes to hash blocks of one size. */
struct blocks {
    const struct rki_dot_weights *weights;
    size_t steps;
    struct rki_factor weight; /* base^(symbols in a block) */
    bool fold;
};

RKI_INLINE uint64_t extend_by_blocks_as(enum rki_modulus_kind kind, struct rki_modulus modulus,
                                        struct blocks blocks, uint64_t hash, const uint8_t *bytes,
                                        size_t count)
{
    const struct rki_modulus q = rki_modulus_as(kind, modulus);
    const struct rki_dot_kernels *kernels = rki_dot_kernels();
    /* A multiple of q that outweighs any negative sum. */
    const struct rki_wide bias = rki_multiply_wide(q.value, (uint64_t)RKI_DOT_BLOCK * UINT8_MAX);
    for (; count != 0; count--, bytes += blocks.steps * RKI_DOT_STEP) {
        const struct rki_wide sum = kernels->dot(blocks.weights, bytes, blocks.steps, blocks.fold);
        hash = rki_mod_scale_add(q, hash, blocks.weight,
                                 rki_mod_reduce_wide(q, rki_add_wide(sum, bias)));
    }
    return hash;
}

static uint64_t extend_by_blocks(const struct rki_polynomial *polynomial,
                                 const struct blocks *blocks, uint64_t hash, const uint8_t *bytes,
                                 size_t count)
{
    RKI_ASSERT(blocks->steps * RKI_DOT_STEP <= RKI_DOT_BLOCK);
    return RKI_FOR_KIND(polynomial->modulus.kind, extend_by_blocks_as, polynomial->modulus, *blocks,
                        hash, bytes, count);
}

static RKI_NOINLINE uint64_t extend_by_steps(const struct rki_polynomial *polynomial, uint64_t hash,
                                             const uint8_t *bytes, size_t len)
{
    const struct blocks blocks = {&polynomial->step, 1, polynomial->step_weight, false};
    const size_t head = len % RKI_DOT_STEP;
    if (head >= STEPS_MIN_COUNT) {
        /* Leading zeros do not change a hash. */
        uint8_t padded[RKI_DOT_STEP] = {0};
        memcpy(padded + RKI_DOT_STEP - head, bytes, head);
        const uint64_t added = extend_by_blocks(polynomial, &blocks, 0, padded, 1);
        hash = hash == 0 ? added
                         : rki_mod_multiply_add(polynomial->modulus, hash,
                                                rki_polynomial_power(polynomial, head), added);
    } else if (head != 0) {
        hash = extend_by_groups(polynomial, hash, bytes, head, RKI_SYMBOL_BYTE);
    }
    return len == head
               ? hash
               : extend_by_blocks(polynomial, &blocks, hash, bytes + head, len / RKI_DOT_STEP);
}

/* Not inlined, so that short strings do not pay for its stack frame. */
static RKI_NOINLINE uint64_t extend_by_table(const struct rki_polynomial *polynomial, uint64_t hash,
                                             const uint8_t *symbols, size_t count,
                                             enum rki_symbol_type type)
{
    _Alignas(RKI_DOT_STEP) struct rki_dot_weights table[RKI_DOT_BLOCK / RKI_DOT_STEP];
    const size_t size = rki_symbol_size(type);
    const size_t per_step = RKI_DOT_STEP / size;
    /* Aligned vectors never straddle two cache lines. */
    const size_t head = -(uintptr_t)symbols % RKI_DOT_STEP / size;
    size_t steps_left = (count - head) / per_step;
    hash = extend_by_groups(polynomial, hash, symbols, head, type);
    symbols += head * size;

    /*
     * Computing the weights of a step costs about as much as reducing the sums of this many blocks.
     */
    const size_t weighing_cost = 16;
    size_t table_steps = 1;
    while (table_steps < RKI_COUNT_OF(table) &&
           2 * table_steps * table_steps * weighing_cost <= steps_left) {
        table_steps *= 2;
    }
    weigh_block(polynomial, table, table_steps, size);
    /* Whole blocks, then a shorter one on the table's last weights. */
    for (size_t steps = table_steps; steps_left != 0; steps = steps_left) {
        const struct blocks blocks = {table + table_steps - steps, steps,
                                      weight_of(polynomial, steps * per_step),
                                      type == RKI_SYMBOL_FOLDED};
        hash = extend_by_blocks(polynomial, &blocks, hash, symbols, steps_left / steps);
        symbols += steps_left / steps * steps * RKI_DOT_STEP;
        steps_left %= steps;
    }
    return extend_by_groups(polynomial, hash, symbols, (count - head) % per_step, type);
}

uint64_t rki_polynomial_extend(const struct rki_polynomial *polynomial, uint64_t hash,
                               const uint8_t *symbols, size_t count, enum rki_symbol_type type)
{
    RKI_ASSERT(rki_mod_is_reduced(polynomial->modulus, hash));
    RKI_COUNT(RKI_WORK_HASHED, count);
    if (count >= STEPS_MIN_COUNT && count < TABLE_MIN_COUNT_IF_WEIGHED && polynomial->weighed &&
        type == RKI_SYMBOL_BYTE) {
        return extend_by_steps(polynomial, hash, symbols, count);
    }
    if (count >= TABLE_MIN_COUNT && rki_dot_kernels()->dot != NULL) {
        return extend_by_table(polynomial, hash, symbols, count, type);
    }
    return extend_by_groups(polynomial, hash, symbols, count, type);
}

static uint64_t extend_at(const struct rki_windows *windows, uint64_t hash, size_t at, size_t count)
{
    return rki_polynomial_extend(windows->polynomial, hash,
                                 windows->symbols + at * rki_symbol_size(windows->type), count,
                                 windows->type);
}

uint64_t rki_windows_jump(const struct rki_windows *windows, uint64_t hash, size_t from, size_t to)
{
    if (to < from || to - from >= windows->width / 2) {
        return extend_at(windows, 0, to, windows->width);
    }
    if (to == from) {
        return hash;
    }
    const uint64_t gone = extend_at(windows, 0, from, to - from);
    const uint64_t longer = extend_at(windows, hash, from + windows->width, to - from);
    return rki_mod_multiply_add(windows->polynomial->modulus, gone, windows->leaving, longer);
}
