/* A pattern with its filters, as a search starts out with them. */
#ifndef RKI_SEARCH_PATTERN_H
#define RKI_SEARCH_PATTERN_H

#include "search/probe.h"
#include "search/sampler.h"

struct rki_pattern {
    const uint8_t *bytes;
    size_t len;
    bool fold;
    bool overlapping;
    struct rki_probes probes;
    struct rki_sampler sampler;
};

/* Borrows `bytes`, and `sampler_words`: rki_sampler_words(len) words, or NULL not to sample. */
void rki_pattern_init(struct rki_pattern *pattern, const uint8_t *bytes, size_t len, uint32_t flags,
                      uint64_t *sampler_words);

/* Roughly log2 of a byte's frequency in a mix of prose, code and executables. */
uint32_t rki_commonness(uint8_t byte);

#endif
