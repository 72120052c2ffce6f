/*
 * rk_common_find and rk_common_longest, as sequences of sweeps.
 *
 * A sampled sweep settles ordinary texts. Where repeats leave much of them open, wider samples
 * narrow that down. Sweeps over every window then finish the job within what is left: one for
 * `find`, and O(log n) at worst for `longest`.
 */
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
    CAREFUL_LENGTH = 128,
    FAST_DESCENT = 8,
    /* Sweeps that only try to beat the best match, before every other one bisects instead. */
    HOPEFUL_SWEEPS = 3,
    /* Past this length samples are so few that skipping runs cannot beat them. */
    MAX_RUNS_LENGTH = 4096,
    /* Wide samples pay from this length, if more than one window in WIDE_SHARE is still open. */
    MIN_WIDE_LENGTH = 32,
    WIDE_SHARE = 16,
    /* They are taken again while they keep finding much longer matches, this many times in all. */
    WIDE_SWEEPS = 3
};

static struct rki_contest contest_of(struct rki_text a, struct rki_text b, size_t cap,
                                     uint32_t flags)
{
    /* Streaming a lets a sweep stop at its first match, which is worth a somewhat larger table. */
    const bool swapped = a.len < b.len / 2;
    return (struct rki_contest){.indexed = swapped ? a : b,
                                .streamed = swapped ? b : a,
                                .swapped = swapped,
                                .fold = (flags & RK_IGNORE_CASE) != 0,
                                .base = rki_secret_base(),
                                .cap = cap};
}

/* Only a sweep over all windows skips runs, which can make it the quicker one. */
static bool is_mostly_runs(const struct rki_contest *contest, size_t length)
{
    return length < MAX_RUNS_LENGTH &&
           rki_is_mostly_runs(contest->indexed, length, contest->fold) &&
           rki_is_mostly_runs(contest->streamed, length, contest->fold);
}

static struct rki_sampling sampling_for(const struct rki_contest *contest, size_t length)
{
    return is_mostly_runs(contest, length)
               ? rki_sampling_all(length)
               : rki_sampling_for(length, contest->indexed.len, contest->streamed.len);
}

/* Narrows the regions that an open sweep left, if that is worth a pass over both texts. */
static bool narrow(struct rki_contest *contest, size_t length, bool *open)
{
    const size_t open_blocks = contest->indexed_region.count + contest->streamed_region.count;
    const size_t blocks =
        contest->indexed.len / RKI_TEXT_BLOCK + contest->streamed.len / RKI_TEXT_BLOCK;
    const uint64_t windows = (uint64_t)rki_text_windows(contest->indexed, length) +
                             rki_text_windows(contest->streamed, length);
    if (!*open || length < MIN_WIDE_LENGTH ||
        rki_min(open_blocks, (size_t)(windows / RKI_TEXT_BLOCK)) <= blocks / WIDE_SHARE ||
        is_mostly_runs(contest, length)) {
        return true;
    }
    return rki_sweep(contest, length,
                     rki_sampling_wide(length, contest->indexed.len, contest->streamed.len), open);
}

static rk_status conclude(struct rki_contest *contest, bool ok, size_t min_length,
                          rk_common_match *match)
{
    rki_contest_release(contest);
    if (!ok) {
        return RK_STATUS_NO_MEMORY;
    }
    if (contest->best.length < min_length) {
        return RK_STATUS_NOT_FOUND;
    }
    *match = contest->best;
    return RK_STATUS_OK;
}

