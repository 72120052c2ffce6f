/*
 * Under RK_OTHER_TEXTS, a copy within one text marks nothing: it is marked if its source is, which
 * may not be known yet. A long one is noted as a link, and gets its source's marks at the end.
 */
#ifndef RKI_REPEATS_LINKS_H
#define RKI_REPEATS_LINKS_H

#include "core/bitset.h"

/* A link must spare the later levels this many windows to be worth its memory. */
enum { RKI_LINK_MIN_WINDOWS = 16 };

/* Each of the windows equals the one `distance` before it. */
struct rki_link {
    struct rki_range windows;
    size_t distance;
};

/* Each pass adds its links in order of their first windows. */
struct rki_links {
    struct rki_link *items;
    size_t count, capacity;
};

/* Gives the linked windows their marks, once all others have theirs. False if memory ran out. */
bool rki_links_resolve(const struct rki_links *links, uint64_t *marks);

#endif
