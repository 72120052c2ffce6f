/*
 * The first part of each call on the direct path: it probes up to the first candidate, and calls
 * nothing that returns to it, so that a log line with none costs a few nanoseconds. It is written
 * once, and compiled for each number of probes, with and without folding.
 */
#include "search/direct.h"

#include <rk/core.h>

#include "search/probe_vector.h"

_Static_assert((int32_t)RKI_BLOCK_STARTS == RKI_BLOCK, "a block's flags fill a word");

/* One probe is so cheap that a branch for each block would halve its speed. */
enum { ONE_PROBE_GROUP = RKI_VEC_BYTES >= 32 ? 4 * RKI_BLOCK : RKI_BLOCK };

/* The `next` of struct rki_search_calls, for a text of more than one block of starts. */
RKI_INLINE struct rki_probed_block next_in_long(const struct rki_splats *splats,
                                                const uint8_t *text, size_t starts, size_t from)
{
    const size_t last = starts - RKI_BLOCK;
    if (RKI_LIKELY(from < last && !rki_probe_any(splats, text + from, RKI_BLOCK))) {
        /* From here on, the first probe's loads stay within cache lines. */
        from += RKI_BLOCK - (uintptr_t)(text + splats->offset[0] + from) % RKI_BLOCK;
        while (splats->count == 1 && from + ONE_PROBE_GROUP < starts &&
               !rki_probe_any(splats, text + from, ONE_PROBE_GROUP)) {
            from += ONE_PROBE_GROUP;
        }
        while (from < last && !rki_probe_any(splats, text + from, RKI_BLOCK)) {
            from += RKI_BLOCK;
        }
    }
    /* The last block overlaps the one before it. */
    const size_t first = rki_min(from, last);
    return (struct rki_probed_block){from, rki_probe_block(splats, text + first) >> (from - first)};
}

RKI_INLINE struct rki_probed_block next_with(const struct rki_splats *splats, const uint8_t *text,
                                             size_t starts, size_t from)
{
    if (RKI_LIKELY(starts <= RKI_BLOCK)) {
        return (struct rki_probed_block){from, rki_probe_short(splats, text, starts) >> from};
    }
    return next_in_long(splats, text, starts, from);
}

/* The constants for which one copy of the code is compiled. */
struct variant {
    size_t probes;
    bool fold;
};

RKI_INLINE void splat(struct rki_splats *splats, struct variant variant,
                      const struct rki_probes *probes)
{
    rki_splats_init(splats, probes, variant.probes, variant.fold);
    if (variant.probes == 1) {
        splats->offset[0] = 0;
    }
}

RKI_INLINE struct rki_probed_block next(struct variant variant, const struct rki_probes *probes,
                                        const uint8_t *text, size_t starts, size_t from)
{
    struct rki_splats splats;
    splat(&splats, variant, probes);
    return next_with(&splats, text, starts, from);
}

/*
 * With narrow vectors next() is called and not inlined: its code is large, and its work dwarfs the
 * call.
 */
RKI_INLINE struct rki_probed_block first_block(struct variant variant,
                                               const struct rki_pattern *pattern,
                                               const uint8_t *text, size_t starts)
{
    if (RKI_VEC_BYTES < 32) {
        return rki_search_calls_for(pattern)->next(&pattern->probes, text, starts, 0);
    }
    return next(variant, &pattern->probes, text, starts, 0);
}

/* Only a pattern of one byte has one probe. */
RKI_INLINE size_t len_of(struct variant variant, const struct rki_pattern *pattern)
{
    return variant.probes == 1 ? 1 : pattern->len;
}

/* The block's first candidate or RK_NO_MATCH, with no branch. */
RKI_INLINE size_t first_of(struct rki_probed_block block)
{
    return (block.first + rki_lowest_bit(block.bits | UINT64_C(1) << 63)) |
           -(size_t)(block.bits == 0);
}

RKI_INLINE size_t find(struct variant variant, const struct rki_pattern *pattern,
                       const uint8_t *text, size_t len)
{
    if (len < len_of(variant, pattern)) {
        return RK_NO_MATCH;
    }
    const size_t starts = len - len_of(variant, pattern) + 1;
    if (RKI_UNLIKELY(starts > pattern->direct_starts)) {
        return rki_search_direct_find(pattern, text, len, RKI_NO_BLOCK);
    }
    const struct rki_probed_block block = first_block(variant, pattern, text, starts);
    if (len_of(variant, pattern) == variant.probes) {
        return first_of(block);
    }
    return RKI_LIKELY(block.bits == 0) ? RK_NO_MATCH
                                       : rki_search_direct_find(pattern, text, len, block);
}

/*
 * Counts a pattern that the probes cover, and whose matches may overlap. No candidate is false, so
 * this never needs the adaptive search, however long the text.
 */
RKI_INLINE size_t count_candidates(struct variant variant, const struct rki_probes *probes,
                                   const uint8_t *text, size_t starts)
{
    struct rki_splats splats;
    splat(&splats, variant, probes);
    if (RKI_LIKELY(starts <= RKI_BLOCK)) {
        return rki_count_bits(rki_probe_short(&splats, text, starts));
    }
    const size_t last = starts - RKI_BLOCK;
    size_t from = RKI_BLOCK - (uintptr_t)(text + splats.offset[0]) % RKI_BLOCK;
    size_t count = rki_count_bits(rki_probe_block(&splats, text) << (RKI_BLOCK - from));
    RKI_KEEP_ROLLED
    for (; from < last; from += RKI_BLOCK) {
        rki_prefetch_at(text + from, RKI_FETCH_AHEAD);
        count += rki_count_bits(rki_probe_block(&splats, text + from));
    }
    return count + rki_count_bits(rki_probe_block(&splats, text + last) >> (from - last));
}

