/**
 * @file
 * @brief The cursor that lists matches in a buffer or a stream.
 *
 * Make one with rk_search_scan() or rk_multi_scan(). Feed it a chunk, call rk_scan_next() until
 * it returns less than the capacity, and repeat; after the last chunk call rk_scan_finish() and
 * drain it once more. The list does not depend on where the text was cut. A scan belongs to one
 * thread at a time, and allocates nothing after it is made.
 */
#ifndef RK_SCAN_H
#define RK_SCAN_H

#include <rk/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One occurrence of a pattern. */
typedef struct rk_match {
    uint64_t start;   /**< Its offset from the first byte of the stream, or in a column. */
    uint64_t length;  /**< Its length in bytes. */
    uint64_t pattern; /**< The index of the pattern in its set; 0 in a single search. */
} rk_match;

/** A position in a stream. It needs its search or set while in use, but may be freed after it. */
typedef struct rk_scan rk_scan;

/**
 * @brief Give a scan the next piece of the text.
 *
 * The chunk is not copied. Keep it valid and unchanged until rk_scan_next() returns a count below
 * its capacity, or the scan is reset or freed. An empty chunk is not kept at all.
 *
 * @param scan The scan.
 * @param chunk The bytes.
 * @param len Their number.
 * @return RK_STATUS_OK; RK_STATUS_BAD_STATE if the last chunk is still borrowed or the text is
 * finished; RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_scan_feed(rk_scan *scan, const void *chunk, size_t len);

/**
 * @brief Tell a scan that the text ends with what has been fed.
 *
 * This frees the matches near the end that a longer pattern could still have preceded. It may
 * come straight after rk_scan_feed() and may be repeated. The last chunk stays borrowed.
 *
 * @param scan The scan.
 * @return RK_STATUS_OK or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_scan_finish(rk_scan *scan);

/**
 * @brief Ask for every match that the bytes fed so far decide, without ending the text.
 *
 * With the pattern `password`, a stream that ends in `pass` may still become a match, so those four
 * bytes are held back. Their start is called open. After this call rk_scan_next() gives every match
 * that starts before the first open start.
 *
 * A start is open if the bytes fed from there on begin a longer pattern. Under RK_WHOLE_WORDS it is
 * also open if they are a whole pattern, since a letter may follow. A character that is cut short
 * keeps starts open, and a start inside a listed leftmost match is not open.
 *
 * It may be called at any time, releases no chunk, and never changes the list of matches. All the
 * flushes of a stream together take time in step with its length and their number, but for a binary
 * search among long patterns that begin alike. The exception is a set of long patterns that overlap
 * one another: when the first open start moves on to another of those, the bytes held back are
 * compared with it once.
 *
 * @param scan The scan.
 * @return RK_STATUS_OK or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_scan_flush(rk_scan *scan);

/**
 * @brief Reset a scan, and give it a whole column of texts that lie back to back.
 *
 * rk_scan_next() then lists, text by text, what a scan of each text alone would list. Each `start`
 * is counted from `bytes`, so the offsets tell which text a match is in. No match crosses from one
 * text to the next, and each text's ends are the ends of words. Short texts are searched together,
 * which costs far less than a reset, a feed and a finish for each.
 *
 * Both arrays are borrowed as a chunk is. The first offset need not be 0, texts may be empty, and
 * nothing before the first offset or past the last is read. The column counts as finished, so
 * rk_scan_feed() is refused until the next reset.
 *
 * @param scan The scan, in any state.
 * @param bytes The texts.
 * @param offsets `count` + 1 offsets: text i runs from offsets[i] up to offsets[i + 1].
 * @param count The number of texts. With 0 the pointers may be NULL.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT, RK_STATUS_BAD_OFFSETS if an offset is less than
 * the one before it, or RK_STATUS_TOO_LARGE for an offset past PTRDIFF_MAX. After an error the scan
 * is as it was.
 */
RK_API rk_status rk_scan_column(rk_scan *scan, const void *bytes, const uint64_t *offsets,
                                size_t count);

/**
 * @brief Take the next matches, ordered by start and then by pattern index.
 *
 * A match is available once the stream reaches the length of the longest pattern past its start,
 * or is finished, and possibly sooner. Under RK_WHOLE_WORDS or RK_UTF8 that length is the longest
 * possible match's, and up to 4 bytes more. See rk_scan_flush() if that is too late.
 *
 * @param scan The scan.
 * @param matches Room for the matches.
 * @param capacity How many fit; at least 1.
 * @return How many were written. Fewer than the capacity means that the scan has no more until it
 * is fed, flushed or finished. On an error, RK_STATUS_NULL_ARGUMENT or RK_STATUS_ZERO_LENGTH.
 */
RK_API ptrdiff_t rk_scan_next(rk_scan *scan, rk_match *matches, size_t capacity);

/**
 * @brief Tell how much of the stream is done with, so that a caller may pass those bytes on.
 *
 * The offset never goes down before a reset, and never past what has been fed. Once
 * rk_scan_next() has returned a count below its capacity, it is at least the end of the last
 * leftmost match. If the scan was flushed or finished before that call, it is also at least the
 * first open start, or all that was fed if there is none.
 *
 * @param scan The scan.
 * @return An offset before which no match that is still to be taken starts.
 */
RK_API uint64_t rk_scan_settled(const rk_scan *scan);

/**
 * @brief Start a new text at offset 0, dropping any chunk and any matches not yet taken.
 * @param scan The scan, in any state.
 */
RK_API void rk_scan_reset(rk_scan *scan);

/**
 * @brief Free a scan.
 * @param scan The scan, or NULL.
 */
RK_API void rk_scan_free(rk_scan *scan);

#ifdef __cplusplus
}
#endif

#endif
