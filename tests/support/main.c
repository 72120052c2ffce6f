#include "support.h"

#include <stdio.h>

#ifdef __has_feature
#if __has_feature(memory_sanitizer)
#include <sanitizer/msan_interface.h>
#define TESTS_MEMORY_SANITIZED
#endif
#endif

/* The exit status by which Meson knows a skipped test. */
enum { EXIT_SKIPPED = 77 };

int main(void)
{
#ifdef TESTS_MEMORY_SANITIZED
    /* Check is not instrumented, so all that it hands to the C library looks uninitialised. */
    __msan_scoped_disable_interceptor_checks();
#endif
    const char *wanted = getenv("RK_ISA");
    if (wanted != NULL && strcmp(wanted, rk_isa()) != 0) {
        printf("this machine lacks %s\n", wanted);
        return EXIT_SKIPPED;
    }
    TCase *tests = tcase_create(rk_isa());
    tcase_set_timeout(tests, 0); /* Meson keeps the time */
    add_tests(tests);
    Suite *suite = suite_create("librk");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
