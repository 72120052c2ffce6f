/* A compiled set of patterns. */
#ifndef RKI_MULTI_SET_H
#define RKI_MULTI_SET_H

#include <rk/multi.h>
#include <rk/search.h>

#include "multi/byte_set.h"
#include "multi/choice.h"
#include "multi/fallback.h"
#include "multi/outputs.h"
#include "multi/prefixes.h"
#include "multi/tiers.h"

/* As rk_multi_find(), after its checks. */
typedef rk_status rki_find(const rk_multi *multi, const uint8_t *text, size_t len, rk_match *first);

struct rk_multi {
    rki_find *find;

    /* At most one of these is set, and then stands for all the rest. */
    struct rki_folded *folded;
    rk_search *single;
    size_t single_len;

    bool overlapping;
    bool only_bytes; /* `byte_matches` has every match */
    bool by_index;   /* of the matches at a start, the first is not simply the longest */
    enum rki_words words;
    /* What matches at a start depends on so many bytes before it, and so many from it on. */
    size_t behind, horizon;

    struct rki_defaults defaults;
    struct rki_patterns patterns;
    struct rki_trie trie;
    struct rki_outputs outputs;
    struct rki_fallback fallback;

    struct rki_filter filters[RKI_METHODS];
    struct rki_rare_bytes rare_bytes;
    struct rki_byte_set first_bytes;
    struct rki_bucket_probes probes;
    struct rki_prefixes prefixes;
    struct rki_tiers tiers, fine_tiers;

    /* The index of the first match at a start with this byte, if that is the byte alone; or
     * RKI_NO_NODE. */
    uint32_t byte_matches[RKI_BYTE_VALUES];
    bool in_patterns[RKI_BYTE_VALUES]; /* may be true of more bytes than are */
};

/* Builds the parts of a set that is zeroed. False: no memory. */
bool rki_set_build(rk_multi *multi, const struct rki_strings *strings, size_t total_len,
                   uint32_t flags);

size_t rki_set_memory(const rk_multi *multi);
void rki_set_destroy(rk_multi *multi);

RKI_INLINE bool rki_set_has_fallback(const rk_multi *multi)
{
    return multi->fallback.rank_count != 0;
}

#endif
