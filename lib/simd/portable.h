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

/*
 * The first `half` of `len` bytes, then the last `half`; the rest is arbitrary. `half` is a power
 * of two from 4 to half a vector, and at most `len`. Levels with masked loads have no need of it.
 */
RKI_INLINE rki_vec rki_vec_load_ends(const uint8_t *bytes, size_t len, size_t half)
{
    return rki_load32(bytes) | (uint64_t)rki_load32(bytes + len - half) << 32;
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

/* Bit i tells whether words[i] is 0, for a vector's worth of words. */
RKI_INLINE uint32_t rki_zero_words(const uint64_t *words)
{
    return words[0] == 0;
}

/* Bit i tells whether tags[i] is `tag`, for 8 tags. */
RKI_INLINE uint32_t rki_match_tags(const uint32_t *tags, uint32_t tag)
{
    uint32_t bits = 0;
    RKI_UNROLL
    for (uint32_t i = 0; i < 8; i++) {
        bits |= (uint32_t)(tags[i] == tag) << i;
    }
    return bits;
}

/*
 * Instruction sets with a byte shuffle define RKI_LOOKUP_BYTES, and these:
 *
 * rki_vec_add(a, b) adds bytes, wrapping around.
 * rki_vec_min(a, b) is the lesser of each two bytes, and rki_vec_and_not(a, b) is a & ~b.
 * rki_vec_high_nibbles(bytes) shifts each byte right by 4.
 * rki_vec_table16(table) takes a table of 16 bytes into a register.
 * rki_vec_shuffle(table, indices) looks up each byte's low nibble in it, or gives 0 from 0x80 up.
 * rki_vec_load_tail(bytes, at, len) loads from any offset `at` of a buffer of `len` bytes, without
 * reading outside it. What it gives for the bytes past the end is arbitrary.
 * rki_lookup_load(table) takes a table of RKI_LOOKUP_BYTES bytes into registers.
 * rki_vec_lookup(table, indices) looks up each byte's low 7 bits. Where RKI_LOOKUP_BY_NIBBLES is 1
 * it gives the AND of two look-ups: the low nibble in the first 16 bytes, the high in the next 16.
 */

/* Bit i is the flag of byte i. */
RKI_INLINE uint64_t rki_flags_bits(rki_flags flags)
{
    return flags * UINT64_C(0x0002040810204081) >> 56;
}

/* Bit i is the highest bit of byte i. */
RKI_INLINE uint64_t rki_vec_high_bits(rki_vec bytes)
{
    return rki_flags_bits(bytes & RKI_EVERY_BYTE(0x80));
}

/*
 * These too come with RKI_LOOKUP_BYTES:
 *
 * rki_vec_keep(flags, bytes) clears the bytes that are not flagged.
 * rki_vec_slide(before, bytes) is the last byte of `before`, then all but the last of `bytes`.
 * rki_table64_load(table) takes a table of 64 bytes into registers.
 * rki_vec_lookup64(table, indices) looks up each byte in it, and gives 0 for those from 64 up.
 */

/* Lanes */

#define RKI_LANES 1

/* RKI_LANES unsigned 64-bit integers. C's operators work on each, with lanes or a number. */
typedef uint64_t rki_lanes;

/* The full product of the low 32 bits of each. */
RKI_INLINE rki_lanes rki_lanes_multiply_halves(rki_lanes a, rki_lanes b)
{
    return (a & UINT32_MAX) * (b & UINT32_MAX);
}

/* Instruction sets that can do it in one step define RKI_HAVE_LANE_BYTES, and
 * rki_lanes_byte(lanes, index): that byte of each lane, counted from the lowest. */

/* `value`, plus `addend` in the lanes where a > b. */
RKI_INLINE rki_lanes rki_lanes_add_if_above(rki_lanes value, rki_lanes addend, rki_lanes a,
                                            rki_lanes b)
{
    return value + (addend & -(uint64_t)(a > b));
}

/* Lane i is the 8 bytes at offsets[i], in the machine's byte order. */
RKI_INLINE rki_lanes rki_lanes_gather(const uint8_t *bytes, const size_t *offsets)
{
    rki_lanes word;
    memcpy(&word, bytes + offsets[0], sizeof word);
    return word;
}

/* Lane j of columns[i] becomes lane i of rows[j]; there are RKI_LANES of each. */
RKI_INLINE void rki_lanes_transpose(const rki_lanes *rows, rki_lanes *columns)
{
    columns[0] = rows[0];
}

/* Lanes of 32 bits */

#define RKI_LANES32 1

/* RKI_LANES32 unsigned 32-bit integers, on which C's operators work likewise. */
typedef uint32_t rki_lanes32;

/* Lane i is the 4 bytes at i * stride, for a stride of 1, 2 or 4. It may read a whole vector. */
RKI_INLINE rki_lanes32 rki_lanes32_overlapping(const uint8_t *bytes, size_t stride)
{
    (void)stride;
    return rki_load32(bytes);
}

RKI_INLINE rki_lanes32 rki_lanes32_min(rki_lanes32 a, rki_lanes32 b)
{
    return a < b ? a : b;
}

RKI_INLINE rki_lanes32 rki_lanes32_max(rki_lanes32 a, rki_lanes32 b)
{
    return a > b ? a : b;
}

/* The last `count` lanes of `before`, then the first of `lanes`. `count` is a constant power of
 * two, at most RKI_LANES32. */
RKI_INLINE rki_lanes32 rki_lanes32_slide(rki_lanes32 before, rki_lanes32 lanes, size_t count)
{
    (void)lanes;
    (void)count;
    return before;
}

/* Bit i tells whether lane i is the same in both. */
RKI_INLINE uint32_t rki_lanes32_equal_bits(rki_lanes32 a, rki_lanes32 b)
{
    return a == b;
}

/*
 * Sums of 16-bit products. A plain 64-bit multiply does more than these would in C, so only the
 * other levels define them, and RKI_HAVE_SUMS to say so.
 *
 * rki_sums                            signed 32-bit integers that fill a vector
 * rki_vec_even_bytes(bytes)           bytes 0, 2, 4... as 16-bit integers
 * rki_vec_odd_bytes(bytes)            bytes 1, 3, 5... likewise
 * rki_sums_add_products(sums, a, b)   each sum gains two products of signed 16-bit integers
 * rki_sums_widen(sums)                lanes with the same total, in two's complement
 * rki_lanes_total(lanes)              that total
 */

#endif
