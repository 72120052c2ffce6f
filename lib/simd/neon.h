/* The vocabulary on NEON, for little-endian 64-bit ARM. */
#ifndef RKI_SIMD_NEON_H
#define RKI_SIMD_NEON_H

#include <arm_neon.h>

#include "core/bytes.h"

#define RKI_KERNELS(name) name##_neon
#define RKI_VEC_BYTES 16

typedef uint8x16_t rki_vec;
typedef uint8x16_t rki_flags;

/* Bytes */

RKI_INLINE rki_vec rki_vec_load(const uint8_t *bytes)
{
    return vld1q_u8(bytes);
}

RKI_INLINE rki_vec rki_vec_load_partial(const uint8_t *bytes, size_t len)
{
    return vcombine_u8(vcreate_u8(rki_load_word_of(bytes, len, 0)),
                       vcreate_u8(rki_load_word_of(bytes, len, 1)));
}

RKI_INLINE rki_vec rki_vec_load_ends(const uint8_t *bytes, size_t len, size_t half)
{
    const uint8_t *last = bytes + len - half;
    if (half == 8) {
        return vcombine_u8(vld1_u8(bytes), vld1_u8(last));
    }
    return vreinterpretq_u8_u64(vdupq_n_u64(rki_load32(bytes) | (uint64_t)rki_load32(last) << 32));
}

RKI_INLINE void rki_vec_store(uint8_t *bytes, rki_vec vector)
{
    vst1q_u8(bytes, vector);
}

RKI_INLINE rki_vec rki_vec_splat(uint8_t byte)
{
    return vdupq_n_u8(byte);
}

RKI_INLINE rki_vec rki_vec_and(rki_vec a, rki_vec b)
{
    return vandq_u8(a, b);
}

RKI_INLINE rki_vec rki_vec_or(rki_vec a, rki_vec b)
{
    return vorrq_u8(a, b);
}

RKI_INLINE rki_vec rki_vec_xor(rki_vec a, rki_vec b)
{
    return veorq_u8(a, b);
}

RKI_INLINE rki_vec rki_vec_fold(rki_vec bytes)
{
    const rki_vec upper = vcltq_u8(vsubq_u8(bytes, vdupq_n_u8('A')), vdupq_n_u8(26));
    return vorrq_u8(bytes, vandq_u8(upper, vdupq_n_u8(RKI_CASE_BIT)));
}

RKI_INLINE rki_flags rki_vec_equal(rki_vec a, rki_vec b)
{
    return vceqq_u8(a, b);
}

RKI_INLINE uint32_t rki_zero_words(const uint64_t *words)
{
    return (uint32_t)(words[0] == 0) | (uint32_t)(words[1] == 0) << 1;
}

RKI_INLINE uint32_t rki_match_tags(const uint32_t *tags, uint32_t tag)
{
    static const uint16_t weights[8] = {1, 2, 4, 8, 16, 32, 64, 128};
    const uint32x4_t wanted = vdupq_n_u32(tag);
    const uint16x8_t same = vcombine_u16(vmovn_u32(vceqq_u32(vld1q_u32(tags), wanted)),
                                         vmovn_u32(vceqq_u32(vld1q_u32(tags + 4), wanted)));
    return vaddvq_u16(vandq_u16(same, vld1q_u16(weights)));
}

RKI_INLINE rki_vec rki_vec_add(rki_vec a, rki_vec b)
{
    return vaddq_u8(a, b);
}

RKI_INLINE rki_vec rki_vec_min(rki_vec a, rki_vec b)
{
    return vminq_u8(a, b);
}

RKI_INLINE rki_vec rki_vec_and_not(rki_vec a, rki_vec b)
{
    return vbicq_u8(a, b);
}

RKI_INLINE rki_vec rki_vec_table16(const uint8_t *table)
{
    return vld1q_u8(table);
}

RKI_INLINE rki_vec rki_vec_shuffle(rki_vec table, rki_vec indices)
{
    return vqtbl1q_u8(table, vandq_u8(indices, vdupq_n_u8(0x8f)));
}

RKI_INLINE rki_vec rki_vec_high_nibbles(rki_vec bytes)
{
    return vshrq_n_u8(bytes, 4);
}

RKI_INLINE rki_vec rki_vec_load_tail(const uint8_t *bytes, size_t at, size_t len)
{
    if (RKI_UNLIKELY(len < RKI_VEC_BYTES)) {
        at = rki_min(at, len);
        return rki_vec_load_partial(bytes + at, len - at);
    }
    const size_t from = rki_min(at, len - RKI_VEC_BYTES);
    return vqtbl1q_u8(vld1q_u8(bytes + from), vld1q_u8(rki_rotation(at - from)));
}

#define RKI_LOOKUP_BYTES 32
#define RKI_LOOKUP_BY_NIBBLES 1
typedef struct {
    uint8x16_t low, high;
} rki_lookup;

RKI_INLINE rki_lookup rki_lookup_load(const uint8_t *table)
{
    return (rki_lookup){vld1q_u8(table), vld1q_u8(table + 16)};
}

RKI_INLINE rki_vec rki_vec_lookup(rki_lookup table, rki_vec indices)
{
    return vandq_u8(vqtbl1q_u8(table.low, vandq_u8(indices, vdupq_n_u8(0x0f))),
                    vqtbl1q_u8(table.high, vshrq_n_u8(indices, 4)));
}

