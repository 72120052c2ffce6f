#include "chunker/streams.h"
#include "jobs.h"

enum { LEN = 6000 };

/* A chunker is never shared, so threads share only the stream, and each query makes its own. */
struct chunker_job {
    struct rule rule;
    struct ends ends;
    uint8_t bytes[LEN];
};

/* Local maxima, hashes that rise to the horizon, and FastCDC. */
static void *prepare(size_t variant)
{
    struct chunker_job *job = calloc(1, sizeof *job);
    REQUIRE(job != NULL, "out of memory");
    uint64_t seed = variant;
    job->rule = random_rule(variant == 2, &seed);
    text_fill(job->bytes, LEN, TEXT_BYTES, &seed);
    if (variant == 1) {
        plant_rising(job->bytes, LEN, job->rule, 30, LEN, &seed);
    }
    job->ends = reference_ends(job->bytes, LEN, job->rule);
    return job;
}

static void nothing_to_share(void *state)
{
    (void)state;
}

static void query(const void *state)
{
    const struct chunker_job *job = state;
    rk_chunker *chunker;
    CONSTRUCT(chunker, construct(&chunker, job->rule))
    require_ends(chunker, job->rule, job->bytes, LEN, job->ends,
                 (struct feeding){.first = 5, .later = 700, .capacity = 3});
    require_no_allocation();
    rk_chunker_free(chunker);
}

static void discard(void *state)
{
    struct chunker_job *job = state;
    free(job->ends.at);
    free(job);
}

const struct module chunker_module = {prepare, nothing_to_share, query, nothing_to_share, discard};
