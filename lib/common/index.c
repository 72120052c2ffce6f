#include "common/index.h"

bool rki_index_init(rk_common *common, struct rki_text b, size_t min_length, bool fold)
{
    *common = (rk_common){.b = b,
                          .min_length = min_length,
                          .fold = fold,
                          .base = rki_secret_base(),
                          .sampling = rki_sampling_for(min_length, b.len, b.len)};
    if (common->sampling.span == 1) {
        common->window_index = rki_window_index_new(b, min_length, common->base, fold, NULL, NULL);
        return common->window_index != NULL;
    }
    rki_gram_hasher_init(&common->hasher, &common->sampling, common->base, fold);
    common->grams = rki_grams_every(&common->hasher, b, common->sampling.indexed_stride);
    return rki_table_build(&common->samples, common->grams, NULL);
}

void rki_index_destroy(rk_common *common)
{
    rki_table_destroy(&common->samples);
    rki_window_index_free(common->window_index);
}

size_t rki_index_memory(const rk_common *common)
{
    return common->window_index != NULL ? rki_window_index_memory(common->window_index)
                                        : rki_table_memory(&common->samples);
}
