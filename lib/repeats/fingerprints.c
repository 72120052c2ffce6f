#include "repeats/fingerprints.h"

#include "hasher/rolling.h"
#include "hasher/windows.h"

/*
 * Starting to roll costs a gram's length, so a stretch is made longer by this share of it: a
 * smaller one would cost more time, and a greater one more memory.
 */
enum { AHEAD_SHARE = 16 };

bool rki_fingerprints_init(struct rki_fingerprints *fingerprints, const struct rki_corpus *corpus,
                           size_t gram_len, size_t most)
{
    fingerprints->corpus = corpus;
    fingerprints->gram_len = gram_len;
    fingerprints->held = (struct rki_range){0, 0};
    rki_polynomial_init(&fingerprints->polynomial, rki_modulus_for(RKI_M61), rki_secret_base());
    rki_polynomial_weigh(&fingerprints->polynomial);
    const size_t capacity = most + gram_len / AHEAD_SHARE;
    fingerprints->values = rki_alloc(capacity << corpus->shift, sizeof(uint64_t));
    return fingerprints->values != NULL;
}

void rki_fingerprints_destroy(struct rki_fingerprints *fingerprints)
{
    rki_free(fingerprints->values);
    fingerprints->values = NULL;
}

static void refill(struct rki_fingerprints *fingerprints, size_t first, size_t count)
{
    const struct rki_corpus *corpus = fingerprints->corpus;
    const size_t gram_count = corpus->len - fingerprints->gram_len + 1;
    const size_t real = first < gram_count ? rki_min(count, gram_count - first) : 0;
    uint64_t *values = fingerprints->values;
    if (real != 0) {
        rki_hash_windows(&fingerprints->polynomial, rki_corpus_at(corpus, first), RKI_SYMBOL_BYTE,
                         fingerprints->gram_len << corpus->shift, values,
                         ((real - 1) << corpus->shift) + 1);
    }
    /* Those that start inside a wide symbol are dropped. */
    for (size_t i = 1; corpus->shift != 0 && i < real; i++) {
        values[i] = values[i << corpus->shift];
    }
    memset(values + real, 0, (count - real) * sizeof *values);
    fingerprints->held = (struct rki_range){first, first + count};
}

const uint64_t *rki_fingerprints_of(struct rki_fingerprints *fingerprints, struct rki_range grams)
{
    if (grams.first < fingerprints->held.first || grams.end > fingerprints->held.end) {
        refill(fingerprints, grams.first,
               grams.end - grams.first + fingerprints->gram_len / AHEAD_SHARE);
    }
    return fingerprints->values + (grams.first - fingerprints->held.first);
}

uint64_t rki_fingerprint_at(const struct rki_fingerprints *fingerprints, size_t gram)
{
    const struct rki_corpus *corpus = fingerprints->corpus;
    return rki_polynomial_extend(&fingerprints->polynomial, 0, rki_corpus_at(corpus, gram),
                                 fingerprints->gram_len << corpus->shift, RKI_SYMBOL_BYTE);
}
