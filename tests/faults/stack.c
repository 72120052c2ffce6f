/*
 * How much stack the calls take: each job runs on a painted stack, and the lowest byte that lost
 * its paint tells. .ci/run sees to it that every public function is called from here or a job.
 */
#include "jobs.h"

#include <pthread.h>

#include "core/compiler.h"

/* The figures of core.h. The jobs' own frames count against them too. */
#if defined(__OPTIMIZE__) && !defined(RKI_SANITIZED)
enum { LIMIT = 48 * 1024 };
#else
enum { LIMIT = 96 * 1024 };
#endif

/* The thread's own data lies there too, which a sanitizer makes large. */
enum { STACK = 2 * 1024 * 1024, PAINT = 0xa5 };

struct trial {
    void (*work)(struct job job);
    struct job job;
    uintptr_t top;
};

static void *start(void *context)
{
    struct trial *trial = context;
    trial->top = (uintptr_t)__builtin_frame_address(0);
    trial->work(trial->job);
    return NULL;
}

/* To a sanitizer, a stack that its thread has left is not for reading. */
#ifdef __clang__
__attribute__((no_sanitize("memory")))
#endif
__attribute__((no_sanitize("address"))) static uintptr_t
lowest_used(const volatile uint8_t *stack)
{
    while (*stack == PAINT) {
        stack++;
    }
    return (uintptr_t)stack;
}

static size_t stack_taken(void (*work)(struct job job), struct job job)
{
    struct guarded stack = guarded_copy(NULL, STACK, GUARD_BEFORE);
    memset(stack.bytes, PAINT, STACK);
    struct trial trial = {work, job, 0};
    pthread_attr_t attributes;
    pthread_t thread;
    REQUIRE(pthread_attr_init(&attributes) == 0 &&
                pthread_attr_setstack(&attributes, stack.bytes, STACK) == 0 &&
                pthread_create(&thread, &attributes, start, &trial) == 0 &&
                pthread_join(thread, NULL) == 0,
            "no thread");
    (void)pthread_attr_destroy(&attributes);
    const size_t taken = trial.top - lowest_used(stack.bytes);
    guarded_free(&stack);
    return taken;
}

START_TEST(every_job_keeps_to_the_limit)
{
    const struct job job = job_prepare(_i);
    const size_t taken = stack_taken(job_run, job);
    if (getenv("SHOW_STACK") != NULL) {
        printf("job %d takes %zu bytes\n", _i, taken);
    }
    ck_assert_uint_le(taken, LIMIT);
    job.module->discard(job.state);
}
END_TEST

static void make_the_other_calls(struct job unused)
{
    (void)unused;
    rk_hasher *hasher = NULL;
    rk_multi *multi = NULL;
    rk_common *index = NULL;
    REQUIRE(rk_hasher_new_random(&hasher) == RK_STATUS_OK &&
                rk_multi_new(&multi, NULL, NULL, 0, 0) == RK_STATUS_OK &&
                rk_common_new(&index, "abc", 3, 2, 0) == RK_STATUS_OK &&
                rk_multi_memory(multi) > 0 && rk_common_memory(index) > 0 &&
                *rk_status_string(RK_STATUS_OK) != '\0' && *rk_version() != '\0' &&
                *rk_isa() != '\0',
            "a call failed");
    rk_common_free(index);
    rk_multi_free(multi);
    rk_hasher_free(hasher);
}

START_TEST(so_do_the_calls_that_no_job_makes)
{
    ck_assert_uint_le(stack_taken(make_the_other_calls, (struct job){NULL, NULL}), LIMIT);
}
END_TEST

__attribute__((no_sanitize("address"))) static void take_too_much(struct job unused)
{
    (void)unused;
    volatile uint8_t frame[LIMIT + 1]; /* on AArch64 a leaf takes nothing beside it */
    for (size_t i = 0; i < sizeof frame; i++) {
        frame[i] = 0;
    }
}

START_TEST(an_excess_would_be_seen)
{
    ck_assert_uint_gt(stack_taken(take_too_much, (struct job){NULL, NULL}), LIMIT);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_job_keeps_to_the_limit, 0, JOBS);
    tcase_add_test(tests, so_do_the_calls_that_no_job_makes);
    tcase_add_test(tests, an_excess_would_be_seen);
}
