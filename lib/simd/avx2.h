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

/* Older releases of GCC lack _mm256_loadu2_m128i(). */
RKI_INLINE rki_vec rki_vec_load_halves(const uint8_t *low, const uint8_t *high)
{
    return _mm256_inserti128_si256(_mm256_castsi128_si256(_mm_loadu_si128((const void *)low)),
                                   _mm_loadu_si128((const void *)high), 1);
}

RKI_INLINE rki_vec rki_vec_load_ends(const uint8_t *bytes, size_t len, size_t half)
{
    const uint8_t *last = bytes + len - half;
    if (half == 16) {
        return rki_vec_load_halves(bytes, last);
    }
    if (half == 8) {
        return _mm256_castsi128_si256(
            _mm_set_epi64x((int64_t)rki_load64(last), (int64_t)rki_load64(bytes)));
    }
    return _mm256_castsi128_si256(_mm_insert_epi32(_mm_cvtsi32_si128((int32_t)rki_load32(bytes)),
                                                   (int32_t)rki_load32(last), 1));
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

RKI_INLINE uint32_t rki_zero_words(const uint64_t *words)
{
    const __m256i zero = _mm256_cmpeq_epi64(rki_vec_load((const uint8_t *)words), rki_vec_splat(0));
    return (uint32_t)_mm256_movemask_pd(_mm256_castsi256_pd(zero));
}

RKI_INLINE uint32_t rki_match_tags(const uint32_t *tags, uint32_t tag)
{
    const __m256i same =
        _mm256_cmpeq_epi32(rki_vec_load((const uint8_t *)tags), _mm256_set1_epi32((int32_t)tag));
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(same));
}

RKI_INLINE rki_vec rki_vec_add(rki_vec a, rki_vec b)
{
    return _mm256_add_epi8(a, b);
}

RKI_INLINE rki_vec rki_vec_min(rki_vec a, rki_vec b)
{
    return _mm256_min_epu8(a, b);
}

RKI_INLINE rki_vec rki_vec_and_not(rki_vec a, rki_vec b)
{
    return _mm256_andnot_si256(b, a);
}

RKI_INLINE rki_vec rki_vec_table16(const uint8_t *table)
{
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)(const void *)table));
}

RKI_INLINE rki_vec rki_vec_shuffle(rki_vec table, rki_vec indices)
{
    return _mm256_shuffle_epi8(table, indices);
}

RKI_INLINE rki_vec rki_vec_high_nibbles(rki_vec bytes)
{
    return rki_vec_and(_mm256_srli_epi16(bytes, 4), rki_vec_splat(0x0f));
}

RKI_INLINE rki_vec rki_vec_load_tail(const uint8_t *bytes, size_t at, size_t len)
{
    if (RKI_UNLIKELY(len < 16)) {
        at = rki_min(at, len);
        return _mm256_set_epi64x(0, 0, (int64_t)rki_load_word_of(bytes + at, len - at, 1),
                                 (int64_t)rki_load_word_of(bytes + at, len - at, 0));
    }
    /* Each half is loaded from where 16 bytes are left, and rotated into place. */
    const size_t low = rki_min(at, len - 16);
    const size_t high = rki_min(at + 16, len - 16);
    return _mm256_shuffle_epi8(
        rki_vec_load_halves(bytes + low, bytes + high),
        rki_vec_load_halves(rki_rotation(at - low), rki_rotation(at - high)));
}

#define RKI_LOOKUP_BYTES 32
#define RKI_LOOKUP_BY_NIBBLES 1
typedef struct {
    __m256i low, high;
} rki_lookup;

RKI_INLINE rki_lookup rki_lookup_load(const uint8_t *table)
{
    const rki_vec both = rki_vec_load(table);
    return (rki_lookup){_mm256_permute2x128_si256(both, both, 0x00),
                        _mm256_permute2x128_si256(both, both, 0x11)};
}

RKI_INLINE rki_vec rki_vec_lookup(rki_lookup table, rki_vec indices)
{
    const rki_vec nibble = rki_vec_splat(0x0f);
    const rki_vec low = rki_vec_and(indices, nibble);
    const rki_vec high = rki_vec_and(_mm256_srli_epi16(indices, 4), nibble);
    return rki_vec_and(_mm256_shuffle_epi8(table.low, low), _mm256_shuffle_epi8(table.high, high));
}

