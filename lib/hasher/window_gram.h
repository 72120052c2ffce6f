/* FILTER. The hash of a gram of 1 to 16 bytes, by which a large set rules out starts. */
#ifndef RKI_HASHER_WINDOW_GRAM_H
#define RKI_HASHER_WINDOW_GRAM_H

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

/* A gram's first or second entry in a table of 2^(64 - shift). */
RKI_INLINE size_t rki_window_gram_entry(uint64_t hash, uint32_t shift, bool second)
{
    return (size_t)((second ? hash * RKI_SECOND_MULTIPLIER : hash) >> shift);
}

#endif
