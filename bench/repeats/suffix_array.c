/*
 * The peer. Suffixes that share a window's length are neighbours in a suffix array, so one pass
 * finds each group of equal windows. For one text of bytes that pass has a loop of its own, so that
 * the other modes cost the timed rows nothing.
 */
#include "repeats.h"

void corpus_destroy(struct corpus *corpus)
{
    suffixes_destroy(&corpus->suffixes);
    free(corpus->text.bytes);
}

#ifndef HAVE_DIVSUFSORT

struct outcome suffix_array_outcome(struct job job)
{
    (void)job;
    return (struct outcome){0};
}

#else

static void sort_suffixes(struct corpus *corpus)
{
    const double start = bench_now();
    corpus->suffixes = suffixes_sort(corpus->text.bytes, corpus->text.len);
    corpus->sorting_seconds = bench_now() - start;
}

static void mark(uint64_t *marks, size_t at)
{
    marks[at / 64] |= UINT64_C(1) << at % 64;
}

static void mark_later_copies(const struct corpus *corpus, size_t length, uint64_t *marks)
{
    size_t first = 0;
    for (size_t rank = 0; rank < corpus->text.len; rank++) {
        const size_t start = (size_t)corpus->suffixes.sorted[rank];
        if ((size_t)corpus->suffixes.shared[start] < length) {
            first = start;
        } else {
            mark(marks, start > first ? start : first);
            first = start < first ? start : first;
        }
    }
}

/* What tells the suffix's window from equal ones: its text or its start. SIZE_MAX if it has none.
 */
static size_t place_of(struct job job, size_t byte_start)
{
    const size_t start = byte_start / symbol_size(job.flags);
    size_t text = 0;
    for (size_t end = job.count; end - text > 1;) {
        const size_t middle = (text + end) / 2;
        *(job.offsets[middle] <= start ? &text : &end) = middle;
    }
    if (byte_start % symbol_size(job.flags) != 0 || start + job.length > job.offsets[text + 1]) {
        return SIZE_MAX;
    }
    return job.flags & RK_OTHER_TEXTS ? text : start;
}

static void mark_group(struct job job, const int32_t *starts, size_t count, uint64_t *marks)
{
    size_t lowest = SIZE_MAX;
    size_t highest = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t place = place_of(job, (size_t)starts[i]);
        lowest = place < lowest ? place : lowest;
        highest = place != SIZE_MAX && place > highest ? place : highest;
    }
    for (size_t i = 0; i < count && lowest < highest; i++) {
        const size_t place = place_of(job, (size_t)starts[i]);
        if (place != SIZE_MAX && (place > lowest || (job.flags & RK_ALL_COPIES))) {
            mark(marks, (size_t)starts[i] / symbol_size(job.flags));
        }
    }
}

static void mark_in_any_mode(struct job job, uint64_t *marks)
{
    const struct corpus *corpus = job.corpus;
    const size_t window_bytes = job.length * symbol_size(job.flags);
    for (size_t first = 0, rank = 1; rank <= corpus->text.len; rank++) {
        if (rank == corpus->text.len ||
            (size_t)corpus->suffixes.shared[corpus->suffixes.sorted[rank]] < window_bytes) {
            if (rank - first > 1) {
                mark_group(job, corpus->suffixes.sorted + first, rank - first, marks);
            }
            first = rank;
        }
    }
}

static void tally_spans(struct job job, const uint64_t *marks, struct outcome *outcome)
{
    rk_span span = {0, 0, 0};
    size_t text = 0;
    for (size_t word = 0; word <= job.offsets[job.count] / 64; word++) {
        for (uint64_t bits = marks[word]; bits != 0; bits &= bits - 1) {
            const size_t at = word * 64 + (size_t)__builtin_ctzll(bits);
            while (at >= job.offsets[text + 1]) {
                text++;
            }
            const uint64_t start = at - job.offsets[text];
            if (span.length == 0 || text != span.text || start > span.start + span.length) {
                if (span.length != 0) {
                    tally(outcome, span);
                }
                span = (rk_span){text, start, 0};
            }
            span.length = start + job.length - span.start;
        }
    }
    if (span.length != 0) {
        tally(outcome, span);
    }
}

struct outcome suffix_array_outcome(struct job job)
{
    struct corpus *corpus = job.corpus;
    if (corpus->suffixes.sorted == NULL) {
        sort_suffixes(corpus);
    }
    const uint64_t whole[] = {0, corpus->text.len / symbol_size(job.flags)};
    if (job.offsets == NULL) {
        job.offsets = whole;
        job.count = 1;
    }
    struct outcome outcome = {0};
    const double start = bench_now();
    uint64_t *marks = bench_alloc(corpus->text.len / 64, sizeof *marks);
    if (job.count == 1 && job.flags == 0) {
        mark_later_copies(corpus, job.length, marks);
    } else {
        mark_in_any_mode(job, marks);
    }
    tally_spans(job, marks, &outcome);
    free(marks);
    outcome.seconds = corpus->sorting_seconds + bench_now() - start;
    return outcome;
}

#endif