RKI_INLINE uint64_t rki_flags_bits(rki_flags flags)
{
    return (uint32_t)_mm256_movemask_epi8(flags);
}

RKI_INLINE uint64_t rki_vec_high_bits(rki_vec bytes)
{
    return rki_flags_bits(bytes);
}

RKI_INLINE rki_vec rki_vec_keep(rki_flags flags, rki_vec bytes)
{
    return rki_vec_and(flags, bytes);
}

RKI_INLINE rki_vec rki_vec_slide(rki_vec before, rki_vec bytes)
{
    return _mm256_alignr_epi8(bytes, _mm256_permute2x128_si256(before, bytes, 0x21), 15);
}

/*
 * A table of 64 bytes, as four rows of 16. A look-up XORs together the entries of its own row and
 * of all later ones, so each row is stored XORed with the next.
 */
typedef struct {
    __m256i rows[4];
} rki_table64;

RKI_INLINE rki_table64 rki_table64_load(const uint8_t *table)
{
    rki_table64 loaded;
    rki_vec next = rki_vec_splat(0);
    RKI_UNROLL
    for (size_t i = 4; i > 0; i--) {
        const rki_vec row = rki_vec_table16(table + 16 * (i - 1));
        loaded.rows[i - 1] = rki_vec_xor(row, next);
        next = row;
    }
    return loaded;
}

RKI_INLINE rki_vec rki_vec_lookup64(rki_table64 table, rki_vec indices)
{
    rki_vec found = rki_vec_splat(0);
    RKI_UNROLL
    for (size_t i = 0; i < 4; i++) {
        /* An index past this row gains its high bit, for which a shuffle gives 0. */
        const rki_vec moved = _mm256_adds_epu8(indices, rki_vec_splat((uint8_t)(0x70 - 16 * i)));
        found = rki_vec_xor(found, _mm256_shuffle_epi8(table.rows[i], moved));
    }
    return found;
}

/* Lanes */

#define RKI_LANES 4

typedef uint64_t rki_lanes __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_lanes rki_lanes_multiply_halves(rki_lanes a, rki_lanes b)
{
    return (rki_lanes)_mm256_mul_epu32((rki_vec)a, (rki_vec)b);
}

#define RKI_HAVE_LANE_BYTES 1
RKI_INLINE rki_lanes rki_lanes_byte(rki_lanes lanes, size_t index)
{
    const rki_lanes firsts = (rki_lanes){0, 8, 0, 8} | UINT64_MAX << 8;
    return (rki_lanes)_mm256_shuffle_epi8((rki_vec)lanes, (rki_vec)(firsts + index));
}

RKI_INLINE rki_lanes rki_lanes_add_if_above(rki_lanes value, rki_lanes addend, rki_lanes a,
                                            rki_lanes b)
{
    return value + (addend & (rki_lanes)(a > b));
}

RKI_INLINE rki_lanes rki_lanes_gather(const uint8_t *bytes, const size_t *offsets)
{
    return (rki_lanes){rki_load64(bytes + offsets[0]), rki_load64(bytes + offsets[1]),
                       rki_load64(bytes + offsets[2]), rki_load64(bytes + offsets[3])};
}

RKI_INLINE void rki_lanes_transpose(const rki_lanes *rows, rki_lanes *columns)
{
    const rki_vec even_top = _mm256_unpacklo_epi64((rki_vec)rows[0], (rki_vec)rows[1]);
    const rki_vec odd_top = _mm256_unpackhi_epi64((rki_vec)rows[0], (rki_vec)rows[1]);
    const rki_vec even_bottom = _mm256_unpacklo_epi64((rki_vec)rows[2], (rki_vec)rows[3]);
    const rki_vec odd_bottom = _mm256_unpackhi_epi64((rki_vec)rows[2], (rki_vec)rows[3]);
    columns[0] = (rki_lanes)_mm256_permute2x128_si256(even_top, even_bottom, 0x20);
    columns[1] = (rki_lanes)_mm256_permute2x128_si256(odd_top, odd_bottom, 0x20);
    columns[2] = (rki_lanes)_mm256_permute2x128_si256(even_top, even_bottom, 0x31);
    columns[3] = (rki_lanes)_mm256_permute2x128_si256(odd_top, odd_bottom, 0x31);
}

