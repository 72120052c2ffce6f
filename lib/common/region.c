#include "common/region.h"

bool rki_region_init(struct rki_region *region, const uint64_t *block_set, struct rki_text text)
{
    const size_t count = rki_bitset_count(block_set, text.len / RKI_TEXT_BLOCK + 1);
    *region = (struct rki_region){rki_alloc(count, sizeof *region->blocks), 0};
    if (region->blocks == NULL) {
        return false;
    }
    for (size_t word = 0; region->count < count; word++) {
        for (uint64_t bits = block_set[word]; bits != 0; bits &= bits - 1) {
            region->blocks[region->count++] =
                (uint32_t)(word * RKI_WORD_BITS + rki_lowest_bit(bits));
        }
    }
    return true;
}
