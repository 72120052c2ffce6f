/* A set of positions in a text, rounded out to blocks: the part that needs a closer look. */
#ifndef RKI_COMMON_REGION_H
#define RKI_COMMON_REGION_H

#include "common/text.h"

enum { RKI_TEXT_BLOCK = 64 };

/* A region in the making: a bit for each block. */
struct rki_marks {
    uint64_t *words;
    size_t word_count;
};

/* The numbers of its blocks, ascending. Dispose of it with rki_free(blocks). */
struct rki_region {
    uint32_t *blocks;
    size_t count;
};

/* Dispose of it with rki_free(words). */
bool rki_marks_init(struct rki_marks *marks, size_t text_len);

/* Adds the positions from `first` to `last`, both included. */
RKI_INLINE void rki_marks_add(struct rki_marks *marks, size_t first, size_t last)
{
    const size_t last_word = last / RKI_TEXT_BLOCK / 64;
    uint64_t bits = UINT64_MAX << first / RKI_TEXT_BLOCK % 64;
    for (size_t word = first / RKI_TEXT_BLOCK / 64; word < last_word; word++) {
        marks->words[word] |= bits;
        bits = UINT64_MAX;
    }
    marks->words[last_word] |= bits & UINT64_MAX >> (63 - last / RKI_TEXT_BLOCK % 64);
}

bool rki_region_init(struct rki_region *region, const struct rki_marks *marks);

#endif