RKI_INLINE uint64_t rki_flags_bits(rki_flags flags)
{
    const rki_vec weights = vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201)));
    rki_vec sums = vandq_u8(flags, weights);
    sums = vpaddq_u8(sums, sums);
    sums = vpaddq_u8(sums, sums);
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u16(vreinterpretq_u16_u8(sums), 0);
}

RKI_INLINE uint64_t rki_vec_high_bits(rki_vec bytes)
{
    return rki_flags_bits(vcltzq_s8(vreinterpretq_s8_u8(bytes)));
}

RKI_INLINE rki_vec rki_vec_keep(rki_flags flags, rki_vec bytes)
{
    return vandq_u8(flags, bytes);
}

RKI_INLINE rki_vec rki_vec_slide(rki_vec before, rki_vec bytes)
{
    return vextq_u8(before, bytes, 15);
}

typedef uint8x16x4_t rki_table64;

RKI_INLINE rki_table64 rki_table64_load(const uint8_t *table)
{
    return (rki_table64){
        {vld1q_u8(table), vld1q_u8(table + 16), vld1q_u8(table + 32), vld1q_u8(table + 48)}};
}

RKI_INLINE rki_vec rki_vec_lookup64(rki_table64 table, rki_vec indices)
{
    return vqtbl4q_u8(table, indices);
}

/* Lanes */

#define RKI_LANES 2

typedef uint64_t rki_lanes __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_lanes rki_lanes_multiply_halves(rki_lanes a, rki_lanes b)
{
    return (rki_lanes)vmull_u32(vmovn_u64((uint64x2_t)a), vmovn_u64((uint64x2_t)b));
}

RKI_INLINE rki_lanes rki_lanes_add_if_above(rki_lanes value, rki_lanes addend, rki_lanes a,
                                            rki_lanes b)
{
    return value + (addend & (rki_lanes)(a > b));
}

RKI_INLINE rki_lanes rki_lanes_gather(const uint8_t *bytes, const size_t *offsets)
{
    return (rki_lanes){rki_load64(bytes + offsets[0]), rki_load64(bytes + offsets[1])};
}

RKI_INLINE void rki_lanes_transpose(const rki_lanes *rows, rki_lanes *columns)
{
    columns[0] = (rki_lanes)vzip1q_u64((uint64x2_t)rows[0], (uint64x2_t)rows[1]);
    columns[1] = (rki_lanes)vzip2q_u64((uint64x2_t)rows[0], (uint64x2_t)rows[1]);
}

/* Lanes of 32 bits */

#define RKI_LANES32 4

typedef uint32_t rki_lanes32 __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_lanes32 rki_lanes32_overlapping(const uint8_t *bytes, size_t stride)
{
    const rki_lanes32 lanes = {0, 1, 2, 3};
    const rki_vec picks = (rki_vec)(lanes * (0x01010101 * (uint32_t)stride) + 0x03020100);
    return (rki_lanes32)vqtbl1q_u8(rki_vec_load(bytes), picks);
}

RKI_INLINE rki_lanes32 rki_lanes32_min(rki_lanes32 a, rki_lanes32 b)
{
    return (rki_lanes32)vminq_u32((uint32x4_t)a, (uint32x4_t)b);
}

RKI_INLINE rki_lanes32 rki_lanes32_max(rki_lanes32 a, rki_lanes32 b)
{
    return (rki_lanes32)vmaxq_u32((uint32x4_t)a, (uint32x4_t)b);
}

RKI_INLINE rki_lanes32 rki_lanes32_slide(rki_lanes32 before, rki_lanes32 lanes, size_t count)
{
    switch (count) {
    case 1:
        return (rki_lanes32)vextq_u32((uint32x4_t)before, (uint32x4_t)lanes, 3);
    case 2:
        return (rki_lanes32)vextq_u32((uint32x4_t)before, (uint32x4_t)lanes, 2);
    default:
        return before;
    }
}

RKI_INLINE uint32_t rki_lanes32_equal_bits(rki_lanes32 a, rki_lanes32 b)
{
    return vaddvq_u32((uint32x4_t)((rki_lanes32)(a == b) & (rki_lanes32){1, 2, 4, 8}));
}

/* Sums of 16-bit products */

#define RKI_HAVE_SUMS

typedef int32_t rki_sums __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_vec rki_vec_even_bytes(rki_vec bytes)
{
    return vreinterpretq_u8_u16(vandq_u16(vreinterpretq_u16_u8(bytes), vdupq_n_u16(0xff)));
}

RKI_INLINE rki_vec rki_vec_odd_bytes(rki_vec bytes)
{
    return vreinterpretq_u8_u16(vshrq_n_u16(vreinterpretq_u16_u8(bytes), 8));
}

RKI_INLINE rki_sums rki_sums_add_products(rki_sums sums, rki_vec a, rki_vec b)
{
    const int16x8_t left = vreinterpretq_s16_u8(a);
    const int16x8_t right = vreinterpretq_s16_u8(b);
    const int32x4_t half = vmlal_s16((int32x4_t)sums, vget_low_s16(left), vget_low_s16(right));
    return (rki_sums)vmlal_high_s16(half, left, right);
}

RKI_INLINE rki_lanes rki_sums_widen(rki_sums sums)
{
    return (rki_lanes)vpaddlq_s32((int32x4_t)sums);
}

RKI_INLINE uint64_t rki_lanes_total(rki_lanes lanes)
{
    return vaddvq_u64((uint64x2_t)lanes);
}

#endif
