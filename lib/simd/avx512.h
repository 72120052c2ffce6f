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

RKI_INLINE rki_vec rki_vec_load(const uint8_t *bytes)
{
    return _mm512_loadu_si512((const rki_vec *)(const void *)bytes);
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

RKI_INLINE rki_flags rki_flags_or(rki_flags a, rki_flags b)
{
    return a | b;
}

RKI_INLINE bool rki_flags_any(rki_flags flags)
{
    return flags != 0;
}

RKI_INLINE uint64_t rki_flags_bits(rki_flags flags)
{
    return flags;
}

#endif
