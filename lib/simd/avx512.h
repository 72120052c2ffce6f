/* The vocabulary on AVX-512, with the subsets that core/isa.c checks. */
#ifndef RKI_SIMD_AVX512_H
#define RKI_SIMD_AVX512_H

#include <immintrin.h>

#include "core/bytes.h"

#define RKI_KERNELS(name) name##_avx512
#define RKI_VEC_BYTES 64

typedef __m512i rki_vec;
typedef __mmask64 rki_flags;

/* Bytes */

#define RKI_HAVE_LIST_BITS 1
RKI_INLINE size_t rki_list_bits(uint16_t *offsets, uint64_t bits, uint16_t first)
{
    const __m512i ascending = _mm512_set_epi64(
        0x3f3e3d3c3b3a3938, 0x3736353433323130, 0x2f2e2d2c2b2a2928, 0x2726252423222120,
        0x1f1e1d1c1b1a1918, 0x1716151413121110, 0x0f0e0d0c0b0a0908, 0x0706050403020100);
    const __m512i packed = _mm512_maskz_compress_epi8(bits, ascending);
    const __m512i firsts = _mm512_set1_epi16((int16_t)first);
    const size_t count = rki_count_bits(bits);
    _mm512_storeu_si512(
        offsets, _mm512_add_epi16(firsts, _mm512_cvtepu8_epi16(_mm512_castsi512_si256(packed))));
    if (RKI_UNLIKELY(count > 32)) {
        const __m512i rest = _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64(packed, 1));
        _mm512_storeu_si512(offsets + 32, _mm512_add_epi16(firsts, rest));
    }
    return count;
}

RKI_INLINE rki_vec rki_vec_load(const uint8_t *bytes)
{
    return _mm512_loadu_si512((const rki_vec *)(const void *)bytes);
}

#define RKI_HAVE_MASKED_LOAD 1
RKI_INLINE rki_vec rki_vec_load_partial(const uint8_t *bytes, size_t len)
{
    return _mm512_maskz_loadu_epi8(_bzhi_u64(UINT64_MAX, (uint32_t)len), bytes);
}

RKI_INLINE void rki_vec_store(uint8_t *bytes, rki_vec vector)
{
    _mm512_storeu_si512((rki_vec *)(void *)bytes, vector);
}

RKI_INLINE rki_vec rki_vec_splat(uint8_t byte)
{
    return _mm512_set1_epi8((char)byte);
}

RKI_INLINE rki_vec rki_vec_and(rki_vec a, rki_vec b)
{
    return _mm512_and_si512(a, b);
}

RKI_INLINE rki_vec rki_vec_or(rki_vec a, rki_vec b)
{
    return _mm512_or_si512(a, b);
}

RKI_INLINE rki_vec rki_vec_xor(rki_vec a, rki_vec b)
{
    return _mm512_xor_si512(a, b);
}

RKI_INLINE rki_vec rki_vec_fold(rki_vec bytes)
{
    const rki_vec from_a = _mm512_sub_epi8(bytes, rki_vec_splat('A'));
    const rki_flags upper = _mm512_cmplt_epu8_mask(from_a, rki_vec_splat(26));
    return _mm512_mask_add_epi8(bytes, upper, bytes, rki_vec_splat(RKI_CASE_BIT));
}

RKI_INLINE rki_flags rki_vec_equal(rki_vec a, rki_vec b)
{
    return _mm512_cmpeq_epi8_mask(a, b);
}

RKI_INLINE uint32_t rki_zero_words(const uint64_t *words)
{
    return _mm512_cmpeq_epi64_mask(rki_vec_load((const uint8_t *)words), rki_vec_splat(0));
}

RKI_INLINE uint32_t rki_match_tags(const uint32_t *tags, uint32_t tag)
{
    return _mm256_cmpeq_epi32_mask(_mm256_loadu_si256((const __m256i *)(const void *)tags),
                                   _mm256_set1_epi32((int32_t)tag));
}

RKI_INLINE rki_vec rki_vec_add(rki_vec a, rki_vec b)
{
    return _mm512_add_epi8(a, b);
}

RKI_INLINE rki_vec rki_vec_min(rki_vec a, rki_vec b)
{
    return _mm512_min_epu8(a, b);
}