/* Lanes of 32 bits */

#define RKI_LANES32 8

typedef uint32_t rki_lanes32 __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_lanes32 rki_lanes32_overlapping(const uint8_t *bytes, size_t stride)
{
    if (stride == 4) {
        return (rki_lanes32)rki_vec_load(bytes);
    }
    if (stride == 1) {
        /* All eight lanes lie within 16 bytes, which a load can copy to both halves for free. */
        const rki_lanes32 picks = (rki_lanes32){0, 1, 2, 3, 4, 5, 6, 7} * 0x01010101 + 0x03020100;
        return (rki_lanes32)_mm256_shuffle_epi8(rki_vec_table16(bytes), (rki_vec)picks);
    }
    /* A shuffle stays within its half, so each half gets the bytes of its own four lanes. */
    const rki_lanes32 lanes = {0, 1, 2, 3, 0, 1, 2, 3};
    const rki_vec picks = (rki_vec)(lanes * (0x01010101 * (uint32_t)stride) + 0x03020100);
    const rki_vec halves = _mm256_inserti128_si256(
        rki_vec_load(bytes), _mm_loadu_si128((const __m128i *)(const void *)(bytes + 4 * stride)),
        1);
    return (rki_lanes32)_mm256_shuffle_epi8(halves, picks);
}

RKI_INLINE rki_lanes32 rki_lanes32_min(rki_lanes32 a, rki_lanes32 b)
{
    return (rki_lanes32)_mm256_min_epu32((rki_vec)a, (rki_vec)b);
}

RKI_INLINE rki_lanes32 rki_lanes32_max(rki_lanes32 a, rki_lanes32 b)
{
    return (rki_lanes32)_mm256_max_epu32((rki_vec)a, (rki_vec)b);
}

RKI_INLINE rki_lanes32 rki_lanes32_slide(rki_lanes32 before, rki_lanes32 lanes, size_t count)
{
    const rki_vec middle = _mm256_permute2x128_si256((rki_vec)before, (rki_vec)lanes, 0x21);
    switch (count) {
    case 1:
        return (rki_lanes32)_mm256_alignr_epi8((rki_vec)lanes, middle, 12);
    case 2:
        return (rki_lanes32)_mm256_alignr_epi8((rki_vec)lanes, middle, 8);
    case 4:
        return (rki_lanes32)middle;
    default:
        return before;
    }
}

RKI_INLINE uint32_t rki_lanes32_equal_bits(rki_lanes32 a, rki_lanes32 b)
{
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps((rki_vec)(a == b)));
}

/* Sums of 16-bit products */

#define RKI_HAVE_SUMS

typedef int32_t rki_sums __attribute__((vector_size(RKI_VEC_BYTES)));

RKI_INLINE rki_vec rki_vec_even_bytes(rki_vec bytes)
{
    return _mm256_and_si256(bytes, _mm256_set1_epi16(0xff));
}

RKI_INLINE rki_vec rki_vec_odd_bytes(rki_vec bytes)
{
    return _mm256_srli_epi16(bytes, 8);
}

RKI_INLINE rki_sums rki_sums_add_products(rki_sums sums, rki_vec a, rki_vec b)
{
    return sums + (rki_sums)_mm256_madd_epi16(a, b);
}

RKI_INLINE rki_lanes rki_sums_widen(rki_sums sums)
{
    const rki_vec signs = (rki_vec)(sums >> 31);
    return (rki_lanes)_mm256_unpacklo_epi32((rki_vec)sums, signs) +
           (rki_lanes)_mm256_unpackhi_epi32((rki_vec)sums, signs);
}

RKI_INLINE uint64_t rki_lanes_total(rki_lanes lanes)
{
    const __m128i pair = _mm_add_epi64(_mm256_castsi256_si128((rki_vec)lanes),
                                       _mm256_extracti128_si256((rki_vec)lanes, 1));
    return (uint64_t)_mm_cvtsi128_si64(_mm_add_epi64(pair, _mm_unpackhi_epi64(pair, pair)));
}

#endif
