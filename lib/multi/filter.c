#include "multi/filter.h"

#include "core/alloc.h"

static void add_to_bucket(const struct rki_filter *filter, const uint8_t *window, size_t bucket)
{
    const size_t lookup_bytes = rki_filter_kernels()->lookup_bytes;
    const uint8_t bit = (uint8_t)(1U << bucket % RKI_GROUP_BUCKETS);
    uint8_t *table = filter->table + bucket / RKI_GROUP_BUCKETS * filter->lookups * lookup_bytes;
    for (size_t i = 0; i < filter->lookups; i++, table += lookup_bytes) {
        uint8_t index = window[i] | filter->case_bit;
        if (filter->pairs) {
            index = rki_pair_hash(index, window[i + 1] | filter->case_bit);
        }
        if (lookup_bytes == 128) {
            table[index % 128] |= bit;
        } else {
            table[index % 16] |= bit;
            table[16 + index / 16] |= bit;
        }
    }
}

static void add_grams(const struct rki_filter *filter, const uint8_t *window)
{
    for (size_t j = 0; j < filter->stride; j++) {
        const uint64_t hash = rki_gram_hash(window + filter->stride - 1 - j, filter->gram,
                                            filter->gram > 8, RKI_EVERY_BYTE(filter->case_bit));
        filter->table[rki_gram_entry(hash, filter->shift, false)] |= (uint8_t)(1U << j);
        filter->table[rki_gram_entry(hash, filter->shift, filter->twice)] |= (uint8_t)(1U << j);
    }
}

bool rki_filter_build(struct rki_filter *filter, const struct rki_patterns *patterns,
                      const uint32_t *nodes, size_t count)
{
    filter->table = rki_alloc_zeroed(filter->table_size, 1);
    if (filter->table == NULL) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const uint8_t *window = rki_node_bytes(patterns, nodes[i]) + filter->offset;
        if (filter->kind == RKI_FILTER_SHUFFLE) {
            /* Neighbours in sorted order share bytes, so together they fill a table least. */
            const uint64_t buckets = filter->groups * RKI_GROUP_BUCKETS;
            add_to_bucket(filter, window, (size_t)(i * buckets / count));
        } else {
            add_grams(filter, window);
        }
    }
    return true;
}
