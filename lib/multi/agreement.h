/* Guesses, from the patterns alone, at how often a text agrees with them. */
#ifndef RKI_MULTI_AGREEMENT_H
#define RKI_MULTI_AGREEMENT_H

#include "multi/patterns.h"

/* Enough to tell any number of real patterns apart, and quick to hash. */
enum { RKI_DISTINGUISHING_BYTES = 24 };

/* Fewer bytes agree as often as their frequencies say. */
enum { RKI_SHORTEST_PHRASE = 4 };

struct rki_agreement {
    /* The chance that so many bytes of the text equal given bytes of a pattern. */
    double prefix[RKI_DISTINGUISHING_BYTES + 1];
    double pair; /* measured, since shuffle filters are sensitive to it */
};

/* For a text that is drawn from the same bytes as the patterns. */
void rki_agreement_by_bytes(struct rki_agreement *agreement, const struct rki_patterns *patterns,
                            const uint32_t *shared);

/* Raises that for a text that has their phrases too, as a log has those of another's lines. */
void rki_agreement_by_phrases(struct rki_agreement *agreement, const struct rki_patterns *patterns);

RKI_INLINE double rki_larger(double a, double b)
{
    return a > b ? a : b;
}

#endif
