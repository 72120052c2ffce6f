/*
 * The longest runs of the sources. A *run* is a stretch that repeats with some period, such as
 * zeros or the rows of a plain image.
 *
 * The earliest source of a window in a run may be a run that ends straight after it. A long run
 * would then come back as a copy for each window's length. So the longest source run that repeats
 * the same bytes is tried too.
 *
 * These are only suggestions, which the caller compares. They use no secret, since the choice of
 * sources must depend on the input alone. Everything here counts bytes, not symbols.
 */
#ifndef RKI_COPIES_RUNS_H
#define RKI_COPIES_RUNS_H

#include "core/isa.h"
#include "repeats/corpus.h"

/*
 * Runs are sought at two scales. At a scale of s, one place in every 4s bytes of the sources is
 * tested for a period of up to s. That costs a few percent of building the index, and finds the
 * runs of 6s bytes or more.
 */
enum { RKI_SHORT_SCALE = 64, RKI_LONG_SCALE = 4096, RKI_SCALES = 2, RKI_SCALES_PER_TEST = 4 };

RKI_INLINE size_t rki_run_scale(size_t index)
{
    return index == 0 ? RKI_SHORT_SCALE : RKI_LONG_SCALE;
}

struct rki_source_run;

/* A chained hash table, by the bytes that repeat. It holds each run that is the longest so far. */
struct rki_source_runs {
    struct rki_source_run *items;
    size_t count, capacity;
    size_t *chains; /* 1 + the index of each chain's latest run, or 0; NULL if there are no runs */
    size_t chain_count;
};

/* `runs` must be all zeros. False if memory ran out; it must be destroyed either way. */
bool rki_source_runs_init(struct rki_source_runs *runs, const struct rki_corpus *corpus);
void rki_source_runs_destroy(struct rki_source_runs *runs);
size_t rki_source_runs_memory(const struct rki_source_runs *runs);

/*
 * Given two periods of a run at `bytes`, finds the longest like run that starts below `limit`.
 * Returns its first offset that is in step with `bytes` and starts a symbol, or SIZE_MAX.
 */
size_t rki_source_runs_find(const struct rki_source_runs *runs, const uint8_t *bytes, size_t period,
                            uint32_t shift, size_t limit);

struct rki_run_kernels {
    /*
     * The least period of up to `scale` with which the first `scale` bytes repeat, or 0. It reads
     * twice that many bytes, and gives up after comparing a few times as many.
     */
    size_t (*period)(const uint8_t *bytes, size_t scale);
};

RKI_DECLARE_KERNELS(rki_run_kernels)

#endif
