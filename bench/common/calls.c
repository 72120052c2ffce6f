/* librk's side of every row. */
#include "common.h"

#include <inttypes.h>

enum { BATCH = 1024 };

static void require_success(ptrdiff_t status)
{
    if (status < 0) {
        bench_require(false, "librk: %s", rk_status_string((rk_status)status));
    }
}

struct outcome call_find(struct pair pair, size_t length)
{
    struct outcome outcome = {0};
    require_success(rk_common_find(pair.a.bytes, pair.a.len, pair.b.bytes, pair.b.len, length,
                                   pair.flags, &outcome.match));
    return outcome;
}

struct outcome call_longest(struct pair pair, size_t length)
{
    (void)length;
    struct outcome outcome = {0};
    require_success(rk_common_longest(pair.a.bytes, pair.a.len, pair.b.bytes, pair.b.len,
                                      pair.flags, &outcome.match));
    return outcome;
}

/* The checksum treats the two starts alike, so swapping the texts keeps it. */
void tally(struct outcome *outcome, rk_common_match match)
{
    outcome->count++;
    outcome->checksum += (match.a_start + 1) * (match.b_start + 1) * match.length;
}

struct outcome call_matches(struct pair pair, size_t length)
{
    struct outcome outcome = {0};
    rk_common *index = NULL;
    rk_common_cursor *cursor = NULL;
    require_success(rk_common_new(&index, pair.b.bytes, pair.b.len, length, pair.flags));
    require_success(rk_common_cursor_new(&cursor, index, pair.a.bytes, pair.a.len));
    for (ptrdiff_t count = BATCH; count == BATCH;) {
        rk_common_match matches[BATCH];
        count = rk_common_cursor_next(cursor, matches, BATCH);
        require_success(count);
        for (ptrdiff_t i = 0; i < count; i++) {
            tally(&outcome, matches[i]);
        }
    }
    rk_common_cursor_free(cursor);
    rk_common_free(index);
    return outcome;
}

struct job {
    call function;
    struct pair pair;
    size_t length;
    struct outcome outcome;
};

static void run_job(void *context)
{
    struct job *job = context;
    job->outcome = job->function(job->pair, job->length);
}

struct outcome timed(call function, struct pair pair, size_t length)
{
    struct job job = {.function = function, .pair = pair, .length = length};
    const double seconds = bench_time(run_job, &job);
    job.outcome.seconds = seconds;
    return job.outcome;
}

void require_match(struct pair pair, rk_common_match match, uint64_t length, const char *work)
{
    bench_require(match.length == length, "%s: a match of %" PRIu64 " bytes, not %" PRIu64, work,
                  match.length, length);
    bench_require(memcmp(pair.a.bytes + match.a_start, pair.b.bytes + match.b_start, length) == 0,
                  "%s: the match's bytes differ", work);
}

void report_time(double seconds, const char *peer, double peer_seconds, double target,
                 const char *work)
{
    bench_report((struct bench_row){"ms", seconds * 1e3, peer, peer_seconds * 1e3, true, target},
                 "%s", work);
}
