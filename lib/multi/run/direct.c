#include "multi/run/direct.h"

#include "multi/run/buffer.h"

rki_find *rki_direct_find_for(const struct rki_set *set)
{
    return rki_set_direct_kernels()->find[rki_default_ladder(&set->defaults)->quick->shape];
}

rk_status rki_direct_count(const rk_multi *multi, const uint8_t *text, size_t len, uint64_t *count)
{
    const struct rki_set *set = rki_set_of(multi);
    const struct rki_ladder *ladder = rki_default_ladder(&set->defaults);
    struct rki_direct_progress progress = {0, 0};
    if (len != 0 && len <= set->direct_starts) {
        progress = rki_set_direct_kernels()->list[set->only_bytes](
            set, ladder, &(struct rki_span){text, len, 0, len},
            rki_direct_seek(set, ladder, text, len, 0, len), &(struct rki_sink){NULL, SIZE_MAX, 0});
    }
    if (progress.at < len) {
        return rki_buffer_count(set, text, len, progress.at, progress.listed, count);
    }
    *count = progress.listed;
    return RK_STATUS_OK;
}
