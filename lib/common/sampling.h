/*
 * Which grams (substrings of one width) to fingerprint so that no match is missed.
 *
 * One text is indexed at every multiple of one stride, and the other is streamed past it at every
 * multiple of another. The strides are coprime, so along any match the two kinds of sample meet
 * once in every `span` = their product bytes. Such a meeting is a seed. With span + width - 1 at
 * most the length sought, the first seed of every match lies wholly inside it. This is the method
 * of copMEM (Grabowski and Bieniecki, 2019).
 */
#ifndef RKI_COMMON_SAMPLING_H
#define RKI_COMMON_SAMPLING_H

#include "common/text.h"

struct rki_sampling {
    size_t indexed_stride, streamed_stride;
    size_t span;  /* 1 when nothing can be left out */
    size_t width; /* the whole length when the span is 1 */
};

/* The cheapest sampling that finds all matches of `length` bytes. */
struct rki_sampling rki_sampling_for(size_t length, size_t indexed_len, size_t streamed_len);

/* A costlier sampling for repetitive texts, whose grams take up most of a length of 32 or more. */
struct rki_sampling rki_sampling_wide(size_t length, size_t indexed_len, size_t streamed_len);

/* The sampling that takes every window of both texts. */
RKI_INLINE struct rki_sampling rki_sampling_all(size_t length)
{
    return (struct rki_sampling){1, 1, 1, length};
}

/* The lowest start of a match whose first seed is at `seed`. */
RKI_INLINE size_t rki_earliest_start(const struct rki_sampling *sampling, size_t seed)
{
    return seed - rki_min(seed, sampling->span - 1);
}

#endif
