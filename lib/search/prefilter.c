/*
 * The sampler skips what it can, and the probes list candidates in the rest.
 *
 * When false candidates cost more than another probe would, the byte that fails most of them
 * becomes one, or replaces the oldest. Looking for "aaaea" in a run of a, every start passes the
 * first probes; after some 25 misses the e is probed too, and none does. An added probe is dropped
 * after a while, in case the text has changed.
 */
#include "search/prefilter.h"

/* Costs, in rough processor cycles. */
enum {
    MISS_COST = 24,      /* of a false candidate, beside the bytes compared */
    BYTES_PER_CYCLE = 8, /* compared */
    ROLL_COST = 6,       /* of a start */
    /*
     * Misses come in bursts, so each change waits until they have cost this much: adding a probe;
     * replacing one, which often does not help; and giving way to the rolling hash. The last also
     * waits for one cycle for each byte of the pattern.
     */
    ADD_ALLOWANCE = 600,
    REPLACE_ALLOWANCE = 4800,
    TOTAL_ALLOWANCE = 2048
};

enum {
    /* A new probe is the best of TRIED_OFFSETS offsets, as tried on TRIED_CANDIDATES candidates. */
    TRIED_CANDIDATES = 8,
    TRIED_OFFSETS = 16,
    /*
     * How many starts an added probe is kept for, beyond the pattern's length. It grows each time
     * that one is dropped, since learning it again costs as much as probing some 30,000 starts.
     */
    FIRST_LIFETIME = 1 << 17,
    LONGEST_LIFETIME = 1 << 21,
    /* Probing goes in spans that double from here, so that a near match wastes little. */
    FIRST_SPAN = 1024,
    /* A skip shorter than this has not paid for stopping the probes. */
    USEFUL_SKIP = 1024
};

static void empty_batch(struct rki_prefilter *prefilter)
{
    prefilter->batch_taken = prefilter->batch.count = prefilter->batch.covered = 0;
}

static size_t fewest_probes(const struct rki_pattern *pattern)
{
    return pattern->len <= RKI_COVERED_LEN ? pattern->len : 2;
}

void rki_prefilter_start(struct rki_prefilter *prefilter, const struct rki_pattern *pattern,
                         uint64_t position)
{
    prefilter->pattern = pattern;
    prefilter->probes = pattern->probes;
    prefilter->probes.count = fewest_probes(pattern);
    prefilter->changed_at = prefilter->batch_origin = position;
    prefilter->lifetime = FIRST_LIFETIME;
    prefilter->replaced = 0;
    prefilter->probe_budget = prefilter->total_budget = (struct rki_budget){0, position};
    prefilter->span = FIRST_SPAN;
    prefilter->batch.sparse = true;
    empty_batch(prefilter);
}

/*
 * Whether to run the sampler before the probes. Going forward, even a skip past the end of the view
 * pays, since the scan then need not keep those bytes.
 */
static bool worth_sampling(const struct rki_prefilter *prefilter,
                           const struct rki_haystack *haystack, uint64_t position)
{
    const struct rki_pattern *pattern = prefilter->pattern;
    if (haystack->backward ? position >= haystack->end
                           : haystack->origin + haystack->len - position < 2 * RKI_GRAM) {
        return false;
    }
    /* In a stream of tiny chunks, a sample would cost more than the few starts it might save. */
    if (haystack->len >= pattern->len && haystack->end - prefilter->batch_origin < RKI_GRAM) {
        return false;
    }
    return pattern->sampler.stride * prefilter->probes.count >=
           rki_probe_kernels()->starts_per_sample;
}

static uint64_t skip(struct rki_prefilter *prefilter, const struct rki_haystack *haystack,
                     uint64_t from)
{
    const struct rki_sampler *sampler = &prefilter->pattern->sampler;
    const uint64_t to =
        haystack->backward
            ? haystack->end -
                  rki_sampler_skip_back(sampler, haystack->bytes, (size_t)(haystack->end - from))
            : haystack->origin + rki_sampler_skip(sampler, haystack->bytes, haystack->len,
                                                  (size_t)(from - haystack->origin));
    if (to - from >= USEFUL_SKIP) {
        prefilter->span = (sampler->stride + 63) / 64 * 64;
    }
    return to;
}

