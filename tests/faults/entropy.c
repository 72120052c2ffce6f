/* An OS whose sources of random bytes fail. The linker's --wrap sends the library's calls here. */
#include "jobs.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/random.h>
#include <stdarg.h>
#include <sys/auxv.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "hasher/rolling.h"

/* A pool that is not ready, an old kernel, a sandbox, and 0 for a short read. */
static const int ERRORS[] = {EAGAIN, ENOSYS, EPERM, 0};

static volatile int error;
static volatile size_t requests;
static const char *volatile device = ""; /* what stands at /dev/urandom */
static uint8_t start_bytes[16];

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
int __real_open64(const char *path, int flags, ...);
int __wrap_open64(const char *path, int flags, ...);
unsigned long __real_getauxval(unsigned long type);
unsigned long __wrap_getauxval(unsigned long type);
time_t __wrap_time(const time_t *unused);
clock_t __wrap_clock(void);
long __wrap_syscall(long number, ...);

__attribute__((used)) long __wrap_syscall(long number, ...)
{
    REQUIRE(number == SYS_getrandom, "system call %ld has no stand-in", number);
    va_list arguments;
    va_start(arguments, number);
    void *buffer = va_arg(arguments, void *);
    const size_t len = va_arg(arguments, size_t);
    const unsigned flags = va_arg(arguments, unsigned);
    va_end(arguments);
    REQUIRE(flags & GRND_NONBLOCK, "this call would block");
    requests++;
    if (error == 0) {
        memset(buffer, 0, len / 2);
        return (ssize_t)len / 2;
    }
    errno = error;
    return -1;
}

__attribute__((used)) int __wrap_open64(const char *path, int flags, ...)
{
    if (strcmp(path, "/dev/urandom") != 0) {
        return __real_open64(path, flags, 0666); /* a coverage build writes its counts */
    }
    REQUIRE((flags & O_CLOEXEC) && (flags & O_NONBLOCK), "this could leak to a child, or block");
    return __real_open64(device, flags);
}

__attribute__((used)) unsigned long __wrap_getauxval(unsigned long type)
{
    return type == AT_RANDOM ? (uintptr_t)start_bytes : __real_getauxval(type);
}

__attribute__((used)) time_t __wrap_time(const time_t *unused)
{
    (void)unused;
    return 1;
}

__attribute__((used)) clock_t __wrap_clock(void)
{
    return 1;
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

static rk_status random_hasher_from(const char *path, uint64_t *base)
{
    rk_hasher *hasher = NULL;
    device = path;
    const rk_status status = rk_hasher_new_random(&hasher);
    device = "";
    *base = hasher != NULL ? rk_hasher_base(hasher) : 0;
    rk_hasher_free(hasher);
    return status;
}

static int lowest_free_descriptor(void)
{
    const int descriptor = dup(STDERR_FILENO);
    (void)close(descriptor);
    return descriptor;
}

START_TEST(the_device_stands_in_unless_the_pool_is_not_ready)
{
    error = ERRORS[_i];
    const int descriptor = lowest_free_descriptor();
    uint64_t base = 0;
    if (access("/dev/zero", R_OK) == 0) {
        ck_assert_int_eq(random_hasher_from("/dev/zero", &base),
                         error == EAGAIN ? RK_STATUS_NO_ENTROPY : RK_STATUS_OK);
        ck_assert_uint_eq(base, error == EAGAIN ? 0 : rki_base_from_entropy(0));
    }
    ck_assert_int_eq(random_hasher_from("/dev/null", &base), RK_STATUS_NO_ENTROPY);
    ck_assert_int_eq(random_hasher_from("/proc/self/exe", &base), RK_STATUS_NO_ENTROPY);
    ck_assert_int_eq(lowest_free_descriptor(), descriptor);
}
END_TEST

/* Each child starts from the same state, on a stopped clock, but for the byte that it changes. */
static uint64_t secret_of_child(size_t changed)
{
    int ends[2];
    uint64_t word = 0;
    REQUIRE(pipe(ends) == 0, "no pipe");
    const pid_t child = fork();
    if (child == 0) {
        if (changed < sizeof start_bytes) {
            start_bytes[changed]++;
        }
        word = rki_secret_word();
        _exit(write(ends[1], &word, sizeof word) != sizeof word);
    }
    (void)close(ends[1]);
    REQUIRE(child > 0 && read(ends[0], &word, sizeof word) == sizeof word, "no answer");
    (void)close(ends[0]);
    return word;
}

START_TEST(with_no_other_source_the_bytes_from_the_start_decide)
{
    error = EPERM;
    uint64_t words[sizeof start_bytes + 2];
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        words[i] = secret_of_child(i);
    }
    const uint64_t unchanged = words[sizeof start_bytes];
    ck_assert_uint_eq(words[sizeof start_bytes + 1], unchanged);
    for (size_t i = 0; i < sizeof start_bytes; i++) {
        ck_assert_uint_ne(words[i], unchanged);
    }
    const uint64_t first = rki_secret_word();
    ck_assert_uint_ne(rki_secret_word(), first);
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
    tcase_add_loop_test(tests, the_device_stands_in_unless_the_pool_is_not_ready, 0,
                        COUNT_OF(ERRORS));
    tcase_add_test(tests, with_no_other_source_the_bytes_from_the_start_decide);
    tcase_add_loop_test(tests, the_secret_is_drawn_once_and_errno_is_kept, 0, COUNT_OF(ERRORS));
    tcase_add_loop_test(tests, answers_stay_exact, HASHER_JOBS, JOBS);
}
