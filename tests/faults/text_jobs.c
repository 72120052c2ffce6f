/* The jobs of sets with whole words or UTF-8, and of columns. */
#include "jobs.h"
#include "text/cases.h"

enum { LEN = 20000 };

struct text_job {
    struct text_case test;
    rk_multi *multi;
};

static void *prepare(size_t variant)
{
    enum { FOLD = RK_UTF8 | RK_IGNORE_CASE };
    static const struct {
        uint32_t flags;
        size_t count, longest;
    } variants[TEXT_JOBS] = {
        {RK_WHOLE_WORDS, 1, 6},
        {RK_WHOLE_WORDS | RK_UTF8 | RK_LEFTMOST_FIRST, 100, 12},
        {FOLD, 1, 6},
        {FOLD | RK_LEFTMOST_LONGEST, 100, 12},
        {FOLD | RK_WHOLE_WORDS, 10, 12},
        {FOLD, 3, 4000}, /* so long that `find` takes a scan */
    };
    uint64_t seed = variant;
    struct text_job *job = calloc(1, sizeof *job);
    REQUIRE(job != NULL, "out of memory");
    job->test = text_case_draw(variants[variant].flags, variants[variant].count,
                               variants[variant].longest, LEN, &seed);
    /* A pattern that needs folding wherever case is ignored, and its match at the very end. */
    static const char ending[] = " \u0420\u212a";
    memcpy(job->test.text + LEN - strlen(ending), ending, sizeof ending);
    if (variants[variant].count == 1) {
        pattern_set_free(&job->test.set);
        job->test.set = (struct pattern_set){0};
    }
    (void)pattern_set_add(&job->test.set, ending + 1, strlen(ending + 1));
    text_case_solve(&job->test, &seed);
    REQUIRE(job->test.expected.count > 0, "a job with no matches checks little");
    return job;
}

static void build(void *state)
{
    struct text_job *job = state;
    const struct pattern_set *set = &job->test.set;
    CONSTRUCT(job->multi, rk_multi_new_packed(&job->multi, set->bytes, set->lengths, set->count,
                                              job->test.flags))
}

static void query(const void *state)
{
    const struct text_job *job = state;
    const struct text_case *test = &job->test;
    require_first_and_count(job->multi, test->text, test->len, test->expected.matches[0],
                            test->expected.count);

    struct guarded room = guarded_copy(NULL, test->rows * sizeof(rk_match), GUARD_AFTER);
    rk_match *firsts = (rk_match *)(void *)room.bytes;
    ptrdiff_t found;
    do {
        found = rk_multi_find_each(job->multi, test->text, test->offsets, test->rows, firsts);
    } while (must_retry(found));
    text_case_verify_firsts(test, found, firsts);
    guarded_free(&room);

    rk_scan *scan;
    CONSTRUCT(scan, rk_multi_scan(&scan, job->multi))
    uint64_t seed = 1;
    const struct stream stream = text_case_stream(test, scan, &seed);
    stream_verify_random_cuts(&stream);
    rk_scan_free(scan);
    require_no_allocation();
}

static void unbuild(void *state)
{
    const struct text_job *job = state;
    rk_multi_free(job->multi);
}

static void discard(void *state)
{
    struct text_job *job = state;
    text_case_free(&job->test);
    free(job);
}

const struct module text_module = {prepare, build, query, unbuild, discard};
