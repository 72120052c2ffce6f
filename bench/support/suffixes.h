/* A suffix array with its common prefixes. A program that wants one lists suffixes.c. */
#ifndef BENCH_SUFFIXES_H
#define BENCH_SUFFIXES_H

#include "harness.h"

struct suffixes {
    int32_t *sorted; /* the starts of the suffixes, in order */
    int32_t *shared; /* by start: how much of that suffix the one before it in order has too */
};

/* Defined only with HAVE_DIVSUFSORT. */
struct suffixes suffixes_sort(const uint8_t *text, size_t len);

void suffixes_destroy(struct suffixes *suffixes);

#endif
