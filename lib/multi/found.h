/* What a round is given, and what it finds. */
#ifndef RKI_MULTI_FOUND_H
#define RKI_MULTI_FOUND_H

#include "core/compiler.h"

/* A round's buffers stay in the first cache level, and one word can summarise its bitmap. */
enum { RKI_ROUND_WORDS = 64, RKI_ROUND_STARTS = 64 * RKI_ROUND_WORDS, RKI_MOST_FOUND = 1024 };

/* The starts from `at` up to `end` in a text of `len` bytes. */
struct rki_span {
    const uint8_t *text;
    size_t len, at, end;
};

struct rki_found {
    size_t count;
    uint32_t nodes[RKI_MOST_FOUND];         /* the longest occurrence at each of the starts */
    uint16_t starts[RKI_ROUND_STARTS + 64]; /* ascending, from the span's first */
};

#endif
