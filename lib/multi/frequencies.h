/* A guess at how often the text has each byte. A wrong guess costs speed only, and not for long. */
#ifndef RKI_MULTI_FREQUENCIES_H
#define RKI_MULTI_FREQUENCIES_H

#include "core/bytes.h"
#include "multi/filter.h"
#include "multi/patterns.h"

struct rki_frequencies {
    double of[RKI_BYTE_VALUES];
    double matches; /* the share of starts that have one */
};

void rki_frequencies_guess(struct rki_frequencies *frequencies, const struct rki_patterns *patterns,
                           const uint32_t *shared);

/* The other byte that matches a pattern's, or the same one. */
RKI_INLINE uint8_t rki_other_case(const struct rki_patterns *patterns, uint8_t byte)
{
    return patterns->fold && rki_is_letter(byte) ? byte ^ RKI_CASE_BIT : byte;
}

/* How often the text matches a pattern's byte. */
RKI_INLINE double rki_frequency_of(const struct rki_frequencies *frequencies,
                                   const struct rki_patterns *patterns, uint8_t byte)
{
    const uint8_t other = rki_other_case(patterns, byte);
    return frequencies->of[byte] + (other != byte ? frequencies->of[other] : 0);
}

#endif