static rk_status check(struct rki_text a, struct rki_text b, uint32_t flags, rk_common_match *match)
{
    if (match == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *match = (rk_common_match){0, 0, 0};
    const rk_status status = rki_text_check(a, flags);
    return status != RK_STATUS_OK ? status : rki_text_check(b, flags);
}

static rk_status find(struct rki_text a, struct rki_text b, size_t length, uint32_t flags,
                      rk_common_match *match)
{
    struct rki_contest contest = contest_of(a, b, length, flags);
    const struct rki_sampling sampling = sampling_for(&contest, length);
    bool open = true;
    const bool ok = (sampling.span == 1 || (rki_sweep(&contest, length, sampling, &open) &&
                                            narrow(&contest, length, &open))) &&
                    (!open || rki_sweep_for_first(&contest));
    return conclude(&contest, ok, length, match);
}

rk_status rk_common_find(const void *a, size_t a_len, const void *b, size_t b_len, size_t length,
                         uint32_t flags, rk_common_match *match)
{
    const struct rki_text a_text = {a, a_len};
    const struct rki_text b_text = {b, b_len};
    rk_status status = check(a_text, b_text, flags, match);
    if (status != RK_STATUS_OK) {
        return status;
    }
    if (length == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    const size_t shorter = rki_min(a_len, b_len);
    if (length > shorter) {
        return RK_STATUS_NOT_FOUND;
    }
    const struct rki_text head = {a, length - 1 + HEAD_WINDOWS};
    status = head.len <= shorter / HEAD_SHARE ? find(head, b_text, length, flags, match)
                                              : RK_STATUS_NOT_FOUND;
    return status != RK_STATUS_NOT_FOUND ? status : find(a_text, b_text, length, flags, match);
}

/* Lowers the length until a sweep finds a match that long, or none is left to try. */
static bool descend(struct rki_contest *contest, bool *open)
{
    size_t length = rki_min(contest->cap, CAREFUL_LENGTH);
    while (length <= contest->cap / 2 / FAST_DESCENT) {
        length *= FAST_DESCENT;
    }
    for (;;) {
        if (!rki_sweep(contest, length, sampling_for(contest, length), open)) {
            return false;
        }
        const size_t best = (size_t)contest->best.length;
        if (best >= length || length == 1) {
            return true;
        }
        if (!*open) {
            contest->cap = length - 1;
        }
        rki_contest_release(contest);
        const size_t lower =
            length > CAREFUL_LENGTH ? rki_max(length / FAST_DESCENT, CAREFUL_LENGTH) : length / 2;
        length = rki_max(best, lower);
    }
}

/* Closes the gap between the best match and the cap, then breaks the tie. */
static bool refine(struct rki_contest *contest)
{
    bool open = true;
    for (size_t sweeps = 0, length = 0;
         sweeps < WIDE_SWEEPS && contest->best.length - length > length / 8; sweeps++) {
        length = (size_t)contest->best.length;
        if (!narrow(contest, length, &open)) {
            return false;
        }
    }
    if (!open) {
        return true;
    }
    for (size_t sweeps = 0; contest->best.length < contest->cap; sweeps++) {
        const size_t best = (size_t)contest->best.length;
        const bool hopeful = sweeps < HOPEFUL_SWEEPS || sweeps % 2 == 0;
        const size_t length = best + 1 + (hopeful ? 0 : rki_min(best, (contest->cap - best) / 2));
        bool found = false;
        if (!rki_sweep(contest, length, rki_sampling_all(length), &found)) {
            return false;
        }
        if (!found) {
            contest->cap = length - 1;
        }
    }
    return rki_sweep_for_first(contest);
}

rk_status rk_common_longest(const void *a, size_t a_len, const void *b, size_t b_len,
                            uint32_t flags, rk_common_match *match)
{
    const struct rki_text a_text = {a, a_len};
    const struct rki_text b_text = {b, b_len};
    const rk_status status = check(a_text, b_text, flags, match);
    if (status != RK_STATUS_OK) {
        return status;
    }
    if (a_len == 0 || b_len == 0) {
        return RK_STATUS_NOT_FOUND;
    }
    struct rki_contest contest = contest_of(a_text, b_text, rki_min(a_len, b_len), flags);
    bool open = false;
    const bool ok = descend(&contest, &open) && (!open || refine(&contest));
    return conclude(&contest, ok, 1, match);
}
