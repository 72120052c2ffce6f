#include "common/index.h"

#include "core/alloc.h"

static bool fill(rk_common *common)
{
    if (common->sampling.span == 1) {
        common->listing =
            rki_listing_new(common->b, common->min_length, common->base, common->fold, NULL, NULL);
        return common->listing != NULL;
    }
    rki_gram_hash_init(&common->hash, &common->sampling, common->base, common->fold);
    common->grams = rki_grams_every(&common->hash, common->b, common->sampling.indexed_stride);
    return rki_table_build(&common->samples, common->grams, NULL);
}

rk_status rk_common_new(rk_common **out, const void *b, size_t b_len, size_t min_length,
                        uint32_t flags)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    const struct rki_text text = {b, b_len};
    const rk_status status = rki_text_check(text, flags);
    if (status != RK_STATUS_OK) {
        return status;
    }
    if (min_length == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    rk_common *common = rki_alloc(1, sizeof *common);
    if (common == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    *common = (rk_common){.b = text,
                          .min_length = min_length,
                          .fold = (flags & RK_IGNORE_CASE) != 0,
                          .base = rki_secret_base(),
                          .sampling = rki_sampling_for(min_length, b_len, b_len)};
    if (!fill(common)) {
        rk_common_free(common);
        return RK_STATUS_NO_MEMORY;
    }
    *out = common;
    return RK_STATUS_OK;
}

void rk_common_free(rk_common *common)
{
    if (common != NULL) {
        rki_table_release(&common->samples);
        rki_listing_free(common->listing);
        free(common);
    }
}

size_t rk_common_memory(const rk_common *common)
{
    return sizeof *common + (common->listing != NULL ? rki_listing_memory(common->listing)
                                                     : rki_table_memory(&common->samples));
}
