/*
 * Private options, with which a test or the benchmark forbids methods. Forbidding all filters but
 * one forces that one. No option changes an answer.
 */
#ifndef RKI_MULTI_OPTIONS_H
#define RKI_MULTI_OPTIONS_H

#include <rk/multi.h>

#include "core/compiler.h"

enum rki_method {
    /* The filters. A set that is left with none uses its first bytes. */
    RKI_RARE_BYTES,
    RKI_FIRST_BYTES,
    RKI_TEDDY_1, /* with one probe */
    RKI_TEDDY_2,
    RKI_TEDDY_3,
    RKI_TEDDY_4,
    RKI_TIERS,
    RKI_FILTERS,

    RKI_TEDDY_TIERS = RKI_FILTERS, /* without them, every tier hashes grams */
    RKI_KEYS,
    RKI_RUNS,
    RKI_RECURRENCES,
    RKI_TRIE_JUMPS,
    RKI_TRIE_WALKS, /* without them, every round takes the fallback */
    RKI_DIRECT_PATH,
    RKI_ROWS_TOGETHER,
    RKI_METHODS
};

#define RKI_METHOD_BIT(method) (UINT32_C(1) << (method))
#define RKI_ALL_FILTERS (RKI_METHOD_BIT(RKI_FILTERS) - 1)

/* All zeros give what a user gets. */
struct rki_multi_options {
    uint32_t forbidden; /* the RKI_METHOD_BIT() of each */
    size_t trie_budget; /* if not 0, the most bytes that the trie may take */
};

RKI_INLINE bool rki_allows(const struct rki_multi_options *options, enum rki_method method)
{
    return (options->forbidden & RKI_METHOD_BIT(method)) == 0;
}

/* rk_multi_new() with options. */
rk_status rki_multi_new_with(rk_multi **out, const char *const *patterns, const size_t *lengths,
                             size_t count, uint32_t flags, const struct rki_multi_options *options);

/* The RKI_METHOD_BIT() of each filter that the set has and may use. A single search has none. */
uint32_t rki_multi_filters(const rk_multi *multi);

const char *rki_method_name(enum rki_method method);

#endif
