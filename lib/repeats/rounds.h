/* The quick method: windows are grouped by a sample of their symbols, and compared with the first.
 */
#ifndef RKI_REPEATS_ROUNDS_H
#define RKI_REPEATS_ROUNDS_H

#include "repeats/marks.h"

enum rki_rounds_outcome { RKI_ROUNDS_DECIDED, RKI_ROUNDS_GAVE_UP, RKI_ROUNDS_NO_MEMORY };

/* Adds the marked windows to `marks`, or some of them if it gives up. `pending` has every window,
 * and is used up. */
enum rki_rounds_outcome rki_rounds_decide(const struct rki_corpus *corpus,
                                          const struct rki_repeats_limits *limits,
                                          uint64_t *pending, uint64_t *marks);

/* Takes out most of the windows that occur only once, and no other. False if memory ran out. */
bool rki_rounds_drop_unique(const struct rki_corpus *corpus,
                            const struct rki_repeats_limits *limits, uint64_t *pending);

#endif
