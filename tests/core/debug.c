/* What the other tests of a debug build rely on: assertions stop it, and work is counted. */
#include "support/support.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/compare.h"
#include "core/debug.h"

START_TEST(a_broken_invariant_is_named_and_aborts)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    const pid_t child = fork();
    if (child == 0) {
        (void)dup2(ends[1], STDERR_FILENO);
        _exit((int)rki_lowest_bit(0));
    }
    (void)close(ends[1]);
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
    char message[512] = {0};
    ck_assert_int_gt(read(ends[0], message, sizeof message - 1), 0);
    (void)close(ends[0]);
    ck_assert_ptr_nonnull(strstr(message, "assertion failed: bits != 0"));
}
END_TEST

START_TEST(a_comparison_counts_up_to_the_first_difference)
{
    enum { LEN = 1000 };
    const uint8_t zeros[LEN] = {0};
    const uint8_t one_differs[LEN] = {[300] = 1};
    (void)rki_work_take();
    ck_assert(!rki_equal(zeros, one_differs, LEN, false));
    ck_assert_uint_eq(rki_work[RKI_WORK_COMPARED], 301);
    ck_assert_uint_eq(rki_common_suffix(zeros + LEN, one_differs + LEN, LEN, false), 699);
    ck_assert_uint_eq(rki_work_take(), 301 + 700);
    ck_assert_uint_eq(rki_work_take(), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_broken_invariant_is_named_and_aborts);
    tcase_add_test(tests, a_comparison_counts_up_to_the_first_difference);
}
