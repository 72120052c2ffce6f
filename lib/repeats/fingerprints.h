/* The secret fingerprints of the corpus's grams of one length, worked out a stretch at a time. */
#ifndef RKI_REPEATS_FINGERPRINTS_H
#define RKI_REPEATS_FINGERPRINTS_H

#include "hasher/polynomial.h"
#include "repeats/corpus.h"

struct rki_fingerprints {
    const struct rki_corpus *corpus;
    struct rki_polynomial polynomial;
    size_t gram_len;
    struct rki_range held; /* the positions that `values` has */
    uint64_t *values;
};

/* `most` is the longest stretch that will be asked for. False if memory ran out. */
bool rki_fingerprints_init(struct rki_fingerprints *fingerprints, const struct rki_corpus *corpus,
                           size_t gram_len, size_t most);
void rki_fingerprints_destroy(struct rki_fingerprints *fingerprints);

/*
 * Those of a stretch of grams, valid until the next call. Positions too near the corpus's end to
 * start a gram get 0. Over stretches that move on through the corpus, the time is linear in it.
 */
const uint64_t *rki_fingerprints_of(struct rki_fingerprints *fingerprints, struct rki_range grams);

/* That of one gram, in time proportional to its length. */
uint64_t rki_fingerprint_at(const struct rki_fingerprints *fingerprints, size_t gram);

#endif
