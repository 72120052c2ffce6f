#include "common/listing.h"

#include "core/alloc.h"

static void link_skips(struct rki_listing *listing)
{
    for (size_t entry = listing->windows.count; entry-- > 0;) {
        listing->skip[entry] = rki_listing_not_after(
            listing, listing->table.next[entry], rki_listing_byte_before(listing, (uint32_t)entry));
    }
}

static bool fill(struct rki_listing *listing, struct rki_text b, const struct rki_marks *marks,
                 const struct rki_text *a)
{
    if (marks != NULL && !rki_region_init(&listing->region, marks)) {
        return false;
    }
    listing->windows = marks != NULL ? rki_grams_within(&listing->hash, b, listing->region)
                                     : rki_grams_every(&listing->hash, b, 1);
    /* A short a is cheap to go through twice, and keeps the table small. */
    const bool short_a = a != NULL && a->len < listing->windows.count / 2;
    const struct rki_grams wanted = rki_grams_every(&listing->hash, short_a ? *a : b, 1);
    if (!rki_table_build(&listing->table, listing->windows, short_a ? &wanted : NULL)) {
        return false;
    }
    listing->skip = rki_alloc(listing->windows.count, sizeof *listing->skip);
    if (listing->skip == NULL) {
        return false;
    }
    link_skips(listing);
    return true;
}

struct rki_listing *rki_listing_new(struct rki_text b, size_t length, uint64_t base, bool fold,
                                    const struct rki_marks *marks, const struct rki_text *a)
{
    struct rki_listing *listing = rki_alloc_zeroed(1, sizeof *listing);
    if (listing == NULL) {
        return NULL;
    }
    const struct rki_sampling sampling = rki_sampling_all(length);
    rki_gram_hash_init(&listing->hash, &sampling, base, fold);
    if (!fill(listing, b, marks, a)) {
        rki_listing_free(listing);
        return NULL;
    }
    return listing;
}

void rki_listing_free(struct rki_listing *listing)
{
    if (listing != NULL) {
        free(listing->region.blocks);
        rki_table_release(&listing->table);
        free(listing->skip);
        free(listing);
    }
}

size_t rki_listing_memory(const struct rki_listing *listing)
{
    return sizeof *listing + listing->region.count * sizeof *listing->region.blocks +
           rki_table_memory(&listing->table) + listing->windows.count * sizeof *listing->skip;
}
