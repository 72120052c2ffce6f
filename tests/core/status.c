#include "support/support.h"

#include <stdio.h>

START_TEST(each_status_has_its_own_message)
{
    for (rk_status status = RK_STATUS_BAD_SIZE; status <= RK_STATUS_NOT_FOUND; status++) {
        for (rk_status other = RK_STATUS_BAD_SIZE - 1; other < status; other++) {
            ck_assert_str_ne(rk_status_string(status), rk_status_string(other));
        }
    }
    ck_assert_str_eq(rk_status_string(INT32_MIN), "unknown status");
}
END_TEST

START_TEST(version_agrees_with_the_headers)
{
    char version[40];
    ck_assert_int_gt(snprintf(version, sizeof version, "%d.%d.%d", RK_VERSION_MAJOR,
                              RK_VERSION_MINOR, RK_VERSION_PATCH),
                     0);
    ck_assert_str_eq(rk_version(), version);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_status_has_its_own_message);
    tcase_add_test(tests, version_agrees_with_the_headers);
}
