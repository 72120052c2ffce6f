#include "repeats/stretch.h"

static void rank_symbols(struct rki_stretch_space *space, const struct rki_corpus *corpus,
                         size_t start, size_t count, uint64_t seed)
{
    const uint8_t *bytes = rki_corpus_at(corpus, start);
    const size_t left = (corpus->len - start) << corpus->shift;
    const size_t read = (count << corpus->shift) + RKI_RANK_SLACK;
    if (left < read) {
        memcpy(space->padded_tail, bytes, left);
        memset(space->padded_tail + left, 0, read - left);
        bytes = space->padded_tail;
    }
    rki_minimizer_kernels()->rank_symbols(space->minimizers.ranks, bytes, count, corpus->shift,
                                          seed);
}

size_t rki_stretch_prepare(struct rki_stretch_space *space, const struct rki_corpus *corpus,
                           const struct rki_level *level, struct rki_gram_roller *roller,
                           struct rki_stretch stretch)
{
    RKI_ASSERT(stretch.words != 0 && stretch.words <= RKI_STRETCH_WORDS);
    const size_t count = stretch.words * RKI_WORD_BITS + level->span - 1;
    if (level->by_fingerprints) {
        RKI_ASSERT(count <= RKI_STRETCH_GRAMS);
        rki_corpus_fingerprint(corpus, roller,
                               (struct rki_range){stretch.start, stretch.start + count},
                               level->span - 1, space->fingerprints);
    }
    if (level->reach == 1) {
        return 0;
    }
    const struct rki_minimizer_kernels *kernels = rki_minimizer_kernels();
    RKI_COUNT(RKI_WORK_HASHED, count);
    rki_minimizers_init(&space->minimizers);
    if (level->by_fingerprints) {
        kernels->rank_fingerprints(space->minimizers.ranks, space->fingerprints, count,
                                   level->rank_seed);
    } else {
        rank_symbols(space, corpus, stretch.start, count, level->rank_seed);
    }
    return kernels->list_bundles(&space->minimizers, stretch.pending, stretch.words, level->span,
                                 level->reach);
}
