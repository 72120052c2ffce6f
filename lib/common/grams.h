/*
 * Fingerprints of a text's grams at chosen places, which are numbered from 0 as "entries".
 *
 * Time bounds rest on the fingerprints of all windows, so those are polynomials in the secret base
 * modulo 2^61 - 1. Samples are only a filter, under a budget, and may take quicker hashes.
 */
#ifndef RKI_COMMON_GRAMS_H
#define RKI_COMMON_GRAMS_H

#include "common/region.h"
#include "common/sampling.h"
#include "hasher/grams.h"
#include "hasher/rolling.h"

enum {
    /* On ordinary texts, wider samples cost more than the repeats that they tell apart. */
    RKI_MAX_SAMPLED_WIDTH = 64,
    /* Entries handled at once: enough to keep many cache misses in flight. */
    RKI_BATCH = 256
};

enum rki_gram_method {
    RKI_GRAM_NARROW, /* each on its own, seven bytes to a coefficient */
    RKI_GRAM_ROLLED, /* wider windows, and samples past RKI_MAX_SAMPLED_WIDTH */
    RKI_GRAM_KEYED   /* the samples between, by rki_gram_key() */
};

/* How a gram becomes a fingerprint; the same for both texts. */
struct rki_gram_hasher {
    enum rki_gram_method method;
    size_t width;
    bool fold;
    struct rki_polynomial polynomial;
};

struct rki_grams {
    const struct rki_gram_hasher *hasher;
    struct rki_text text;
    size_t count;
    size_t stride;
    const uint32_t *blocks;        /* if not NULL, the places are all the positions in these */
    struct rki_gram_roller roller; /* for RKI_GRAM_ROLLED */
};

void rki_gram_hasher_init(struct rki_gram_hasher *hasher, const struct rki_sampling *sampling,
                          uint64_t base, bool fold);

/* The grams at every multiple of `stride`. */
struct rki_grams rki_grams_every(const struct rki_gram_hasher *hasher, struct rki_text text,
                                 size_t stride);

/* The grams that start in a region, which is borrowed. */
struct rki_grams rki_grams_within(const struct rki_gram_hasher *hasher, struct rki_text text,
                                  struct rki_region region);

RKI_INLINE size_t rki_gram_position(const struct rki_grams *grams, size_t entry)
{
    return grams->blocks == NULL ? entry * grams->stride
                                 : (size_t)grams->blocks[entry / RKI_TEXT_BLOCK] * RKI_TEXT_BLOCK +
                                       entry % RKI_TEXT_BLOCK;
}

/* Writes the fingerprints of `count` entries. Calls that move forward cost, all together, time
 * linear in the text whatever the width. */
void rki_grams_fingerprint(struct rki_grams *grams, size_t first, size_t count,
                           uint64_t *fingerprints);

#endif
