/*
 * How far two suffixes of one text agree, exactly, at a cost that does not grow with the answer.
 *
 * The text is cut into chunks of 256 bytes in 31 ways, whose offsets are such that any two
 * positions come to cuts together within 256 steps (a difference cover). Chunks that compare equal
 * get one name. From those cuts on it is enough to compare names, and the rows of names are a text
 * in turn, an eighth as long, which is treated likewise. Building takes expected linear time.
 */
#ifndef RKI_COMMON_AGREEMENT_H
#define RKI_COMMON_AGREEMENT_H

#include "common/text.h"

/* The text, and enough levels of names that a row of the last has at most 256. */
enum { RKI_AGREEMENT_LEVELS = 4 };

struct rki_agreement {
    struct rki_agreement_level {
        const uint8_t *symbols;
        size_t count;
        size_t symbol_size;
        bool fold;
        uint32_t *names; /* the next level's symbols, or NULL */
    } levels[RKI_AGREEMENT_LEVELS];
};

/* False for lack of memory, with nothing held. */
bool rki_agreement_init(struct rki_agreement *agreement, struct rki_text text, uint64_t base,
                        bool fold);

/* Also takes one that is all zeros. */
void rki_agreement_release(struct rki_agreement *agreement);

/* How many of the `limit` bytes from `x` and from `y`, all within the text, agree. */
size_t rki_agreement_between(const struct rki_agreement *agreement, size_t x, size_t y,
                             size_t limit);

#endif
