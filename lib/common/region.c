#include "common/region.h"

#include "core/alloc.h"

bool rki_marks_init(struct rki_marks *marks, size_t text_len)
{
    marks->word_count = text_len / RKI_TEXT_BLOCK / 64 + 1;
    marks->words = rki_alloc_zeroed(marks->word_count, sizeof *marks->words);
    return marks->words != NULL;
}

bool rki_region_init(struct rki_region *region, const struct rki_marks *marks)
{
    size_t count = 0;
    for (size_t i = 0; i < marks->word_count; i++) {
        count += marks->words[i] != 0 ? rki_count_bits(marks->words[i]) : 0;
    }
    *region = (struct rki_region){rki_alloc(count, sizeof *region->blocks), 0};
    if (region->blocks == NULL) {
        return false;
    }
    for (size_t i = 0; region->count < count; i++) {
        for (uint64_t bits = marks->words[i]; bits != 0; bits &= bits - 1) {
            region->blocks[region->count++] = (uint32_t)(i * 64 + rki_lowest_bit(bits));
        }
    }
    return true;
}
