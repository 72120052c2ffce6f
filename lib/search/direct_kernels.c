/*
 * The direct path: probe a block of 64 starts, decide its candidates in order, and go on. It keeps
 * no state but a position and a budget, so a call on a log line costs a few nanoseconds.
 *
 * A pattern of up to four bytes is all probes, and every candidate is a match. A longer one is
 * compared at each candidate, and pays its length into the budget for that. When the budget exceeds
 * the starts passed by more than a few patterns, or the text is long, the adaptive search takes
 * over from the first unsettled start. So this path costs O(starts + pattern).
 *
 * Between candidates it skips groups of vectors with one branch for each, by only the rarest two or
 * three probes. A group that these stop at in vain brings in one more.
 *
 * Everything is written once, and compiled for each kind of call and of pattern.
 */
#include "search/direct.h"

#include <rk/core.h>

#include "core/compare.h"
#include "search/engine.h"
#include "search/probe_vector.h"

enum {
    /* In the budget, whose unit is a start: a false candidate, and what a burst of them may cost.
     */
    MISS_COST = 128,
    ALLOWANCE = 2048,
    ALLOWED_PATTERNS = 4,
    /* Fewer starts than this do not repay aligning the first probe's loads. */
    ALIGNED_STARTS = 512,
    /* Counting has no branch for a match, so where there is one it stops skipping for so long. */
    COUNTING_STRETCH = 4096
};

enum call { FIND, RFIND, COUNT, LIST };

/* What a copy of the code is compiled for. */
struct variant {
    enum call call;
    size_t probes;
    bool fold;
};

/* One call's progress. Steps count starts, from the last one for RFIND. */
struct progress {
    const struct rki_pattern *pattern;
    const uint8_t *text; /* the lowest start */
    size_t starts;
    uint64_t origin; /* the stream offset of `text` */
    uint64_t spent;
    size_t settled; /* steps; kept up only by a match, and when the budget runs out */
    rk_match *matches;
    size_t capacity;
    size_t listed;
};

/* Needs at least 4 bytes. Unlike rki_equal() it calls nothing, which would spill the probes. */
RKI_INLINE bool equal_inline(const uint8_t *a, const uint8_t *b, size_t len, bool fold)
{
    if (len <= 8) {
        return rki_word_difference(rki_load32(a) | (uint64_t)rki_load32(a + len - 4) << 32,
                                   rki_load32(b) | (uint64_t)rki_load32(b + len - 4) << 32,
                                   fold) == 0;
    }
    RKI_KEEP_ROLLED
    for (size_t at = 0; at < len - 8; at += 8) {
        if (rki_word_difference(rki_load64(a + at), rki_load64(b + at), fold) != 0) {
            return false;
        }
    }
    return rki_word_difference(rki_load64(a + len - 8), rki_load64(b + len - 8), fold) == 0;
}

RKI_INLINE bool is_exact(struct variant variant, const struct rki_pattern *pattern)
{
    return variant.probes < RKI_DIRECT_PROBES || pattern->len <= RKI_DIRECT_PROBES;
}

RKI_INLINE size_t advance_of(struct variant variant, const struct rki_pattern *pattern)
{
    return variant.probes == 1 ? 1 : pattern->advance;
}

/*
 * Decides the candidates at `first` plus each bit's index. Returns false if it has to stop, with
 * the output full or the budget spent.
 */
