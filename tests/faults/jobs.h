/*
 * Work for each module, with its right answers, for the tests that run it under some hardship:
 * failing allocations, other threads, no entropy or a small stack.
 */
#ifndef TESTS_FAULTS_JOBS_H
#define TESTS_FAULTS_JOBS_H

#include "support/support.h"

struct module {
    /* Makes the inputs and their answers, without calling the library. */
    void *(*prepare)(size_t variant);
    /* Makes the object that threads may share. */
    void (*build)(void *job);
    /* Checks the answer of every call. It allocates nothing itself, and leaves the job as it is. */
    void (*query)(const void *job);
    void (*unbuild)(void *job);
    void (*discard)(void *job);
};

extern const struct module hasher_module, search_module, multi_module, text_module, common_module,
    repeats_module, copies_module, chunker_module;

enum {
    HASHER_JOBS = 3,
    SEARCH_JOBS = 8,
    MULTI_JOBS = 16,
    TEXT_JOBS = 6,
    COMMON_JOBS = 20,
    REPEATS_JOBS = 12,
    COPIES_JOBS = 8,
    CHUNKER_JOBS = 3,
    JOBS = HASHER_JOBS + SEARCH_JOBS + MULTI_JOBS + TEXT_JOBS + COMMON_JOBS + REPEATS_JOBS +
           COPIES_JOBS + CHUNKER_JOBS
};

struct job {
    const struct module *module;
    void *state;
};

struct job job_prepare(int number);

/* Builds, queries and frees. */
void job_run(struct job job);

/* Whether an allocation has failed since the last time of asking. Only one test sets this. */
extern bool (*allocation_failed)(void);

/*
 * Whether a call that gave this result must be made again. The result must be RK_STATUS_NO_MEMORY
 * exactly if an allocation failed, and no other error.
 */
bool must_retry(ptrdiff_t result);

/* After calls that must not allocate. */
void require_no_allocation(void);

/* Checks rk_multi_find() and rk_multi_count(), each made again while it must be. */
void require_first_and_count(const rk_multi *multi, const uint8_t *text, size_t len, rk_match first,
                             uint64_t count);

/* Calls a constructor until it succeeds. Each failure must set the object to NULL. */
#define CONSTRUCT(object, call)                                      \
    for ((object) = (void *)&(object); must_retry(call);) {          \
        REQUIRE((object) == NULL, "a failed constructor left *out"); \
        (object) = (void *)&(object);                                \
    }

#endif
