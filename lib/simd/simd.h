/*
 * The vector vocabulary: a small set of operations that every instruction set, or level, defines
 * under the same names. Only kernel files include it. The build compiles each of them once for
 * every level, with one RKI_TARGET_ macro defined. portable.h documents each operation.
 */
#ifndef RKI_SIMD_SIMD_H
#define RKI_SIMD_SIMD_H

#include "core/bytes.h"

/* The indices with which a shuffle moves 16 bytes down by `count`, modulo 16. */
RKI_INLINE const uint8_t *rki_rotation(size_t count)
{
    static const _Alignas(32)
        uint8_t twice[32] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
                             0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return twice + count % 16;
}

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

/* These levels load an item straight into a lane of a register, which spares a store for each. */
#if defined(__x86_64__) && RKI_VEC_BYTES >= 32

#define RKI_HAVE_INSERT 1
typedef uint8_t rki_bytes16 __attribute__((vector_size(16)));

/* Replaces the `size` bytes, 1 or 2, at offset `at`, which is a multiple of that size. */
RKI_INLINE rki_bytes16 rki_insert(rki_bytes16 bytes, size_t at, const uint8_t *item, size_t size)
{
    typedef uint16_t pairs __attribute__((vector_size(16)));
    if (size == 1) {
        bytes[at] = *item;
    } else {
        pairs lanes = (pairs)bytes;
        lanes[at / 2] = rki_load16(item);
        bytes = (rki_bytes16)lanes;
    }
    /* Left to itself, the compiler would merge the items in a slower way. */
    __asm__("" : "+x"(bytes));
    return bytes;
}

#endif

RKI_INLINE rki_vec rki_vec_fold_if(rki_vec bytes, bool fold)
{
    return fold ? rki_vec_fold(bytes) : bytes;
}

#endif
