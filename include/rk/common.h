/**
 * @file
 * @brief Substrings that two texts share.
 *
 * Matches are ordered by their start in a, then by their start in b. The two texts may overlap or
 * be one buffer. Each may hold up to 2^32 - 1 bytes, or PTRDIFF_MAX where that is less.
 *
 * Answers are always exact. Expected times are over secrets that the process draws, and hold for
 * texts chosen without knowledge of them, as far as fingerprints of 61 bits can tell windows apart.
 */
#ifndef RK_COMMON_H
#define RK_COMMON_H

#include <rk/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A substring that both texts hold. */
typedef struct rk_common_match {
    uint64_t a_start; /**< Its offset in a. */
    uint64_t b_start; /**< Its offset in b. */
    uint64_t length;  /**< Its length in bytes. */
} rk_common_match;

/**
 * @brief Find the first shared substring of a given length.
 *
 * The expected time is linear in the two texts, however repetitive they are.
 *
 * @param a The first text.
 * @param a_len Its length.
 * @param b The second text.
 * @param b_len Its length.
 * @param length The substring's length, from 1 up.
 * @param flags 0 or RK_IGNORE_CASE.
 * @param match Receives the match, of exactly that length, or zeros unless the status is
 * RK_STATUS_OK.
 * @return RK_STATUS_OK, RK_STATUS_NOT_FOUND, RK_STATUS_NULL_ARGUMENT, RK_STATUS_BAD_FLAGS,
 * RK_STATUS_ZERO_LENGTH, RK_STATUS_TOO_LARGE or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_common_find(const void *a, size_t a_len, const void *b, size_t b_len,
                                size_t length, uint32_t flags, rk_common_match *match);

/**
 * @brief Find the longest shared substring, or the first of them if several are as long.
 *
 * For n bytes in all, the expected time is O(n) on ordinary texts and O(n log n) on any.
 *
 * @param a The first text.
 * @param a_len Its length.
 * @param b The second text.
 * @param b_len Its length.
 * @param flags 0 or RK_IGNORE_CASE.
 * @param match Receives the match, or zeros unless the status is RK_STATUS_OK.
 * @return RK_STATUS_OK, RK_STATUS_NOT_FOUND if the texts share no byte, RK_STATUS_NULL_ARGUMENT,
 * RK_STATUS_BAD_FLAGS, RK_STATUS_TOO_LARGE or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_common_longest(const void *a, size_t a_len, const void *b, size_t b_len,
                                   uint32_t flags, rk_common_match *match);

/** An index of one text, to compare others with. It never changes, so threads may share it. */
typedef struct rk_common rk_common;

/** A place in the list of one text's maximal matches with an indexed text. */
typedef struct rk_common_cursor rk_common_cursor;

/**
 * @brief Index a text.
 * @param out Receives the index, to be freed with rk_common_free(), or NULL on an error.
 * @param b The text. It is not copied, and must stay unchanged while the index is in use.
 * @param b_len Its length.
 * @param min_length The length of the shortest match to list, from 1 up. The greater it is, the
 * smaller and faster the index.
 * @param flags 0 or RK_IGNORE_CASE.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT, RK_STATUS_BAD_FLAGS, RK_STATUS_ZERO_LENGTH,
 * RK_STATUS_TOO_LARGE or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_common_new(rk_common **out, const void *b, size_t b_len, size_t min_length,
                               uint32_t flags);

/**
 * @brief Free an index. Its cursors can then only be freed.
 * @param common The index, or NULL.
 */
RK_API void rk_common_free(rk_common *common);

/**
 * @brief Get the size of an index.
 * @param common The index.
 * @return The heap bytes that it asked for, which include neither the text nor any cursor.
 */
RK_API size_t rk_common_memory(const rk_common *common);

/**
 * @brief Make a cursor over the maximal matches of a text with the indexed one.
 *
 * A maximal match is a pair of equal substrings that can be extended neither to the left nor to
 * the right. The cursor lists each one of at least the index's min_length once.
 *
 * @param out Receives the cursor, to be freed with rk_common_cursor_free(), or NULL on an error.
 * @param common The index, which must live while the cursor is in use.
 * @param a The text. It is not copied, and must stay unchanged while the cursor is in use.
 * @param a_len Its length.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT, RK_STATUS_TOO_LARGE or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_common_cursor_new(rk_common_cursor **out, const rk_common *common,
                                      const void *a, size_t a_len);

/**
 * @brief Get the next matches, in order.
 *
 * The cursor works only as far ahead as it must. On repetitive texts it allocates, in proportion
 * to the indexed text at most, so that its time follows the number of matches and not their
 * lengths. After an error the array holds nothing of use, and a later call gives the matches that
 * this one would have.
 *
 * @param cursor The cursor.
 * @param matches Receives the matches.
 * @param capacity The most to write, from 1 up.
 * @return The number written, which is below capacity only at the end of the list; or
 * RK_STATUS_NULL_ARGUMENT, RK_STATUS_ZERO_LENGTH or RK_STATUS_NO_MEMORY.
 */
RK_API ptrdiff_t rk_common_cursor_next(rk_common_cursor *cursor, rk_common_match *matches,
                                       size_t capacity);

/**
 * @brief Free a cursor, before or after its index.
 * @param cursor The cursor, or NULL.
 */
RK_API void rk_common_cursor_free(rk_common_cursor *cursor);

#ifdef __cplusplus
}
#endif

#endif