RKI_INLINE size_t count(struct variant variant, const struct rki_pattern *pattern,
                        const uint8_t *text, size_t len)
{
    if (len < len_of(variant, pattern)) {
        return 0;
    }
    const size_t starts = len - len_of(variant, pattern) + 1;
    if (variant.probes == 1 || (variant.probes <= RKI_COVERED_LEN &&
                                pattern->len == variant.probes && pattern->advance == 1)) {
        return count_candidates(variant, &pattern->probes, text, starts);
    }
    if (RKI_UNLIKELY(starts > pattern->direct_starts)) {
        return rki_search_direct_count(pattern, text, len, RKI_NO_BLOCK);
    }
    const struct rki_probed_block block = first_block(variant, pattern, text, starts);
    return RKI_LIKELY(block.bits == 0) ? 0 : rki_search_direct_count(pattern, text, len, block);
}

RKI_INLINE size_t list(struct variant variant, struct rki_search_state *state,
                       const struct rki_view *view, rk_match *matches, size_t capacity)
{
    const struct rki_pattern *pattern = state->pattern;
    /* After RKI_LEFT_DIRECT_PATH this is huge, and so leads to the adaptive search below. */
    const uint64_t ahead = view->origin + view->len - state->position;
    if (ahead < len_of(variant, pattern)) {
        return rki_search_direct_drained(state, view, state->position, 0);
    }
    const uint64_t starts = ahead - len_of(variant, pattern) + 1;
    if (RKI_UNLIKELY(starts > pattern->direct_starts)) {
        return rki_search_list_adaptively(state, view, matches, capacity, 0);
    }
    const uint8_t *text = view->bytes + (view->len - (size_t)ahead);
    const struct rki_probed_block block = first_block(variant, pattern, text, (size_t)starts);
    if (RKI_UNLIKELY(block.bits != 0)) {
        return rki_search_direct_list(state, view, matches, capacity, block);
    }
    return rki_search_direct_drained(state, view, state->position + starts, 0);
}

RKI_INLINE struct rki_probed_block previous(const struct rki_probes *probes, bool fold,
                                            const uint8_t *text, size_t starts)
{
    struct rki_splats splats;
    rki_splats_init(&splats, probes, RKI_COVERED_LEN, fold);
    for (; starts > RKI_BLOCK; starts -= RKI_BLOCK) {
        const size_t first = starts - RKI_BLOCK;
        if (rki_probe_any(&splats, text + first, RKI_BLOCK)) {
            return (struct rki_probed_block){first, rki_probe_block(&splats, text + first)};
        }
    }
    return (struct rki_probed_block){0, rki_probe_short(&splats, text, starts)};
}

static struct rki_probed_block previous_plain(const struct rki_probes *probes, const uint8_t *text,
                                              size_t starts)
{
    return previous(probes, false, text, starts);
}

static struct rki_probed_block previous_folded(const struct rki_probes *probes, const uint8_t *text,
                                               size_t starts)
{
    return previous(probes, true, text, starts);
}

static size_t find_byte(const uint8_t *text, size_t len, uint8_t byte)
{
    const struct rki_splats splats = {.count = 1, .byte = {rki_vec_splat(byte)}};
    return first_of(next_with(&splats, text, len, 0));
}

#define DEFINE_CALLS(name, ...)                                                                    \
    static size_t find_##name(const struct rki_pattern *pattern, const uint8_t *text, size_t len)  \
    {                                                                                              \
        return find((struct variant){__VA_ARGS__}, pattern, text, len);                            \
    }                                                                                              \
    static size_t count_##name(const struct rki_pattern *pattern, const uint8_t *text, size_t len) \
    {                                                                                              \
        return count((struct variant){__VA_ARGS__}, pattern, text, len);                           \
    }                                                                                              \
    static size_t list_##name(void *state, const struct rki_view *view, rk_match *matches,         \
                              size_t capacity)                                                     \
    {                                                                                              \
        return list((struct variant){__VA_ARGS__}, state, view, matches, capacity);                \
    }                                                                                              \
    static struct rki_probed_block next_##name(const struct rki_probes *probes,                    \
                                               const uint8_t *text, size_t starts, size_t from)    \
    {                                                                                              \
        return next((struct variant){__VA_ARGS__}, probes, text, starts, from);                    \
    }

DEFINE_CALLS(plain1, 1, false)
DEFINE_CALLS(plain2, 2, false)
DEFINE_CALLS(plain3, 3, false)
DEFINE_CALLS(plain4, 4, false)
DEFINE_CALLS(folded1, 1, true)
DEFINE_CALLS(folded2, 2, true)
DEFINE_CALLS(folded3, 3, true)
DEFINE_CALLS(folded4, 4, true)

#define CALLS(name)                                         \
    {                                                       \
        find_##name, count_##name, list_##name, next_##name \
    }

const struct rki_search_kernels RKI_KERNELS(rki_search_kernels) = {
    .calls = {{CALLS(plain1), CALLS(plain2), CALLS(plain3), CALLS(plain4)},
              {CALLS(folded1), CALLS(folded2), CALLS(folded3), CALLS(folded4)}},
    .previous = {previous_plain, previous_folded},
    .find_byte = find_byte,
};
