/**
 * @file
 * @brief Finding one pattern.
 *
 * rk_find() and rk_rfind() need no set-up. To search many texts for one pattern, to ignore case, or
 * to count or list the matches, prepare the pattern with rk_search_new().
 *
 * Every call takes expected time linear in the text plus the pattern, whatever they hold.
 */
#ifndef RK_SEARCH_H
#define RK_SEARCH_H

#include <rk/scan.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * @brief Find the first occurrence of a pattern, with no set-up.
 * @param text The bytes to search.
 * @param text_len Their number.
 * @param pattern The bytes to find.
 * @param pattern_len Their number. An empty pattern is found at 0.
 * @return The offset where it starts, or RK_NO_MATCH.
 */
RK_API size_t rk_find(const void *text, size_t text_len, const void *pattern, size_t pattern_len);

/**
 * @brief Find the last occurrence of a pattern, with no set-up.
 * @param text The bytes to search.
 * @param text_len Their number.
 * @param pattern The bytes to find.
 * @param pattern_len Their number. An empty pattern is found at text_len.
 * @return The offset where it starts, or RK_NO_MATCH.
 */
RK_API size_t rk_rfind(const void *text, size_t text_len, const void *pattern, size_t pattern_len);

/** A prepared pattern. It never changes, so threads may share it. */
typedef struct rk_search rk_search;

/**
 * @brief Prepare a pattern for many searches.
 * @param out Receives the search, to be freed with rk_search_free(), or NULL on an error.
 * @param pattern The bytes to find; they are copied.
 * @param len Their number, from 1 to SIZE_MAX / 8.
 * @param flags 0 or RK_IGNORE_CASE, with at most one of RK_LEFTMOST_FIRST and RK_LEFTMOST_LONGEST.
 * For one pattern those two mean the same: a count or a scan goes on from the end of each match.
 * RK_WHOLE_WORDS and RK_UTF8 are refused; for those, give the pattern to rk_multi_new().
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT, RK_STATUS_BAD_FLAGS, RK_STATUS_ZERO_LENGTH,
 * RK_STATUS_TOO_LARGE or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_search_new(rk_search **out, const void *pattern, size_t len, uint32_t flags);

/**
 * @brief Free a search.
 * @param search The search, or NULL.
 */
RK_API void rk_search_free(rk_search *search);

/**
 * @brief Find the first occurrence of a prepared pattern.
 * @param search The search.
 * @param text The bytes to search.
 * @param len Their number.
 * @return The offset where it starts, or RK_NO_MATCH.
 */
RK_API size_t rk_search_find(const rk_search *search, const void *text, size_t len);

/**
 * @brief Find the last occurrence of a prepared pattern, whatever the leftmost flags.
 * @param search The search.
 * @param text The bytes to search.
 * @param len Their number.
 * @return The offset where it starts, or RK_NO_MATCH.
 */
RK_API size_t rk_search_rfind(const rk_search *search, const void *text, size_t len);

/**
 * @brief Count the matches, overlapping ones too unless the search has a leftmost flag.
 * @param search The search.
 * @param text The bytes to search.
 * @param len Their number.
 * @return The count.
 */
RK_API size_t rk_search_count(const rk_search *search, const void *text, size_t len);

/**
 * @brief Make a cursor that lists the matches of a pattern.
 * @param out Receives the scan, to be freed with rk_scan_free(), or NULL on an error.
 * @param search The search, which must live while the scan is in use.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_search_scan(rk_scan **out, const rk_search *search);

#ifdef __cplusplus
}
#endif

#endif
