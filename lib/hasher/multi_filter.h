/* FILTER. The hashes of a few bytes by which a set rules out starts. */
#ifndef RKI_HASHER_MULTI_FILTER_H
#define RKI_HASHER_MULTI_FILTER_H

#include "core/bytes.h"
#include "hasher/mix.h"

/* The kernel computes the same with additions. */
RKI_INLINE uint8_t rki_pair_hash(uint8_t first, uint8_t second)
{
    return (uint8_t)(9 * first + second);
}

/* Reads 8 bytes even of a shorter gram; the multiplier shifts the rest out. */
RKI_INLINE uint64_t rki_window_gram_hash(const uint8_t *bytes, size_t gram, bool two_words,
                                         uint64_t case_bits)
{
    const uint64_t first = rki_load64(bytes) | case_bits;
    if (!two_words) {
        return first * (UINT64_C(0x9fb21c651e98df25) << (64 - 8 * gram));
    }
    return first * RKI_GOLDEN_MULTIPLIER +
           (rki_load64(bytes + gram - 8) | case_bits) * RKI_SECOND_MULTIPLIER;
}

/* The same in `words` of 1, 2 or 4. Of over 32 bytes it takes the two ends. */
RKI_INLINE uint64_t rki_key_hash(const uint8_t *bytes, size_t len, size_t words, uint64_t case_bits)
{
    const uint64_t ends = rki_window_gram_hash(bytes, len, words > 1, case_bits);
    return words <= 2 ? ends
                      : (ends + (rki_load64(bytes + 8) | case_bits)) * RKI_GOLDEN_MULTIPLIER +
                            (rki_load64(bytes + len - 16) | case_bits) * RKI_SECOND_MULTIPLIER;
}

RKI_INLINE size_t rki_key_words(size_t len)
{
    return len <= 8 ? 1 : len <= 16 ? 2 : 4;
}

/* A gram's first or second entry in a table of 2^(64 - shift). The two are 64 apart at most. */
RKI_INLINE size_t rki_window_gram_entry(uint64_t hash, uint32_t shift, bool second)
{
    return (size_t)(hash >> shift ^ (second ? hash >> (shift - 6) & 63 : 0));
}

/* Sixteen pairs of bits, which use each bit equally. */
static const uint8_t rki_window_tags[16] = {0x03, 0x0c, 0x30, 0xc0, 0x06, 0x18, 0x60, 0x81,
                                            0x05, 0x0a, 0x50, 0xa0, 0x11, 0x22, 0x44, 0x88};

/* From a window's two ends, since its gram lacks at least one of them if it lacks any byte. */
RKI_INLINE uint8_t rki_window_tag(const uint8_t *window, size_t len)
{
    return rki_window_tags[(window[0] + window[len - 1]) % 16];
}

/* The entry for the first bytes of a word; the multiplier shifts the rest out. */
RKI_INLINE size_t rki_prefix_entry(uint64_t word, uint64_t multiplier, uint32_t shift)
{
    return (size_t)(word * multiplier >> shift);
}

#endif
