/* A base and a modulus, and the hashes of whole strings under them. Nothing here allocates. */
#ifndef RKI_HASHER_POLYNOMIAL_H
#define RKI_HASHER_POLYNOMIAL_H

#include "core/bytes.h"
#include "hasher/dot.h"
#include "hasher/modular.h"

/*
 * How many symbols share one reduction in scalar code. More would hide no more latency, and would
 * slow the set-up.
 */
enum { RKI_GROUP = 16 };

struct rki_polynomial {
    struct rki_modulus modulus;
    struct rki_factor base;
    struct rki_factor group_weight; /* base^RKI_GROUP */
    uint64_t powers[RKI_GROUP + 1]; /* from base^0 up */
    bool weighed;                   /* whether the two fields below are filled in */
    struct rki_factor step_weight;  /* base^RKI_DOT_STEP */
    struct rki_dot_weights step;    /* for bytes */
};

enum rki_symbol_type { RKI_SYMBOL_BYTE, RKI_SYMBOL_FOLDED, RKI_SYMBOL_U32 };

RKI_INLINE size_t rki_symbol_size(enum rki_symbol_type type)
{
    return type == RKI_SYMBOL_U32 ? sizeof(uint32_t) : 1;
}

RKI_INLINE uint32_t rki_symbol_at(const uint8_t *symbols, size_t index, enum rki_symbol_type type)
{
    if (type != RKI_SYMBOL_U32) {
        return rki_fold_if(symbols[index], type == RKI_SYMBOL_FOLDED);
    }
    uint32_t symbol;
    memcpy(&symbol, symbols + index * sizeof symbol, sizeof symbol);
    return symbol;
}

/* `base` must be reduced. */
void rki_polynomial_init(struct rki_polynomial *polynomial, struct rki_modulus modulus,
                         uint64_t base);

/*
 * Computes the weights of one vector step. That pays if many strings of up to a few KiB will be
 * hashed.
 */
void rki_polynomial_weigh(struct rki_polynomial *polynomial);

uint64_t rki_polynomial_power(const struct rki_polynomial *polynomial, uint64_t exponent);

/* The hash of a string whose reduced hash is `hash`, followed by `count` more symbols. */
uint64_t rki_polynomial_extend(const struct rki_polynomial *polynomial, uint64_t hash,
                               const uint8_t *symbols, size_t count, enum rki_symbol_type type);

/* The windows of one width in a string. */
struct rki_windows {
    const struct rki_polynomial *polynomial;
    const uint8_t *symbols;
    enum rki_symbol_type type;
    size_t width;
    uint64_t leaving; /* -base^width */
};

/* The hash of window `to`. It costs the lesser of the width and twice the distance from window
 * `from`, whose hash is given; if `from` lies past `to`, that hash is not used. */
uint64_t rki_windows_jump(const struct rki_windows *windows, uint64_t hash, size_t from, size_t to);

#endif
