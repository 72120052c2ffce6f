/* A pattern, with the probes and the sampler that every search for it begins with. */
#ifndef RKI_SEARCH_PATTERN_H
#define RKI_SEARCH_PATTERN_H

#include "search/probe.h"
#include "search/sampler.h"

enum {
    /* Up to this length, probing every byte of a pattern is cheaper than verifying candidates. */
    RKI_COVERED_LEN = 3,
    /* The most probes that the direct path uses. */
    RKI_DIRECT_PROBES = 4,
    /*
     * The direct path costs a little more for each start than the adaptive search. Over this many
     * starts, that adds up to the latter's set-up.
     */
    RKI_DIRECT_STARTS = 16384
};

struct rki_pattern {
    const uint8_t *bytes;
    size_t len;
    size_t advance;       /* from a match to the next start that counts: 1, or `len` if leftmost */
    size_t direct_starts; /* the most starts that the direct path is given */
    bool fold;
    bool prepared; /* if false, only the direct path may use this pattern */
    /*
     * RKI_DIRECT_PROBES are set, rarest first, and repeated if the pattern has too few bytes.
     * `count` is how many the direct path begins with.
     */
    struct rki_probes probes;
    struct rki_sampler sampler;
};

/* For rk_find() and rk_rfind(): takes probes from the ends and the middle, rare or not. */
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
