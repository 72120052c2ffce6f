/* Fails each allocation in turn. The linker's --wrap sends the library's calls here. */
#include "jobs.h"

/* Volatile, since the compiler assumes that malloc and free leave the program's variables alone. */
static volatile struct {
    size_t made;
    size_t first_to_fail; /* counted from 1; 0 for none */
    bool lasting;         /* later ones fail too, until the library has reported it */
    bool unreported;
    size_t live;
} heap;

static bool must_fail(void)
{
    heap.made++;
    const bool fails = heap.made == heap.first_to_fail || (heap.lasting && heap.unreported);
    heap.unreported |= fails;
    return fails;
}

static void *counted(void *memory)
{
    heap.live += memory != NULL;
    return memory;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void __real_free(void *memory);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size);
void __wrap_free(void *memory);

__attribute__((used)) void *__wrap_malloc(size_t size)
{
    return must_fail() ? NULL : counted(__real_malloc(size));
}

__attribute__((used)) void *__wrap_calloc(size_t count, size_t size)
{
    return must_fail() ? NULL : counted(__real_calloc(count, size));
}

__attribute__((used)) void *__wrap_realloc(void *memory, size_t size)
{
    if (memory == NULL) {
        return __wrap_malloc(size);
    }
    return must_fail() ? NULL : __real_realloc(memory, size);
}

__attribute__((used)) void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return must_fail() ? NULL : counted(__real_aligned_alloc(alignment, size));
}

__attribute__((used)) void __wrap_free(void *memory)
{
    heap.live -= memory != NULL;
    __real_free(memory);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static bool take_failure(void)
{
    const bool failed = heap.unreported;
    heap.unreported = false;
    return failed;
}

static void fail_each_in_turn(void (*run)(struct job job), struct job job)
{
    allocation_failed = take_failure;
    size_t number = 0;
    do {
        number++;
        for (size_t lasting = 0; lasting < 2; lasting++) {
            const size_t live = heap.live;
            heap.made = 0;
            heap.lasting = lasting;
            heap.first_to_fail = number;
            run(job);
            heap.first_to_fail = 0;
            require_no_allocation();
            REQUIRE(heap.live == live, "a leak after allocation %zu failed", number);
        }
    } while (heap.made >= number);
    ck_assert_msg(number > 1, "no allocation was seen");
}

START_TEST(every_allocation_may_fail)
{
    const struct job job = job_prepare(_i);
    fail_each_in_turn(job_run, job);
    job.module->discard(job.state);
}
END_TEST

static void make_random_hasher_and_empty_set(struct job unused)
{
    (void)unused;
    rk_hasher *hasher;
    rk_multi *multi;
    rk_scan *scan;
    CONSTRUCT(hasher, rk_hasher_new_random(&hasher))
    CONSTRUCT(multi, rk_multi_new(&multi, NULL, NULL, 0, 0))
    CONSTRUCT(scan, rk_multi_scan(&scan, multi))
    rk_scan_free(scan);
    rk_multi_free(multi);
    rk_hasher_free(hasher);
}

START_TEST(so_may_those_that_no_job_makes)
{
    fail_each_in_turn(make_random_hasher_and_empty_set, (struct job){NULL, NULL});
}
END_TEST

START_TEST(a_set_past_the_limits_is_refused_before_allocating)
{
    const size_t lengths[] = {1, SIZE_MAX};
    rk_multi *multi = NULL;
    const size_t made = heap.made;
    const rk_status status = rk_multi_new_packed(&multi, "a", lengths, 2, 0);
    REQUIRE(status == RK_STATUS_TOO_LARGE && heap.made == made, "it allocated");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_allocation_may_fail, 0, JOBS);
    tcase_add_test(tests, so_may_those_that_no_job_makes);
    tcase_add_test(tests, a_set_past_the_limits_is_refused_before_allocating);
}
