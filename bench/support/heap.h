/* Peak heap. A program that wants it lists heap.c, which stands in for the allocator. */
#ifndef BENCH_HEAP_H
#define BENCH_HEAP_H

#include "harness.h"

void heap_watch(void);

/* The most bytes held at once since then, or 0 where they cannot be watched. All must be freed. */
size_t heap_peak(void);

#endif
