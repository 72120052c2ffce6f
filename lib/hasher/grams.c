#include "hasher/grams.h"

#include "core/debug.h"
#include "hasher/rolling.h"
#include "hasher/windows.h"

/* From this many grams on, vector lanes save more than it costs to start a chain in each. */
enum { MIN_VECTOR_COUNT = 288 };

struct rki_gram_roller rki_gram_roller_for(const struct rki_polynomial *polynomial,
                                           const uint8_t *text, size_t gram_bytes, bool fold)
{
    RKI_ASSERT(polynomial->modulus.value == RKI_M61);
    const uint64_t leaving = rki_roller_for(polynomial->powers[1], gram_bytes).leaving_weight;
    return (struct rki_gram_roller){
        {polynomial, text, fold ? RKI_SYMBOL_FOLDED : RKI_SYMBOL_BYTE, gram_bytes, leaving},
        SIZE_MAX,
        0};
}

RKI_INLINE void roll_one_chain(const struct rki_windows *grams, size_t count,
                               uint64_t *restrict fingerprints, bool fold)
{
    const struct rki_roller roller = {grams->polynomial->powers[1], grams->leaving};
    const uint8_t *out = grams->symbols;
    const uint8_t *in = out + grams->width;
    uint64_t rolled = fingerprints[0];
    for (size_t i = 1; i < count; i++) {
        rolled =
            rki_roll(roller, rolled, rki_fold_if(out[i - 1], fold), rki_fold_if(in[i - 1], fold));
        fingerprints[i] = rki_m61_reduce(rolled);
    }
}

void rki_roll_grams(struct rki_gram_roller *roller, size_t first, size_t count,
                    uint64_t *fingerprints)
{
    RKI_ASSERT(count != 0);
    RKI_COUNT(RKI_WORK_HASHED,
              count + (first < roller->position
                           ? roller->grams.width
                           : rki_min(roller->grams.width, 2 * (first - roller->position))));
    fingerprints[0] =
        rki_windows_jump(&roller->grams, roller->fingerprint, roller->position, first);
    struct rki_windows grams = roller->grams;
    grams.symbols += first;
    if (grams.type == RKI_SYMBOL_FOLDED) {
        roll_one_chain(&grams, count, fingerprints, true);
    } else if (count < MIN_VECTOR_COUNT) {
        roll_one_chain(&grams, count, fingerprints, false);
    } else {
        rki_roll_windows(&grams, fingerprints, count);
    }
    roller->position = first + count - 1;
    roller->fingerprint = fingerprints[count - 1];
}
