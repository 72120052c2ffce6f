/* The rk_hasher object. Bytes and 32-bit symbols share each operation. */
#include <rk/hasher.h>

#include "core/alloc.h"
#include "core/os.h"
#include "hasher/rolling.h"
#include "hasher/windows.h"

struct rk_hasher {
    uint64_t value;
    uint64_t length;
    uint64_t power; /* base^length; never 0, as the base has an inverse */
    struct rki_factor inverse;
    uint64_t factored_length; /* the length that `factors` are for; never 0 */
    struct rki_roll_factors factors;
    struct rki_polynomial polynomial;
};

/* What holds between any two calls, whatever symbols the caller has passed. */
static bool is_consistent(const rk_hasher *hasher)
{
    const struct rki_modulus q = hasher->polynomial.modulus;
    const bool factors_are_current = hasher->length == hasher->factored_length;
    return rki_mod_is_reduced(q, hasher->value) && rki_mod_is_reduced(q, hasher->power) &&
           hasher->power != 0 &&
           (hasher->length != 0 || (hasher->value == 0 && hasher->power == 1)) &&
           (!factors_are_current || hasher->factors.leaving.value == q.value - hasher->power);
}

rk_status rk_hasher_new(rk_hasher **out, uint64_t base, uint64_t modulus)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    if (modulus == 1) {
        return RK_STATUS_BAD_MODULUS;
    }
    const struct rki_modulus q = rki_modulus_for(modulus);
    base = rki_mod_reduce(q, base);
    const uint64_t inverse = rki_mod_inverse(q, base);
    if (inverse == 0) {
        return RK_STATUS_BAD_BASE;
    }
    rk_hasher *hasher = rki_alloc(1, sizeof *hasher);
    if (hasher == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    hasher->value = 0;
    hasher->length = 0;
    hasher->power = 1;
    hasher->inverse = rki_factor_for(q, inverse);
    rki_polynomial_init(&hasher->polynomial, q, base);
    rki_polynomial_weigh(&hasher->polynomial);
    hasher->factored_length = 1;
    hasher->factors = rki_roll_factors_for(q, hasher->polynomial.base, q.value - base);
    RKI_ASSERT(rki_mod_multiply(q, base, inverse) == 1);
    RKI_ASSERT(is_consistent(hasher));
    *out = hasher;
    return RK_STATUS_OK;
}

rk_status rk_hasher_new_random(rk_hasher **out)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    uint64_t bits;
    if (!rki_os_entropy(&bits)) {
        return RK_STATUS_NO_ENTROPY;
    }
    return rk_hasher_new(out, rki_base_from_entropy(bits), RK_DEFAULT_MODULUS);
}

