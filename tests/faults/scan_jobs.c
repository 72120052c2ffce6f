/* The jobs of search and multi. */
#include "jobs.h"
#include "support/searching.h"

enum { LEN = 20000 };

struct scan_job {
    uint8_t text[LEN];
    size_t len;
    struct pattern_set set;
    const char **patterns; /* NULL to use the packed constructor */
    uint32_t flags;
    size_t last; /* occurrence's start */
    struct match_list expected;
    struct open_starts *open;
    rk_search *search;
    rk_multi *multi;
};

static struct scan_job *job_new(enum text_kind kind, uint32_t flags, uint64_t *seed)
{
    struct scan_job *job = calloc(1, sizeof *job);
    REQUIRE(job != NULL, "out of memory");
    text_fill(job->text, LEN, kind, seed);
    job->len = LEN;
    job->flags = flags;
    return job;
}

static void *find_answers(struct scan_job *job)
{
    job->expected = reference_occurrences(&job->set, job->text, &job->len, job->flags);
    REQUIRE(job->expected.count > 0, "a job with no matches checks little");
    job->last = (size_t)job->expected.matches[job->expected.count - 1].start;
    reference_select(&job->expected, job->flags);
    job->open = open_starts_new(&job->set, job->text, job->len, job->flags);
    return job;
}

static void *prepare_search(size_t variant)
{
    static const struct {
        enum text_kind kind;
        uint32_t flags;
        size_t len;
    } variants[SEARCH_JOBS] = {
        {TEXT_BYTES, 0, 1},         {TEXT_MIXED_CASE, RK_IGNORE_CASE, 5},
        {TEXT_DNA, 0, 40},          {TEXT_BYTES, RK_IGNORE_CASE, 3000},
        {TEXT_RUNS, 0, 100},        {TEXT_PERIODIC, RK_LEFTMOST_FIRST, 300},
        {TEXT_THUE_MORSE, 0, 1024}, {TEXT_FIBONACCI, 0, 2000},
    };
    uint64_t seed = variant;
    struct scan_job *job = job_new(variants[variant].kind, variants[variant].flags, &seed);
    (void)pattern_set_add(&job->set, job->text + LEN / 2, variants[variant].len);
    return find_answers(job);
}

static void *prepare_multi(size_t variant)
{
    static const struct {
        enum text_kind kind;
        enum set_shape shape;
        size_t count, min_len;
    } variants[MULTI_JOBS] = {
        {TEXT_DNA, SET_ONE_LENGTH, 1, 6},
        {TEXT_BYTES, SET_FEW_LENGTHS, 8, 2},
        {TEXT_BYTES, SET_FEW_LENGTHS, 200, 4},
        {TEXT_BYTES, SET_FEW_LENGTHS, 8000, 4},
        {TEXT_DNA, SET_ONE_LENGTH, 30, 32},
        {TEXT_DNA, SET_ONE_LENGTH, 5000, 32},
        {TEXT_BYTES, SET_MANY_LENGTHS, 3000, 16},
        {TEXT_BYTES, SET_ONE_SHORT, 2000, 20},
        {TEXT_MIXED_CASE, SET_DUPLICATES, 500, 8},
        {TEXT_BYTES, SET_NESTED_PREFIXES, 1000, 3},
        {TEXT_DNA, SET_NESTED_SUFFIXES, 300, 10},
        {TEXT_BYTES, SET_SHARED_PREFIX, 2000, 36},
        {TEXT_TWO_LETTER, SET_SHARED_SUFFIX, 300, 40},
        {TEXT_PERIODIC, SET_SHARED_ENDS, 300, 100},
        {TEXT_RUNS, SET_RUNS, 100, 200},
        {TEXT_THUE_MORSE, SET_MANY_LENGTHS, 30, 300},
    };
    uint64_t seed = variant;
    struct scan_job *job =
        job_new(variants[variant].kind, search_flags[variant % COUNT_OF(search_flags)], &seed);
    job->set = pattern_set_draw(variants[variant].shape, variants[variant].count,
                                variants[variant].min_len, job->text, LEN, &seed);
    memcpy(job->text, job->set.bytes, job->set.lengths[0]);
    if (variant % 2 == 0) {
        job->patterns = calloc(job->set.count, sizeof *job->patterns);
        REQUIRE(job->patterns != NULL, "out of memory");
        for (size_t i = 0, at = 0; i < job->set.count; at += job->set.lengths[i++]) {
            job->patterns[i] = (const char *)job->set.bytes + at;
        }
    }
    return find_answers(job);
}

static void build_search(void *state)
{
    struct scan_job *job = state;
    CONSTRUCT(job->search,
              rk_search_new(&job->search, job->set.bytes, job->set.total_len, job->flags))
}

static void build_multi(void *state)
{
    struct scan_job *job = state;
    const struct pattern_set *set = &job->set;
    CONSTRUCT(
        job->multi,
        job->patterns != NULL
            ? rk_multi_new(&job->multi, job->patterns, set->lengths, set->count, job->flags)
            : rk_multi_new_packed(&job->multi, set->bytes, set->lengths, set->count, job->flags))
}

static void query_and_free(rk_scan *scan, const struct scan_job *job)
{
    uint64_t seed = 1;
    stream_verify_random_cuts(&(struct stream){scan, job->text, job->len, job->expected,
                                               job->set.longest, &seed, job->flags, job->open});
    column_verify(scan, NULL, job->text, job->len, &seed);
    rk_scan_free(scan);
    require_no_allocation();
}

static void query_search(const void *state)
{
    const struct scan_job *job = state;
    const size_t first = (size_t)job->expected.matches[0].start;
    REQUIRE(rk_search_find(job->search, job->text, job->len) == first &&
                rk_search_rfind(job->search, job->text, job->len) == job->last &&
                rk_search_count(job->search, job->text, job->len) == job->expected.count,
            "wrong answer");
    REQUIRE((job->flags & RK_IGNORE_CASE) ||
                (rk_find(job->text, job->len, job->set.bytes, job->set.total_len) == first &&
                 rk_rfind(job->text, job->len, job->set.bytes, job->set.total_len) == job->last),
            "wrong one-shot answer");
    require_no_allocation();
    rk_scan *scan;
    CONSTRUCT(scan, rk_search_scan(&scan, job->search))
    query_and_free(scan, job);
}

void require_first_and_count(const rk_multi *multi, const uint8_t *text, size_t len, rk_match first,
                             uint64_t count)
{
    rk_match found = {0, 0, 0};
    uint64_t counted = 0;
    while (must_retry(rk_multi_find(multi, text, len, &found))) {
    }
    while (must_retry(rk_multi_count(multi, text, len, &counted))) {
    }
    REQUIRE(match_equals(found, first) && counted == count, "wrong answer");
}

static void query_multi(const void *state)
{
    const struct scan_job *job = state;
    require_first_and_count(job->multi, job->text, job->len, job->expected.matches[0],
                            job->expected.count);
    rk_scan *scan;
    CONSTRUCT(scan, rk_multi_scan(&scan, job->multi))
    query_and_free(scan, job);
}

static void unbuild(void *state)
{
    struct scan_job *job = state;
    rk_search_free(job->search);
    rk_multi_free(job->multi);
}

static void discard(void *state)
{
    struct scan_job *job = state;
    pattern_set_free(&job->set);
    free((void *)job->patterns);
    open_starts_free(job->open);
    free(job->expected.matches);
    free(job);
}

const struct module search_module = {prepare_search, build_search, query_search, unbuild, discard};
const struct module multi_module = {prepare_multi, build_multi, query_multi, unbuild, discard};
