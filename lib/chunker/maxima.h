/* The rule of rk_chunker_new(): cuts at the local maxima of a hash. */
#ifndef RKI_CHUNKER_MAXIMA_H
#define RKI_CHUNKER_MAXIMA_H

#include "chunker/piece.h"
#include "chunker/record_set.h"
#include "chunker/records.h"

/* The most positions that are hashed from a copy at once. It covers the end of any piece. */
enum { RKI_SEAM_POSITIONS = RKI_RECORD_BLOCK + RKI_RECORD_SLACK };

struct rki_maxima {
    uint64_t min_size;
    struct rki_record_search search;
    struct rki_record_set records;
    uint64_t last_record;
    uint64_t position; /* the next to be hashed */

    uint8_t history[RKI_RECORD_WINDOW]; /* the bytes before the piece */
    /* Positions too near either end of the piece for the kernel are hashed from a copy here. */
    uint8_t seam[RKI_RECORD_WINDOW + RKI_SEAM_POSITIONS + RKI_RECORD_SLACK];
};

bool rki_maxima_accepts(size_t min_size);

/* How many words the set of records may need. */
size_t rki_maxima_words(size_t min_size);

/* A restart must follow. */
void rki_maxima_init(struct rki_maxima *maxima, size_t min_size, uint64_t seed,
                     struct rki_record_word *words);

/* Begins a search for the end of the chunk at `start`. */
void rki_maxima_restart(struct rki_maxima *maxima, uint64_t start);

/* The end of the chunk at `start`, or RKI_NO_CUT, after which the piece must not come again. */
uint64_t rki_maxima_cut(struct rki_maxima *maxima, const struct rki_piece *piece, uint64_t start);

#endif
