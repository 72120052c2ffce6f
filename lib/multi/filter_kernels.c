/* A copy of each loop for each shape of byte set and each number of probes. */
#include "multi/filter_kernels.h"

RKI_INLINE void mark(size_t shape, const void *tables, const uint8_t *text, size_t len, size_t at,
                     size_t end, uint64_t *bitmap)
{
    struct rki_loaded_filter filter;
    rki_filter_load(&filter, shape, tables);
    const size_t whole_end = rki_whole_blocks_end(&filter, len, end);
#pragma GCC unroll 2
    for (; at + RKI_BLOCK <= whole_end; at += RKI_BLOCK) {
        rki_prefetch_at(text + at, RKI_FETCH_AHEAD);
        *bitmap++ = rki_filter_block(&filter, text, at);
    }
    for (; at < end; at += RKI_BLOCK) {
        *bitmap++ = rki_filter_tail(&filter, text, len, at, end - at);
    }
}

#define DEFINE_CALLS(name, shape)                                                             \
    static struct rki_block seek_##name(const void *tables, const uint8_t *text, size_t len,  \
                                        size_t at, size_t end)                                \
    {                                                                                         \
        return rki_filter_seek(shape, tables, text, len, at, end);                            \
    }                                                                                         \
    static size_t mark_##name(const void *tables, const uint8_t *text, size_t len, size_t at, \
                              size_t end, uint64_t *bitmap)                                   \
    {                                                                                         \
        mark(shape, tables, text, len, at, end, bitmap);                                      \
        return 0;                                                                             \
    }
#define CALLS(name)              \
    {                            \
        seek_##name, mark_##name \
    }

DEFINE_CALLS(any_bytes, RKI_ANY_BYTES)

#ifdef RKI_LOOKUP_BYTES

DEFINE_CALLS(distinct_nibbles, RKI_DISTINCT_NIBBLES)
DEFINE_CALLS(1, RKI_ONE_PROBE)
DEFINE_CALLS(2, RKI_ONE_PROBE + 1)
DEFINE_CALLS(3, RKI_ONE_PROBE + 2)
DEFINE_CALLS(4, RKI_ONE_PROBE + 3)

const struct rki_filter_kernels RKI_KERNELS(rki_filter_kernels) = {
    {CALLS(any_bytes), CALLS(distinct_nibbles), CALLS(1), CALLS(2), CALLS(3), CALLS(4)},
    RKI_VEC_BYTES,
    RKI_LOOKUP_BYTES};

#else

const struct rki_filter_kernels RKI_KERNELS(rki_filter_kernels) = {
    .calls = {CALLS(any_bytes), CALLS(any_bytes)}, .vector_bytes = RKI_VEC_BYTES};

#endif