RKI_INLINE rki_vec rki_vec_and_not(rki_vec a, rki_vec b)
{
    return _mm512_andnot_si512(b, a);
}

RKI_INLINE rki_vec rki_vec_table16(const uint8_t *table)
{
    return _mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)(const void *)table));
}

RKI_INLINE rki_vec rki_vec_shuffle(rki_vec table, rki_vec indices)
{
    return _mm512_shuffle_epi8(table, indices);
}

RKI_INLINE rki_vec rki_vec_high_nibbles(rki_vec bytes)
{
    return rki_vec_and(_mm512_srli_epi16(bytes, 4), rki_vec_splat(0x0f));
}

RKI_INLINE rki_vec rki_vec_load_tail(const uint8_t *bytes, size_t at, size_t len)
{
    at = rki_min(at, len);
    return rki_vec_load_partial(bytes + at, rki_min(len - at, RKI_VEC_BYTES));
}

#define RKI_LOOKUP_BYTES 128
#define RKI_LOOKUP_BY_NIBBLES 0
typedef struct {
    __m512i low, high;
} rki_lookup;

RKI_INLINE rki_lookup rki_lookup_load(const uint8_t *table)
{
    return (rki_lookup){rki_vec_load(table), rki_vec_load(table + 64)};
}

RKI_INLINE rki_vec rki_vec_lookup(rki_lookup table, rki_vec indices)
{
    return _mm512_permutex2var_epi8(table.low, indices, table.high);
}

RKI_INLINE uint64_t rki_flags_bits(rki_flags flags)
{
    return flags;
}

RKI_INLINE uint64_t rki_vec_high_bits(rki_vec bytes)
{
    return _mm512_movepi8_mask(bytes);
}

RKI_INLINE rki_vec rki_vec_keep(rki_flags flags, rki_vec bytes)
{
    return _mm512_maskz_mov_epi8(flags, bytes);
}

RKI_INLINE rki_vec rki_vec_slide(rki_vec before, rki_vec bytes)
{
    return _mm512_alignr_epi8(bytes, _mm512_alignr_epi64(bytes, before, 6), 15);
}

typedef __m512i rki_table64;

RKI_INLINE rki_table64 rki_table64_load(const uint8_t *table)
{
    return rki_vec_load(table);
}

RKI_INLINE rki_vec rki_vec_lookup64(rki_table64 table, rki_vec indices)
{
    return _mm512_maskz_permutexvar_epi8(_mm512_cmplt_epu8_mask(indices, rki_vec_splat(64)),
                                         indices, table);
}

/* Lanes */

#define RKI_LANES 8

typedef uint64_t rki_lanes __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_lanes rki_lanes_multiply_halves(rki_lanes a, rki_lanes b)
{
    return (rki_lanes)_mm512_mul_epu32((rki_vec)a, (rki_vec)b);
}

#define RKI_HAVE_LANE_BYTES 1
RKI_INLINE rki_lanes rki_lanes_byte(rki_lanes lanes, size_t index)
{
    const rki_lanes firsts = (rki_lanes){0, 8, 0, 8, 0, 8, 0, 8} | UINT64_MAX << 8;
    return (rki_lanes)_mm512_shuffle_epi8((rki_vec)lanes, (rki_vec)(firsts + index));
}

RKI_INLINE rki_lanes rki_lanes_add_if_above(rki_lanes value, rki_lanes addend, rki_lanes a,
                                            rki_lanes b)
{
    const __mmask8 above = _mm512_cmpgt_epu64_mask((rki_vec)a, (rki_vec)b);
    return (rki_lanes)_mm512_mask_add_epi64((rki_vec)value, above, (rki_vec)value, (rki_vec)addend);
}

RKI_INLINE rki_lanes rki_lanes_gather(const uint8_t *bytes, const size_t *offsets)
{
    return (rki_lanes){rki_load64(bytes + offsets[0]), rki_load64(bytes + offsets[1]),
                       rki_load64(bytes + offsets[2]), rki_load64(bytes + offsets[3]),
                       rki_load64(bytes + offsets[4]), rki_load64(bytes + offsets[5]),
                       rki_load64(bytes + offsets[6]), rki_load64(bytes + offsets[7])};
}

