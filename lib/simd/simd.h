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

RKI_INLINE rki_vec rki_vec_fold_if(rki_vec bytes, bool fold)
{
    return fold ? rki_vec_fold(bytes) : bytes;
}

#endif
