/* Finds the longest match at each start of a round, by whichever method is paying. */
#ifndef RKI_MULTI_RESOLVE_H
#define RKI_MULTI_RESOLVE_H

#include "multi/set.h"

struct rki_resolver {
    const rk_multi *multi;
    int64_t credit;         /* cycles that the trie may spend beyond what the ladder would */
    uint64_t climb_until;   /* the ladder takes the rounds that begin before this offset */
    struct rki_climb climb; /* without scratch space until rki_climb_init() */
    struct rki_findings findings;
};

/* For a new text. Leaves the climb's scratch space as it is. */
void rki_resolver_reset(struct rki_resolver *resolver);

/* Fills `findings` for the round at stream offset `origin`. False: it needs the scratch space. */
bool rki_resolve(struct rki_resolver *resolver, struct rki_round round, uint64_t origin);

#endif
