/*
 * The dot product of a block of bytes with 64-bit weights. Each weight is cut into four 16-bit
 * limbs, to suit the vector multiply-add. A block is a whole number of steps of RKI_DOT_STEP bytes.
 */
#ifndef RKI_HASHER_DOT_H
#define RKI_HASHER_DOT_H

#include "core/isa.h"
#include "hasher/wide.h"

enum {
    RKI_DOT_STEP = 64,    /* bytes in the widest vector */
    RKI_DOT_BLOCK = 1024, /* the most bytes whose products cannot overflow four 32-bit sums */
    RKI_DOT_LIMBS = 4
};

/* The weight of byte i of a step is the sum over j of limbs[i % 2][j][i / 2] * 2^(16 j). */
struct rki_dot_weights {
    int16_t limbs[2][RKI_DOT_LIMBS][RKI_DOT_STEP / 2];
};

struct rki_dot_kernels {
    /* Gives a sum in two's complement. NULL at a level without vectors. */
    struct rki_wide (*dot)(const struct rki_dot_weights *weights, const uint8_t *bytes,
                           size_t steps, bool fold);
};

RKI_DECLARE_KERNELS(rki_dot_kernels)

#endif
