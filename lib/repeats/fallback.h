/* The method that carries the time bound: a fingerprint for every window. */
#ifndef RKI_REPEATS_FALLBACK_H
#define RKI_REPEATS_FALLBACK_H

#include "repeats/corpus.h"

/*
 * Marks enough of the pending windows to cover what all the marked ones among them do. `pending`
 * must hold every copy of each of its windows, and is used up. False if memory ran out.
 */
bool rki_fallback_decide(const struct rki_corpus *corpus, size_t table_bytes, uint64_t *pending,
                         uint64_t *marks);

#endif
