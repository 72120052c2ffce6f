/*
 * The direct path: probe a block of 64 starts, decide its candidates in order, and go on. It keeps
 * no state but a position and a budget. A call begins in a kernel, which returns by itself if there
 * is no candidate, and otherwise jumps here.
 *
 * If the probes cover the pattern, every candidate is a match. Otherwise each candidate is
 * compared, and is charged the pattern's length. A false one is charged MISS_COST more, and if
 * false ones come often, another probe is added. The budget is one unit for each start passed, plus
 * a few times the pattern's length. Once that is spent, or if the text is long, the adaptive search
 * takes over from the first unsettled start. So this path costs O(starts + pattern).
 */
#include "search/direct.h"

#include <rk/core.h>

#include "core/compare.h"

/* Costs are in the unit of the budget, which is the cost of passing one start. */
enum {
    MISS_COST = 128,
    /* What a burst of candidates may cost: about as much as setting up an adaptive search. */
    ALLOWANCE = 2048,
    ALLOWED_PATTERNS = 4,
    /* A further probe pays if more than one start in this many is a false candidate. */
    STARTS_PER_MISS = 1024
};

/* One call's progress through its starts, which count from `text`. */
struct progress {
    const struct rki_pattern *pattern;
    const uint8_t *text;
    size_t starts;
    uint64_t origin; /* the stream offset of `text` */
    uint64_t spent;
    size_t settled;
    size_t listed;
};

RKI_INLINE bool is_match(const struct rki_pattern *pattern, const uint8_t *window)
{
    const uint8_t *bytes = pattern->bytes;
    const size_t len = pattern->len;
    if (RKI_UNLIKELY(pattern->fold)) {
        return rki_equal(window, bytes, len, true);
    }
    /* A pattern that the probes do not cover has 4 bytes or more. */
    if (len <= 8) {
        return ((rki_load32(window) ^ rki_load32(bytes)) |
                (rki_load32(window + len - 4) ^ rki_load32(bytes + len - 4))) == 0;
    }
    return rki_equal(window, bytes, len, false);
}

RKI_INLINE bool is_over_budget(uint64_t spent, uint64_t passed, size_t len)
{
    return spent > passed + ALLOWANCE + ALLOWED_PATTERNS * (uint64_t)len;
}

/*
 * Decides the starts from `block` on, and writes up to `capacity` matches if `matches` is not NULL.
 * Returns false if it stops early, with the output full or the budget spent.
 */
RKI_INLINE bool decide(struct progress *progress, struct rki_probed_block block, bool exact,
                       rk_match *matches, size_t capacity)
{
    const struct rki_pattern *pattern = progress->pattern;
    const size_t len = pattern->len;
    size_t probes = pattern->probes.count;
    for (size_t misses = 0;;) {
        for (; block.bits != 0; block.bits &= block.bits - 1) {
            const size_t start = block.first + rki_lowest_bit(block.bits);
            if (start < progress->settled) {
                continue;
            }
            if (!exact) {
                if (RKI_UNLIKELY(is_over_budget(progress->spent, progress->origin + start, len))) {
                    progress->settled = start;
                    return false;
                }
                progress->spent += len;
                if (!is_match(pattern, progress->text + start)) {
                    progress->spent += MISS_COST;
                    probes += probes < RKI_DIRECT_PROBES && misses++ > start / STARTS_PER_MISS;
                    continue;
                }
            }
            progress->settled = start + pattern->advance;
            if (matches != NULL) {
                matches[progress->listed] = (rk_match){progress->origin + start, len, 0};
            }
            if (++progress->listed == capacity) {
                return false;
            }
        }
        const size_t from = rki_max(block.first + RKI_BLOCK_STARTS, progress->settled);
        if (from >= progress->starts) {
            progress->settled = rki_max(progress->starts, progress->settled);
            return true;
        }
        block = rki_search_kernels()->calls[pattern->fold][probes - 1].next(
            &pattern->probes, progress->text, progress->starts, from);
    }
}

