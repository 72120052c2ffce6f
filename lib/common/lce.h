/*
 * Longest common extension (LCE): how far two suffixes of one text agree, exactly, at a cost that
 * does not grow with the answer.
 *
 * The text is cut into chunks of 256 bytes in 31 ways, whose offsets are such that any two
 * positions come to cuts together within 256 steps (a difference cover). Chunks that compare equal
 * get one name. From those cuts on it is enough to compare names, and the rows of names are a text
 * in turn, an eighth as long, which is treated likewise. Building takes expected linear time.
 *
 * The offsets are 0 to 15 and the multiples of 16. So positions 200 and 1,003 are compared for 69
 * bytes, up to 269 = 256 + 13 and 1,072 = 4 * 256 + 48, then by the names in the rows of offsets 13
 * and 48, and by bytes again within the first chunks whose names differ.
 */
#ifndef RKI_COMMON_LCE_H
#define RKI_COMMON_LCE_H

#include "common/text.h"

/* The text, and enough levels of names that a row of the last has at most 256. */
enum { RKI_LCE_LEVELS = 4 };

struct rki_lce {
    struct rki_lce_level {
        const uint8_t *symbols;
        size_t count;
        size_t symbol_size;
        bool fold;
        uint32_t *names; /* the next level's symbols, or NULL */
    } levels[RKI_LCE_LEVELS];
};

/* False for lack of memory, with nothing held. */
bool rki_lce_init(struct rki_lce *lce, struct rki_text text, uint64_t base, bool fold);

/* Also takes one that is all zeros. */
void rki_lce_destroy(struct rki_lce *lce);

/* How many of the `limit` bytes from `x` and from `y`, all within the text, agree. */
size_t rki_lce_query(const struct rki_lce *lce, size_t x, size_t y, size_t limit);

#endif
