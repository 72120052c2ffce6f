/*
 * FILTER. A hash for strings of one length from 16 bytes up, with one multiply for each pair of
 * words. It has the form of NH, but not that hash's proof: its keys need not be independent, its
 * products are cut short, and its fold merges more than letters. No time bound may rest on it.
 */
#ifndef RKI_HASHER_COMMON_FILTER_H
#define RKI_HASHER_COMMON_FILTER_H

#include "core/bytes.h"
#include "hasher/mix.h"

enum { RKI_PAIR_BYTES = 16 };

/* The last pair ends with the string, and may overlap the one before it. */
RKI_INLINE uint64_t rki_hash_pairs(const uint64_t *keys, const uint8_t *bytes, size_t len,
                                   size_t pairs, bool fold)
{
    const uint64_t case_bits = fold ? RKI_EVERY_BYTE(RKI_CASE_BIT) : 0;
    uint64_t sum = 0;
    RKI_UNROLL
    for (size_t i = 0; i < pairs; i++) {
        const uint8_t *pair = bytes + (i + 1 < pairs ? i * RKI_PAIR_BYTES : len - RKI_PAIR_BYTES);
        sum += rki_folded_product((rki_load64(pair) | case_bits) + keys[2 * i],
                                  (rki_load64(pair + 8) | case_bits) + keys[2 * i + 1]);
    }
    return sum;
}

#endif
