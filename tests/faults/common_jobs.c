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
static void make_of_a_kind(struct common_job *job, size_t variant)
{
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
}

/* Repeats, which make a cursor allocate on its way. */
static void make_repeats(struct common_job *job, size_t variant)
{
    static const struct {
        size_t a_len, b_len, period, length;
    } variants[COMMON_JOBS - 2 * TEXT_KINDS] = {
        {3000, 3000, 1, 40}, {300, 6000, 3, 25}, {2500, 2500, 61, 16}, {16000, 1500, 67, 300}};
    struct pair *pair = &job->pair;
    *pair = pair_new(variants[variant].a_len, variants[variant].b_len, 0, GUARD_AFTER);
    job->length = variants[variant].length;
    uint64_t seed = variant;
    uint8_t unit[100];
    text_fill(unit, sizeof unit, TEXT_DNA, &seed);
    for (size_t i = 0; i < pair->a_len; i++) {
        pair->a[i] = i == pair->a_len * 15 / 16 ? '!' : unit[i % variants[variant].period];
    }
    for (size_t i = 0; i < pair->b_len; i++) {
        pair->b[i] = i == pair->b_len * 29 / 30 ? '!' : unit[i % variants[variant].period];
    }
}

static void *prepare(size_t variant)
{
    struct common_job *job = calloc(1, sizeof *job);
    REQUIRE(job != NULL, "out of memory");
    if (variant < 2 * TEXT_KINDS) {
        make_of_a_kind(job, variant);
    } else {
        make_repeats(job, variant - 2 * TEXT_KINDS);
    }
    job->reversed = brute_force(&job->pair, job->length, &job->longest);
    return job;
}

static void build(void *state)
{
    struct common_job *job = state;
    CONSTRUCT(job->index, rk_common_new(&job->index, job->pair.b, job->pair.b_len, job->length,
                                        job->pair.flags))
}

static void query_cursor(const struct common_job *job)
{
    rk_common_cursor *cursor;
    CONSTRUCT(cursor, rk_common_cursor_new(&cursor, job->index, job->pair.a, job->pair.a_len))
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
        status = rk_common_longest(pair->a, pair->a_len, pair->b, pair->b_len, pair->flags, &found);
    } while (must_retry(status));
    require_answer("longest", status, found, job->longest);

    rk_common_match first = job->reversed.matches[job->reversed.count - 1];
    first.length = job->length;
    const rk_common_match answers[] = {first, {0, 0, 0}};
    const size_t lengths[] = {job->length, (size_t)job->longest.length + 1};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        do {
            status = rk_common_find(pair->a, pair->a_len, pair->b, pair->b_len, lengths[i],
                                    pair->flags, &found);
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
