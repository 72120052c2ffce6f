#include "common/grams.h"

#include "hasher/short_fingerprint.h"

/* Up to this width, a gram's own few products are quicker than a step of the rolling hash. */
enum { MAX_NARROW_WIDTH = 3 * RKI_COEFFICIENT_BYTES };

/* Bytes. Look-ups come between the batches, and meanwhile the next one's text can arrive. */
enum { FETCH_AHEAD = 4096 };

static enum rki_gram_method method_for(const struct rki_sampling *sampling)
{
    if (sampling->width <= MAX_NARROW_WIDTH) {
        return RKI_GRAM_NARROW;
    }
    return sampling->span == 1 || sampling->width > RKI_MAX_SAMPLED_WIDTH ? RKI_GRAM_ROLLED
                                                                          : RKI_GRAM_KEYED;
}

void rki_gram_hasher_init(struct rki_gram_hasher *hasher, const struct rki_sampling *sampling,
                          uint64_t base, bool fold)
{
    hasher->method = method_for(sampling);
    hasher->width = sampling->width;
    hasher->fold = fold;
    rki_polynomial_init(&hasher->polynomial, rki_modulus_for(RKI_M61), base);
    if (hasher->method == RKI_GRAM_ROLLED && sampling->span > 1) {
        rki_polynomial_weigh(&hasher->polynomial);
    }
}

struct rki_grams rki_grams_every(const struct rki_gram_hasher *hasher, struct rki_text text,
                                 size_t stride)
{
    const size_t windows = rki_text_windows(text, hasher->width);
    struct rki_grams grams = {.hasher = hasher,
                              .text = text,
                              .count = windows == 0 ? 0 : (windows - 1) / stride + 1,
                              .stride = stride};
    if (hasher->method == RKI_GRAM_ROLLED) {
        grams.roller =
            rki_gram_roller_for(&hasher->polynomial, text.bytes, hasher->width, hasher->fold);
    }
    return grams;
}

struct rki_grams rki_grams_within(const struct rki_gram_hasher *hasher, struct rki_text text,
                                  struct rki_region region)
{
    struct rki_grams grams = rki_grams_every(hasher, text, 1);
    const size_t windows = grams.count;
    grams.blocks = region.blocks;
    grams.count = 0;
    for (size_t i = region.count; i-- > 0;) {
        const size_t start = (size_t)region.blocks[i] * RKI_TEXT_BLOCK;
        if (start < windows) {
            grams.count = i * RKI_TEXT_BLOCK + rki_min(RKI_TEXT_BLOCK, windows - start);
            break;
        }
    }
    return grams;
}

/* Hashes each gram as `words` coefficients, or if that is 0, as a key of `pairs`. */
RKI_INLINE void hash_grams(const struct rki_grams *grams, size_t position, size_t count,
                           uint64_t *restrict fingerprints, size_t words, size_t pairs, bool fold)
{
    const struct rki_gram_hasher *hasher = grams->hasher;
    const uint64_t *powers = hasher->polynomial.powers;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *gram = grams->text.bytes + position + i * grams->stride;
        rki_prefetch((const void *)((uintptr_t)gram + FETCH_AHEAD));
        fingerprints[i] = words != 0 ? rki_hash_words(powers, gram, hasher->width, words, fold)
                                     : rki_gram_key(powers + 1, gram, hasher->width, pairs, fold);
    }
}

RKI_INLINE void fingerprint_evenly(struct rki_grams *grams, size_t position, size_t count,
                                   uint64_t *fingerprints, bool fold)
{
    const size_t width = grams->hasher->width;
    if (grams->hasher->method == RKI_GRAM_ROLLED && grams->stride == 1) {
        rki_roll_grams(&grams->roller, position, count, fingerprints);
    } else if (grams->hasher->method == RKI_GRAM_ROLLED) {
        for (size_t i = 0; i < count; i++) {
            rki_roll_grams(&grams->roller, position + i * grams->stride, 1, fingerprints + i);
        }
    } else if (width <= RKI_COEFFICIENT_BYTES) {
        hash_grams(grams, position, count, fingerprints, 1, 0, fold);
    } else if (width <= 2 * (size_t)RKI_COEFFICIENT_BYTES) {
        hash_grams(grams, position, count, fingerprints, 2, 0, fold);
    } else if (width <= MAX_NARROW_WIDTH) {
        hash_grams(grams, position, count, fingerprints, 3, 0, fold);
    } else if (rki_key_pairs(width) == 2) {
        hash_grams(grams, position, count, fingerprints, 0, 2, fold);
    } else if (rki_key_pairs(width) == 3) {
        hash_grams(grams, position, count, fingerprints, 0, 3, fold);
    } else {
        hash_grams(grams, position, count, fingerprints, 0, rki_key_pairs(RKI_MAX_SAMPLED_WIDTH),
                   fold);
    }
}

void rki_grams_fingerprint(struct rki_grams *grams, size_t first, size_t count,
                           uint64_t *fingerprints)
{
    RKI_ASSERT(first + count <= grams->count);
    for (size_t done = 0; done < count;) {
        const size_t position = rki_gram_position(grams, first + done);
        const size_t stretch =
            grams->blocks == NULL
                ? count
                : rki_min(count - done, RKI_TEXT_BLOCK - position % RKI_TEXT_BLOCK);
        if (grams->hasher->fold) {
            fingerprint_evenly(grams, position, stretch, fingerprints + done, true);
        } else {
            fingerprint_evenly(grams, position, stretch, fingerprints + done, false);
        }
        done += stretch;
    }
}
