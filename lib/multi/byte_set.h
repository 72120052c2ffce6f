/* The two filters that test one byte: the patterns' first bytes, and their rarest. */
#ifndef RKI_MULTI_BYTE_SET_H
#define RKI_MULTI_BYTE_SET_H

#include "multi/frequencies.h"

/* Every pattern has a member of the set at some offset from `nearest` to `farthest`. */
struct rki_rare_bytes {
    struct rki_byte_set set;
    size_t nearest, farthest;
};

/* Each fills a set that is empty, and returns its filter. */
struct rki_filter rki_first_bytes_build(struct rki_byte_set *set,
                                        const struct rki_patterns *patterns, const uint32_t *shared,
                                        const struct rki_frequencies *frequencies);
/* This filter passes the members themselves, and not the starts. */
struct rki_filter rki_rare_bytes_build(struct rki_rare_bytes *rare,
                                       const struct rki_byte_set *first_bytes,
                                       const struct rki_patterns *patterns,
                                       const struct rki_frequencies *frequencies);

/* The first start from `at` up to `end` that has a member in reach, or `end`. */
RKI_INLINE size_t rki_skip_to_rare(const struct rki_rare_bytes *rare, rki_seek *seek,
                                   const uint8_t *text, size_t len, size_t at, size_t end)
{
    const struct rki_block block =
        seek(&rare->set, text, len, at + rare->nearest, rki_min(end + rare->farthest, len));
    return block.passed == 0
               ? end
               : rki_max(block.at + rki_lowest_bit(block.passed), at + rare->farthest) -
                     rare->farthest;
}

#endif
