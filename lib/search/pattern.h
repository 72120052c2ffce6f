/* A pattern with its filters, as a search starts out with them. */
#ifndef RKI_SEARCH_PATTERN_H
#define RKI_SEARCH_PATTERN_H

#include "search/probe.h"
#include "search/sampler.h"

enum {
    /* Up to here, probing every byte is cheaper than verifying, even in a long text. */
    RKI_COVERED_LEN = 3,
    /* The most that the direct path probes. */
    RKI_DIRECT_PROBES = 4,
    /* The direct path is the slower for each start; over this many, that equals a set-up. */
    RKI_DIRECT_STARTS = 16384
};

struct rki_pattern {
    const uint8_t *bytes;
    size_t len;
    size_t advance;       /* from a match to the next start that counts: 1, or `len` if leftmost */
    size_t direct_starts; /* the most that are left to the direct path */
    bool fold;
    bool prepared; /* if not, the fields are fit for the direct path alone */
    /*
     * RKI_DIRECT_PROBES are set, rarest first, and repeated if the pattern has too few bytes.
     * `count` is how many the direct path begins with.
     */
    struct rki_probes probes;
    struct rki_sampler sampler;
};

/* For a one-shot call: takes probes from the ends and the middle, whatever those bytes are. */
RKI_INLINE void rki_pattern_init_unprepared(struct rki_pattern *pattern, const uint8_t *bytes,
                                            size_t len)
{
    pattern->bytes = bytes;
    pattern->len = len;
    pattern->advance = 1;
    pattern->direct_starts = RKI_DIRECT_STARTS;
    pattern->fold = pattern->probes.fold = pattern->prepared = false;
    pattern->probes.count = rki_min(len, RKI_COVERED_LEN);
    rki_probes_set(&pattern->probes, 0, bytes, 0);
    rki_probes_set(&pattern->probes, 1, bytes, len - 1);
    rki_probes_set(&pattern->probes, 2, bytes, len / 2);
    rki_probes_set(&pattern->probes, 3, bytes, len / 4);
}

/* Borrows `bytes`, and `sampler_words`: rki_sampler_words(len) words, or NULL not to sample. */
void rki_pattern_init(struct rki_pattern *pattern, const uint8_t *bytes, size_t len, uint32_t flags,
                      uint64_t *sampler_words);

/* Roughly log2 of a byte's frequency in a mix of prose, code and executables. */
uint32_t rki_commonness(uint8_t byte);

#endif
