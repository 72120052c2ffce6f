/* The dot product of a block of bytes with 64-bit weights, by 16-bit multiply-add. */
#ifndef RKI_HASHER_DOT_H
#define RKI_HASHER_DOT_H

#include "core/isa.h"
#include "hasher/wide.h"

enum {
    RKI_DOT_STEP = 64,    /* offsets and lengths are multiples of the widest vector */
    RKI_DOT_BLOCK = 1024, /* the most whose products cannot overflow four 32-bit sums */
    RKI_DOT_LIMBS = 4
};

/* Byte i weighs the sum over j of limbs[i / RKI_DOT_STEP][i % 2][j][i % RKI_DOT_STEP / 2] * 2^(16
 * j). */
struct rki_dot_weights {
    _Alignas(RKI_DOT_STEP)
        int16_t limbs[RKI_DOT_BLOCK / RKI_DOT_STEP][2][RKI_DOT_LIMBS][RKI_DOT_STEP / 2];
};

struct rki_dot_kernels {
    /* The first byte takes weight number `from`; the result is in two's complement. NULL where the
     * level has no vectors. */
    struct rki_wide (*dot)(const struct rki_dot_weights *weights, size_t from, const uint8_t *bytes,
                           size_t len, bool fold);
};

RKI_DECLARE_KERNELS(rki_dot_kernels)

#endif
