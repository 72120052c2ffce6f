/* The index of b: a table of its samples or, if the length is too short for that, its windows. */
#ifndef RKI_COMMON_INDEX_H
#define RKI_COMMON_INDEX_H

#include "common/window_index.h"

struct rk_common {
    struct rki_text b;
    size_t min_length;
    bool fold;
    uint64_t base;
    struct rki_sampling sampling;
    struct rki_gram_hasher hasher;
    struct rki_grams grams;
    struct rki_table samples;
    struct rki_window_index *window_index; /* NULL unless the span is 1 */
};

/* False for lack of memory. Either way, the index must be destroyed. */
bool rki_index_init(rk_common *common, struct rki_text b, size_t min_length, bool fold);

void rki_index_destroy(rk_common *common);

/* The heap bytes that it points to. */
size_t rki_index_memory(const rk_common *common);

#endif
