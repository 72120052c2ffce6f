/**
 * @file
 * @brief Finding many patterns at once.
 *
 * A set holds up to 2^28 patterns, of up to 2^32 - 1024 bytes in all (SIZE_MAX / 2 on a 32-bit
 * machine). The library chooses its method from the patterns and the text; there is nothing to
 * tune.
 */
#ifndef RK_MULTI_H
#define RK_MULTI_H

#include <rk/scan.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A prepared set of patterns. It never changes, so threads may share it. */
typedef struct rk_multi rk_multi;

/**
 * @brief Prepare a set from an array of patterns.
 *
 * Lengths may be mixed freely. Equal patterns are each reported, under their own index.
 *
 * Under RK_WHOLE_WORDS an occurrence is a match only if neither the character before it nor the one
 * after it is a word character: an ASCII letter, a digit or `_`. That test comes before the
 * leftmost choice, so a rejected occurrence never hides another.
 *
 * Under RK_UTF8 the patterns must be well-formed, and the text may hold anything. Word characters
 * are then those of UTS #18, and RK_IGNORE_CASE is simple case folding, both of Unicode 15.0.
 * U+FE0E, U+FE0F and U+20E3 are not word characters, so a word straight after an emoji is found.
 * Offsets and lengths are those of the text's own bytes, so a match can be longer or shorter than
 * its pattern.
 *
 * @param out Receives the set, to be freed with rk_multi_free(), or NULL on an error.
 * @param patterns The patterns; they are copied, and need no terminating NUL.
 * @param lengths The length of each, at least 1.
 * @param count Their number. With 0 the arrays may be NULL, and nothing matches.
 * @param flags Any of RK_IGNORE_CASE, RK_WHOLE_WORDS and RK_UTF8, with at most one of
 * RK_LEFTMOST_FIRST and RK_LEFTMOST_LONGEST.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT, RK_STATUS_BAD_FLAGS, RK_STATUS_ZERO_LENGTH,
 * RK_STATUS_BAD_UTF8, RK_STATUS_TOO_LARGE or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_multi_new(rk_multi **out, const char *const *patterns, const size_t *lengths,
                              size_t count, uint32_t flags);

/**
 * @brief Prepare a set from patterns that lie back to back in one buffer.
 * @param out Receives the set, to be freed with rk_multi_free(), or NULL on an error.
 * @param bytes The patterns, with nothing between them; they are copied.
 * @param lengths The length of each, at least 1.
 * @param count Their number.
 * @param flags As for rk_multi_new().
 * @return As for rk_multi_new().
 */
RK_API rk_status rk_multi_new_packed(rk_multi **out, const void *bytes, const size_t *lengths,
                                     size_t count, uint32_t flags);

/**
 * @brief Free a set.
 * @param multi The set, or NULL.
 */
RK_API void rk_multi_free(rk_multi *multi);

/**
 * @brief Find the first match that a scan would list.
 * @param multi The set.
 * @param text The bytes to search.
 * @param len Their number.
 * @param first Receives the match, or zeros if there is none.
 * @return RK_STATUS_OK, RK_STATUS_NOT_FOUND, RK_STATUS_NULL_ARGUMENT or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_multi_find(const rk_multi *multi, const void *text, size_t len,
                               rk_match *first);

/**
 * @brief Find the first match in each of many texts that lie back to back.
 *
 * That is the layout of Arrow's large_string and large_binary columns; its other types need their
 * offsets widened, and a null row is searched like any other. The first offset need not be 0, texts
 * may be empty, and nothing before the first offset or past the last is read. No match crosses from
 * one text to the next, and each text's ends are the ends of words.
 *
 * @param multi The set.
 * @param bytes The texts.
 * @param offsets `count` + 1 offsets: text i runs from offsets[i] up to offsets[i + 1].
 * @param count The number of texts. With 0 the pointers may be NULL.
 * @param firsts Receives for each text what rk_multi_find() gives for it alone: a match counted
 * from that text's start, or zeros. After RK_STATUS_NO_MEMORY it holds nothing of use.
 * @return How many texts have a match, RK_STATUS_NULL_ARGUMENT, RK_STATUS_BAD_OFFSETS,
 * RK_STATUS_TOO_LARGE for an offset past PTRDIFF_MAX, or RK_STATUS_NO_MEMORY.
 */
RK_API ptrdiff_t rk_multi_find_each(const rk_multi *multi, const void *bytes,
                                    const uint64_t *offsets, size_t count, rk_match *firsts);

/**
 * @brief Count the matches that a scan would list.
 * @param multi The set.
 * @param text The bytes to search.
 * @param len Their number.
 * @param count Receives the count.
 * @return RK_STATUS_OK, also for a count of 0; RK_STATUS_NULL_ARGUMENT or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_multi_count(const rk_multi *multi, const void *text, size_t len,
                                uint64_t *count);

/**
 * @brief Make a cursor that lists the matches of a set.
 * @param out Receives the scan, to be freed with rk_scan_free(), or NULL on an error.
 * @param multi The set, which must live while the scan is in use.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_multi_scan(rk_scan **out, const rk_multi *multi);

/**
 * @brief Measure a set.
 * @param multi The set.
 * @return The bytes that it holds, its copy of the patterns included and its scans not.
 */
RK_API size_t rk_multi_memory(const rk_multi *multi);

#ifdef __cplusplus
}
#endif

#endif