RKI_INLINE bool decide(struct variant variant, struct progress *progress, uint64_t bits,
                       size_t first)
{
    const struct rki_pattern *pattern = progress->pattern;
    const size_t len = variant.probes < RKI_DIRECT_PROBES ? variant.probes : pattern->len;
    const size_t advance = advance_of(variant, pattern);
    const bool exact = is_exact(variant, pattern);
    if (variant.call == COUNT && exact && advance == 1) {
        progress->listed += rki_count_bits(bits);
        return true;
    }
    while (bits != 0) {
        const uint32_t bit = variant.call == RFIND ? rki_highest_bit(bits) : rki_lowest_bit(bits);
        const size_t start = first + bit;
        const size_t step = variant.call == RFIND ? progress->starts - 1 - start : start;
        bits = variant.call == RFIND ? bits ^ UINT64_C(1) << bit : bits & (bits - 1);
        if (variant.call >= COUNT && variant.probes > 1 && step < progress->settled) {
            continue;
        }
        if (!exact) {
            if (RKI_UNLIKELY(progress->spent > progress->origin + step + ALLOWANCE +
                                                   ALLOWED_PATTERNS * (uint64_t)len)) {
                progress->settled = step;
                return false;
            }
            progress->spent += len;
            if (!equal_inline(progress->text + start, pattern->bytes, len, variant.fold)) {
                progress->spent += MISS_COST;
                continue;
            }
        }
        if (variant.call <= RFIND) {
            progress->settled = step;
            progress->listed = 1;
            return false;
        }
        progress->settled = step + advance;
        if (variant.call == LIST) {
            progress->matches[progress->listed] = (rk_match){progress->origin + start, len, 0};
        }
        if (++progress->listed == progress->capacity && variant.call == LIST) {
            return false;
        }
    }
    return true;
}

RKI_INLINE size_t skip(struct variant variant, const struct rki_splats *splats, size_t used,
                       const struct progress *progress, size_t step)
{
    const bool backward = variant.call == RFIND;
    const uint8_t *text = progress->text;
    if (variant.probes < RKI_DIRECT_PROBES || used >= RKI_DIRECT_PROBES) {
        return rki_skip_groups(splats, variant.probes, text, step, progress->starts, backward);
    }
    return used == 2 ? rki_skip_groups(splats, 2, text, step, progress->starts, backward)
                     : rki_skip_groups(splats, 3, text, step, progress->starts, backward);
}

/* Decides more than a block of starts, or returns false as decide() does. */
RKI_INLINE bool decide_all(struct variant variant, struct progress *progress)
{
    const struct rki_pattern *pattern = progress->pattern;
    const bool backward = variant.call == RFIND;
    const size_t starts = progress->starts;
    const size_t last = starts - RKI_BLOCK;
    struct rki_splats splats;
    rki_splats_init(&splats, &pattern->probes, variant.probes, variant.fold);
    size_t used = pattern->skip_probes;
    size_t step = 0;
    if (starts >= ALIGNED_STARTS && !backward) {
        step = RKI_BLOCK - (uintptr_t)(progress->text + splats.offset[0]) % RKI_BLOCK;
        const uint64_t bits = rki_probe_block(&splats, progress->text);
        if (!decide(variant, progress, bits & UINT64_MAX >> (RKI_BLOCK - step), 0)) {
            return false;
        }
    }
    for (uint64_t seen = 0; step < last; used += seen == 0) {
        if (seen == 0) {
            step = skip(variant, &splats, used, progress, step);
        }
        const bool counting = variant.call == COUNT && is_exact(variant, pattern);
        const size_t stop = rki_min(step + (counting ? COUNTING_STRETCH : RKI_GROUP), last);
        RKI_KEEP_ROLLED
        for (seen = 0; step < stop; step += RKI_BLOCK) {
            const size_t first = backward ? last - step : step;
            const uint64_t bits = rki_probe_block(&splats, progress->text + first);
            seen |= bits;
            if (!decide(variant, progress, bits, first)) {
                return false;
            }
        }
    }
    if (step == starts) {
        return true;
    }
    /* The last block overlaps the one before it. */
    const uint64_t bits = rki_probe_block(&splats, progress->text + (backward ? 0 : last));
    return backward ? decide(variant, progress, bits & UINT64_MAX >> (step - last), 0)
                    : decide(variant, progress, bits >> (step - last), step);
}

/* `bits` are the candidates if there is at most a block of starts. */
RKI_INLINE bool decide_starts(struct variant variant, struct progress *progress, uint64_t bits)
{
    return progress->starts <= RKI_BLOCK ? decide(variant, progress, bits, 0)
                                         : decide_all(variant, progress);
}

RKI_INLINE uint64_t probe_short(struct variant variant, const struct rki_pattern *pattern,
                                const uint8_t *text, size_t starts)
{
    struct rki_splats splats;
    rki_splats_init(&splats, &pattern->probes, variant.probes, variant.fold);
    if (variant.probes == 1) {
        splats.offset[0] = 0;
    }
    return rki_probe_short(&splats, text, starts);
}

