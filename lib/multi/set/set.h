/* The parts of a plain set. */
#ifndef RKI_MULTI_SET_H
#define RKI_MULTI_SET_H

#include "multi/filter/choice.h"
#include "multi/filter/runs.h"
#include "multi/kinds.h"
#include "multi/set/outputs.h"
#include "multi/verify/prefixes.h"

struct rki_set {
    rk_multi operations;
    struct rki_multi_options options;

    bool overlapping;
    bool only_bytes;   /* `byte_matches` has every match */
    bool has_fallback; /* some walk in its trie is costly */
    /* What matches at a start depends on so many bytes before it, and so many from it on. */
    size_t behind, horizon;
    size_t direct_starts; /* the most that the direct path may try */

    struct rki_patterns patterns;
    struct rki_trie trie;
    struct rki_outputs outputs;
    struct rki_defaults defaults;
    struct rki_filters filters;
    struct rki_leads leads;
    struct rki_fallback fallback;
    struct rki_prefixes prefixes;

    /* If the first match at a start with this byte is the byte alone, its index; or RKI_NO_NODE. */
    uint32_t byte_matches[RKI_BYTE_VALUES];
    bool in_patterns[RKI_BYTE_VALUES]; /* may be true of more bytes than are */
};

RKI_INLINE const struct rki_set *rki_set_of(const rk_multi *multi)
{
    return (const struct rki_set *)multi;
}

/* Builds all but the operations of a set that is zeroed. False: no memory. */
bool rki_set_build(struct rki_set *set, const struct rki_strings *strings, uint32_t flags,
                   const struct rki_multi_options *options);

size_t rki_set_memory(const struct rki_set *set);
void rki_set_destroy(struct rki_set *set);

#endif
