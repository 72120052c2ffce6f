/*
 * The run-time choice of instruction set.
 *
 * A module's kernel file is compiled once for each level, and defines a table of functions named
 * RKI_KERNELS(name) (see simd/simd.h). Its header declares them all with RKI_DECLARE_KERNELS,
 * which also defines `name()`, the table for this machine.
 */
#ifndef RKI_CORE_ISA_H
#define RKI_CORE_ISA_H

#include <stdatomic.h>

#include "core/compiler.h"

/* On one architecture, a later level is a better one. */
enum rki_isa {
    RKI_ISA_UNDETECTED,
    RKI_ISA_PORTABLE,
    RKI_ISA_SSE2,
    RKI_ISA_AVX2,
    RKI_ISA_AVX512,
    RKI_ISA_NEON,
    RKI_ISA_COUNT
};

/* Racing first calls all store the same value. */
extern RKI_HIDDEN _Atomic uint32_t rki_isa_chosen;

uint32_t rki_isa_choose(void);

RKI_INLINE uint32_t rki_isa(void)
{
    const uint32_t isa = atomic_load_explicit(&rki_isa_chosen, memory_order_relaxed);
    return RKI_LIKELY(isa != RKI_ISA_UNDETECTED) ? isa : rki_isa_choose();
}

#ifdef RKI_HAVE_SSE2
#define RKI_IF_SSE2(entry) [RKI_ISA_SSE2] = (entry),
#else
#define RKI_IF_SSE2(entry)
#endif
#ifdef RKI_HAVE_AVX2
#define RKI_IF_AVX2(entry) [RKI_ISA_AVX2] = (entry),
#else
#define RKI_IF_AVX2(entry)
#endif
#ifdef RKI_HAVE_AVX512
#define RKI_IF_AVX512(entry) [RKI_ISA_AVX512] = (entry),
#else
#define RKI_IF_AVX512(entry)
#endif
#ifdef RKI_HAVE_NEON
#define RKI_IF_NEON(entry) [RKI_ISA_NEON] = (entry),
#else
#define RKI_IF_NEON(entry)
#endif

/* An initialiser for an array indexed by level; levels not in this build stay NULL. */
#define RKI_BY_ISA(portable, sse2, avx2, avx512, neon)                              \
    {                                                                               \
        [RKI_ISA_PORTABLE] = (portable),                                            \
        RKI_IF_SSE2(sse2) RKI_IF_AVX2(avx2) RKI_IF_AVX512(avx512) RKI_IF_NEON(neon) \
    }

#define RKI_DECLARE_KERNELS(name)                                                        \
    extern const struct name name##_portable, name##_sse2, name##_avx2, name##_avx512,   \
        name##_neon;                                                                     \
    static inline const struct name *name(void)                                          \
    {                                                                                    \
        static const struct name *const tables[RKI_ISA_COUNT] = RKI_BY_ISA(              \
            &name##_portable, &name##_sse2, &name##_avx2, &name##_avx512, &name##_neon); \
        return tables[rki_isa()];                                                        \
    }

#endif
