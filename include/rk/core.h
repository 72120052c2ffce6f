/**
 * @file
 * @brief Statuses, flags, the version, and the rules that every librk function follows.
 *
 * Data is a pointer and a length. It may hold any byte, needs no alignment or padding, and is
 * never touched outside its bounds. NULL with a length of 0 is an empty buffer.
 *
 * Functions that return rk_status or ptrdiff_t check their arguments; after an error the object
 * is unchanged, and a constructor has stored NULL. All other functions trust their arguments,
 * never allocate and cannot fail.
 *
 * Any number of threads may share an object through the calls that take it as const. The library
 * needs no set-up, and never prints, exits or starts a thread.
 *
 * No call takes more than 48 KiB of stack in an optimised build of the library, or 96 KiB in any
 * other.
 *
 * Answers are exact. The time bounds rest on a few random words, which a process draws when it
 * first needs them, without blocking or changing errno. A child that is forked later shares them.
 */
#ifndef RK_CORE_H
#define RK_CORE_H

#include <stddef.h>
#include <stdint.h>

/** Marks the functions that the shared library exports. */
#if defined(__GNUC__) && __GNUC__ >= 6 && !defined(__clang__) && defined(__x86_64__) && \
    defined(__ELF__)
/* A jump through the PLT is a good part of what a call on a short text costs. */
#define RK_API __attribute__((visibility("default"), noplt))
#elif defined(__GNUC__) && !defined(_WIN32)
#define RK_API __attribute__((visibility("default")))
#else
#define RK_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** The major version of these headers; rk_version() tells that of the running library. */
#define RK_VERSION_MAJOR 0
/** The minor version of these headers. */
#define RK_VERSION_MINOR 3
/** The patch level of these headers. */
#define RK_VERSION_PATCH 0

/** The outcome of a call. Later releases may add values; every negative one is an error. */
typedef int32_t rk_status;

enum {
    RK_STATUS_OK = 0,             /**< Success. */
    RK_STATUS_NOT_FOUND = 1,      /**< The call worked, and there is no match. */
    RK_STATUS_NULL_ARGUMENT = -1, /**< A pointer that is needed is NULL. */
    RK_STATUS_NO_MEMORY = -2,     /**< An allocation failed. */
    RK_STATUS_BAD_FLAGS = -3,     /**< A flag is unknown here, or excludes another. */
    RK_STATUS_BAD_MODULUS = -4,   /**< The modulus is 1. */
    RK_STATUS_BAD_BASE = -5,      /**< The base shares a factor with the modulus. */
    RK_STATUS_EMPTY_WINDOW = -6,  /**< The window has no symbol to remove. */
    RK_STATUS_ZERO_LENGTH = -7,   /**< A pattern, width, length or capacity is 0. */
    RK_STATUS_TOO_LARGE = -8,     /**< An input is past a documented limit. */
    RK_STATUS_BAD_STATE = -9,     /**< Data was fed before a drain, or after the end. */
    RK_STATUS_NO_ENTROPY = -10,   /**< The operating system gave no random bytes. */
    RK_STATUS_BAD_UTF8 = -11,     /**< A pattern is not well-formed UTF-8. */
    RK_STATUS_BAD_OFFSETS = -12,  /**< An offset is lower than the one before it. */
    RK_STATUS_BAD_SIZE = -13      /**< A chunker's sizes or level are not allowed. */
};

/** What the calls that return an offset give when there is no match. */
#define RK_NO_MATCH SIZE_MAX

/** Ignore the case of ASCII letters; with RK_UTF8, use Unicode's simple case folding. */
#define RK_IGNORE_CASE 1u
/** List no overlapping matches; of those at one start, take the lowest pattern index. */
#define RK_LEFTMOST_FIRST 2u
/** List no overlapping matches; of those at one start, take the longest, then the lowest index. */
#define RK_LEFTMOST_LONGEST 4u
/** For sets: a match must have no word character straight before or after it. */
#define RK_WHOLE_WORDS 8u
/** For sets: letters and case are Unicode's. For repeats: spans hold only whole characters. */
#define RK_UTF8 16u
/** For repeats: mark every copy, the first too. */
#define RK_ALL_COPIES 32u
/** For repeats and copies: count only the copies that lie in another text. */
#define RK_OTHER_TEXTS 64u
/** For repeats and copies: symbols are 16-bit integers. */
#define RK_SYMBOLS_16 128u
/** For repeats and copies: symbols are 32-bit integers. */
#define RK_SYMBOLS_32 256u

/**
 * @brief Describe a status.
 * @param status Any value, known or not.
 * @return A static English phrase that names the cause; never NULL.
 */
RK_API const char *rk_status_string(rk_status status);

/**
 * @brief Get the version of the running library.
 * @return A static string of the form "MAJOR.MINOR.PATCH".
 */
RK_API const char *rk_version(void);

/**
 * @brief Get the instruction set in use.
 *
 * It is the best one that both the processor and the operating system support. To use a lower one,
 * put its name in the environment variable RK_ISA, which is read once. A name that this
 * architecture lacks is ignored. Results are the same on all instruction sets.
 *
 * @return A static string: "portable", "sse2", "avx2", "avx512" or "neon". More may be added.
 */
RK_API const char *rk_isa(void);

#ifdef __cplusplus
}
#endif

#endif
