/*
 * The vector vocabulary. Only kernel files include it; the build compiles each of them once for
 * every instruction set, with one RKI_TARGET_ macro defined. portable.h documents each word.
 */
#ifndef RKI_SIMD_SIMD_H
#define RKI_SIMD_SIMD_H

#include "core/bytes.h"

#if defined(RKI_TARGET_AVX512)
#include "simd/avx512.h"
#elif defined(RKI_TARGET_AVX2)
#include "simd/avx2.h"
#elif defined(RKI_TARGET_SSE2)
#include "simd/sse2.h"
#elif defined(RKI_TARGET_NEON)
#include "simd/neon.h"
#else
#include "simd/portable.h"
#endif

/* Filters work in blocks of this many positions, whose flags fill a word. */
enum { RKI_BLOCK = 64 };

#ifndef RKI_HAS_LIST_BITS
/*
 * Writes `first` plus the index of each set bit, in order, and returns their number. It may write
 * RKI_BLOCK entries regardless: that spares a branch that the processor could not predict.
 */
RKI_INLINE size_t rki_list_bits(uint16_t *offsets, uint64_t bits, uint16_t first)
{
    size_t count = 0;
    do {
        RKI_UNROLL
        for (size_t i = 0; i < 4; i++) {
            offsets[count] = (uint16_t)(first + rki_lowest_bit(bits | UINT64_C(1) << 63));
            count += bits != 0;
            bits &= bits - 1;
        }
    } while (bits != 0);
    return count;
}
#endif

RKI_INLINE rki_vec rki_vec_fold_if(rki_vec bytes, bool fold)
{
    return fold ? rki_vec_fold(bytes) : bytes;
}

#endif