RKI_INLINE size_t len_of(struct variant variant, const struct rki_pattern *pattern)
{
    return variant.probes < RKI_DIRECT_PROBES ? variant.probes : pattern->len;
}

/*
 * Each call comes in two parts. The first settles a block of starts that has nothing to verify, and
 * is small enough to save no registers. It jumps to the second, `rest`, for all else.
 */

typedef size_t text_rest(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                         uint64_t bits);

RKI_INLINE size_t in_text(struct variant variant, text_rest *rest,
                          const struct rki_pattern *pattern, const uint8_t *text, size_t len)
{
    const size_t starts = len - len_of(variant, pattern) + 1;
    if (starts - 1 >= RKI_BLOCK) {
        if (len < len_of(variant, pattern)) {
            return variant.call == COUNT ? 0 : RK_NO_MATCH;
        }
        return rest(pattern, text, len, 0);
    }
    const uint64_t bits = probe_short(variant, pattern, text, starts);
    if (variant.call == COUNT) {
        if (is_exact(variant, pattern) && advance_of(variant, pattern) == 1) {
            return rki_count_bits(bits);
        }
        return bits == 0 ? 0 : rest(pattern, text, len, bits);
    }
    if (is_exact(variant, pattern)) {
        const size_t start = variant.call == FIND ? rki_lowest_bit(bits | UINT64_C(1) << 63)
                                                  : rki_highest_bit(bits | 1);
        return start | -(size_t)(bits == 0);
    }
    return bits == 0 ? RK_NO_MATCH : rest(pattern, text, len, bits);
}

RKI_INLINE size_t in_text_rest(struct variant variant, const struct rki_pattern *pattern,
                               const uint8_t *text, size_t len, uint64_t bits)
{
    const size_t starts = len - len_of(variant, pattern) + 1;
    /* With one or two bytes there is nothing to adapt. */
    const bool unlimited = variant.probes < RKI_DIRECT_PROBES &&
                           (variant.call != COUNT || advance_of(variant, pattern) == 1);
    const size_t tried = unlimited ? starts : rki_min(starts, pattern->direct_starts);
    if (variant.call == COUNT && tried < starts) {
        return rki_adaptive_count(pattern, text, len, 0);
    }
    struct progress progress = {
        .pattern = pattern,
        .text = variant.call == RFIND ? text + starts - tried : text,
        .starts = tried,
    };
    const bool done = decide_starts(variant, &progress, bits);
    if (variant.call == COUNT) {
        return progress.listed +
               (done ? 0 : rki_adaptive_count(pattern, text, len, progress.settled));
    }
    if (progress.listed != 0) {
        return variant.call == FIND ? progress.settled : starts - 1 - progress.settled;
    }
    const size_t from = done ? tried : progress.settled;
    if (from == starts) {
        return RK_NO_MATCH;
    }
    return (variant.call == FIND ? rki_adaptive_find : rki_adaptive_rfind)(pattern, text, len,
                                                                           from);
}

typedef size_t view_rest(struct rki_search_state *state, const struct rki_view *view,
                         rk_match *matches, size_t capacity, uint64_t bits);

/* Wraps around if the direct path has been left, or if the position is past the last start. */
RKI_INLINE uint64_t starts_in_view(struct variant variant, const struct rki_search_state *state,
                                   const struct rki_view *view)
{
    return view->origin + view->len - state->position - len_of(variant, state->pattern) + 1;
}

/* Ends a call that has drained the view, and settled the starts before `position`. */
RKI_INLINE size_t drained(struct rki_search_state *state, const struct rki_view *view,
                          rk_match *matches, size_t capacity, size_t listed, uint64_t position)
{
    if (RKI_LIKELY(view->final)) {
        state->position = view->origin + view->len;
        return listed;
    }
    state->position = position;
    return view->flush ? rki_search_list_rest(state, view, matches, capacity, listed) : listed;
}

