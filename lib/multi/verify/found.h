/* What a round is given, and what it finds. */
#ifndef RKI_MULTI_FOUND_H
#define RKI_MULTI_FOUND_H

#include "core/compiler.h"

enum {
    /* A filter marks so many starts at a time, for which one word can summarise its bitmap. */
    RKI_BITMAP_WORDS = 64,
    RKI_BITMAP_STARTS = 64 * RKI_BITMAP_WORDS,
    /* A round takes bitmaps until it has enough walks to overlap their cache misses. */
    RKI_ENOUGH_CANDIDATES = 192,
    /* These keep its text and its buffers in the nearest caches. */
    RKI_ROUND_STARTS = 8 * RKI_BITMAP_STARTS,
    RKI_MOST_FOUND = 1023
};

/* The starts from `at` up to `end` in a text of `len` bytes. */
struct rki_span {
    const uint8_t *text;
    size_t len, at, end;
};

struct rki_found {
    size_t count;
    /* The longest occurrence at each of the starts, and room for a store that is not wanted. */
    uint32_t nodes[RKI_MOST_FOUND + 1];
    uint16_t starts[RKI_ENOUGH_CANDIDATES + RKI_BITMAP_STARTS +
                    64]; /* ascending, from the span's first */
};

#endif
