/* Compiler hints, and small integer helpers that map to single instructions. */
#ifndef RKI_CORE_COMPILER_H
#define RKI_CORE_COMPILER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/debug.h"

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define RKI_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer) || \
    __has_feature(memory_sanitizer)
#define RKI_SANITIZED
#endif
#endif

/*
 * For functions that must be specialised on their constant arguments. Inlining is not forced under
 * a sanitizer, which would take minutes to instrument all the copies, nor without optimisation,
 * where each copy would have its own stack slots.
 */
#if defined(RKI_SANITIZED) || !defined(__OPTIMIZE__)
#define RKI_INLINE static inline
#else
#define RKI_INLINE static inline __attribute__((always_inline))
#endif
/* Spares a shared variable the indirection of an export. Windows has no such attribute. */
#if defined(_WIN32) || defined(__CYGWIN__)
#define RKI_HIDDEN
#else
#define RKI_HIDDEN __attribute__((visibility("hidden")))
#endif
#define RKI_NOINLINE __attribute__((noinline))
#define RKI_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define RKI_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* Holds a variable in a general register: packing scalar loads into vectors is slower. */
#define RKI_KEEP_SCALAR(variable) __asm__("" : "+r"(variable))

/* Older compilers lack this pragma, and would warn of it. */
#if __GNUC__ >= 8 || (defined(__clang__) && __clang_major__ >= 13)
#define RKI_PRAGMA(words) _Pragma(#words)
#define RKI_UNROLL_BY(count) RKI_PRAGMA(GCC unroll count)
#else
#define RKI_UNROLL_BY(count)
#endif
/* Distributions build with -O2, which leaves even short constant loops rolled. */
#define RKI_UNROLL RKI_UNROLL_BY(16)
/* For short loops that -O3 would unroll until their state no longer fits the registers. */
#define RKI_KEEP_ROLLED RKI_UNROLL_BY(1)

#define RKI_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* In bytes. Only speed depends on it. */
enum { RKI_CACHE_LINE = 64 };

RKI_INLINE void rki_prefetch(const void *address)
{
    __builtin_prefetch(address);
}

/* `bits` must not be 0. */
RKI_INLINE uint32_t rki_lowest_bit(uint64_t bits)
{
    RKI_ASSERT(bits != 0);
    return (uint32_t)__builtin_ctzll(bits);
}

/* `bits` must not be 0. */
RKI_INLINE uint32_t rki_highest_bit(uint64_t bits)
{
    RKI_ASSERT(bits != 0);
    return 63U - (uint32_t)__builtin_clzll(bits);
}

RKI_INLINE uint32_t rki_count_bits(uint64_t bits)
{
    return (uint32_t)__builtin_popcountll(bits);
}

/* The `count` lowest bits, or all of them from 64 up. */
RKI_INLINE uint64_t rki_low_bits(size_t count)
{
    return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

/* The least n with 2^n >= value. */
RKI_INLINE uint32_t rki_ceil_log2(uint64_t value)
{
    return value <= 1 ? 0 : rki_highest_bit(value - 1) + 1;
}

RKI_INLINE size_t rki_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

RKI_INLINE size_t rki_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

#endif
