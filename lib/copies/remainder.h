/*
 * The *remainder*: the source windows that no level decided, by their fingerprints. It is empty for
 * ordinary texts, and carries the time bound for the others.
 *
 * Building compares nothing, so equal windows are all kept, and each bucket lists its windows in
 * order. A search stops at the first that is equal. It passes a given window of another fingerprint
 * with a probability of at most 4 / buckets (hasher/universal.h), so a constant number on average.
 */
#ifndef RKI_COPIES_REMAINDER_H
#define RKI_COPIES_REMAINDER_H

#include "repeats/corpus.h"

enum { RKI_REMAINDER_BYTES_PER_WINDOW = 9 /* an entry, and its share of a bucket's start */ };

struct rki_remainder {
    uint64_t *entries; /* a tag above a position; NULL if there are none */
    size_t *starts;    /* of each bucket among the entries, and of one past the last */
    size_t bucket_count;
    uint64_t multiplier;
};

/* `remainder` must be all zeros. False if memory ran out; it must be destroyed either way. */
bool rki_remainder_init(struct rki_remainder *remainder, const struct rki_corpus *corpus,
                        const struct rki_polynomial *polynomial, const uint64_t *windows);
void rki_remainder_destroy(struct rki_remainder *remainder);
size_t rki_remainder_memory(const struct rki_remainder *remainder);

/* A search for the windows that may have one fingerprint. */
struct rki_remainder_search {
    const uint64_t *next, *end;
    uint64_t tag;
};

/* The remainder must have entries. */
struct rki_remainder_search rki_remainder_search(const struct rki_remainder *remainder,
                                                 uint64_t fingerprint);

/* The search's next window, in rising order, or SIZE_MAX if it has no more below `limit`. */
size_t rki_remainder_next(struct rki_remainder_search *search, size_t limit);

#endif
