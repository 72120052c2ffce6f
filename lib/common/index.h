/* The index of b: a table of its samples or, when the length is too short to sample, a listing. */
#ifndef RKI_COMMON_INDEX_H
#define RKI_COMMON_INDEX_H

#include "common/listing.h"

struct rk_common {
    struct rki_text b;
    size_t min_length;
    bool fold;
    uint64_t base;
    struct rki_sampling sampling;
    struct rki_gram_hash hash;
    struct rki_grams grams;
    struct rki_table samples;
    struct rki_listing *listing; /* NULL unless the span is 1 */
};

#endif
