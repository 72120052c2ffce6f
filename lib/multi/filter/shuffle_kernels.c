/* A copy of each loop for each shape, and the listing of any filter's candidates. */
#include "multi/filter/shuffle_kernels.h"

#include "core/debug.h"

/* Unless it is to `add` to the bitmap, it overwrites it. */
RKI_INLINE void mark(size_t shape, bool add, const void *tables, const uint8_t *text, size_t len,
                     size_t at, size_t end, uint64_t *restrict bitmap)
{
    struct rki_loaded_filter filter;
    rki_filter_load(&filter, shape, tables);
    const size_t loadable = rki_whole_blocks_end(&filter, len, len);
    const size_t whole_end = rki_min(end + RKI_BLOCK - 1, loadable);
    RKI_UNROLL_BY(2)
    for (; at + RKI_BLOCK <= whole_end; at += RKI_BLOCK) {
        rki_prefetch_at(text + at, RKI_FETCH_AHEAD);
        *bitmap = (add ? *bitmap : 0) | rki_filter_block(&filter, text, at);
        bitmap++;
    }
    for (; at < end; at += RKI_BLOCK) {
        *bitmap = (add ? *bitmap : 0) | rki_filter_tail(&filter, text, len, at, end - at);
        bitmap++;
    }
}

static struct rki_candidates list(const struct rki_filter *filter, const struct rki_span *span,
                                  struct rki_found *found)
{
    size_t covered = 0;
    size_t count = 0;
    while (span->at + covered < span->end && count < RKI_ENOUGH_CANDIDATES) {
        const size_t at = span->at + covered;
        const size_t starts = rki_min(span->end - at, RKI_BITMAP_STARTS);
        _Alignas(RKI_BLOCK) uint64_t bitmap[RKI_BITMAP_WORDS];
        if (filter->seek != NULL) {
            RKI_KERNELS(rki_shuffle_kernels)
                .calls[filter->shape]
                .mark_alone(filter->passes[0].tables, span->text, span->len, at, at + starts,
                            bitmap);
        } else {
            rki_clear_bitmap(bitmap);
            rki_filter_mark(filter, span->text, span->len, at, at + starts, bitmap);
        }
        count += rki_list_bitmap(found->starts + count, bitmap, starts, covered);
        covered += starts;
    }
    RKI_COUNT(RKI_WORK_HASHED, covered);
    return (struct rki_candidates){covered, count};
}

#define DEFINE_CALLS(name, shape)                                                                 \
    static struct rki_block seek_##name(const void *tables, const uint8_t *text, size_t len,      \
                                        size_t at, size_t end)                                    \
    {                                                                                             \
        return rki_shape_seek(shape, tables, text, len, at, end);                                 \
    }                                                                                             \
    static void mark_##name(const void *tables, const uint8_t *text, size_t len, size_t at,       \
                            size_t end, uint64_t *bitmap)                                         \
    {                                                                                             \
        mark(shape, true, tables, text, len, at, end, bitmap);                                    \
    }                                                                                             \
    static void mark_alone_##name(const void *tables, const uint8_t *text, size_t len, size_t at, \
                                  size_t end, uint64_t *bitmap)                                   \
    {                                                                                             \
        mark(shape, false, tables, text, len, at, end, bitmap);                                   \
    }
#define CALLS(name)                                 \
    {                                               \
        seek_##name, mark_##name, mark_alone_##name \
    }

DEFINE_CALLS(any_bytes, RKI_ANY_BYTES)

#ifdef RKI_LOOKUP_BYTES

DEFINE_CALLS(distinct_nibbles, RKI_DISTINCT_NIBBLES)
DEFINE_CALLS(1, RKI_ONE_PROBE)
DEFINE_CALLS(2, RKI_ONE_PROBE + 1)
DEFINE_CALLS(3, RKI_ONE_PROBE + 2)
DEFINE_CALLS(4, RKI_ONE_PROBE + 3)
DEFINE_CALLS(5, RKI_ONE_PROBE + 4)
DEFINE_CALLS(6, RKI_ONE_PROBE + 5)

const struct rki_shuffle_kernels RKI_KERNELS(rki_shuffle_kernels) = {
    {CALLS(any_bytes), CALLS(distinct_nibbles), CALLS(1), CALLS(2), CALLS(3), CALLS(4), CALLS(5),
     CALLS(6)},
    list,
    RKI_VEC_BYTES,
    RKI_LOOKUP_BY_NIBBLES ? RKI_BY_NIBBLES : RKI_BY_LOW_BITS};

#else

const struct rki_shuffle_kernels RKI_KERNELS(rki_shuffle_kernels) = {
    {CALLS(any_bytes), CALLS(any_bytes)}, list, RKI_VEC_BYTES, RKI_NO_LOOKUP};

#endif