rk_status rk_hasher_copy(rk_hasher **out, const rk_hasher *hasher)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    if (hasher == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = rki_alloc(1, sizeof **out);
    if (*out == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    **out = *hasher;
    return RK_STATUS_OK;
}

void rk_hasher_free(rk_hasher *hasher)
{
    rki_free(hasher);
}

enum move { APPEND, PREPEND, SKIP, POP, SLIDE, SLIDE_BACK };

RKI_INLINE void move_as(enum rki_modulus_kind kind, rk_hasher *hasher, enum move move, uint32_t out,
                        uint32_t in)
{
    const struct rki_modulus q = rki_modulus_as(kind, hasher->polynomial.modulus);
    const struct rki_factor base = hasher->polynomial.base;
    uint64_t value = hasher->value;
    if (move == SKIP || move == POP) {
        hasher->power = rki_mod_scale(q, hasher->power, hasher->inverse);
        hasher->length--;
    }
    if (move == APPEND || move == SLIDE) {
        value = rki_mod_roll(q, value, base, q.value - hasher->power, out, in);
    } else if (move == PREPEND) {
        value = rki_mod_subtract(q, value, rki_mod_multiply_add(q, in, q.value - hasher->power, 0));
    } else if (move == SKIP) {
        value = rki_mod_subtract(q, value, rki_mod_multiply_add(q, out, hasher->power, 0));
    } else {
        const uint64_t change = rki_mod_multiply_add(q, in, q.value - hasher->power, out);
        value = rki_mod_scale(q, rki_mod_subtract(q, value, change), hasher->inverse);
    }
    if (move == APPEND || move == PREPEND) {
        hasher->power = rki_mod_scale(q, hasher->power, base);
        hasher->length++;
    }
    /* An emptied window forgets any wrong symbol that the caller passed. */
    hasher->value = hasher->length != 0 ? value : 0;
}

/* A move that has no symbol leaving, or none entering, takes 0 in its place. */
RKI_INLINE rk_status move_window(rk_hasher *hasher, enum move move, uint32_t out, uint32_t in)
{
    if (hasher == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (move != APPEND && move != PREPEND && hasher->length == 0) {
        return RK_STATUS_EMPTY_WINDOW;
    }
    RKI_FOR_KIND(hasher->polynomial.modulus.kind, move_as, hasher, move, out, in);
    RKI_ASSERT(is_consistent(hasher));
    return RK_STATUS_OK;
}

static RKI_NOINLINE rk_status slide_and_factor(rk_hasher *hasher, uint32_t out, uint32_t in)
{
    const rk_status status = move_window(hasher, SLIDE, out, in);
    if (status == RK_STATUS_OK) {
        const struct rki_modulus q = hasher->polynomial.modulus;
        hasher->factors.leaving = rki_factor_for(q, q.value - hasher->power);
        hasher->factored_length = hasher->length;
    }
    return status;
}

RKI_INLINE rk_status slide_as(enum rki_modulus_kind kind, rk_hasher *hasher, uint32_t out,
                              uint32_t in)
{
    hasher->value = rki_mod_roll_factored(kind, &hasher->factors, hasher->value, out, in);
    RKI_ASSERT(is_consistent(hasher));
    return RK_STATUS_OK;
}

/* Not inlined, so that the other kinds of modulus do not save the registers that this one needs. */
static RKI_NOINLINE rk_status slide_general(rk_hasher *hasher, uint32_t out, uint32_t in)
{
    return RKI_LIKELY(hasher->value <= RKI_MAX_FACTORED_HASH)
               ? slide_as(RKI_MODULUS_GENERAL, hasher, out, in)
               : slide_and_factor(hasher, out, in);
}

/*
 * Callers slide for every byte. So the factors for a window length are worked out at its first
 * slide, and later slides take a short path.
 */
RKI_INLINE rk_status slide(rk_hasher *hasher, uint32_t out, uint32_t in)
{
    if (RKI_UNLIKELY(hasher == NULL || hasher->length != hasher->factored_length)) {
        return slide_and_factor(hasher, out, in);
    }
    const enum rki_modulus_kind kind = hasher->factors.modulus.kind;
    return kind == RKI_MODULUS_MERSENNE  ? slide_as(RKI_MODULUS_MERSENNE, hasher, out, in)
           : kind == RKI_MODULUS_GENERAL ? slide_general(hasher, out, in)
                                         : slide_as(RKI_MODULUS_POWER_OF_TWO, hasher, out, in);
}

static rk_status set(rk_hasher *hasher, const void *symbols, size_t count,
                     enum rki_symbol_type type)
{
    if (hasher == NULL || (symbols == NULL && count != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    hasher->value = rki_polynomial_extend(&hasher->polynomial, 0, symbols, count, type);
    hasher->power = rki_polynomial_power(&hasher->polynomial, count);
    hasher->length = count;
    RKI_ASSERT(is_consistent(hasher));
    return RK_STATUS_OK;
}

static rk_status extend(rk_hasher *hasher, const void *symbols, size_t count,
                        enum rki_symbol_type type)
{
    if (hasher == NULL || (symbols == NULL && count != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    const struct rki_polynomial *polynomial = &hasher->polynomial;
    hasher->value = rki_polynomial_extend(polynomial, hasher->value, symbols, count, type);
    hasher->power = rki_mod_multiply(polynomial->modulus, hasher->power,
                                     rki_polynomial_power(polynomial, count));
    hasher->length += count;
    RKI_ASSERT(is_consistent(hasher));
    return RK_STATUS_OK;
}

static ptrdiff_t windows(const rk_hasher *hasher, const void *symbols, size_t count,
                         enum rki_symbol_type type, size_t width, uint64_t *hashes, size_t capacity)
{
    if (hasher == NULL || (symbols == NULL && count != 0) || (hashes == NULL && capacity != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (count < width) {
        return 0;
    }
    if (width == 0 || capacity == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    const size_t written = rki_min(count - width + 1, capacity);
    rki_hash_windows(&hasher->polynomial, symbols, type, width, hashes, written);
    return (ptrdiff_t)written;
}

uint64_t rk_hasher_concat(const rk_hasher *hasher, uint64_t left, uint64_t right,
                          uint64_t right_len)
{
    const uint64_t weight = rki_polynomial_power(&hasher->polynomial, right_len);
    return rki_mod_multiply_add(hasher->polynomial.modulus, left, weight, right);
}

uint64_t rk_hasher_value(const rk_hasher *hasher)
{
    return hasher->value;
}

uint64_t rk_hasher_length(const rk_hasher *hasher)
{
    return hasher->length;
}

uint64_t rk_hasher_base(const rk_hasher *hasher)
{
    return hasher->polynomial.base.value;
}

uint64_t rk_hasher_modulus(const rk_hasher *hasher)
{
    return hasher->polynomial.modulus.value;
}

rk_status rk_hasher_append(rk_hasher *hasher, uint8_t in)
{
    return move_window(hasher, APPEND, 0, in);
}

rk_status rk_hasher_skip(rk_hasher *hasher, uint8_t out)
{
    return move_window(hasher, SKIP, out, 0);
}

rk_status rk_hasher_slide(rk_hasher *hasher, uint8_t out, uint8_t in)
{
    return slide(hasher, out, in);
}

rk_status rk_hasher_prepend(rk_hasher *hasher, uint8_t in)
{
    return move_window(hasher, PREPEND, 0, in);
}

rk_status rk_hasher_pop(rk_hasher *hasher, uint8_t out)
{
    return move_window(hasher, POP, out, 0);
}

rk_status rk_hasher_slide_back(rk_hasher *hasher, uint8_t out, uint8_t in)
{
    return move_window(hasher, SLIDE_BACK, out, in);
}

rk_status rk_hasher_set(rk_hasher *hasher, const void *data, size_t len)
{
    return set(hasher, data, len, RKI_SYMBOL_BYTE);
}

rk_status rk_hasher_extend(rk_hasher *hasher, const void *data, size_t len)
{
    return extend(hasher, data, len, RKI_SYMBOL_BYTE);
}

uint64_t rk_hasher_hash(const rk_hasher *hasher, const void *data, size_t len)
{
    return rki_polynomial_extend(&hasher->polynomial, 0, data, len, RKI_SYMBOL_BYTE);
}

ptrdiff_t rk_hasher_windows(const rk_hasher *hasher, const void *data, size_t len, size_t width,
                            uint64_t *hashes, size_t capacity)
{
    return windows(hasher, data, len, RKI_SYMBOL_BYTE, width, hashes, capacity);
}

rk_status rk_hasher_append_u32(rk_hasher *hasher, uint32_t in)
{
    return move_window(hasher, APPEND, 0, in);
}

rk_status rk_hasher_skip_u32(rk_hasher *hasher, uint32_t out)
{
    return move_window(hasher, SKIP, out, 0);
}

rk_status rk_hasher_slide_u32(rk_hasher *hasher, uint32_t out, uint32_t in)
{
    return slide(hasher, out, in);
}

rk_status rk_hasher_prepend_u32(rk_hasher *hasher, uint32_t in)
{
    return move_window(hasher, PREPEND, 0, in);
}

rk_status rk_hasher_pop_u32(rk_hasher *hasher, uint32_t out)
{
    return move_window(hasher, POP, out, 0);
}

rk_status rk_hasher_slide_back_u32(rk_hasher *hasher, uint32_t out, uint32_t in)
{
    return move_window(hasher, SLIDE_BACK, out, in);
}

rk_status rk_hasher_set_u32(rk_hasher *hasher, const uint32_t *symbols, size_t count)
{
    return set(hasher, symbols, count, RKI_SYMBOL_U32);
}

rk_status rk_hasher_extend_u32(rk_hasher *hasher, const uint32_t *symbols, size_t count)
{
    return extend(hasher, symbols, count, RKI_SYMBOL_U32);
}

uint64_t rk_hasher_hash_u32(const rk_hasher *hasher, const uint32_t *symbols, size_t count)
{
    return rki_polynomial_extend(&hasher->polynomial, 0, (const uint8_t *)symbols, count,
                                 RKI_SYMBOL_U32);
}

ptrdiff_t rk_hasher_windows_u32(const rk_hasher *hasher, const uint32_t *symbols, size_t count,
                                size_t width, uint64_t *hashes, size_t capacity)
{
    return windows(hasher, symbols, count, RKI_SYMBOL_U32, width, hashes, capacity);
}
