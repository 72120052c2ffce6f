/*
 * The two hashes of a gram, a substring of a fixed length, for the modules that compare texts: a
 * quick key for a short gram on its own, and rolled fingerprints for grams of any length.
 */
#ifndef RKI_HASHER_GRAMS_H
#define RKI_HASHER_GRAMS_H

#include "hasher/mix.h"
#include "hasher/polynomial.h"

enum { RKI_PAIR_BYTES = 16, RKI_KEY_MAX_BYTES = 256 };

RKI_INLINE uint64_t rki_key_pair(const uint64_t *seeds, const uint8_t *pair, bool fold)
{
    const uint64_t case_bits = fold ? RKI_EVERY_BYTE(RKI_CASE_BIT) : 0;
    return rki_folded_product((rki_load64(pair) | case_bits) ^ seeds[0],
                              (rki_load64(pair + 8) | case_bits) ^ seeds[1]);
}

/* The pairs of words that cover a gram. The last ends with it, and may overlap the one before. */
RKI_INLINE size_t rki_key_pairs(size_t len)
{
    return (len + RKI_PAIR_BYTES - 1) / RKI_PAIR_BYTES;
}

/*
 * FILTER. A key for 1 to RKI_KEY_MAX_BYTES bytes, with one multiply and two words of `seeds` for
 * each pair. It has the form of NH, the hash of UMAC, but not its proof: its seeds need not be
 * independent, its products are cut short, and `fold` merges more than letters. No time bound may
 * rest on it.
 *
 * `pairs` is rki_key_pairs(len), which a caller may know as a constant. Only a gram of two pairs or
 * more can be folded.
 */
RKI_INLINE uint64_t rki_gram_key(const uint64_t *seeds, const uint8_t *bytes, size_t len,
                                 size_t pairs, bool fold)
{
    if (pairs == 1) {
        const uint64_t last = len > 8 ? rki_load64(bytes + len - 8) : 0;
        return rki_folded_product(rki_load_up_to_8(bytes, len) ^ seeds[0], last ^ seeds[1]);
    }
    uint64_t key = rki_key_pair(seeds, bytes + len - RKI_PAIR_BYTES, fold) +
                   rki_key_pair(seeds + 2, bytes, fold);
    /* The usual lengths need no loop. */
    if (pairs > 2) {
        key += rki_key_pair(seeds + 4, bytes + RKI_PAIR_BYTES, fold);
    }
    if (pairs > 3) {
        key += rki_key_pair(seeds + 6, bytes + 2 * RKI_PAIR_BYTES, fold);
        RKI_KEEP_ROLLED
        for (size_t i = 4; i < pairs; i++) {
            key += rki_key_pair(seeds + 2 * i, bytes + (i - 1) * RKI_PAIR_BYTES, fold);
        }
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
