/* The rule of rk_chunker_new_fastcdc(): cuts where some bits of a Gear hash are all 0. */
#ifndef RKI_CHUNKER_FASTCDC_H
#define RKI_CHUNKER_FASTCDC_H

#include "chunker/piece.h"
#include "core/bytes.h"

/* The bytes hashed for each shift of the hash. Each takes a table, and a register for its mask. */
enum { RKI_GEAR_STEP = 8 };

/* What each byte adds to the hash, before the seed. */
extern RKI_HIDDEN const uint64_t rki_gear_table[RKI_BYTE_VALUES];

struct rki_fastcdc_sizes {
    size_t min, average, max;
};

struct rki_fastcdc {
    struct rki_fastcdc_sizes sizes;
    uint64_t strict_mask, loose_mask; /* for positions before the average size, and from it on */

    uint64_t position; /* of the next byte to be hashed, or of the one that matched */
    uint64_t hash;
    bool matched;

    uint64_t shifted_gear[RKI_GEAR_STEP][RKI_BYTE_VALUES]; /* table k is shifted left by k */
};

bool rki_fastcdc_accepts(struct rki_fastcdc_sizes sizes, uint32_t level);

/* A restart must follow. */
void rki_fastcdc_init(struct rki_fastcdc *fastcdc, struct rki_fastcdc_sizes sizes, uint32_t level,
                      uint64_t seed);

/* Begins a search for the end of the chunk at `start`. */
void rki_fastcdc_restart(struct rki_fastcdc *fastcdc, uint64_t start);

/* The end of the chunk at `start`, or RKI_NO_CUT, after which the piece is no longer needed. */
uint64_t rki_fastcdc_cut(struct rki_fastcdc *fastcdc, const struct rki_piece *piece,
                         uint64_t start);

#endif
