/*
 * The caller's texts. A position counts symbols from the start of the first text, and a window is
 * named by the position where it starts.
 */
#ifndef RKI_REPEATS_CORPUS_H
#define RKI_REPEATS_CORPUS_H

#include <string.h>

#include <rk/core.h>

#include "core/bitset.h"
#include "core/debug.h"
#include "hasher/grams.h"

enum { RKI_POSITION_BITS = 40 };

#define RKI_POSITION_MASK ((UINT64_C(1) << RKI_POSITION_BITS) - 1)

struct rki_corpus {
    const uint8_t *bytes; /* of position 0, or NULL if there is none */
    size_t len;           /* in symbols */
    uint32_t shift;       /* a symbol has 2^shift bytes */
    size_t window_len;
    bool all_copies, other_texts;
    const uint64_t *offsets;
    size_t text_count;
};

/*
 * Checks a public call's arguments, and fills in the corpus if they are good. The flags are those
 * of rk_repeats_new(), of which the call takes only `allowed_flags`.
 */
rk_status rki_corpus_init(struct rki_corpus *corpus, const void *symbols, const uint64_t *offsets,
                          size_t count, size_t window_len, uint32_t flags, uint32_t allowed_flags);

/* The offsets need no alignment. */
RKI_INLINE uint64_t rki_offset_at(const uint64_t *offsets, size_t index)
{
    uint64_t offset;
    memcpy(&offset, (const uint8_t *)offsets + index * sizeof offset, sizeof offset);
    return offset;
}

RKI_INLINE size_t rki_corpus_text_start(const struct rki_corpus *corpus, size_t index)
{
    RKI_ASSERT(index <= corpus->text_count);
    return (size_t)(rki_offset_at(corpus->offsets, index) - rki_offset_at(corpus->offsets, 0));
}

RKI_INLINE const uint8_t *rki_corpus_at(const struct rki_corpus *corpus, size_t position)
{
    RKI_ASSERT(position <= corpus->len);
    return corpus->bytes + (position << corpus->shift);
}

/* One of the texts. A cursor of all zeros stands before the first. */
struct rki_text_cursor {
    size_t next; /* the index of the text after it */
    size_t start, end;
};

/* Steps forward to the text that holds the position, one text at a time. */
RKI_INLINE void rki_corpus_seek(const struct rki_corpus *corpus, struct rki_text_cursor *text,
                                size_t position)
{
    RKI_ASSERT(text->start <= position && position < corpus->len);
    while (position >= text->end) {
        text->start = text->end;
        text->end = rki_corpus_text_start(corpus, ++text->next);
    }
}

/* Adds every window to the set. */
void rki_corpus_add_windows(const struct rki_corpus *corpus, uint64_t *set);

/* Adds the start of every text. */
void rki_corpus_add_starts(const struct rki_corpus *corpus, uint64_t *set);

/* Sets up the polynomial of all fingerprints: the secret base, modulo 2^61 - 1. */
void rki_secret_polynomial_init(struct rki_polynomial *polynomial);

static inline struct rki_gram_roller rki_corpus_roller(const struct rki_corpus *corpus,
                                                       const struct rki_polynomial *polynomial,
                                                       size_t gram_len)
{
    return rki_gram_roller_for(polynomial, corpus->bytes, gram_len << corpus->shift, false);
}

/*
 * Writes the fingerprints of a range of grams, and 0 for those that would pass the corpus's end.
 * `fingerprints` needs room for one to each byte of the range. The next range may start up to
 * `overlap` positions before the end of this one without making the roller move back.
 */
void rki_corpus_fingerprint(const struct rki_corpus *corpus, struct rki_gram_roller *roller,
                            struct rki_range grams, size_t overlap, uint64_t *fingerprints);

#endif
