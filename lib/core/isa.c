#include "core/isa.h"

#include <string.h>

#include <rk/core.h>

#include "core/debug.h"
#include "core/os.h"

_Atomic uint32_t rki_isa_chosen;

static const char *const names[RKI_ISA_COUNT] =
    RKI_BY_ISA("portable", "sse2", "avx2", "avx512", "neon");

#if defined(__x86_64__)

#include <cpuid.h>

/* The register files that the OS saves on a context switch, as bits of XCR0. */
enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xe6 };

/* The <cpuid.h> of GCC 7 lacks these two. */
enum { HAS_AVX512VBMI2 = 1 << 6, HAS_AVX512VNNI = 1 << 11 };

/* In a build for tests, the AVX-512 kernels may need only AVX2: see tests/simde. */
#ifdef RKI_EMULATE_AVX512
enum { LEVEL_ON_AVX2 = RKI_ISA_AVX512 };
#else
enum { LEVEL_ON_AVX2 = RKI_ISA_AVX2 };
#endif

/* macOS turns the AVX-512 state on for a thread only once that thread has used it, so XCR0 would
 * make the level depend on who calls first. Some of its releases also lose the mask registers
 * across a signal. */
#ifdef __APPLE__
enum { OS_ALLOWS_AVX512 = false };
#else
enum { OS_ALLOWS_AVX512 = true };
#endif

static bool has_all(uint32_t bits, uint32_t wanted)
{
    return (bits & wanted) == wanted;
}

static uint32_t best_supported(void)
{
    uint32_t eax = 0;
    uint32_t ebx = 0;
    uint32_t ecx = 0;
    uint32_t edx = 0;
    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) ||
        !has_all(ecx, bit_OSXSAVE | bit_AVX | bit_POPCNT)) {
        return RKI_ISA_SSE2;
    }
    uint32_t saved;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
    if (!has_all(saved, SAVES_YMM) || !__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) ||
        !has_all(ebx, bit_AVX2 | bit_BMI | bit_BMI2)) {
        return RKI_ISA_SSE2;
    }
    if (!OS_ALLOWS_AVX512 || !has_all(saved, SAVES_ZMM) ||
        !has_all(ebx, bit_AVX512F | bit_AVX512BW | bit_AVX512DQ) ||
        !has_all(ebx, (uint32_t)bit_AVX512VL) ||
        !has_all(ecx, bit_AVX512VBMI | HAS_AVX512VBMI2 | HAS_AVX512VNNI)) {
        return LEVEL_ON_AVX2;
    }
    return RKI_ISA_AVX512;
}

#else

/* NEON is part of every 64-bit ARM processor. Builds without it step down to the portable level. */
static uint32_t best_supported(void)
{
    return RKI_ISA_NEON;
}

#endif

uint32_t rki_isa_choose(void)
{
    uint32_t isa = best_supported();
    const char *cap = rki_os_environment("RK_ISA");
    for (uint32_t lower = RKI_ISA_PORTABLE; cap != NULL && lower < isa; lower++) {
        if (names[lower] != NULL && strcmp(names[lower], cap) == 0) {
            isa = lower;
        }
    }
    while (names[isa] == NULL) {
        RKI_ASSERT(isa > RKI_ISA_PORTABLE);
        isa--;
    }
    atomic_store_explicit(&rki_isa_chosen, isa, memory_order_relaxed);
    return isa;
}

const char *rk_isa(void)
{
    return names[rki_isa()];
}
