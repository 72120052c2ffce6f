/*
 * Assertions, counters of work and a trace. They exist only in a debug build, which is one with
 * Meson's option debug_checks or with a sanitizer. A release contains none of them.
 */
#ifndef RKI_CORE_DEBUG_H
#define RKI_CORE_DEBUG_H

#include <stdint.h>

/* What is counted, so that a test can hold a time bound without a clock. */
typedef enum rki_work_kind {
    RKI_WORK_COMPARED,   /* bytes compared with a pattern or another text */
    RKI_WORK_HASHED,     /* bytes or symbols that went into a hash or through a filter */
    RKI_WORK_TRIE_STEPS, /* trie nodes and links followed */
    RKI_WORK_LOOKUPS,    /* look-ups in a hash table or a sorted list */
    RKI_WORK_COPIED,     /* bytes copied, folded or cleared */
    RKI_WORK_KINDS
} rki_work_kind;

/* On Windows, GCC takes `printf` to mean Microsoft's, which has no %zu. */
#ifdef __clang__
#define RKI_LIKE_PRINTF __attribute__((format(printf, 1, 2)))
#else
#define RKI_LIKE_PRINTF __attribute__((format(gnu_printf, 1, 2)))
#endif

#ifdef RKI_DEBUG

/* The calling thread's work so far. */
extern _Thread_local uint64_t rki_work[RKI_WORK_KINDS];

/* The calling thread's work of all kinds since the last call, which sets the counters to 0. */
uint64_t rki_work_take(void);

_Noreturn void rki_assertion_failed(const char *condition, const char *file, int line);

/* Prints a line to standard error if the environment variable RK_TRACE is set. */
void rki_trace(const char *format, ...) RKI_LIKE_PRINTF;

#define RKI_ASSERT(condition) \
    ((condition) ? (void)0 : rki_assertion_failed(#condition, __FILE__, __LINE__))
#define RKI_COUNT(kind, amount) ((void)(rki_work[kind] += (uint64_t)(amount)))
#define RKI_TRACE(...) rki_trace(__VA_ARGS__)

#else

/*
 * In a release the arguments are still compiled, so they cannot rot, but are never evaluated. They
 * are not put under sizeof, where Clang would warn of a static function that only an assertion
 * calls.
 */
int rki_trace_unused(const char *format, ...) RKI_LIKE_PRINTF;
#define RKI_ASSERT(condition) ((void)(0 && (condition)))
#define RKI_COUNT(kind, amount) ((void)(0 && (uint64_t)(amount) + (kind) != 0))
#define RKI_TRACE(...) ((void)(0 && rki_trace_unused(__VA_ARGS__)))

#endif

#endif
