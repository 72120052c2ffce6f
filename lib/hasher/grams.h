/*
 * The two hashes of a gram, a substring of a fixed length, for the modules that compare texts: a
 * quick key for a short gram on its own, and rolled fingerprints for grams of any length.
 */
#ifndef RKI_HASHER_GRAMS_H
#define RKI_HASHER_GRAMS_H

#include "hasher/mix.h"
#include "hasher/polynomial.h"

enum { RKI_KEY_MAX_BYTES = 256 };

/*
 * FILTER. A key for 1 to RKI_KEY_MAX_BYTES bytes, with one multiply for each 16 of them, and two
 * words of `seeds` for each multiply. It has the form of NH, the hash of UMAC, but not its proof:
 * its seeds need not be independent, its products are cut short, and `fold` merges more than
 * letters. No time bound may rest on it.
 */
RKI_INLINE uint64_t rki_gram_key(const uint64_t *seeds, const uint8_t *bytes, size_t len, bool fold)
{
    const uint64_t case_bits = fold ? RKI_EVERY_BYTE(RKI_CASE_BIT) : 0;
    if (len <= 16) {
        const uint64_t last = len > 8 ? rki_load64(bytes + len - 8) : 0;
        return rki_folded_product((rki_load_up_to_8(bytes, len) | case_bits) ^ seeds[0],
                                  (last | case_bits) ^ seeds[1]);
    }
    const uint8_t *const last = bytes + len - 16;
    uint64_t key = rki_folded_product((rki_load64(last) | case_bits) ^ seeds[0],
                                      (rki_load64(last + 8) | case_bits) ^ seeds[1]);
    RKI_KEEP_ROLLED
    for (; bytes < last; bytes += 16) {
        seeds += 2;
        key += rki_folded_product((rki_load64(bytes) | case_bits) ^ seeds[0],
                                  (rki_load64(bytes + 8) | case_bits) ^ seeds[1]);
    }
    return key;
}

/*
 * CARRIES A BOUND (hasher/rolling.h). Rolls the fingerprints of one text's grams. It remembers one
 * of them, so that calls which move forward cost, all together, time linear in the text whatever
 * the grams' length. A call that moves back costs that length.
 */
struct rki_gram_roller {
    struct rki_windows grams;
    size_t position; /* of the remembered gram, or SIZE_MAX */
    uint64_t fingerprint;
};

/* The polynomial is borrowed, and its modulus must be 2^61 - 1. */
struct rki_gram_roller rki_gram_roller_for(const struct rki_polynomial *polynomial,
                                           const uint8_t *text, size_t gram_bytes, bool fold);

/* Writes the fingerprints of `count` grams from `first` on, at least one, and remembers the last.
 */
void rki_roll_grams(struct rki_gram_roller *roller, size_t first, size_t count,
                    uint64_t *fingerprints);

#endif
