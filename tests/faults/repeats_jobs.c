#include "jobs.h"
#include "repeats/hardships.h"

enum { LEN = 3000 };

/* A list is never shared, so threads share only the corpus, and each query makes its own. */
struct repeats_job {
    struct corpus corpus;
    struct span_list spans;
    uint8_t *marks;
};

/* Each mode, with windows that are hashed whole, sampled, and fingerprinted. */
static void *prepare(size_t variant)
{
    static const size_t lengths[] = {6, 60, 400};
    struct repeats_job *job = calloc(1, sizeof *job);
    REQUIRE(job != NULL, "out of memory");
    uint64_t seed = variant;
    job->corpus = random_corpus(LEN, lengths[variant / 4], flag_set(variant),
                                variant % 3 == 0 ? TEXT_PERIODIC : TEXT_DNA, &seed);
    job->corpus.count = 2;
    job->corpus.offsets[1] = LEN / 2;
    job->corpus.offsets[2] = LEN;
    job->spans = reference_spans(&job->corpus);
    job->marks = reference_marks(&job->corpus);
    return job;
}

static void nothing_to_share(void *state)
{
    (void)state;
}

static void query_fallback(const struct repeats_job *job)
{
    const struct rki_corpus corpus = inner_corpus(&job->corpus);
    uint64_t seed = 0;
    const struct rki_repeats_limits limits = limits_under(&corpus, NO_BUDGET, &seed);
    uint64_t marks[LEN / RKI_WORD_BITS + 2];
    do {
        memset(marks, 0, sizeof marks);
    } while (must_retry(rki_repeats_mark(&corpus, &limits, marks) ? 0 : RK_STATUS_NO_MEMORY));
    require_same_cover(&corpus, marks, job->marks);
}

static void query(const void *state)
{
    const struct repeats_job *job = state;
    const struct corpus *corpus = &job->corpus;
    rk_repeats *repeats;
    CONSTRUCT(repeats, rk_repeats_new(&repeats, corpus->symbols.bytes, corpus->offsets,
                                      corpus->count, corpus->length, corpus->flags))
    require_spans(repeats, job->spans, 3);
    require_no_allocation();
    rk_repeats_free(repeats);
    query_fallback(job);
}

static void discard(void *state)
{
    struct repeats_job *job = state;
    guarded_free(&job->corpus.symbols);
    free(job->spans.spans);
    free(job->marks);
    free(job);
}

const struct module repeats_module = {prepare, nothing_to_share, query, nothing_to_share, discard};
