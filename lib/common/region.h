/* A *region* is the part of a text that needs a closer look, rounded out to whole blocks. */
#ifndef RKI_COMMON_REGION_H
#define RKI_COMMON_REGION_H

#include "common/text.h"
#include "core/bitset.h"

enum { RKI_TEXT_BLOCK = 64 };

/* The numbers of a region's blocks, ascending. Dispose of it with rki_free(blocks). */
struct rki_region {
    uint32_t *blocks;
    size_t count;
};

/* A region is gathered in a *block set*, with a bit for each block. NULL for lack of memory. */
static inline uint64_t *rki_block_set_new(struct rki_text text)
{
    return rki_bitset_new(text.len / RKI_TEXT_BLOCK + 1);
}

/* Adds the blocks that hold the positions from `first` to `last`, both included. */
RKI_INLINE void rki_block_set_add(uint64_t *block_set, size_t first, size_t last)
{
    RKI_ASSERT(first <= last);
    rki_bitset_assign(block_set,
                      (struct rki_range){first / RKI_TEXT_BLOCK, last / RKI_TEXT_BLOCK + 1}, true);
}

/* Lists the blocks of a text's block set. False for lack of memory. */
bool rki_region_init(struct rki_region *region, const uint64_t *block_set, struct rki_text text);

#endif
