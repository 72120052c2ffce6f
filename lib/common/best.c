/*
 * The first match of a length, and the longest match, as sequences of sweeps.
 *
 * A sampled sweep settles ordinary texts. Where repeats leave much of them open, wider samples
 * narrow that down. Sweeps over every window then finish the job within what is left. `find` takes
 * one of each kind at most, for the start of a and again for all of it.
 *
 * `longest` keeps the answer's length between that of the best match so far and a cap. descend()
 * lowers the length sought until a sweep finds a match. If seeds were left untried, refine() asks
 * for one byte more than the best, which mostly fails at once; if it keeps succeeding, every other
 * sweep doubles the length or halves the gap. That makes O(log n) sweeps, each of linear time.
 *
 * Two texts of 100,000 bytes whose longest match has 300 are swept for 8,192 bytes, then 1,024,
 * and then 128. The last sweep extends all its seeds, those of the answer among them.
 */
#include "common/best.h"

#include "common/runs.h"
#include "common/sweep.h"
#include "hasher/rolling.h"

enum {
    /* `find` first tries the start of a alone, if that is under a sixteenth of the work. Its table
     * stays in the cache, and related texts mostly match there. */
    HEAD_WINDOWS = 4096,
    HEAD_SHARE = 16,
    /* `longest` lowers the length until it finds a match: fast while sweeps are cheap, and slowly
     * below this, where going too far costs more than another sweep. */
    HALVING_LENGTH = 128,
    FAST_DESCENT = 8,
    /* Sweeps that only try to beat the best match, before every other one bisects instead. */
    GREEDY_SWEEPS = 3,
    /* Past this length samples are so few that skipping runs cannot beat them. */
    MAX_RUNS_LENGTH = 4096,
    /* Wide samples pay from this length, if more than one window in WIDE_SHARE is still open. */
    MIN_WIDE_LENGTH = 32,
    WIDE_SHARE = 16,
    /* The most wide sweeps. One follows another only if that found a much longer match. */
    WIDE_SWEEPS = 3
};

static struct rki_query query_of(struct rki_text a, struct rki_text b, size_t cap, bool fold)
{
    /* Streaming a lets a sweep stop at its first match, which is worth a somewhat larger table. */
    const bool swapped = a.len < b.len / 2;
    return (struct rki_query){.indexed = swapped ? a : b,
                              .streamed = swapped ? b : a,
                              .swapped = swapped,
                              .fold = fold,
                              .base = rki_secret_base(),
                              .cap = cap};
}

/* Only a sweep over all windows skips runs, which can make it the quicker one. */
static bool is_mostly_runs(const struct rki_query *query, size_t length)
{
    return length < MAX_RUNS_LENGTH && rki_is_mostly_runs(query->indexed, length, query->fold) &&
           rki_is_mostly_runs(query->streamed, length, query->fold);
}

static struct rki_sampling sampling_for(const struct rki_query *query, size_t length)
{
    return is_mostly_runs(query, length)
               ? rki_sampling_all(length)
               : rki_sampling_for(length, query->indexed.len, query->streamed.len);
}

/* Narrows the regions that a sweep left open, if that is worth reading both texts again. */
static bool narrow(struct rki_query *query, size_t length, bool *open)
{
    const size_t open_blocks = query->indexed_region.count + query->streamed_region.count;
    const size_t blocks =
        query->indexed.len / RKI_TEXT_BLOCK + query->streamed.len / RKI_TEXT_BLOCK;
    const uint64_t windows = (uint64_t)rki_text_windows(query->indexed, length) +
                             rki_text_windows(query->streamed, length);
    if (!*open || length < MIN_WIDE_LENGTH ||
        rki_min(open_blocks, (size_t)(windows / RKI_TEXT_BLOCK)) <= blocks / WIDE_SHARE ||
        is_mostly_runs(query, length)) {
        return true;
    }
    return rki_sweep_for_length(
        query, length, rki_sampling_wide(length, query->indexed.len, query->streamed.len), open);
}

static rk_status conclude(struct rki_query *query, bool ok, size_t min_length,
                          rk_common_match *match)
{
    rki_query_drop_regions(query);
    if (!ok) {
        return RK_STATUS_NO_MEMORY;
    }
    RKI_ASSERT(query->best.length <= query->cap);
    if (query->best.length < min_length) {
        return RK_STATUS_NOT_FOUND;
    }
    *match = query->best;
    return RK_STATUS_OK;
}

static rk_status find(struct rki_text a, struct rki_text b, size_t length, bool fold,
                      rk_common_match *match)
{
    struct rki_query query = query_of(a, b, length, fold);
    const struct rki_sampling sampling = sampling_for(&query, length);
    bool open = true;
    const bool ok = (sampling.span == 1 || (rki_sweep_for_length(&query, length, sampling, &open) &&
                                            narrow(&query, length, &open))) &&
                    (!open || rki_sweep_for_first(&query));
    return conclude(&query, ok, length, match);
}

rk_status rki_best_first(struct rki_text a, struct rki_text b, size_t length, bool fold,
                         rk_common_match *match)
{
    const struct rki_text head = {a.bytes, length - 1 + HEAD_WINDOWS};
    const rk_status status = head.len <= rki_min(a.len, b.len) / HEAD_SHARE
                                 ? find(head, b, length, fold, match)
                                 : RK_STATUS_NOT_FOUND;
    return status != RK_STATUS_NOT_FOUND ? status : find(a, b, length, fold, match);
}

/* Lowers the length until a sweep finds a match that long, or none is left to try. */
static bool descend(struct rki_query *query, bool *open)
{
    size_t length = rki_min(query->cap, HALVING_LENGTH);
    while (length <= query->cap / 2 / FAST_DESCENT) {
        length *= FAST_DESCENT;
    }
    for (;;) {
        if (!rki_sweep_for_length(query, length, sampling_for(query, length), open)) {
            return false;
        }
        const size_t best = (size_t)query->best.length;
        if (best >= length || length == 1) {
            return true;
        }
        if (!*open) {
            query->cap = length - 1;
        }
        rki_query_drop_regions(query);
        const size_t lower =
            length > HALVING_LENGTH ? rki_max(length / FAST_DESCENT, HALVING_LENGTH) : length / 2;
        length = rki_max(best, lower);
    }
}

/* Closes the gap between the best match and the cap, then breaks the tie. */
static bool refine(struct rki_query *query)
{
    bool open = true;
    for (size_t sweeps = 0, length = 0;
         sweeps < WIDE_SWEEPS && query->best.length - length > length / 8; sweeps++) {
        length = (size_t)query->best.length;
        if (!narrow(query, length, &open)) {
            return false;
        }
    }
    if (!open) {
        return true;
    }
    for (size_t sweeps = 0; query->best.length < query->cap; sweeps++) {
        const size_t best = (size_t)query->best.length;
        RKI_ASSERT(best != 0);
        const bool greedy = sweeps < GREEDY_SWEEPS || sweeps % 2 == 0;
        const size_t length = best + 1 + (greedy ? 0 : rki_min(best, (query->cap - best) / 2));
        bool found = false;
        if (!rki_sweep_for_length(query, length, rki_sampling_all(length), &found)) {
            return false;
        }
        if (!found) {
            query->cap = length - 1;
        }
    }
    return rki_sweep_for_first(query);
}

rk_status rki_best_longest(struct rki_text a, struct rki_text b, bool fold, rk_common_match *match)
{
    struct rki_query query = query_of(a, b, rki_min(a.len, b.len), fold);
    bool open = false;
    const bool ok = descend(&query, &open) && (!open || refine(&query));
    return conclude(&query, ok, 1, match);
}