RKI_INLINE bool is_exact(const struct rki_pattern *pattern)
{
    return pattern->probes.count == pattern->len;
}

static RKI_NOINLINE size_t find_from(const struct rki_pattern *pattern, const uint8_t *text,
                                     size_t len, struct rki_probed_block block)
{
    const size_t starts = len - pattern->len + 1;
    struct progress progress = {
        .pattern = pattern, .text = text, .starts = rki_min(starts, pattern->direct_starts)};
    (void)decide(&progress, block, is_exact(pattern), NULL, 1);
    if (progress.listed != 0) {
        return progress.settled - pattern->advance;
    }
    return progress.settled == starts ? RK_NO_MATCH
                                      : rki_adaptive_find(pattern, text, len, progress.settled);
}

/*
 * The first candidate is usually the answer. For a short pattern it is tested here, where no
 * registers need saving.
 */
size_t rki_search_direct_find(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                              struct rki_probed_block block)
{
    if (RKI_LIKELY(block.bits != 0 && !pattern->fold && pattern->len < RKI_COMPARE_INLINE)) {
        const size_t start = block.first + rki_lowest_bit(block.bits);
        if (RKI_LIKELY(is_match(pattern, text + start))) {
            return start;
        }
    }
    return find_from(pattern, text, len, block);
}

size_t rki_search_direct_count(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                               struct rki_probed_block block)
{
    struct progress progress = {.pattern = pattern, .text = text, .starts = len - pattern->len + 1};
    if (progress.starts <= pattern->direct_starts &&
        decide(&progress, block, is_exact(pattern), NULL, SIZE_MAX)) {
        return progress.listed;
    }
    return progress.listed + rki_adaptive_count(pattern, text, len, progress.settled);
}

size_t rki_search_direct_list(struct rki_search_state *state, const struct rki_view *view,
                              rk_match *matches, size_t capacity, struct rki_probed_block block)
{
    const size_t behind = (size_t)(state->position - view->origin);
    struct progress progress = {
        .pattern = state->pattern,
        .text = view->bytes + behind,
        .starts = view->len - behind - state->pattern->len + 1,
        .origin = state->position,
        .spent = state->spent,
    };
    const bool done = is_exact(state->pattern) ? decide(&progress, block, true, matches, capacity)
                                               : decide(&progress, block, false, matches, capacity);
    state->spent = progress.spent;
    if (done) {
        return rki_search_direct_drained(state, view, progress.origin + progress.settled,
                                         progress.listed);
    }
    state->position += progress.settled;
    return progress.listed == capacity
               ? capacity
               : rki_search_list_adaptively(state, view, matches, capacity, progress.listed);
}

size_t rki_search_direct_rfind(const struct rki_pattern *pattern, const uint8_t *text, size_t len)
{
    if (len < pattern->len) {
        return RK_NO_MATCH;
    }
    const size_t starts = len - pattern->len + 1;
    const size_t lowest = starts - rki_min(starts, pattern->direct_starts);
    uint64_t spent = 0;
    for (size_t left = starts - lowest; left != 0;) {
        struct rki_probed_block block =
            rki_search_kernels()->previous[pattern->fold](&pattern->probes, text + lowest, left);
        for (; block.bits != 0; block.bits ^= UINT64_C(1) << rki_highest_bit(block.bits)) {
            const size_t start = lowest + block.first + rki_highest_bit(block.bits);
            if (pattern->len <= RKI_COVERED_LEN || is_match(pattern, text + start)) {
                return start;
            }
            spent += (uint64_t)pattern->len + MISS_COST;
            if (is_over_budget(spent, starts - start, pattern->len)) {
                return rki_adaptive_rfind(pattern, text, len, starts - start);
            }
        }
        left = block.first;
    }
    return lowest == 0 ? RK_NO_MATCH : rki_adaptive_rfind(pattern, text, len, starts - lowest);
}
