/* The quick method: windows are grouped by a gram, and compared with the first of their group. */
#ifndef RKI_REPEATS_QUICK_H
#define RKI_REPEATS_QUICK_H

#include "repeats/marks.h"

enum rki_quick_outcome { RKI_QUICK_DECIDED, RKI_QUICK_GAVE_UP, RKI_QUICK_NO_MEMORY };

/* Adds the marked windows to `marks`, or only some if it gives up. `pending` must hold every
 * window, and is used up. */
enum rki_quick_outcome rki_quick_decide(const struct rki_corpus *corpus,
                                        const struct rki_repeats_limits *limits, uint64_t *pending,
                                        uint64_t *marks);

/* Takes out of `pending` most of the windows that occur only once, and no other. False if memory
 * ran out. */
bool rki_quick_drop_unique(const struct rki_corpus *corpus, const struct rki_repeats_limits *limits,
                           uint64_t *pending);

#endif
