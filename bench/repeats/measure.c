/* Timing librk, and reporting it beside the suffix array. */
#include "repeats.h"

#include "support/heap.h"
#include "support/memo.h"

size_t symbol_size(uint32_t flags)
{
    return flags & RK_SYMBOLS_32 ? 4 : flags & RK_SYMBOLS_16 ? 2 : 1;
}

void tally(struct outcome *outcome, rk_span span)
{
    const uint64_t odd = UINT64_C(0x9e3779b97f4a7c15);
    outcome->checksum =
        outcome->checksum * odd + (span.text * odd + span.start) * odd + span.length;
}

struct run {
    struct job job;
    struct outcome outcome;
};

static void run_librk(void *context)
{
    struct run *run = context;
    const struct job job = run->job;
    const uint64_t whole[] = {0, job.corpus->text.len / symbol_size(job.flags)};
    rk_repeats *repeats = NULL;
    rk_span spans[256];
    heap_watch();
    const rk_status status =
        rk_repeats_new(&repeats, job.corpus->text.bytes, job.offsets != NULL ? job.offsets : whole,
                       job.offsets != NULL ? job.count : 1, job.length, job.flags);
    bench_require(status == RK_STATUS_OK, "rk_repeats_new: %s", rk_status_string(status));
    run->outcome.checksum = 0;
    for (ptrdiff_t count; (count = rk_repeats_next(repeats, spans, COUNT_OF(spans))) > 0;) {
        for (ptrdiff_t i = 0; i < count; i++) {
            tally(&run->outcome, spans[i]);
        }
    }
    rk_repeats_free(repeats);
    run->outcome.peak_heap = heap_peak();
}

struct outcome librk_outcome(struct job job)
{
    struct run run = {.job = job};
    run.outcome.seconds = bench_time_briefly(run_librk, &run);
    return run.outcome;
}

struct outcome checked_peer(struct job job, struct outcome ours, const char *work)
{
    const struct bench_name key = bench_name("repeats %s", work);
    struct outcome theirs = {0};
    if (bench_peers() && !memo_recall(key.text, &theirs, sizeof theirs)) {
        theirs = suffix_array_outcome(job);
        memo_keep(key.text, &theirs, sizeof theirs);
    }
    bench_require(theirs.seconds == 0 || theirs.checksum == ours.checksum,
                  "%s: librk and the suffix array disagree", work);
    return theirs;
}

double megabytes_per_second(struct job job, struct outcome outcome)
{
    return outcome.seconds > 0 ? (double)job.corpus->text.len * 1e-6 / outcome.seconds : 0;
}

struct outcome compare(struct job job, double target, const char *work)
{
    const struct outcome ours = librk_outcome(job);
    const struct outcome theirs = checked_peer(job, ours, work);
    bench_report((struct bench_row){"MB/s", megabytes_per_second(job, ours), "libdivsufsort",
                                    megabytes_per_second(job, theirs), false, target},
                 "%s", work);
    return ours;
}

void report_memory(struct job job, size_t peak_heap, double bytes_per_byte, const char *work)
{
    const double allowed = bytes_per_byte * (double)job.corpus->text.len + (16 << 20);
    bench_report((struct bench_row){"MB", (double)peak_heap * 1e-6, "allowed",
                                    peak_heap != 0 ? allowed * 1e-6 : 0, true, 1},
                 "memory, %s", work);
}
