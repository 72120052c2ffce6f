/* The vocabulary on SSE2. */
#ifndef RKI_SIMD_SSE2_H
#define RKI_SIMD_SSE2_H

#include <emmintrin.h>

#include "core/bytes.h"

#define RKI_KERNELS(name) name##_sse2
#define RKI_VEC_BYTES 16

typedef __m128i rki_vec;
typedef __m128i rki_flags;

/* Bytes */

RKI_INLINE rki_vec rki_vec_load(const uint8_t *bytes)
{
    return _mm_loadu_si128((const rki_vec *)(const void *)bytes);
}

RKI_INLINE rki_vec rki_vec_load_partial(const uint8_t *bytes, size_t len)
{
    return _mm_set_epi64x((int64_t)rki_load_word_of(bytes, len, 1),
                          (int64_t)rki_load_word_of(bytes, len, 0));
}

RKI_INLINE rki_vec rki_vec_load_ends(const uint8_t *bytes, size_t len, size_t half)
{
    const uint8_t *last = bytes + len - half;
    if (half == 8) {
        return _mm_set_epi64x((int64_t)rki_load64(last), (int64_t)rki_load64(bytes));
    }
    return _mm_unpacklo_epi32(_mm_cvtsi32_si128((int32_t)rki_load32(bytes)),
                              _mm_cvtsi32_si128((int32_t)rki_load32(last)));
}

RKI_INLINE void rki_vec_store(uint8_t *bytes, rki_vec vector)
{
    _mm_storeu_si128((rki_vec *)(void *)bytes, vector);
}

RKI_INLINE rki_vec rki_vec_splat(uint8_t byte)
{
    return _mm_set1_epi8((char)byte);
}

RKI_INLINE rki_vec rki_vec_and(rki_vec a, rki_vec b)
{
    return _mm_and_si128(a, b);
}

RKI_INLINE rki_vec rki_vec_or(rki_vec a, rki_vec b)
{
    return _mm_or_si128(a, b);
}

RKI_INLINE rki_vec rki_vec_xor(rki_vec a, rki_vec b)
{
    return _mm_xor_si128(a, b);
}

RKI_INLINE rki_vec rki_vec_fold(rki_vec bytes)
{
    /* Moves A-Z to the 26 lowest signed values. */
    const rki_vec moved = _mm_add_epi8(bytes, rki_vec_splat(0x80 - 'A'));
    const rki_vec upper = _mm_cmpgt_epi8(rki_vec_splat(0x80 + 26), moved);
    return rki_vec_or(bytes, rki_vec_and(upper, rki_vec_splat(RKI_CASE_BIT)));
}

RKI_INLINE rki_flags rki_vec_equal(rki_vec a, rki_vec b)
{
    return _mm_cmpeq_epi8(a, b);
}

RKI_INLINE uint32_t rki_zero_words(const uint64_t *words)
{
    const __m128i halves = _mm_cmpeq_epi32(rki_vec_load((const uint8_t *)words), rki_vec_splat(0));
    const __m128i both = rki_vec_and(halves, _mm_slli_epi64(halves, 32));
    return (uint32_t)_mm_movemask_pd(_mm_castsi128_pd(both));
}

RKI_INLINE uint32_t rki_match_tags(const uint32_t *tags, uint32_t tag)
{
    const __m128i wanted = _mm_set1_epi32((int32_t)tag);
    const __m128i low = _mm_cmpeq_epi32(rki_vec_load((const uint8_t *)tags), wanted);
    const __m128i high = _mm_cmpeq_epi32(rki_vec_load((const uint8_t *)(tags + 4)), wanted);
    return (uint32_t)_mm_movemask_epi8(
        _mm_packs_epi16(_mm_packs_epi32(low, high), _mm_setzero_si128()));
}

RKI_INLINE uint64_t rki_flags_bits(rki_flags flags)
{
    return (uint32_t)_mm_movemask_epi8(flags);
}

RKI_INLINE uint64_t rki_vec_high_bits(rki_vec bytes)
{
    return rki_flags_bits(bytes);
}

