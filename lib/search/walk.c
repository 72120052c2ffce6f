/*
 * Filter, fingerprint, verify, for one pattern.
 *
 * The sampler skips what it can, the probes list candidates in the rest, and bytes are compared.
 * When candidates keep failing, the byte at which one failed becomes a further probe. When even so
 * the failures cost more than the rolling hash would, that takes over for a stretch several
 * patterns long, which pays for hashing its first window. A match that overlaps the one before it
 * by half or more lies one period after it, and only its new bytes are compared. So every start
 * costs O(1), in expectation over the secret base.
 */
#include "search/walk.h"

#include "core/compare.h"

/* Costs, in rough processor cycles. */
enum {
    MISS_COST = 24,      /* of a false candidate, beside the bytes compared */
    BYTES_PER_CYCLE = 8, /* compared */
    ROLL_COST = 6,       /* of a start */
    WORK_ALLOWANCE = 2048
};

enum {
    /* A probe costs as much as one miss in this many vectors. */
    VECTORS_PER_MISS = 32,
    /* Misses come in bursts; a probe is added only after they cost this much beyond that rate. */
    MISS_ALLOWANCE = 600,
/* A new probe is chosen by a poll of so many candidates, at so many offsets. */
POLLED_CANDIDATES = 8, POLLED_BYTES = 16,
    /* After so many starts, and a pattern's length, the newest probe is dropped, in case the text has changed. */
    PROBE_LIFETIME = 1 << 17,
    /* Probing goes in spans that double from here, so that a near match wastes little. */
    FIRST_SPAN = 1024,
    /* A skip shorter than this has not paid for stopping the probes. */
    USEFUL_SKIP = 1024,
    /* A sample costs as much as this many probes of one vector. */
PROBES_PER_SAMPLE = 3,
/* A stretch of rolling: long enough to pay for what the filter wasted before it. */
ROLL_PATTERNS = 8,
    ROLL_MINIMUM = 4096
};

/* The view and the output of one call. */
struct pass {
    const uint8_t *text;
    size_t len;
    uint64_t origin;
    uint64_t end; /* the first position whose window is not all in view */
    bool backward;
    rk_match *matches;
    size_t capacity;
    size_t listed;
};

void rki_walk_start(struct rki_walk *walk, const struct rki_pattern *pattern)
{
    memset(walk, 0, offsetof(struct rki_walk, batch.steps));
    walk->pattern = pattern;
    walk->probes = pattern->probes;
    walk->last_match = -(uint64_t)pattern->len;
    walk->rolled_to = UINT64_MAX;
    walk->span = FIRST_SPAN;
}

RKI_INLINE const uint8_t *window_at(const struct pass *pass, uint64_t position)
{
    return pass->text +
           (size_t)(pass->backward ? pass->end - 1 - position : position - pass->origin);
}

/* The offset at which the window first differs from the pattern, or the pattern's length. */
RKI_INLINE size_t compare_window(const struct rki_walk *walk, const struct pass *pass,
                                 uint64_t position)
{
    const struct rki_pattern *pattern = walk->pattern;
    const size_t known =
        position - walk->last_match == walk->period ? pattern->len - walk->period : 0;
    return known + rki_common_prefix(window_at(pass, position) + known, pattern->bytes + known,
                                     pattern->len - known, pattern->fold);
}

RKI_INLINE void accept(struct rki_walk *walk, struct pass *pass, uint64_t position)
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
RKI_INLINE void follow_period(struct rki_walk *walk, struct pass *pass)
{
    const size_t len = walk->pattern->len;
    const size_t period = walk->period;
    const uint64_t last = walk->last_match;
    const size_t room = rki_min(pass->capacity - pass->listed, SIZE_MAX / len) * period;
    const uint8_t *tail = window_at(pass, last) + len;
    const size_t kept = rki_common_prefix(tail, tail - period, rki_min(room, (size_t)(pass->end - 1 - last)), walk->pattern->fold);
    const size_t count = kept / period;
    for (size_t i = 0; pass->matches != NULL && i < count; i++) {
        pass->matches[pass->listed + i] = (rk_match){last + (i + 1) * period, len, 0};
    }
    pass->listed += count;
    walk->last_match += count * period;
    walk->position = walk->last_match + 1;
}

/* Whether the debt has passed `limit`; it is then forgiven. */
static bool overdrawn(struct rki_debt *debt, uint64_t position, uint64_t cost, uint64_t limit)
{
    const uint64_t paid = position - debt->since;
    debt->since = position;
    debt->amount = (debt->amount > paid ? debt->amount - paid : 0) + cost;
    if (debt->amount <= limit) {
        return false;
    }
    debt->amount = 0;
    return true;
}

