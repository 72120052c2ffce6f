/* Building a set with the private options. */
#ifndef TESTS_MULTI_INSIDES_H
#define TESTS_MULTI_INSIDES_H

#include "multi/options.h"
#include "support/searching.h"

/* What to forbid so that one filter is left. */
static inline uint32_t all_filters_but(enum rki_method method)
{
    return RKI_ALL_FILTERS & ~RKI_METHOD_BIT(method);
}

static inline rk_multi *build_with(const struct pattern_set *set, uint32_t flags,
                                   struct rki_multi_options options)
{
    const char **patterns = calloc(set->count + 1, sizeof *patterns);
    for (size_t i = 0, at = 0; i < set->count; at += set->lengths[i++]) {
        patterns[i] = (const char *)set->bytes + at;
    }
    rk_multi *multi = NULL;
    const rk_status status =
        rki_multi_new_with(&multi, patterns, set->lengths, set->count, flags, &options);
    REQUIRE(status == RK_STATUS_OK, "%zu patterns: %s", set->count, rk_status_string(status));
    free((void *)patterns);
    return multi;
}

/* Holds such a set to the reference, in every call. */
static inline void verify_with(const struct pattern_set *set, const uint8_t *text, size_t len,
                               uint32_t flags, struct rki_multi_options options, uint64_t *seed)
{
    multi_verify_built(build_with(set, flags, options), set, text, len, flags, RANDOM_CUTS, seed);
}

#endif
