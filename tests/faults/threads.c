/* Many threads at once. tests/tsan runs this under ThreadSanitizer. */
#include "jobs.h"

#include <pthread.h>
#include <sched.h>

#include "core/isa.h"
#include "hasher/rolling.h"

enum { THREADS = 4 };

struct worker {
    pthread_t thread;
    struct job job;
    void (*work)(struct job job);
    atomic_size_t *waiting_for;
    uint64_t base;
};

static void *start_together(void *context)
{
    struct worker *worker = context;
    atomic_fetch_sub(worker->waiting_for, 1);
    while (atomic_load(worker->waiting_for) > 0) {
        (void)sched_yield();
    }
    worker->work(worker->job);
    worker->base = rki_secret_base();
    return NULL;
}

static void run_workers(const struct job *jobs, size_t count, void (*work)(struct job job))
{
    struct worker workers[THREADS];
    atomic_size_t waiting_for = count;
    for (size_t i = 0; i < count; i++) {
        workers[i] = (struct worker){.job = jobs[i], .work = work, .waiting_for = &waiting_for};
        REQUIRE(pthread_create(&workers[i].thread, NULL, start_together, &workers[i]) == 0,
                "no thread");
    }
    for (size_t i = 0; i < count; i++) {
        REQUIRE(pthread_join(workers[i].thread, NULL) == 0, "lost a thread");
        REQUIRE(workers[i].base == workers[0].base, "threads have different secrets");
    }
}

static void forget_first_call(void)
{
    atomic_store(&rki_isa_chosen, RKI_ISA_UNDETECTED);
    rki_secret_base_override(0);
}

static void query(struct job job)
{
    job.module->query(job.state);
}

START_TEST(threads_share_an_object)
{
    const struct job job = job_prepare(_i);
    const struct job jobs[THREADS] = {job, job, job, job};
    forget_first_call();
    job.module->build(job.state);
    run_workers(jobs, THREADS, query);
    job.module->unbuild(job.state);
    job.module->discard(job.state);
}
END_TEST

START_TEST(threads_race_to_make_the_first_call)
{
    struct job jobs[THREADS];
    for (int i = 0; i < THREADS; i++) {
        jobs[i] = job_prepare(_i + i * (JOBS / THREADS));
    }
    forget_first_call();
    run_workers(jobs, THREADS, job_run);
    for (size_t i = 0; i < THREADS; i++) {
        jobs[i].module->discard(jobs[i].state);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, threads_share_an_object, 0, JOBS);
    tcase_add_loop_test(tests, threads_race_to_make_the_first_call, 0, JOBS / THREADS);
}
