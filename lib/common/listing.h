/*
 * A table of every window of b, or of a region of it, from which the matches that start at a
 * position of a can be read off in order, at a constant cost for each.
 *
 * Of the windows equal to a's, those that follow the same byte as a's are inside a match that
 * started earlier. They can be most of them, so a second link jumps over each run of such windows.
 */
#ifndef RKI_COMMON_LISTING_H
#define RKI_COMMON_LISTING_H

#include "common/table.h"

struct rki_listing {
    struct rki_gram_hash hash;
    struct rki_region region;
    struct rki_grams windows;
    struct rki_table table;
    uint32_t *skip; /* for each entry, the next of its group that follows another byte */
};

/* Lists the windows that start at `marks`, or all if that is NULL. If `a` is not NULL, the listing
 * need serve no other text. NULL for lack of memory. */
struct rki_listing *rki_listing_new(struct rki_text b, size_t length, uint64_t base, bool fold,
                                    const struct rki_marks *marks, const struct rki_text *a);

void rki_listing_free(struct rki_listing *listing);
size_t rki_listing_memory(const struct rki_listing *listing);

/* The byte before a position, or `at_start` if there is none. */
RKI_INLINE uint32_t rki_byte_before(struct rki_text text, size_t position, bool fold,
                                    uint32_t at_start)
{
    return position == 0 ? at_start : rki_fold_if(text.bytes[position - 1], fold);
}

RKI_INLINE uint32_t rki_listing_byte_before(const struct rki_listing *listing, uint32_t entry)
{
    return rki_byte_before(listing->windows.text, rki_gram_position(&listing->windows, entry),
                           listing->hash.fold, UINT8_MAX + 1);
}

/* The first entry of the group, from `entry` on, that does not follow `byte`; or RKI_NONE. */
RKI_INLINE uint32_t rki_listing_not_after(const struct rki_listing *listing, uint32_t entry,
                                          uint32_t byte)
{
    return entry != RKI_NONE && rki_listing_byte_before(listing, entry) == byte
               ? listing->skip[entry]
               : entry;
}

#endif
