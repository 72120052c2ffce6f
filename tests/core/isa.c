/* The rules of RK_ISA. */
#include "support/support.h"

#include "core/isa.h"

#if defined(__x86_64__)
static const char *const LEVELS[] = {"portable", "sse2", "avx2", "avx512"};
static const char FOREIGN[] = "neon";
#elif defined(RKI_HAVE_NEON)
static const char *const LEVELS[] = {"portable", "neon"};
static const char FOREIGN[] = "sse2";
#else
static const char *const LEVELS[] = {"portable"};
static const char FOREIGN[] = "avx2";
#endif

/* What a new process would choose. */
static const char *chosen_under(const char *cap)
{
    ck_assert_int_eq(cap == NULL ? unsetenv("RK_ISA") : setenv("RK_ISA", cap, 1), 0);
    atomic_store(&rki_isa_chosen, RKI_ISA_UNDETECTED);
    return rk_isa();
}

START_TEST(a_name_lowers_the_level_and_never_raises_it)
{
    const char *best = chosen_under(NULL);
    bool supported = true;
    for (size_t i = 0; i < COUNT_OF(LEVELS); i++) {
        const char *chosen = chosen_under(LEVELS[i]);
        ck_assert_str_eq(chosen, supported ? LEVELS[i] : best);
        supported = supported && strcmp(LEVELS[i], best) != 0;
    }
    ck_assert_msg(!supported, "%s is no level of this architecture", best);
}
END_TEST

START_TEST(an_unknown_name_is_ignored)
{
    const char *const names[] = {FOREIGN, "", "PORTABLE", "port", "portable ", "avx", "sse2,avx2"};
    const char *best = chosen_under(NULL);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *chosen = chosen_under(names[i]);
        ck_assert_str_eq(chosen, best);
    }
}
END_TEST

START_TEST(the_variable_is_read_once)
{
    ck_assert_str_eq(chosen_under("portable"), "portable");
    ck_assert_int_eq(unsetenv("RK_ISA"), 0);
    ck_assert_str_eq(rk_isa(), "portable");
}
END_TEST

#if defined(__x86_64__)
START_TEST(detection_agrees_with_the_compiler)
{
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
#if defined(RKI_EMULATE_AVX512)
    const bool avx512 = avx2;
#elif defined(RKI_HAVE_AVX512)
    const bool avx512 =
        __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512vnni");
#else
    const bool avx512 = false;
#endif
    ck_assert_str_eq(chosen_under(NULL), avx512 ? "avx512" : avx2 ? "avx2" : "sse2");
}
END_TEST
#endif

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_name_lowers_the_level_and_never_raises_it);
    tcase_add_test(tests, an_unknown_name_is_ignored);
    tcase_add_test(tests, the_variable_is_read_once);
#if defined(__x86_64__)
    tcase_add_test(tests, detection_agrees_with_the_compiler);
#endif
}
