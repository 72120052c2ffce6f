/*
 * A level takes the pending windows a *stretch* at a time: some words of their set, few enough that
 * the ranks and fingerprints of all their positions stay in the first cache.
 */
#ifndef RKI_REPEATS_STRETCH_H
#define RKI_REPEATS_STRETCH_H

#include "repeats/level.h"

enum {
    RKI_STRETCH_WORDS = RKI_STRETCH_WINDOWS / RKI_WORD_BITS,
    RKI_STRETCH_GRAMS = RKI_STRETCH_WINDOWS + RKI_MAX_REACH, /* the most that are fingerprinted */
    /* Empty words that end a stretch: ranking them costs about what starting the next one does. */
    RKI_GAP_WORDS = 3
};

/* The memory that work on a stretch needs. */
struct rki_stretch_space {
    uint64_t *fingerprints; /* RKI_STRETCH_GRAMS for each byte of a symbol, if a level needs any */
    struct rki_minimizers minimizers;
    uint8_t padded_tail[RKI_MAX_RANKS * sizeof(uint32_t)]; /* the corpus's end, and zeros */
};

struct rki_stretch {
    size_t start;            /* the position of bit 0 */
    const uint64_t *pending; /* its first word is not 0 */
    size_t words;
};

/* How many words from `pending` on make a stretch, of the `left` that the set has. */
RKI_INLINE size_t rki_stretch_words(const uint64_t *pending, size_t left)
{
    const size_t most = rki_min(left, RKI_STRETCH_WORDS);
    size_t words = 1;
    for (size_t i = 1; i < most && i < words + RKI_GAP_WORDS; i++) {
        words = pending[i] != 0 ? i + 1 : words;
    }
    return words;
}

/*
 * Fills in the space's fingerprints, from the stretch's start on, if the level goes by them; only
 * then is the roller used. Unless the reach is 1, it also lists the stretch's bundles in the
 * space's minimizers, and returns their number.
 */
size_t rki_stretch_prepare(struct rki_stretch_space *space, const struct rki_corpus *corpus,
                           const struct rki_level *level, struct rki_gram_roller *roller,
                           struct rki_stretch stretch);

/* What the keys of a prepared stretch are made from, where the compiler can keep it in registers.
 */
struct rki_key_maker {
    const uint8_t *bytes;
    uint32_t shift;
    size_t gram_bytes;
    const uint64_t *seeds;
    const uint64_t *fingerprints; /* NULL unless the level goes by them */
    size_t start;
    uint64_t multiplier, key_mask;
};

RKI_INLINE struct rki_key_maker rki_key_maker(const struct rki_stretch_space *space,
                                              const struct rki_corpus *corpus,
                                              const struct rki_level *level, size_t start)
{
    return (struct rki_key_maker){.bytes = corpus->bytes,
                                  .shift = corpus->shift,
                                  .gram_bytes = level->gram_len << corpus->shift,
                                  .seeds = level->key_seeds,
                                  .fingerprints =
                                      level->by_fingerprints ? space->fingerprints : NULL,
                                  .start = start,
                                  .multiplier = level->multiplier,
                                  .key_mask = level->key_mask};
}

RKI_INLINE uint64_t rki_key_at(const struct rki_key_maker *maker, size_t anchor)
{
    RKI_COUNT(RKI_WORK_HASHED, maker->fingerprints != NULL ? 0 : maker->gram_bytes);
    const uint64_t hash =
        maker->fingerprints != NULL
            ? maker->fingerprints[anchor - maker->start] * maker->multiplier
            : rki_gram_key(maker->seeds, maker->bytes + (anchor << maker->shift), maker->gram_bytes,
                           rki_key_pairs(maker->gram_bytes), false);
    return (hash & maker->key_mask) * RKI_GOLDEN_MULTIPLIER;
}

/* One of the bundles that rki_stretch_prepare() listed, without its key. */
RKI_INLINE struct rki_bundle rki_listed_bundle(const struct rki_stretch_space *space, size_t start,
                                               size_t index)
{
    const struct rki_minimizers *minimizers = &space->minimizers;
    const size_t first = minimizers->bundle_firsts[index];
    return (struct rki_bundle){{start + first, start + minimizers->bundle_lasts[index] + 1},
                               start + minimizers->ranks[first],
                               0};
}

#endif
