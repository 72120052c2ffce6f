#include "copies/runs.h"

#include "core/compare.h"
#include "hasher/rolling.h"

enum {
    /* A run is kept only if it beats the last like one by this share, so their number is small. */
    GROWTH_DIVISOR = 16,
    /* More links than like runs can have in any corpus. The hash is public, so walks need a limit.
     */
    MAX_WALK = 400,
    BYTES_PER_CHAIN = 4096
};

struct rki_source_run {
    uint64_t key;
    size_t start, len;
    size_t origin; /* where the least rotation of its period starts */
    size_t next;   /* as in `chains` */
};

/* Where the least rotation of a period starts, given two periods. It takes linear time. */
static size_t least_rotation(const uint8_t *bytes, size_t period)
{
    size_t best = 0;
    for (size_t rival = 1, agreed = 0; rival < period && agreed < period;) {
        if (bytes[best + agreed] == bytes[rival + agreed]) {
            agreed++;
            continue;
        }
        /* No rotation that starts in the loser's agreed part can be the least. */
        if (bytes[best + agreed] < bytes[rival + agreed]) {
            rival += agreed + 1;
        } else {
            best = rki_max(best + agreed + 1, rival);
            rival = best + 1;
        }
        agreed = 0;
    }
    RKI_ASSERT(best < period);
    return best;
}

/* The same for all runs that repeat the same bytes, given the start of their least rotation. */
static uint64_t key_of(const uint8_t *origin, size_t period)
{
    RKI_COUNT(RKI_WORK_HASHED, period);
    const uint64_t base = RKI_GOLDEN_MULTIPLIER % RKI_M61;
    return rki_fingerprint_extend(base, period, origin, period, false) * RKI_SECOND_MULTIPLIER;
}

static size_t *chain_of(const struct rki_source_runs *runs, uint64_t key)
{
    return &runs->chains[rki_multiply_wide(key, runs->chain_count).high];
}

/* The latest run with the key that starts below `limit`, which is also the longest; or NULL. */
static const struct rki_source_run *latest(const struct rki_source_runs *runs, uint64_t key,
                                           size_t limit)
{
    size_t link = runs->chains != NULL ? *chain_of(runs, key) : 0;
    for (size_t walked = 0; link != 0 && walked < MAX_WALK; walked++) {
        const struct rki_source_run *run = &runs->items[link - 1];
        RKI_COUNT(RKI_WORK_LOOKUPS, 1);
        if (run->key == key && run->start < limit) {
            return run;
        }
        link = run->next;
    }
    return NULL;
}

static bool make_room(struct rki_source_runs *runs)
{
    if (runs->count < runs->capacity) {
        return true;
    }
    if (runs->chains == NULL) {
        runs->chains = rki_alloc_zeroed(runs->chain_count, sizeof *runs->chains);
    }
    const size_t capacity = runs->capacity + runs->capacity / 2 + 16;
    struct rki_source_run *items = runs->chains != NULL ? rki_alloc(capacity, sizeof *items) : NULL;
    if (items == NULL) {
        return false;
    }
    if (runs->count != 0) {
        memcpy(items, runs->items, runs->count * sizeof *items);
    }
    rki_free(runs->items);
    runs->items = items;
    runs->capacity = capacity;
    return true;
}

/* Keeps the run if it is clearly the longest of its kind so far. False if memory ran out. */
static bool offer(struct rki_source_runs *runs, const uint8_t *bytes, struct rki_range run,
                  size_t period)
{
    const size_t origin = run.first + least_rotation(bytes + run.first, period);
    const uint64_t key = key_of(bytes + origin, period);
    const size_t len = run.end - run.first;
    const struct rki_source_run *best = latest(runs, key, SIZE_MAX);
    if (best != NULL && len <= best->len + best->len / GROWTH_DIVISOR) {
        return true;
    }
    if (!make_room(runs)) {
        return false;
    }
    size_t *chain = chain_of(runs, key);
    runs->items[runs->count++] = (struct rki_source_run){key, run.first, len, origin, *chain};
    *chain = runs->count;
    return true;
}

static bool scan_text(struct rki_source_runs *runs, const struct rki_corpus *corpus,
                      struct rki_range text, size_t scale)
{
    const struct rki_run_kernels *kernels = rki_run_kernels();
    const uint8_t *bytes = corpus->bytes;
    const size_t step = RKI_SCALES_PER_TEST * scale;
    for (size_t at = text.first; at + 2 * scale <= text.end; at += step) {
        const size_t period = kernels->period(bytes + at, scale);
        if (period == 0) {
            continue;
        }
        const uint8_t *here = bytes + at;
        const struct rki_range run = {
            at - rki_common_suffix(here, here + period, rki_min(at - text.first, 2 * step), false),
            at + period + rki_common_prefix(here, here + period, text.end - at - period, false)};
        RKI_COUNT(RKI_WORK_COMPARED, run.end - run.first);
        if ((run.end - run.first) >> corpus->shift > corpus->window_len &&
            !offer(runs, bytes, run, period)) {
            return false;
        }
        at = run.end - scale;
    }
    return true;
}

bool rki_source_runs_init(struct rki_source_runs *runs, const struct rki_corpus *corpus)
{
    runs->chain_count = (corpus->len << corpus->shift) / BYTES_PER_CHAIN + 1;
    for (size_t i = 0; i < corpus->text_count; i++) {
        const struct rki_range text = {rki_corpus_text_start(corpus, i) << corpus->shift,
                                       rki_corpus_text_start(corpus, i + 1) << corpus->shift};
        for (size_t scale = 0; scale < RKI_SCALES; scale++) {
            if (!scan_text(runs, corpus, text, rki_run_scale(scale))) {
                return false;
            }
        }
    }
    return true;
}

void rki_source_runs_destroy(struct rki_source_runs *runs)
{
    rki_free(runs->items);
    rki_free(runs->chains);
}

size_t rki_source_runs_memory(const struct rki_source_runs *runs)
{
    return runs->count == 0
               ? 0
               : runs->capacity * sizeof *runs->items + runs->chain_count * sizeof *runs->chains;
}

size_t rki_source_runs_find(const struct rki_source_runs *runs, const uint8_t *bytes, size_t period,
                            uint32_t shift, size_t limit)
{
    const size_t origin = least_rotation(bytes, period);
    const struct rki_source_run *run = latest(runs, key_of(bytes + origin, period), limit);
    if (run == NULL) {
        return SIZE_MAX;
    }
    const size_t symbol_size = (size_t)1 << shift;
    size_t offset = run->start + (run->origin - run->start + period - origin) % period;
    for (size_t i = 0; i < symbol_size && offset < run->start + run->len; i++, offset += period) {
        if (offset % symbol_size == 0) {
            return offset;
        }
    }
    return SIZE_MAX;
}
