/**
 * @file
 * @brief The stretches of a corpus that occur more than once.
 *
 * Texts lie back to back, and text i runs from offsets[i] up to offsets[i + 1]. A window is
 * min_length symbols in a row within one text. It is marked if an equal window, which may overlap
 * it, starts:
 *
 * - with no flags, earlier, in this text or one before it;
 * - with RK_ALL_COPIES, anywhere else;
 * - with RK_OTHER_TEXTS, in an earlier text;
 * - with both, in any other text.
 *
 * A span is a longest stretch of one text in which every symbol lies in a marked window.
 *
 * Symbols are bytes, or with RK_SYMBOLS_16 or RK_SYMBOLS_32 integers of that width. Offsets and
 * lengths count symbols, and equal bytes that are out of step with the symbols are no repeat.
 *
 * With RK_UTF8, each span's start moves on, and its end back, while a continuation byte of its text
 * stands there. A span that becomes empty is dropped. RK_UTF8 and the two widths exclude each
 * other.
 */
#ifndef RK_REPEATS_H
#define RK_REPEATS_H

#include <rk/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A repeated stretch of one text. */
typedef struct rk_span {
    uint64_t text;   /**< The text's index. */
    uint64_t start;  /**< Its offset in symbols, from the start of that text. */
    uint64_t length; /**< Its length in symbols. */
} rk_span;

/** The spans of one corpus, and a place in their list. */
typedef struct rk_repeats rk_repeats;

/**
 * @brief Find the repeats in a corpus.
 *
 * This call does the work, in expected linear time whatever the texts hold. It takes at most 16 MiB
 * and 3 bytes for each byte of the texts, and keeps one bit for each symbol. The texts together may
 * hold up to 2^40 bytes, or PTRDIFF_MAX where that is less.
 *
 * @param out Receives the list, to be freed with rk_repeats_free(), or NULL on an error.
 * @param symbols The texts. Nothing before the first offset or past the last is read. They are not
 * copied, and must stay unchanged until the list is freed.
 * @param offsets count + 1 offsets, none lower than the one before it. The first need not be 0, and
 * texts may be empty. They are borrowed as the symbols are.
 * @param count The number of texts. If it is 0, symbols and offsets may be NULL.
 * @param min_length The length of a window, from 1 up.
 * @param flags Any of RK_ALL_COPIES and RK_OTHER_TEXTS, and at most one of RK_UTF8, RK_SYMBOLS_16
 * and RK_SYMBOLS_32.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT, RK_STATUS_BAD_FLAGS, RK_STATUS_ZERO_LENGTH,
 * RK_STATUS_BAD_OFFSETS, RK_STATUS_TOO_LARGE or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_repeats_new(rk_repeats **out, const void *symbols, const uint64_t *offsets,
                                size_t count, size_t min_length, uint32_t flags);

/**
 * @brief Get the next spans, in order of text and then of start. It does not allocate.
 * @param repeats The list.
 * @param spans Receives the spans.
 * @param capacity The most to write, from 1 up.
 * @return The number written, which is below capacity only at the end of the list; or
 * RK_STATUS_NULL_ARGUMENT or RK_STATUS_ZERO_LENGTH.
 */
RK_API ptrdiff_t rk_repeats_next(rk_repeats *repeats, rk_span *spans, size_t capacity);

/**
 * @brief Free a list.
 * @param repeats The list, or NULL.
 */
RK_API void rk_repeats_free(rk_repeats *repeats);

#ifdef __cplusplus
}
#endif

#endif
