/*
 * Filter, fingerprint, verify, for one pattern.
 *
 * The sampler skips what it can, the probes list candidates in the rest, and bytes are compared.
 * When candidates keep failing, the byte at which one failed becomes a further probe, or replaces
 * the oldest. When even so the failures cost more than the rolling hash would, that takes over for
 * a stretch several patterns long, which pays for hashing its first window. A match that overlaps
 * the one before it by half or more lies one period after it, and only its new bytes are compared.
 * So every start costs O(1), in expectation over the secret base.
 */
#include "search/walk.h"

#include "core/compare.h"
#include "search/adapt.h"

/* A skip shorter than this has not paid for stopping the probes. */
enum { USEFUL_SKIP = 1024 };

void rki_walk_start(struct rki_walk *walk, const struct rki_pattern *pattern)
{
    memset(walk, 0, offsetof(struct rki_walk, batch.steps));
    walk->pattern = pattern;
    walk->probes = pattern->probes;
    walk->last_match = -(uint64_t)pattern->len;
    walk->rolled_to = UINT64_MAX;
    walk->span = RKI_FIRST_SPAN;
}

/* The offset at which the window first differs from the pattern, or the pattern's length. */
RKI_INLINE size_t compare_window(const struct rki_walk *walk, const struct rki_pass *pass,
                                 uint64_t position)
{
    const struct rki_pattern *pattern = walk->pattern;
    const size_t known =
        position - walk->last_match == walk->period ? pattern->len - walk->period : 0;
    return known + rki_common_prefix(rki_window_at(pass, position) + known, pattern->bytes + known,
                                     pattern->len - known, pattern->fold);
}

RKI_INLINE void accept(struct rki_walk *walk, struct rki_pass *pass, uint64_t position)
{
    const size_t len = walk->pattern->len;
    if (position - walk->last_match <= len / 2) {
        walk->period = (size_t)(position - walk->last_match);
    }
    walk->last_match = position;
    walk->position = position + (walk->pattern->overlapping ? 1 : len);
    if (pass->matches != NULL) {
        pass->matches[pass->listed] = (rk_match){position, len, 0};
    }
    pass->listed++;
}

/*
 * After a match one period past the one before, lists the matches for as long as the text keeps
 * that period. The period is the least, so there are none in between.
 */
RKI_INLINE void follow_period(struct rki_walk *walk, struct rki_pass *pass)
{
    const size_t len = walk->pattern->len;
    const size_t period = walk->period;
    const uint64_t last = walk->last_match;
    const size_t room = rki_min(pass->capacity - pass->listed, SIZE_MAX / len) * period;
    const uint8_t *tail = rki_window_at(pass, last) + len;
    const size_t kept = rki_common_prefix(
        tail, tail - period, rki_min(room, (size_t)(pass->end - 1 - last)), walk->pattern->fold);
    const size_t count = kept / period;
    for (size_t i = 0; pass->matches != NULL && i < count; i++) {
        pass->matches[pass->listed + i] = (rk_match){last + (i + 1) * period, len, 0};
    }
    pass->listed += count;
    walk->last_match += count * period;
    walk->position = walk->last_match + 1;
}

/* When every candidate is a match. */
RKI_INLINE void copy_batch(struct rki_walk *walk, struct rki_pass *pass)
{
    const size_t count =
        rki_min(walk->batch.count - walk->batch_taken, pass->capacity - pass->listed);
    const uint16_t *steps = walk->batch.steps + walk->batch_taken;
    const uint64_t origin = walk->batch_origin;
    const size_t len = walk->pattern->len;
    for (size_t i = 0; pass->matches != NULL && i < count; i++) {
        pass->matches[pass->listed + i] = (rk_match){origin + steps[i], len, 0};
    }
    walk->batch_taken += count;
    walk->position = origin + steps[count - 1] + 1;
    pass->listed += count;
}

RKI_INLINE void verify_batch(struct rki_walk *walk, struct rki_pass *pass)
{
    const size_t len = walk->pattern->len;
    if (walk->probes.count == len && walk->pattern->overlapping) {
        copy_batch(walk, pass);
        return;
    }
    while (walk->batch_taken < walk->batch.count && pass->listed < pass->capacity) {
        const uint64_t position = walk->batch_origin + walk->batch.steps[walk->batch_taken++];
        if (position < walk->position) {
            continue;
        }
        const size_t agreed = compare_window(walk, pass, position);
        if (agreed == len) {
            const bool periodic = position - walk->last_match == walk->period;
            accept(walk, pass, position);
            if (periodic) {
                follow_period(walk, pass);
            }
        } else {
            const struct rki_pass copy = *pass; /* which lets `pass` itself stay in registers */
            rki_adapt_to_miss(walk, &copy, position, agreed);
        }
    }
}

