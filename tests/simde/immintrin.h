/*
 * AVX-512 for a processor that has only AVX2. Under -Demulate_avx512=true the AVX-512 kernels find
 * this file in place of the compiler's <immintrin.h>, so they are compiled unchanged.
 *
 * SIMDe supplies most intrinsics. Those that Debian 12's release of it lacks are written below, a
 * lane at a time. If a kernel fails to compile here with "target specific option mismatch" or
 * "needs target feature", it uses another that SIMDe lacks: add that one.
 */
#ifndef TESTS_SIMDE_IMMINTRIN_H
#define TESTS_SIMDE_IMMINTRIN_H

/* Strict warnings are not for SIMDe's macros, nor for #include_next. */
#pragma GCC system_header

#include_next <immintrin.h>

#include <stdint.h>
#include <string.h>

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

typedef union {
    __m512i vector;
    uint8_t u8[64];
    uint16_t u16[32];
    uint32_t u32[16];
    uint64_t u64[8];
    int64_t i64[8];
} emulated_lanes;

/* Like the instruction, it reads no byte that is masked out. */
static inline __m512i emulated_maskz_loadu_epi8(uint64_t mask, const void *bytes)
{
    emulated_lanes result = {.u8 = {0}};
    for (; mask != 0; mask &= mask - 1) {
        const int i = __builtin_ctzll(mask);
        result.u8[i] = ((const uint8_t *)bytes)[i];
    }
    return result.vector;
}
#undef _mm512_maskz_loadu_epi8
#define _mm512_maskz_loadu_epi8 emulated_maskz_loadu_epi8

static inline __m512i emulated_maskz_compress_epi8(uint64_t mask, __m512i a)
{
    const emulated_lanes from = {a};
    emulated_lanes result = {.u8 = {0}};
    for (size_t count = 0; mask != 0; mask &= mask - 1) {
        result.u8[count++] = from.u8[__builtin_ctzll(mask)];
    }
    return result.vector;
}
#undef _mm512_maskz_compress_epi8
#define _mm512_maskz_compress_epi8 emulated_maskz_compress_epi8

static inline __m512i emulated_cvtepu8_epi16(__m256i a)
{
    uint8_t bytes[32];
    memcpy(bytes, &a, sizeof bytes);
    emulated_lanes result;
    for (size_t i = 0; i < 32; i++) {
        result.u16[i] = bytes[i];
    }
    return result.vector;
}
#undef _mm512_cvtepu8_epi16
#define _mm512_cvtepu8_epi16 emulated_cvtepu8_epi16

/* Joins each `width` bytes of `low` to those of `high`, and keeps `width` from `shift` on. */
static inline __m512i emulated_alignr(__m512i high, __m512i low, size_t width, size_t shift)
{
    const emulated_lanes halves[2] = {{low}, {high}};
    emulated_lanes result;
    for (size_t at = 0; at < 64; at += width) {
        uint8_t joined[3 * 64] = {0};
        memcpy(joined, halves[0].u8 + at, width);
        memcpy(joined + width, halves[1].u8 + at, width);
        memcpy(result.u8 + at, joined + (shift < 2 * width ? shift : 2 * width), width);
    }
    return result.vector;
}
#undef _mm512_alignr_epi8
#define _mm512_alignr_epi8(high, low, count) emulated_alignr(high, low, 16, count)
#undef _mm512_alignr_epi32
#define _mm512_alignr_epi32(high, low, count) emulated_alignr(high, low, 64, (count) % 16 * 4)
#undef _mm512_alignr_epi64
#define _mm512_alignr_epi64(high, low, count) emulated_alignr(high, low, 64, (count) % 8 * 8)

static inline __m512i emulated_shuffle_i64x2(__m512i a, __m512i b, unsigned choices)
{
    const emulated_lanes from[2] = {{a}, {b}};
    emulated_lanes result;
    for (size_t i = 0; i < 4; i++) {
        memcpy(result.u8 + 16 * i, from[i / 2].u8 + 16 * (choices >> 2 * i & 3), 16);
    }
    return result.vector;
}
#undef _mm512_shuffle_i64x2
#define _mm512_shuffle_i64x2 emulated_shuffle_i64x2

static inline __m512i emulated_srai_epi64(__m512i a, unsigned count)
{
    emulated_lanes result = {a};
    for (size_t i = 0; i < 8; i++) {
        result.i64[i] >>= count < 63 ? count : 63;
    }
    return result.vector;
}
#undef _mm512_srai_epi64
#define _mm512_srai_epi64 emulated_srai_epi64

static inline int64_t emulated_reduce_add_epi64(__m512i a)
{
    const emulated_lanes from = {a};
    uint64_t sum = 0;
    for (size_t i = 0; i < 8; i++) {
        sum += from.u64[i];
    }
    return (int64_t)sum;
}
#undef _mm512_reduce_add_epi64
#define _mm512_reduce_add_epi64 emulated_reduce_add_epi64

static inline uint8_t emulated_cmpgt_epu64_mask(__m512i a, __m512i b)
{
    const emulated_lanes from[2] = {{a}, {b}};
    unsigned mask = 0;
    for (size_t i = 0; i < 8; i++) {
        mask |= (unsigned)(from[0].u64[i] > from[1].u64[i]) << i;
    }
    return (uint8_t)mask;
}
#undef _mm512_cmpgt_epu64_mask
#define _mm512_cmpgt_epu64_mask emulated_cmpgt_epu64_mask

#undef _mm256_cmpeq_epi32_mask
#define _mm256_cmpeq_epi32_mask(a, b) \
    ((uint8_t)_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(a, b))))

#endif
