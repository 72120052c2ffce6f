/* The caller's texts. Positions count symbols from the first text's start; a window is its start.
 */
#ifndef RKI_REPEATS_CORPUS_H
#define RKI_REPEATS_CORPUS_H

#include <string.h>

#include "repeats/bitset.h"

enum { RKI_POSITION_BITS = 40 };

struct rki_corpus {
    const uint8_t *bytes; /* of position 0 */
    size_t len;           /* in symbols */
    uint32_t shift;       /* a symbol has 2^shift bytes */
    size_t window_len;
    bool all_copies, other_texts;
    const uint64_t *offsets;
    size_t text_count;
};

/* The offsets need no alignment. */
RKI_INLINE uint64_t rki_offset_at(const uint64_t *offsets, size_t index)
{
    uint64_t offset;
    memcpy(&offset, (const uint8_t *)offsets + index * sizeof offset, sizeof offset);
    return offset;
}

RKI_INLINE size_t rki_corpus_text_start(const struct rki_corpus *corpus, size_t index)
{
    return (size_t)(rki_offset_at(corpus->offsets, index) - rki_offset_at(corpus->offsets, 0));
}

RKI_INLINE const uint8_t *rki_corpus_at(const struct rki_corpus *corpus, size_t position)
{
    return corpus->bytes + (position << corpus->shift);
}

/* A place among the texts. All zeros is the one before the first. */
struct rki_text_cursor {
    size_t next; /* the index of the text after it */
    size_t start, end;
};

/* Steps to the text that holds the position, one text at a time. */
RKI_INLINE void rki_corpus_seek(const struct rki_corpus *corpus, struct rki_text_cursor *text,
                                size_t position)
{
    while (position >= text->end) {
        text->start = text->end;
        text->end = rki_corpus_text_start(corpus, ++text->next);
    }
}

/* Adds every window to the set. */
void rki_corpus_add_windows(const struct rki_corpus *corpus, uint64_t *set);

/* Adds the start of every text. */
void rki_corpus_add_starts(const struct rki_corpus *corpus, uint64_t *set);

#endif
