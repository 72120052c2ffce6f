/* Eight multiply-adds to a vector of bytes, each with its own sum so that none has to wait. */
#include "hasher/dot.h"
#include "simd/simd.h"

#ifdef RKI_HAVE_SUMS

RKI_INLINE struct rki_wide sign_extend(uint64_t value)
{
    return (struct rki_wide){value, -(value >> 63)};
}

RKI_INLINE struct rki_wide dot_folding(const struct rki_dot_weights *weights, const uint8_t *bytes,
                                       size_t steps, bool fold)
{
    rki_sums even[RKI_DOT_LIMBS] = {{0}};
    rki_sums odd[RKI_DOT_LIMBS] = {{0}};
    for (size_t step = 0; step < steps; step++) {
        RKI_KEEP_ROLLED
        for (size_t at = 0; at < RKI_DOT_STEP; at += RKI_VEC_BYTES) {
            const rki_vec vector =
                rki_vec_fold_if(rki_vec_load(bytes + step * RKI_DOT_STEP + at), fold);
            RKI_UNROLL
            for (size_t limb = 0; limb < RKI_DOT_LIMBS; limb++) {
                even[limb] = rki_sums_add_products(
                    even[limb], rki_vec_even_bytes(vector),
                    rki_vec_load((const uint8_t *)weights[step].limbs[0][limb] + at));
                odd[limb] = rki_sums_add_products(
                    odd[limb], rki_vec_odd_bytes(vector),
                    rki_vec_load((const uint8_t *)weights[step].limbs[1][limb] + at));
            }
        }
    }
    const rki_lanes low =
        rki_sums_widen(even[0] + odd[0]) + (rki_sums_widen(even[1] + odd[1]) << 16);
    const rki_lanes high =
        rki_sums_widen(even[2] + odd[2]) + (rki_sums_widen(even[3] + odd[3]) << 16);
    return rki_add_wide(sign_extend(rki_lanes_total(low)),
                        rki_shift_wide(sign_extend(rki_lanes_total(high)), 32));
}

static struct rki_wide dot(const struct rki_dot_weights *weights, const uint8_t *bytes,
                           size_t steps, bool fold)
{
    return fold ? dot_folding(weights, bytes, steps, true)
                : dot_folding(weights, bytes, steps, false);
}

const struct rki_dot_kernels RKI_KERNELS(rki_dot_kernels) = {dot};

#else

const struct rki_dot_kernels RKI_KERNELS(rki_dot_kernels) = {NULL};

#endif
