/* Unaligned loads and ASCII case folding. The first byte is the lowest on every platform. */
#ifndef RKI_CORE_BYTES_H
#define RKI_CORE_BYTES_H

#include <string.h>

#include "core/compiler.h"

#define RKI_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
#define RKI_EVERY_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* The bit in which the two cases of an ASCII letter differ. */
enum { RKI_BYTE_VALUES = 256, RKI_CASE_BIT = 0x20 };

RKI_INLINE uint16_t rki_load16(const uint8_t *bytes)
{
    uint16_t word;
    memcpy(&word, bytes, sizeof word);
    return RKI_BIG_ENDIAN ? __builtin_bswap16(word) : word;
}

RKI_INLINE uint32_t rki_load32(const uint8_t *bytes)
{
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return RKI_BIG_ENDIAN ? __builtin_bswap32(word) : word;
}

RKI_INLINE uint64_t rki_load64(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return RKI_BIG_ENDIAN ? __builtin_bswap64(word) : word;
}

RKI_INLINE void rki_store64(uint8_t *bytes, uint64_t word)
{
    word = RKI_BIG_ENDIAN ? __builtin_bswap64(word) : word;
    memcpy(bytes, &word, sizeof word);
}

/* Up to 8 bytes, padded with zeros; reads no more than `len`. */
RKI_INLINE uint64_t rki_load_up_to_8(const uint8_t *bytes, size_t len)
{
    if (len >= 8) {
        return rki_load64(bytes);
    }
    if (len >= 4) {
        return rki_load32(bytes) | (uint64_t)rki_load32(bytes + len - 4) << (8 * (len - 4));
    }
    if (len == 0) {
        return 0;
    }
    return bytes[0] | (uint64_t)bytes[len / 2] << (8 * (len / 2)) |
           (uint64_t)bytes[len - 1] << (8 * (len - 1));
}

/* Word number `index` of a buffer of `len` bytes that is padded with zeros. */
RKI_INLINE uint64_t rki_load_word_of(const uint8_t *bytes, size_t len, size_t index)
{
    return len > 8 * index ? rki_load_up_to_8(bytes + 8 * index, len - 8 * index) : 0;
}

RKI_INLINE bool rki_is_letter(uint8_t byte)
{
    return (uint8_t)((byte | RKI_CASE_BIT) - 'a') < 26;
}

RKI_INLINE uint8_t rki_fold(uint8_t byte)
{
    return (uint8_t)(byte | ((uint8_t)(byte - 'A') < 26 ? RKI_CASE_BIT : 0));
}

RKI_INLINE uint64_t rki_fold64(uint64_t word)
{
    const uint64_t low7 = word & RKI_EVERY_BYTE(0x7f);
    const uint64_t from_a = low7 + RKI_EVERY_BYTE(0x80 - 'A');
    const uint64_t past_z = low7 + RKI_EVERY_BYTE(0x7f - 'Z');
    return word | (from_a & ~past_z & ~word & RKI_EVERY_BYTE(0x80)) >> 2;
}

RKI_INLINE uint8_t rki_fold_if(uint8_t byte, bool fold)
{
    return fold ? rki_fold(byte) : byte;
}

RKI_INLINE uint64_t rki_fold64_if(uint64_t word, bool fold)
{
    return fold ? rki_fold64(word) : word;
}

static inline void rki_copy_folding(uint8_t *to, const uint8_t *from, size_t len, bool fold)
{
    if (!fold) {
        memcpy(to, from, len);
        return;
    }
    for (size_t i = 0; i < len; i++) {
        to[i] = rki_fold(from[i]);
    }
}

#endif
