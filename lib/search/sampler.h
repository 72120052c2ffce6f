/*
 * The filter for long patterns. It samples a gram, RKI_GRAM bytes of the text, at every `stride`-th
 * offset. Every occurrence of the pattern contains one of those. So a gram that the pattern lacks
 * rules out `stride` starts, and the cache lines between two samples are never read.
 */
#ifndef RKI_SEARCH_SAMPLER_H
#define RKI_SEARCH_SAMPLER_H

#include "core/compiler.h"

enum {
    RKI_GRAM = 16,
    /*
     * This keeps the table in the first-level cache. It is not a power of two, which would put all
     * the samples in one cache set.
     */
    RKI_MAX_STRIDE = 1008,
    RKI_MAX_SAMPLER_WORDS = 1024
};

struct rki_sampler {
    size_t stride; /* a multiple of RKI_GRAM, or 0 for a pattern that is not sampled */
    uint64_t case_bits;
    uint32_t shift;        /* from a gram's hash to its word */
    const uint64_t *words; /* a Bloom filter of the pattern's first `stride` grams */
};

/* The size of the table that the pattern needs; 0 if sampling it would not pay. */
size_t rki_sampler_words(size_t pattern_len);

void rki_sampler_init(struct rki_sampler *sampler, uint64_t *words, const uint8_t *pattern,
                      size_t len, bool fold);

/* The first start from `start` on that is not ruled out, even if the text were to go on. */
size_t rki_sampler_skip(const struct rki_sampler *sampler, const uint8_t *text, size_t len,
                        size_t start);

/* How many of the first `starts` starts remain after ruling out from the last one down. */
size_t rki_sampler_skip_back(const struct rki_sampler *sampler, const uint8_t *text, size_t starts);

#endif