uint64_t rki_prefilter_refill(struct rki_prefilter *prefilter, const struct rki_haystack *haystack,
                              uint64_t position)
{
    const struct rki_pattern *pattern = prefilter->pattern;
    if (worth_sampling(prefilter, haystack, position)) {
        position = skip(prefilter, haystack, position);
    }
    prefilter->batch_origin = position;
    empty_batch(prefilter);
    if (position >= haystack->end) {
        return position;
    }
    if (prefilter->probes.count > fewest_probes(pattern) &&
        position - prefilter->changed_at > prefilter->lifetime + (uint64_t)pattern->len) {
        prefilter->probes.count--;
        prefilter->changed_at = position;
        prefilter->lifetime = rki_min(2 * prefilter->lifetime, LONGEST_LIFETIME);
        prefilter->span = FIRST_SPAN;
    }
    const size_t starts = rki_min((size_t)(haystack->end - position), prefilter->span);
    const uint8_t *lowest =
        rki_window_at(haystack, position + (haystack->backward ? starts - 1 : 0));
    rki_probe_kernels()->gather(&prefilter->probes, lowest, starts, haystack->backward,
                                &prefilter->batch);
    prefilter->span = rki_min(2 * prefilter->span, RKI_BATCH_SPAN);
    return position;
}

/* Charges `cost` to the budget. If that takes it past `limit`, empties it and returns true. */
static bool exceeds(struct rki_budget *budget, uint64_t position, uint64_t cost, uint64_t limit)
{
    const uint64_t passed = position - budget->since;
    budget->since = position;
    budget->spent = (budget->spent > passed ? budget->spent - passed : 0) + cost;
    if (budget->spent <= limit) {
        return false;
    }
    budget->spent = 0;
    return true;
}

/*
 * The offset of a new probe. `offset`, where a candidate has just failed, would do; better is the
 * one near it that fails the most of the batch's candidates. Neither can be a probe already, since
 * those passed them all.
 */
static size_t next_probe(const struct rki_prefilter *prefilter, const struct rki_haystack *haystack,
                         size_t offset)
{
    const struct rki_pattern *pattern = prefilter->pattern;
    const size_t width = rki_min(pattern->len, TRIED_OFFSETS);
    const size_t first = rki_min(offset, pattern->len - width);
    const size_t from =
        prefilter->batch_taken - rki_min(prefilter->batch_taken, TRIED_CANDIDATES / 2);
    uint8_t failures[TRIED_OFFSETS] = {0};
    for (size_t i = from; i < rki_min(prefilter->batch.count, from + TRIED_CANDIDATES); i++) {
        const uint8_t *window =
            rki_window_at(haystack, prefilter->batch_origin + prefilter->batch.steps[i]);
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

bool rki_prefilter_note_miss(struct rki_prefilter *prefilter, const struct rki_haystack *haystack,
                             uint64_t position, size_t offset)
{
    const struct rki_pattern *pattern = prefilter->pattern;
    struct rki_probes *probes = &prefilter->probes;
    const uint64_t cycles = MISS_COST + offset / BYTES_PER_CYCLE;
    const uint64_t starts_per_cycle = rki_probe_kernels()->starts_per_miss / MISS_COST;

    /*
     * Replacing could go on for ever, so once all RKI_MAX_PROBES are in use, every miss counts
     * towards giving way to the rolling hash.
     */
    const bool full = probes->count == RKI_MAX_PROBES;
    const bool changing = exceeds(&prefilter->probe_budget, position, cycles * starts_per_cycle,
                                  (full ? REPLACE_ALLOWANCE : ADD_ALLOWANCE) * starts_per_cycle);
    const bool giving_up =
        (full || !changing) && exceeds(&prefilter->total_budget, position, cycles / ROLL_COST,
                                       (TOTAL_ALLOWANCE + pattern->len) / ROLL_COST);
    if (changing) {
        const size_t slot = full ? prefilter->replaced++ % RKI_MAX_PROBES : probes->count++;
        rki_probes_set(probes, slot, pattern->bytes, next_probe(prefilter, haystack, offset));
        prefilter->changed_at = position;
    }
    if (changing || giving_up) {
        empty_batch(prefilter);
        prefilter->span = FIRST_SPAN;
    }
    return !giving_up;
}
