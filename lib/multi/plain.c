/* A plain set: its parts from set/, with the operations from run/. */
#include "core/alloc.h"
#include "multi/run/column.h"
#include "multi/run/direct.h"
#include "multi/run/flush.h"
#include "multi/run/stream.h"

static size_t memory(const rk_multi *multi)
{
    return rki_set_memory(rki_set_of(multi));
}

static void destroy(rk_multi *multi)
{
    rki_set_destroy((struct rki_set *)multi);
    rki_free(multi);
}

rk_status rki_plain_new(rk_multi **out, const struct rki_strings *strings, uint32_t flags,
                        const struct rki_multi_options *options)
{
    struct rki_set *set = rki_alloc_zeroed(1, sizeof *set);
    if (set == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    if (!rki_set_build(set, strings, flags, options)) {
        destroy(&set->operations);
        return RK_STATUS_NO_MEMORY;
    }
    set->operations = (rk_multi){.find = rki_direct_find_for(set),
                                 .count = rki_direct_count,
                                 .find_each = rki_column_find_each,
                                 .scan = rki_stream_scan,
                                 .memory = memory,
                                 .destroy = destroy,
                                 .first_unsettled = rki_first_unsettled,
                                 .filters = set->defaults.allowed};
    *out = &set->operations;
    return RK_STATUS_OK;
}
