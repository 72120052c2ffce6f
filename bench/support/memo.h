/*
 * The peers' figures, kept in the folder $RK_BENCH_MEMO. The peers take up to minutes to build a
 * set, so bench/run has them do it once, and not for each of librk's instruction sets.
 */
#ifndef BENCH_MEMO_H
#define BENCH_MEMO_H

#include "harness.h"

/* Whether `size` bytes were kept under the key; if so, they are now in `figures`. */
bool memo_recall(const char *key, void *figures, size_t size);

/* Does nothing if there is no folder. */
void memo_keep(const char *key, const void *figures, size_t size);

#endif
