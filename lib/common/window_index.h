/*
 * A table of every window of b, or of a region of it, from which the matches that start at a
 * position of a can be read off in order, at a constant cost for each.
 *
 * Of the windows equal to a's, those that follow the same byte as a's are inside a match that
 * started earlier. They can be most of them, so a second link jumps over each series of such
 * windows.
 *
 * In b = xABxAByAB, the windows AB are one group, and the first two skip to the third. At the AB
 * of a = xAB, one step then gives the only match that starts there.
 */
#ifndef RKI_COMMON_WINDOW_INDEX_H
#define RKI_COMMON_WINDOW_INDEX_H

#include "common/table.h"

struct rki_window_index {
    struct rki_gram_hasher hasher;
    struct rki_region region;
    struct rki_grams windows;
    struct rki_table table;
    uint32_t *skip; /* for each entry, the next of its group that follows another byte */
};

/* The index of the windows that start in a block set, or of all if that is NULL. If `a` is not
 * NULL, the index need serve no other text. NULL for lack of memory. */
struct rki_window_index *rki_window_index_new(struct rki_text b, size_t length, uint64_t base,
                                              bool fold, const uint64_t *block_set,
                                              const struct rki_text *a);

void rki_window_index_free(struct rki_window_index *index);
size_t rki_window_index_memory(const struct rki_window_index *index);

/* The byte before a position, or `at_start` if there is none. */
RKI_INLINE uint32_t rki_byte_before(struct rki_text text, size_t position, bool fold,
                                    uint32_t at_start)
{
    return position == 0 ? at_start : rki_fold_if(text.bytes[position - 1], fold);
}

RKI_INLINE uint32_t rki_window_index_byte_before(const struct rki_window_index *index,
                                                 uint32_t entry)
{
    return rki_byte_before(index->windows.text, rki_gram_position(&index->windows, entry),
                           index->hasher.fold, UINT8_MAX + 1);
}

/* The first entry of the group, from `entry` on, that does not follow `byte`; or RKI_NONE. */
RKI_INLINE uint32_t rki_window_index_not_after(const struct rki_window_index *index, uint32_t entry,
                                               uint32_t byte)
{
    return entry != RKI_NONE && rki_window_index_byte_before(index, entry) == byte
               ? index->skip[entry]
               : entry;
}

#endif
