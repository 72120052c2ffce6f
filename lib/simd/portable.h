/* The vocabulary in plain C, on the bytes of a 64-bit word. */
#ifndef RKI_SIMD_PORTABLE_H
#define RKI_SIMD_PORTABLE_H

#include "core/bytes.h"

#define RKI_KERNELS(name) name##_portable
#define RKI_VEC_BYTES 8

/* RKI_VEC_BYTES bytes. */
typedef uint64_t rki_vec;
/* A yes or no for each byte of a vector. */
typedef uint64_t rki_flags;

/* Bytes */

/* Needs no alignment. */
RKI_INLINE rki_vec rki_vec_load(const uint8_t *bytes)
{
    return rki_load64(bytes);
}

/* Reads only `len` bytes, at most a vector's worth; the rest are zero. */
RKI_INLINE rki_vec rki_vec_load_partial(const uint8_t *bytes, size_t len)
{
    return rki_load_up_to_8(bytes, len);
}

RKI_INLINE void rki_vec_store(uint8_t *bytes, rki_vec vector)
{
    rki_store64(bytes, vector);
}

RKI_INLINE rki_vec rki_vec_splat(uint8_t byte)
{
    return RKI_EVERY_BYTE(byte);
}

RKI_INLINE rki_vec rki_vec_and(rki_vec a, rki_vec b)
{
    return a & b;
}

RKI_INLINE rki_vec rki_vec_or(rki_vec a, rki_vec b)
{
    return a | b;
}

RKI_INLINE rki_vec rki_vec_xor(rki_vec a, rki_vec b)
{
    return a ^ b;
}

/* A-Z become a-z. */
RKI_INLINE rki_vec rki_vec_fold(rki_vec bytes)
{
    return rki_fold64(bytes);
}

RKI_INLINE rki_flags rki_vec_equal(rki_vec a, rki_vec b)
{
    const uint64_t low7 = RKI_EVERY_BYTE(0x7f);
    return ~((((a ^ b) & low7) + low7) | (a ^ b) | low7);
}

RKI_INLINE bool rki_flags_any(rki_flags flags)
{
    return flags != 0;
}

/* Bit i is the flag of byte i. */
RKI_INLINE uint64_t rki_flags_bits(rki_flags flags)
{
    return flags * UINT64_C(0x0002040810204081) >> 56;
}

#endif