static void drop_batch(struct rki_walk *walk)
{
    walk->batch_taken = walk->batch.count = walk->batch.covered = 0;
    walk->span = FIRST_SPAN;
}

/*
 * The offset of a new probe. `offset`, where a candidate has just failed, would do; better is the
 * one near it that fails the most of the batch's candidates. Neither can be a probe already, since
 * those passed them all.
 */
static size_t next_probe(const struct rki_walk *walk, const struct pass *pass, size_t offset)
{
    const struct rki_pattern *pattern = walk->pattern;
    const size_t width = rki_min(pattern->len, POLLED_BYTES);
    const size_t first = rki_min(offset, pattern->len - width);
    const size_t from = walk->batch_taken - rki_min(walk->batch_taken, POLLED_CANDIDATES / 2);
    uint8_t failures[POLLED_BYTES] = {0};
    for (size_t i = from; i < rki_min(walk->batch.count, from + POLLED_CANDIDATES); i++) {
        const uint8_t *window = window_at(pass, walk->batch_origin + walk->batch.steps[i]);
        for (size_t at = first; at < first + width; at++) {
            failures[at - first] = (uint8_t)(failures[at - first] +
                (rki_fold_if(window[at], pattern->fold) != rki_fold_if(pattern->bytes[at], pattern->fold)));
        }
    }
    for (size_t at = first; at < first + width; at++) {
        const int32_t lead = failures[at - first] - failures[offset - first];
        if (lead > 0 || (lead == 0 && rki_commonness(pattern->bytes[at]) < rki_commonness(pattern->bytes[offset]))) {
            offset = at;
        }
    }
    return offset;
}

/* Reacts to a candidate that first differs from the pattern at `offset`. */
static RKI_NOINLINE void reject(struct rki_walk *walk, const struct pass *pass, uint64_t position, size_t offset)
{
    const struct rki_pattern *pattern = walk->pattern;
    const uint64_t cycles = MISS_COST + offset / BYTES_PER_CYCLE;
    const uint64_t starts_per_cycle = VECTORS_PER_MISS * rki_probe_kernels()->vector_bytes / MISS_COST;
    walk->position = position + 1;

    if (walk->probes.count < RKI_MAX_PROBES &&
        overdrawn(&walk->miss_debt, position, cycles * starts_per_cycle, MISS_ALLOWANCE * starts_per_cycle)) {
        rki_probes_set(&walk->probes, walk->probes.count++, pattern->bytes, next_probe(walk, pass, offset));
        walk->probes_changed = position;
        drop_batch(walk);
    } else if (overdrawn(&walk->work_debt, position, cycles / ROLL_COST, (WORK_ALLOWANCE + pattern->len) / ROLL_COST)) {
        walk->roll_until = position + ROLL_PATTERNS * (uint64_t)pattern->len + ROLL_MINIMUM;
        drop_batch(walk);
    }
}

/* When every candidate is a match. */
RKI_INLINE void copy_batch(struct rki_walk *walk, struct pass *pass)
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

RKI_INLINE void verify_batch(struct rki_walk *walk, struct pass *pass)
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
if (periodic) { follow_period(walk, pass); }
} else {
            const struct pass copy = *pass; /* which lets `pass` itself stay in registers */
reject(walk, &copy, position, agreed);
        }
    }
}

RKI_INLINE bool sampling_pays(const struct rki_walk *walk)
{
    const size_t stride = walk->pattern->sampler.stride;
    return stride != 0 && stride * walk->probes.count >= PROBES_PER_SAMPLE * rki_probe_kernels()->vector_bytes;
}

RKI_INLINE void skip(struct rki_walk *walk, const struct pass *pass)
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

RKI_INLINE void gather_batch(struct rki_walk *walk, const struct pass *pass)
{
    if (walk->position - walk->probes_changed > PROBE_LIFETIME + (uint64_t)walk->pattern->len) {
        walk->probes.count = rki_max(walk->probes.count - 1, walk->pattern->probes.count);
        walk->probes_changed = walk->position;
    }
    const size_t starts = rki_min((size_t)(pass->end - walk->position), walk->span);
    const uint8_t *lowest = window_at(pass, walk->position + (pass->backward ? starts - 1 : 0));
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
RKI_INLINE void roll(struct rki_walk *walk, struct pass *pass)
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
        const uint8_t *window = window_at(pass, position);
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
    struct pass pass = {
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
        if (!rolling && sampling_pays(walk) &&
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
