/* The two filters that test one byte: the patterns' first bytes, and their rarest. */
#ifndef RKI_MULTI_BYTE_SET_H
#define RKI_MULTI_BYTE_SET_H

#include "multi/filter/filter.h"
#include "multi/filter/guess.h"

/* Every pattern has a member of the set at some offset from `nearest` to `farthest`. */
struct rki_rare_bytes {
    struct rki_byte_set set;
    size_t nearest, farthest;
    rki_seek *seek; /* finds the members themselves, and not the starts */
};

/* Each fills a set that is empty, and `filter` with it. */
void rki_first_bytes_build(struct rki_byte_set *set, struct rki_filter *filter,
                           const struct rki_patterns *patterns, const uint32_t *shared,
                           const struct rki_guess *guess);
/* They are the first bytes if no others are rarer. Of `filter`, only the costs are of use. */
void rki_rare_bytes_build(struct rki_rare_bytes *rare, struct rki_filter *filter,
                          const struct rki_byte_set *first_bytes,
                          const struct rki_patterns *patterns, const struct rki_guess *guess);

struct rki_skip {
    size_t at;    /* no start before it has a match */
    size_t stops; /* at how many rare bytes */
};

/*
 * Skips from one rare byte to the next, and tests the starts in reach of each with `confirm`, which
 * can seek. It ends at a candidate, or when the rare bytes come too close together to pay.
 */
struct rki_skip rki_rare_bytes_skip(const struct rki_rare_bytes *rare,
                                    const struct rki_filter *confirm, const struct rki_span *span);

#endif
