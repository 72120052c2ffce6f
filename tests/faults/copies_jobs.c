#include "copies/hardships.h"
#include "jobs.h"

enum { LEN = 24000, SOURCE_COUNT = 2, MAX_COPIES = 6000 };

struct copies_job {
    struct corpus corpus;
    uint32_t hardships;
    size_t *earliest;
    rk_sources *sources;
};

/*
 * Windows that are hashed whole, sampled and fingerprinted, with and without a remainder. The
 * shortest give spans of so many matches that a cursor must allocate, after shorter spans that a
 * failed call has to take back. The zeros are a run for the index to keep.
 */
static void *prepare(size_t variant)
{
    static const size_t lengths[] = {4, 4, 60, 400};
    struct copies_job *job = calloc(1, sizeof *job);
    REQUIRE(job != NULL, "out of memory");
    uint64_t seed = variant;
    const uint32_t width = variant % 4 == 0 ? 0 : width_flag(variant / 2);
    const bool dense = variant % 4 == 0;
    const size_t len = dense ? LEN : LEN / 6;
    job->corpus = random_corpus(len, lengths[variant % 4], width,
                                variant % 2 == 0 ? TEXT_DNA : TEXT_PERIODIC, &seed);
    uint8_t *bytes = job->corpus.symbols.bytes;
    if (dense) {
        text_fill(bytes, len, TEXT_DNA, &seed); /* without flaws, which would end its spans */
    }
    memset(bytes + 100, 0, 700);
    for (size_t i = 1; dense && i <= 20; i++) {
        bytes[len / 4 + 40 * i] = bytes[len / 2 + 40 * i] = (uint8_t)(200 + i);
    }
    job->corpus.count = 3;
    job->corpus.offsets[1] = len / 4;
    job->corpus.offsets[2] = len / 2;
    job->corpus.offsets[3] = len;
    job->hardships = variant < 4 ? 0 : TIGHT_MEMORY;
    job->earliest = earliest_windows(&job->corpus);
    return job;
}

static void build(void *state)
{
    struct copies_job *job = state;
    const struct corpus *corpus = &job->corpus;
    if (job->hardships == 0) {
        CONSTRUCT(job->sources,
                  rk_sources_new(&job->sources, corpus->symbols.bytes, corpus->offsets,
                                 SOURCE_COUNT, corpus->length, corpus->flags))
    } else {
        do {
            job->sources = index_under(corpus, SOURCE_COUNT, job->hardships, 0);
        } while (must_retry(job->sources != NULL ? RK_STATUS_OK : RK_STATUS_NO_MEMORY));
    }
    REQUIRE(rk_sources_memory(job->sources) > 0, "the index has no size");
}

/* A copy that is lost or repeated breaks the rules. */
static void query(const void *state)
{
    enum { CAPACITY = 7 };
    /* A mapping is neither the heap nor the stack, which are under test. */
    struct guarded room =
        guarded_copy(NULL, (MAX_COPIES + CAPACITY) * sizeof(rk_copy), GUARD_BEFORE);
    rk_copy *const found = (void *)room.bytes;
    const struct copies_job *job = state;
    for (size_t kind = 0; kind < QUESTION_KINDS; kind++) {
        const struct question question = question_of(&job->corpus, SOURCE_COUNT, kind);
        struct copy_list list = {found, 0};
        rk_copies *copies;
        CONSTRUCT(copies, open_cursor(&copies, job->sources, question))
        for (ptrdiff_t count = CAPACITY; count == CAPACITY; list.count += (size_t)count) {
            REQUIRE(list.count <= MAX_COPIES, "too many copies");
            do {
                count = rk_copies_next(copies, found + list.count, CAPACITY);
            } while (must_retry(count));
        }
        rk_copies_free(copies);
        require_rules(question, job->earliest, list);
    }
    guarded_free(&room);
}

static void unbuild(void *state)
{
    const struct copies_job *job = state;
    rk_sources_free(job->sources);
}

static void discard(void *state)
{
    struct copies_job *job = state;
    guarded_free(&job->corpus.symbols);
    free(job->earliest);
    free(job);
}

const struct module copies_module = {prepare, build, query, unbuild, discard};
