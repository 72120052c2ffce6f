/* A set of positions in a text, rounded out to blocks: the part that needs a closer look. */
#ifndef RKI_COMMON_REGION_H
#define RKI_COMMON_REGION_H

#include "common/text.h"

enum { RKI_BLOCK = 64 };

/* A region in the making: a bit for each block. */
struct rki_marks {
    uint64_t *words;
    size_t word_count;
};

/* The numbers of its blocks, ascending. Release with free(blocks). */
struct rki_region {
    uint32_t *blocks;
    size_t count;
};

/* Release with free(words). */
bool rki_marks_init(struct rki_marks *marks, size_t text_len);

/* Adds the positions from `first` to `last`, both included. */
RKI_INLINE void rki_mark(struct rki_marks *marks, size_t first, size_t last)
{
    for (size_t block = first / RKI_BLOCK; block <= last / RKI_BLOCK; block++) {
        marks->words[block / 64] |= UINT64_C(1) << block % 64;
    }
}

bool rki_region_init(struct rki_region *region, const struct rki_marks *marks);

#endif
