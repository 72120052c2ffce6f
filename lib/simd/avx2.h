/* The vocabulary on AVX2. */
#ifndef RKI_SIMD_AVX2_H
#define RKI_SIMD_AVX2_H

#include <immintrin.h>

#include "core/bytes.h"

#define RKI_KERNELS(name) name##_avx2
#define RKI_VEC_BYTES 32

typedef __m256i rki_vec;
typedef __m256i rki_flags;

/* Bytes */

RKI_INLINE rki_vec rki_vec_load(const uint8_t *bytes)
{
    return _mm256_loadu_si256((const rki_vec *)(const void *)bytes);
}

RKI_INLINE rki_vec rki_vec_load_partial(const uint8_t *bytes, size_t len)
{
    return _mm256_set_epi64x(
        (int64_t)rki_load_word_of(bytes, len, 3), (int64_t)rki_load_word_of(bytes, len, 2),
        (int64_t)rki_load_word_of(bytes, len, 1), (int64_t)rki_load_word_of(bytes, len, 0));
}

RKI_INLINE void rki_vec_store(uint8_t *bytes, rki_vec vector)
{
    _mm256_storeu_si256((rki_vec *)(void *)bytes, vector);
}

RKI_INLINE rki_vec rki_vec_splat(uint8_t byte)
{
    return _mm256_set1_epi8((char)byte);
}

RKI_INLINE rki_vec rki_vec_and(rki_vec a, rki_vec b)
{
    return _mm256_and_si256(a, b);
}

RKI_INLINE rki_vec rki_vec_or(rki_vec a, rki_vec b)
{
    return _mm256_or_si256(a, b);
}

RKI_INLINE rki_vec rki_vec_xor(rki_vec a, rki_vec b)
{
    return _mm256_xor_si256(a, b);
}

RKI_INLINE rki_vec rki_vec_fold(rki_vec bytes)
{
    /* Moves A-Z to the 26 lowest signed values. */
    const rki_vec moved = _mm256_add_epi8(bytes, rki_vec_splat(0x80 - 'A'));
    const rki_vec upper = _mm256_cmpgt_epi8(rki_vec_splat(0x80 + 26), moved);
    return rki_vec_or(bytes, rki_vec_and(upper, rki_vec_splat(RKI_CASE_BIT)));
}

RKI_INLINE rki_flags rki_vec_equal(rki_vec a, rki_vec b)
{
    return _mm256_cmpeq_epi8(a, b);
}

RKI_INLINE bool rki_flags_any(rki_flags flags)
{
    return _mm256_movemask_epi8(flags) != 0;
}

RKI_INLINE uint64_t rki_flags_bits(rki_flags flags)
{
    return (uint32_t)_mm256_movemask_epi8(flags);
}

#endif
