/* An OS that has no random bytes to give. The linker's --wrap sends the library's calls here. */
#include "jobs.h"

#include <errno.h>
#include <sys/random.h>

#include "hasher/rolling.h"

/* A pool that is not ready, an old kernel, a sandbox, and 0 for a short read. */
static const int ERRORS[] = {EAGAIN, ENOSYS, EPERM, 0};

static volatile int error;
static volatile size_t requests;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's name */
ssize_t __wrap_getrandom(void *buffer, size_t len, unsigned flags);

__attribute__((used)) ssize_t __wrap_getrandom(void *buffer, size_t len, unsigned flags)
{
    REQUIRE(flags & GRND_NONBLOCK, "this call would block");
    requests++;
    if (error == 0) {
        memset(buffer, 0, len / 2);
        return (ssize_t)len / 2;
    }
    errno = error;
    return -1;
}
/* NOLINTEND(bugprone-reserved-identifier) */

START_TEST(a_random_hasher_is_refused)
{
    error = ERRORS[_i];
    rk_hasher *hasher = (void *)&hasher;
    ck_assert_int_eq(rk_hasher_new_random(&hasher), RK_STATUS_NO_ENTROPY);
    ck_assert_ptr_null(hasher);
}
END_TEST

START_TEST(the_secret_is_drawn_once_and_errno_is_kept)
{
    error = ERRORS[_i];
    requests = 0;
    rki_secret_base_override(0);
    errno = EDOM;
    const uint64_t base = rki_secret_base();
    REQUIRE(errno == EDOM, "errno became %d", errno);
    ck_assert_uint_ge(base, 2);
    ck_assert_uint_lt(base, RK_DEFAULT_MODULUS - 1);
    ck_assert_uint_eq(rki_secret_base(), base);
    ck_assert_uint_eq(requests, 1);
}
END_TEST

START_TEST(answers_stay_exact)
{
    error = EAGAIN;
    const struct job job = job_prepare(_i);
    rki_secret_base_override(0);
    errno = EDOM;
    job_run(job);
    REQUIRE(errno == EDOM, "errno became %d", errno);
    job.module->discard(job.state);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_random_hasher_is_refused, 0, COUNT_OF(ERRORS));
    tcase_add_loop_test(tests, the_secret_is_drawn_once_and_errno_is_kept, 0, COUNT_OF(ERRORS));
    tcase_add_loop_test(tests, answers_stay_exact, HASHER_JOBS, JOBS);
}
