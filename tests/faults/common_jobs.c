#include "common/reference.h"
#include "jobs.h"

enum { LEN = 2500, BATCH = 50 };

struct common_job {
    struct pair pair;
    size_t length;
    struct match_list reversed;
    rk_common_match longest;
    rk_common *index;
};

/* Each kind of text, with a length that is too short to sample and with one that is not. */
static void *prepare(size_t variant)
{
    struct common_job *job = calloc(1, sizeof *job);
    REQUIRE(job != NULL, "out of memory");
    uint64_t seed = variant;
    const enum text_kind kind = (enum text_kind)(variant % TEXT_KINDS);
    job->length = variant < TEXT_KINDS ? 10 : 60;
    job->pair = pair_new(LEN, LEN, kind == TEXT_MIXED_CASE ? RK_IGNORE_CASE : 0, GUARD_AFTER);
    text_fill(job->pair.a, LEN, kind, &seed);
    seed = kind >= TEXT_RUNS ? variant : seed;
    text_fill(job->pair.b, LEN, kind, &seed);
    memcpy(job->pair.b + LEN / 4, job->pair.a + LEN / 2, 2 * job->length);
    for (size_t at = LEN / 3; at < LEN; at += LEN / 3) {
        job->pair.b[at] = '!';
    }
    job->reversed = brute_force(&job->pair, job->length, &job->longest);
    return job;
}

static void build(void *state)
{
    struct common_job *job = state;
    CONSTRUCT(job->index,
              rk_common_new(&job->index, job->pair.b, LEN, job->length, job->pair.flags))
}

static void query_cursor(const struct common_job *job)
{
    rk_common_cursor *cursor;
    CONSTRUCT(cursor, rk_common_cursor_new(&cursor, job->index, job->pair.a, LEN))
    size_t left = job->reversed.count;
    for (ptrdiff_t count = BATCH; count == BATCH;) {
        rk_common_match batch[BATCH];
        do {
            count = rk_common_cursor_next(cursor, batch, BATCH);
        } while (must_retry(count));
        REQUIRE((size_t)count == (left < BATCH ? left : BATCH), "%td matches of %zu", count, left);
        for (ptrdiff_t i = 0; i < count; i++) {
            require_answer("the cursor", RK_STATUS_OK, batch[i], job->reversed.matches[--left]);
        }
    }
    rk_common_cursor_free(cursor);
}

static void query(const void *state)
{
    const struct common_job *job = state;
    const struct pair *pair = &job->pair;
    rk_common_match found;
    rk_status status;
    do {
        status = rk_common_longest(pair->a, LEN, pair->b, LEN, pair->flags, &found);
    } while (must_retry(status));
    require_answer("longest", status, found, job->longest);

    rk_common_match first = job->reversed.matches[job->reversed.count - 1];
    first.length = job->length;
    const rk_common_match answers[] = {first, {0, 0, 0}};
    const size_t lengths[] = {job->length, (size_t)job->longest.length + 1};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        do {
            status = rk_common_find(pair->a, LEN, pair->b, LEN, lengths[i], pair->flags, &found);
        } while (must_retry(status));
        require_answer("find", status, found, answers[i]);
    }
    query_cursor(job);
}

static void unbuild(void *state)
{
    rk_common_free(((struct common_job *)state)->index);
}

static void discard(void *state)
{
    struct common_job *job = state;
    pair_free(&job->pair);
    free(job->reversed.matches);
    free(job);
}

const struct module common_module = {prepare, build, query, unbuild, discard};