RKI_INLINE void rki_lanes_transpose(const rki_lanes *rows, rki_lanes *columns)
{
    rki_vec pairs[8];
    rki_vec quads[8];
    RKI_UNROLL
    for (size_t i = 0; i < 4; i++) {
        pairs[i] = _mm512_unpacklo_epi64((rki_vec)rows[2 * i], (rki_vec)rows[2 * i + 1]);
        pairs[i + 4] = _mm512_unpackhi_epi64((rki_vec)rows[2 * i], (rki_vec)rows[2 * i + 1]);
    }
    RKI_UNROLL
    for (size_t i = 0; i < 4; i++) {
        quads[i] = _mm512_shuffle_i64x2(pairs[2 * i], pairs[2 * i + 1], 0x88);
        quads[i + 4] = _mm512_shuffle_i64x2(pairs[2 * i], pairs[2 * i + 1], 0xdd);
    }
    RKI_UNROLL
    for (size_t i = 0; i < 4; i++) {
        columns[i] = (rki_lanes)_mm512_shuffle_i64x2(quads[2 * i], quads[2 * i + 1], 0x88);
        columns[i + 4] = (rki_lanes)_mm512_shuffle_i64x2(quads[2 * i], quads[2 * i + 1], 0xdd);
    }
}

/* Lanes of 32 bits */

#define RKI_LANES32 16

typedef uint32_t rki_lanes32 __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_lanes32 rki_lanes32_overlapping(const uint8_t *bytes, size_t stride)
{
    const rki_lanes32 lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const rki_vec picks = (rki_vec)(lanes * (0x01010101 * (uint32_t)stride) + 0x03020100);
    const rki_vec loaded = rki_vec_load(bytes);
    return (rki_lanes32)(stride == 4 ? loaded : _mm512_permutexvar_epi8(picks, loaded));
}

RKI_INLINE rki_lanes32 rki_lanes32_min(rki_lanes32 a, rki_lanes32 b)
{
    return (rki_lanes32)_mm512_min_epu32((rki_vec)a, (rki_vec)b);
}

RKI_INLINE rki_lanes32 rki_lanes32_max(rki_lanes32 a, rki_lanes32 b)
{
    return (rki_lanes32)_mm512_max_epu32((rki_vec)a, (rki_vec)b);
}

RKI_INLINE rki_lanes32 rki_lanes32_slide(rki_lanes32 before, rki_lanes32 lanes, size_t count)
{
    switch (count) {
    case 1:
        return (rki_lanes32)_mm512_alignr_epi32((rki_vec)lanes, (rki_vec)before, 15);
    case 2:
        return (rki_lanes32)_mm512_alignr_epi32((rki_vec)lanes, (rki_vec)before, 14);
    case 4:
        return (rki_lanes32)_mm512_alignr_epi32((rki_vec)lanes, (rki_vec)before, 12);
    case 8:
        return (rki_lanes32)_mm512_alignr_epi32((rki_vec)lanes, (rki_vec)before, 8);
    default:
        return before;
    }
}

RKI_INLINE uint32_t rki_lanes32_equal_bits(rki_lanes32 a, rki_lanes32 b)
{
    return _mm512_cmpeq_epi32_mask((rki_vec)a, (rki_vec)b);
}

/* Sums of 16-bit products */

#define RKI_HAVE_SUMS

typedef int32_t rki_sums __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_vec rki_vec_even_bytes(rki_vec bytes)
{
    return _mm512_and_si512(bytes, _mm512_set1_epi16(0xff));
}

RKI_INLINE rki_vec rki_vec_odd_bytes(rki_vec bytes)
{
    return _mm512_srli_epi16(bytes, 8);
}

RKI_INLINE rki_sums rki_sums_add_products(rki_sums sums, rki_vec a, rki_vec b)
{
    return (rki_sums)_mm512_dpwssd_epi32((rki_vec)sums, a, b);
}

RKI_INLINE rki_lanes rki_sums_widen(rki_sums sums)
{
    const rki_vec even = _mm512_srai_epi64(_mm512_slli_epi64((rki_vec)sums, 32), 32);
    return (rki_lanes)even + (rki_lanes)_mm512_srai_epi64((rki_vec)sums, 32);
}

RKI_INLINE uint64_t rki_lanes_total(rki_lanes lanes)
{
    return (uint64_t)_mm512_reduce_add_epi64((rki_vec)lanes);
}

#endif
