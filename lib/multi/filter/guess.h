/*
 * The one guess at the text, made from the patterns: the text is taken to be written in their
 * alphabet and to share their phrases. A wrong guess costs speed only.
 */
#ifndef RKI_MULTI_GUESS_H
#define RKI_MULTI_GUESS_H

#include "core/bytes.h"
#include "multi/set/patterns.h"

/* So many bytes tell any number of real patterns apart, so the guess goes no further. */
enum { RKI_GUESSED_LEN = 24 };

/* How the text's strings of one length agree with the patterns' strings of that length. */
struct rki_agreement {
    double common;        /* the share of the text's strings that are common phrases */
    double common_chance; /* that such a string equals a given one of the patterns' */
    double other_chance;  /* that any other string does */
};

/* What is assumed of each byte of a filler with which a pattern begins or ends. */
#define RKI_FILLER_FREQUENCY 0.375

/* Patterns shorter than this are often unlike the rest of their list, as abbreviations are. */
enum { RKI_TYPICAL_LEN = 4 };

struct rki_guess {
    double frequency[RKI_BYTE_VALUES];
    /* For each shorter length, how frequent its patterns' bytes are against a typical pattern's. */
    double relative_frequency[RKI_TYPICAL_LEN];
    struct rki_agreement by_len[RKI_GUESSED_LEN + 1];
};

/* Fills the frequencies. */
void rki_guess_bytes(struct rki_guess *guess, const struct rki_patterns *patterns,
                     const uint32_t *shared);

/* Fills `by_len`. False: no memory. */
bool rki_guess_phrases(struct rki_guess *guess, const struct rki_patterns *patterns);

/* About the chance that at least one of `count` trials succeeds. */
RKI_INLINE double rki_any_of(double count, double chance)
{
    return count * chance / (1 + (count - 1) * chance);
}

/* The chance that `len` bytes of the text are among `count` strings of the patterns. */
RKI_INLINE double rki_guess_hit(const struct rki_guess *guess, size_t len, double count)
{
    const struct rki_agreement *agreement = &guess->by_len[rki_min(len, RKI_GUESSED_LEN)];
    return agreement->common * rki_any_of(count, agreement->common_chance) +
           (1 - agreement->common) * rki_any_of(count, agreement->other_chance);
}

/* The other byte that matches a pattern's byte, or the same one. */
RKI_INLINE uint8_t rki_other_case(const struct rki_patterns *patterns, uint8_t byte)
{
    return patterns->fold && rki_is_letter(byte) ? byte ^ RKI_CASE_BIT : byte;
}

/* How often the text matches a pattern's byte. */
RKI_INLINE double rki_frequency_of(const struct rki_guess *guess,
                                   const struct rki_patterns *patterns, uint8_t byte)
{
    const uint8_t other = rki_other_case(patterns, byte);
    return guess->frequency[byte] + (other != byte ? guess->frequency[other] : 0);
}

RKI_INLINE double rki_larger(double a, double b)
{
    return a > b ? a : b;
}

RKI_INLINE double rki_smaller(double a, double b)
{
    return a < b ? a : b;
}

#endif
