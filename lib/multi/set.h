/* A compiled set of patterns. */
#ifndef RKI_MULTI_SET_H
#define RKI_MULTI_SET_H

#include <rk/multi.h>
#include <rk/search.h>

#include "multi/ladder.h"
#include "multi/trie.h"

struct rk_multi {
    struct rki_folded *folded; /* for Unicode's cases, in place of all the rest */

    rk_search *single; /* for a set of one, in place of all the rest */
    size_t single_len;

    bool overlapping;
    struct rki_patterns patterns;
    struct rki_trie trie;
    struct rki_ladder ladder;
};

#endif
