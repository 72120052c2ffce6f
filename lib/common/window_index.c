#include "common/window_index.h"

#include "core/alloc.h"

static void link_skips(struct rki_window_index *index)
{
    for (size_t entry = index->windows.count; entry-- > 0;) {
        RKI_ASSERT(index->table.next[entry] > entry);
        index->skip[entry] = rki_window_index_not_after(
            index, index->table.next[entry], rki_window_index_byte_before(index, (uint32_t)entry));
    }
}

static bool fill(struct rki_window_index *index, struct rki_text b, const uint64_t *block_set,
                 const struct rki_text *a)
{
    if (block_set != NULL && !rki_region_init(&index->region, block_set, b)) {
        return false;
    }
    index->windows = block_set != NULL ? rki_grams_within(&index->hasher, b, index->region)
                                       : rki_grams_every(&index->hasher, b, 1);
    /* A short a is cheap to go through twice, and keeps the table small. */
    const bool short_a = a != NULL && a->len < index->windows.count / 2;
    const struct rki_grams wanted = rki_grams_every(&index->hasher, short_a ? *a : b, 1);
    if (!rki_table_build(&index->table, index->windows, short_a ? &wanted : NULL)) {
        return false;
    }
    index->skip = rki_alloc(index->windows.count, sizeof *index->skip);
    if (index->skip == NULL) {
        return false;
    }
    link_skips(index);
    return true;
}

struct rki_window_index *rki_window_index_new(struct rki_text b, size_t length, uint64_t base,
                                              bool fold, const uint64_t *block_set,
                                              const struct rki_text *a)
{
    struct rki_window_index *index = rki_alloc_zeroed(1, sizeof *index);
    if (index == NULL) {
        return NULL;
    }
    const struct rki_sampling sampling = rki_sampling_all(length);
    rki_gram_hasher_init(&index->hasher, &sampling, base, fold);
    if (!fill(index, b, block_set, a)) {
        rki_window_index_free(index);
        return NULL;
    }
    return index;
}

void rki_window_index_free(struct rki_window_index *index)
{
    if (index != NULL) {
        rki_free(index->region.blocks);
        rki_table_destroy(&index->table);
        rki_free(index->skip);
        rki_free(index);
    }
}

size_t rki_window_index_memory(const struct rki_window_index *index)
{
    return sizeof *index + index->region.count * sizeof *index->region.blocks +
           rki_table_memory(&index->table) + index->windows.count * sizeof *index->skip;
}