/* Lanes */

#define RKI_LANES 2

typedef uint64_t rki_lanes __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_lanes rki_lanes_multiply_halves(rki_lanes a, rki_lanes b)
{
    return (rki_lanes)_mm_mul_epu32((rki_vec)a, (rki_vec)b);
}

RKI_INLINE rki_lanes rki_lanes_add_if_above(rki_lanes value, rki_lanes addend, rki_lanes a,
                                            rki_lanes b)
{
    /* SSE2 cannot compare 64-bit lanes, so this works out the borrow of b - a. */
    const rki_lanes borrow = ((a & ~b) | (~(a ^ b) & (b - a))) >> 63;
    return value + (addend & -borrow);
}

RKI_INLINE rki_lanes rki_lanes_gather(const uint8_t *bytes, const size_t *offsets)
{
    return (rki_lanes){rki_load64(bytes + offsets[0]), rki_load64(bytes + offsets[1])};
}

RKI_INLINE void rki_lanes_transpose(const rki_lanes *rows, rki_lanes *columns)
{
    columns[0] = (rki_lanes)_mm_unpacklo_epi64((rki_vec)rows[0], (rki_vec)rows[1]);
    columns[1] = (rki_lanes)_mm_unpackhi_epi64((rki_vec)rows[0], (rki_vec)rows[1]);
}

/* Lanes of 32 bits */

#define RKI_LANES32 4

typedef uint32_t rki_lanes32 __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_lanes32 rki_lanes32_overlapping(const uint8_t *bytes, size_t stride)
{
    return (rki_lanes32){rki_load32(bytes), rki_load32(bytes + stride),
                         rki_load32(bytes + 2 * stride), rki_load32(bytes + 3 * stride)};
}

RKI_INLINE rki_lanes32 rki_lanes32_min(rki_lanes32 a, rki_lanes32 b)
{
    return b ^ ((a ^ b) & (rki_lanes32)(a < b));
}

RKI_INLINE rki_lanes32 rki_lanes32_max(rki_lanes32 a, rki_lanes32 b)
{
    return a ^ ((a ^ b) & (rki_lanes32)(a < b));
}

RKI_INLINE rki_lanes32 rki_lanes32_slide(rki_lanes32 before, rki_lanes32 lanes, size_t count)
{
    const rki_vec low = (rki_vec)before;
    const rki_vec high = (rki_vec)lanes;
    switch (count) {
    case 1:
        return (rki_lanes32)rki_vec_or(_mm_srli_si128(low, 12), _mm_slli_si128(high, 4));
    case 2:
        return (rki_lanes32)rki_vec_or(_mm_srli_si128(low, 8), _mm_slli_si128(high, 8));
    default:
        return before;
    }
}

RKI_INLINE uint32_t rki_lanes32_equal_bits(rki_lanes32 a, rki_lanes32 b)
{
    return (uint32_t)_mm_movemask_ps(_mm_castsi128_ps((rki_vec)(a == b)));
}

/* Sums of 16-bit products */

#define RKI_HAVE_SUMS

typedef int32_t rki_sums __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_vec rki_vec_even_bytes(rki_vec bytes)
{
    return _mm_and_si128(bytes, _mm_set1_epi16(0xff));
}

RKI_INLINE rki_vec rki_vec_odd_bytes(rki_vec bytes)
{
    return _mm_srli_epi16(bytes, 8);
}

RKI_INLINE rki_sums rki_sums_add_products(rki_sums sums, rki_vec a, rki_vec b)
{
    return sums + (rki_sums)_mm_madd_epi16(a, b);
}

RKI_INLINE rki_lanes rki_sums_widen(rki_sums sums)
{
    const rki_vec signs = (rki_vec)(sums >> 31);
    return (rki_lanes)_mm_unpacklo_epi32((rki_vec)sums, signs) +
           (rki_lanes)_mm_unpackhi_epi32((rki_vec)sums, signs);
}

RKI_INLINE uint64_t rki_lanes_total(rki_lanes lanes)
{
    return lanes[0] + lanes[1];
}

#endif