RKI_INLINE void skip(struct rki_walk *walk, const struct rki_pass *pass)
{
    const struct rki_sampler *sampler = &walk->pattern->sampler;
    const uint64_t from = walk->position;
    if (pass->backward) {
        walk->position =
            pass->end - rki_sampler_skip_back(sampler, pass->text, (size_t)(pass->end - from));
    } else {
        walk->position = pass->origin + rki_sampler_skip(sampler, pass->text, pass->len,
                                                         (size_t)(from - pass->origin));
    }
    if (walk->position - from >= USEFUL_SKIP) {
        walk->span = (sampler->stride + 63) / 64 * 64;
    }
}

RKI_INLINE void gather_batch(struct rki_walk *walk, const struct rki_pass *pass)
{
    rki_adapt_forget(walk);
    const size_t starts = rki_min((size_t)(pass->end - walk->position), walk->span);
    const uint8_t *lowest = rki_window_at(pass, walk->position + (pass->backward ? starts - 1 : 0));
    rki_probe_kernels()->gather(&walk->probes, lowest, starts, pass->backward, &walk->batch);
    walk->batch_origin = walk->position;
    walk->batch_taken = 0;
    walk->span = rki_min(2 * walk->span, RKI_BATCH_SPAN);
}

/* A backward walk hashes the bytes from last to first, so that it rolls in the same way. */
static uint64_t hash_window(const struct rki_walk *walk, const uint8_t *window, bool backward)
{
    const struct rki_pattern *pattern = walk->pattern;
    if (!backward) {
        return rki_fingerprint_extend(walk->roller.base, 0, window, pattern->len, pattern->fold);
    }
    uint64_t hash = 0;
    for (size_t i = pattern->len; i-- > 0;) {
        hash = rki_roll(walk->roller, hash, 0, rki_fold_if(window[i], pattern->fold));
    }
    return rki_m61_reduce(hash);
}

/* Settles starts up to the next match, or to the end of the stretch or the view. */
RKI_INLINE void roll(struct rki_walk *walk, struct rki_pass *pass)
{
    const size_t len = walk->pattern->len;
    const bool fold = walk->pattern->fold;
    if (walk->roller.base == 0) {
        walk->roller = rki_roller_for(rki_secret_base(), len);
        walk->pattern_hash = hash_window(walk, walk->pattern->bytes, pass->backward);
    }
    const uint64_t stop = walk->roll_until < pass->end ? walk->roll_until : pass->end;
    uint64_t position = walk->position;
    uint64_t hash = walk->window_hash;
    bool slides = walk->rolled_to == position;
    bool found = false;
    for (; position < stop && !found; position++) {
        const uint8_t *window = rki_window_at(pass, position);
        if (RKI_LIKELY(slides)) {
            const uint8_t out = pass->backward ? window[len] : window[-1];
            const uint8_t in = pass->backward ? window[0] : window[len - 1];
            hash = rki_roll(walk->roller, hash, rki_fold_if(out, fold), rki_fold_if(in, fold));
        } else {
            hash = hash_window(walk, window, pass->backward);
            slides = true;
        }
        found = rki_m61_reduce(hash) == walk->pattern_hash &&
                compare_window(walk, pass, position) == len;
    }
    walk->window_hash = hash;
    walk->position = walk->rolled_to = position;
    if (found) {
        accept(walk, pass, position - 1);
    }
}

RKI_INLINE size_t advance(struct rki_walk *walk, const struct rki_view *view, bool backward,
                          rk_match *matches, size_t capacity)
{
    const struct rki_pattern *pattern = walk->pattern;
    struct rki_pass pass = {
        .text = view->bytes,
        .len = view->len,
        .origin = view->origin,
        .end = view->origin + (view->len >= pattern->len ? view->len - pattern->len + 1 : 0),
        .backward = backward,
        .matches = matches,
        .capacity = capacity,
    };
    while (pass.listed < capacity) {
        if (walk->batch_taken < walk->batch.count) {
            verify_batch(walk, &pass);
            continue;
        }
        if (walk->position < walk->batch_origin + walk->batch.covered) {
            walk->position = walk->batch_origin + walk->batch.covered;
        }
        const bool rolling = walk->position < walk->roll_until;
        /* Going forward, a skip past `end` spares the scan from keeping those bytes. */
        if (!rolling && rki_adapt_samples(walk) &&
            (backward ? walk->position < pass.end : walk->position >= pass.origin)) {
            skip(walk, &pass);
        }
        if (walk->position >= pass.end || view->len < pattern->len) {
            break;
        }
        if (rolling) {
            roll(walk, &pass);
        } else {
            gather_batch(walk, &pass);
        }
    }
    return pass.listed;
}

size_t rki_walk_forward(struct rki_walk *walk, const struct rki_view *view, rk_match *matches,
                        size_t capacity)
{
    return advance(walk, view, false, matches, capacity);
}

size_t rki_walk_find(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                     bool backward)
{
    const struct rki_view view = {.bytes = text, .len = len, .final = true};
    struct rki_walk walk;
    rk_match match;
    rki_walk_start(&walk, pattern);
    if (backward) {
        return advance(&walk, &view, true, &match, 1) != 0
                   ? len - pattern->len - (size_t)match.start
                   : RK_NO_MATCH;
    }
    return rki_walk_forward(&walk, &view, &match, 1) != 0 ? (size_t)match.start : RK_NO_MATCH;
}
