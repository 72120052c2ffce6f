/*
 * FILTER. Seeded hashes of short strings, for sampling a text and for grouping the samples. They
 * have no proof, so no time bound may rest on them.
 */
#ifndef RKI_HASHER_REPEATS_FILTER_H
#define RKI_HASHER_REPEATS_FILTER_H

#include "core/bytes.h"
#include "hasher/mix.h"

enum { RKI_RANK_BYTES = 8, RKI_KEY_MAX_BYTES = 256 };

/*
 * An order for 8 bytes, given as two 32-bit halves or as lanes of them; the high bits count. Equal
 * halves come last, so that a minimum falls in a run of one symbol only if it has no other choice.
 */
#define RKI_GRAM_RANK(low, high, seed) \
    ~(((low) - (high)) * (((high) * ((uint32_t)(seed) | 1) + (uint32_t)((seed) >> 32)) | 1))

struct rki_key_seeds {
    uint64_t words[RKI_KEY_MAX_BYTES / sizeof(uint64_t)];
};

/* Moves `*state` on, so that the next seeds differ. */
static inline uint64_t rki_next_seed(uint64_t *state)
{
    *state += RKI_GOLDEN_MULTIPLIER;
    return rki_folded_product(*state, *state ^ RKI_SECOND_MULTIPLIER);
}

/* A key for 1 to RKI_KEY_MAX_BYTES bytes. No product waits for another. */
RKI_INLINE uint64_t rki_gram_key(const struct rki_key_seeds *seeds, const uint8_t *bytes,
                                 size_t len)
{
    const uint64_t *words = seeds->words;
    if (len <= 16) {
        const uint64_t last = len > 8 ? rki_load64(bytes + len - 8) : 0;
        return rki_folded_product(rki_load_up_to_8(bytes, len) ^ words[0], last ^ words[1]);
    }
    const uint8_t *const last = bytes + len - 16;
    uint64_t key = rki_folded_product(rki_load64(last) ^ words[0], rki_load64(last + 8) ^ words[1]);
    RKI_KEEP_ROLLED
    for (; bytes < last; bytes += 16) {
        words += 2;
        key += rki_folded_product(rki_load64(bytes) ^ words[0], rki_load64(bytes + 8) ^ words[1]);
    }
    return key;
}

#endif