RKI_INLINE size_t in_view(struct variant variant, view_rest *rest, struct rki_search_state *state,
                          const struct rki_view *view, rk_match *matches, size_t capacity)
{
    const uint64_t starts = starts_in_view(variant, state, view);
    if (starts - 1 >= RKI_BLOCK) {
        if (starts - 1 < state->pattern->direct_starts) {
            return rest(state, view, matches, capacity, 0);
        }
        return rki_search_list_rest(state, view, matches, capacity, 0);
    }
    const uint8_t *text = view->bytes + (size_t)(state->position - view->origin);
    const uint64_t bits = probe_short(variant, state->pattern, text, (size_t)starts);
    if (bits != 0) {
        return rest(state, view, matches, capacity, bits);
    }
    return drained(state, view, matches, capacity, 0, state->position + starts);
}

RKI_INLINE size_t in_view_rest(struct variant variant, struct rki_search_state *state,
                               const struct rki_view *view, rk_match *matches, size_t capacity,
                               uint64_t bits)
{
    struct progress progress = {
        .pattern = state->pattern,
        .text = view->bytes + (size_t)(state->position - view->origin),
        .starts = (size_t)starts_in_view(variant, state, view),
        .origin = state->position,
        .spent = state->spent,
        .matches = matches,
        .capacity = capacity,
    };
    const bool done = decide_starts(variant, &progress, bits);
    state->spent = progress.spent;
    if (done) {
        return drained(state, view, matches, capacity, progress.listed,
                       progress.origin + rki_max(progress.starts, progress.settled));
    }
    state->position += progress.settled;
    return progress.listed == capacity
               ? capacity
               : rki_search_list_rest(state, view, matches, capacity, progress.listed);
}

#define DEFINE_TEXT_CALL(name, ...)                                                                \
    static RKI_NOINLINE size_t name##_rest(const struct rki_pattern *pattern, const uint8_t *text, \
                                           size_t len, uint64_t bits)                              \
    {                                                                                              \
        return in_text_rest((struct variant){__VA_ARGS__}, pattern, text, len, bits);              \
    }                                                                                              \
    static size_t name(const struct rki_pattern *pattern, const uint8_t *text, size_t len)         \
    {                                                                                              \
        return in_text((struct variant){__VA_ARGS__}, name##_rest, pattern, text, len);            \
    }

#define DEFINE_VIEW_CALL(name, ...)                                                               \
    static RKI_NOINLINE size_t name##_rest(struct rki_search_state *state,                        \
                                           const struct rki_view *view, rk_match *matches,        \
                                           size_t capacity, uint64_t bits)                        \
    {                                                                                             \
        return in_view_rest((struct variant){__VA_ARGS__}, state, view, matches, capacity, bits); \
    }                                                                                             \
    static size_t name(void *state, const struct rki_view *view, rk_match *matches,               \
                       size_t capacity)                                                           \
    {                                                                                             \
        return in_view((struct variant){__VA_ARGS__}, name##_rest, state, view, matches,          \
                       capacity);                                                                 \
    }

#define DEFINE_CALLS(kind, probes, fold)                \
    DEFINE_TEXT_CALL(find_##kind, FIND, probes, fold)   \
    DEFINE_TEXT_CALL(rfind_##kind, RFIND, probes, fold) \
    DEFINE_TEXT_CALL(count_##kind, COUNT, probes, fold) \
    DEFINE_VIEW_CALL(list_##kind, LIST, probes, fold)

#define CALLS(kind)                                          \
    {                                                        \
        find_##kind, rfind_##kind, count_##kind, list_##kind \
    }

DEFINE_CALLS(one, 1, false)
DEFINE_CALLS(two, 2, false)
DEFINE_CALLS(more, RKI_DIRECT_PROBES, false)
DEFINE_CALLS(one_folded, 1, true)
DEFINE_CALLS(two_folded, 2, true)
DEFINE_CALLS(more_folded, RKI_DIRECT_PROBES, true)

static size_t find_byte(const uint8_t *text, size_t len, const uint8_t *byte)
{
    struct rki_pattern pattern;
    rki_pattern_init_unprepared(&pattern, byte, 1);
    return find_one(&pattern, text, len);
}

const struct rki_direct_kernels RKI_KERNELS(rki_direct_kernels) = {
    {{CALLS(one), CALLS(two), CALLS(more)},
     {CALLS(one_folded), CALLS(two_folded), CALLS(more_folded)}},
    find_byte};
