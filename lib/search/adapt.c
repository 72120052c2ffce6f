#include "search/adapt.h"

/* Costs, in rough processor cycles. */
enum {
    MISS_COST = 24,      /* of a false candidate, beside the bytes compared */
    BYTES_PER_CYCLE = 8, /* compared */
    ROLL_COST = 6,       /* of a start */
    /* Misses come in bursts. These are what a burst may cost before a probe is added, and (with the
       pattern's length) before the hash takes over. */
    MISS_ALLOWANCE = 600,
    FULL_MISS_ALLOWANCE = 4800, /* before one is replaced, which often does not help */
    WORK_ALLOWANCE = 2048
};

enum {
    /* A probe costs as much as one miss in this many vectors. */
    VECTORS_PER_MISS = 32,
    /* A sample costs as much as this many probes of one vector. */
    PROBES_PER_SAMPLE = 3,
    /* A new probe is chosen by a poll of so many candidates, at so many offsets. */
    POLLED_CANDIDATES = 8,
    POLLED_BYTES = 16,
    /* In starts, beyond the pattern's length: long enough that learning a probe again is cheap. */
    PROBE_LIFETIME = 1 << 17,
    /* A stretch of rolling: long enough to pay for what the filter wasted before it. */
    ROLL_PATTERNS = 8,
    ROLL_MINIMUM = 4096
};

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
    walk->span = RKI_FIRST_SPAN;
}

/*
 * The offset of a new probe. `offset`, where a candidate has just failed, would do; better is the
 * one near it that fails the most of the batch's candidates. Neither can be a probe already, since
 * those passed them all.
 */
static size_t next_probe(const struct rki_walk *walk, const struct rki_pass *pass, size_t offset)
{
    const struct rki_pattern *pattern = walk->pattern;
    const size_t width = rki_min(pattern->len, POLLED_BYTES);
    const size_t first = rki_min(offset, pattern->len - width);
    const size_t from = walk->batch_taken - rki_min(walk->batch_taken, POLLED_CANDIDATES / 2);
    uint8_t failures[POLLED_BYTES] = {0};
    for (size_t i = from; i < rki_min(walk->batch.count, from + POLLED_CANDIDATES); i++) {
        const uint8_t *window = rki_window_at(pass, walk->batch_origin + walk->batch.steps[i]);
        for (size_t at = first; at < first + width; at++) {
            failures[at - first] =
                (uint8_t)(failures[at - first] + (rki_fold_if(window[at], pattern->fold) !=
                                                  rki_fold_if(pattern->bytes[at], pattern->fold)));
        }
    }
    for (size_t at = first; at < first + width; at++) {
        const int32_t lead = failures[at - first] - failures[offset - first];
        if (lead > 0 || (lead == 0 && rki_commonness(pattern->bytes[at]) <
                                          rki_commonness(pattern->bytes[offset]))) {
            offset = at;
        }
    }
    return offset;
}

void rki_adapt_to_miss(struct rki_walk *walk, const struct rki_pass *pass, uint64_t position,
                       size_t offset)
{
    const struct rki_pattern *pattern = walk->pattern;
    const uint64_t cycles = MISS_COST + offset / BYTES_PER_CYCLE;
    const uint64_t starts_per_cycle =
        VECTORS_PER_MISS * rki_probe_kernels()->vector_bytes / MISS_COST;
    walk->position = position + 1;

    /* Probes can be replaced for ever, so once they are full every miss counts towards rolling. */
    const bool full = walk->probes.count == RKI_MAX_PROBES;
    const bool changing =
        overdrawn(&walk->miss_debt, position, cycles * starts_per_cycle,
                  (full ? FULL_MISS_ALLOWANCE : MISS_ALLOWANCE) * starts_per_cycle);
    const bool rolling =
        (full || !changing) && overdrawn(&walk->work_debt, position, cycles / ROLL_COST,
                                         (WORK_ALLOWANCE + pattern->len) / ROLL_COST);
    if (changing) {
        const size_t slot = full ? walk->probes_replaced++ % RKI_MAX_PROBES : walk->probes.count++;
        rki_probes_set(&walk->probes, slot, pattern->bytes, next_probe(walk, pass, offset));
        walk->probes_changed = position;
    }
    if (rolling) {
        walk->roll_until = position + ROLL_PATTERNS * (uint64_t)pattern->len + ROLL_MINIMUM;
    }
    if (changing || rolling) {
        drop_batch(walk);
    }
}

void rki_adapt_forget(struct rki_walk *walk)
{
    if (walk->position - walk->probes_changed > PROBE_LIFETIME + (uint64_t)walk->pattern->len) {
        walk->probes.count = rki_max(walk->probes.count - 1, walk->pattern->probes.count);
        walk->probes_changed = walk->position;
    }
}

bool rki_adapt_samples(const struct rki_walk *walk)
{
    return walk->pattern->sampler.stride * walk->probes.count >=
           PROBES_PER_SAMPLE * rki_probe_kernels()->vector_bytes;
}
