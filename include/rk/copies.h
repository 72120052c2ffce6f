/**
 * @file
 * @brief Where each copied stretch came from.
 *
 * An index holds the *source* texts. A cursor lists the copies of them in other texts, or within
 * the sources themselves, and names one source for each copy.
 *
 * Texts lie back to back, and text i runs from offsets[i] up to offsets[i + 1]. Symbols are bytes,
 * or with RK_SYMBOLS_16 or RK_SYMBOLS_32 integers of that width, and all offsets and lengths count
 * symbols. A window is min_length symbols in a row within one text. Each kind of cursor says which
 * windows are *known*. Its list follows these rules:
 *
 * - Copies come by text and then by start. They do not overlap, and together cover exactly the
 *   symbols that lie in a known window.
 * - A copy equals its source, which lies within one text. It is part of a stretch of at least
 *   min_length symbols on which the two agree, though the copy itself may be shorter.
 * - No copy is needless: the stretch on which a copy agrees with its source never covers the whole
 *   of the copy before or after it. So there are O(symbols / min_length) copies.
 * - Where several sources would do, the choice depends only on the input. It favours long copies
 *   and then early sources, and may change between releases.
 */
#ifndef RK_COPIES_H
#define RK_COPIES_H

#include <rk/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A stretch of one text, and a place in the sources that holds the same symbols. */
typedef struct rk_copy {
    uint64_t text;         /**< The index of the text that holds the copy. */
    uint64_t start;        /**< The copy's offset in symbols, from the start of that text. */
    uint64_t length;       /**< Its length in symbols. */
    uint64_t source_text;  /**< The index of the source text. */
    uint64_t source_start; /**< The source's offset in symbols, from the start of that text. */
} rk_copy;

/** An index of the source texts. It never changes, so threads may share it. */
typedef struct rk_sources rk_sources;

/** A place in a list of copies. It belongs to one thread at a time. */
typedef struct rk_copies rk_copies;

/**
 * @brief Index the source texts.
 *
 * It takes expected linear time, and at most 16 MiB and 20 bytes for each symbol; ordinary texts
 * need about a byte for each byte at a length of 50. The texts together may hold up to 2^40 bytes,
 * or PTRDIFF_MAX where that is less.
 *
 * @param out Receives the index, to be freed with rk_sources_free(), or NULL on an error.
 * @param symbols The texts. Nothing before the first offset or past the last is read. They are not
 * copied, and must stay unchanged while the index is in use.
 * @param offsets count + 1 offsets, none lower than the one before it. The first need not be 0, and
 * texts may be empty. They are borrowed as the symbols are.
 * @param count The number of texts. If it is 0, symbols and offsets may be NULL.
 * @param min_length The length of a window, from 1 up. The greater it is, the smaller the index.
 * @param flags 0, RK_SYMBOLS_16 or RK_SYMBOLS_32.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT, RK_STATUS_BAD_FLAGS, RK_STATUS_ZERO_LENGTH,
 * RK_STATUS_BAD_OFFSETS, RK_STATUS_TOO_LARGE or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_sources_new(rk_sources **out, const void *symbols, const uint64_t *offsets,
                                size_t count, size_t min_length, uint32_t flags);

/**
 * @brief Get the size of an index.
 * @param sources The index.
 * @return The heap bytes that it holds, which include neither the texts nor any cursor.
 */
RK_API size_t rk_sources_memory(const rk_sources *sources);

/**
 * @brief Free an index. Its cursors can then only be freed.
 * @param sources The index, or NULL.
 */
RK_API void rk_sources_free(rk_sources *sources);

/**
 * @brief Make a cursor over the copies of the sources in other texts.
 *
 * A window of these texts is known if an equal window lies in one of the source texts. The texts
 * are not compared with each other.
 *
 * @param out Receives the cursor, to be freed with rk_copies_free(), or NULL on an error.
 * @param sources The index, which must live while the cursor is in use.
 * @param symbols The texts, in symbols as wide as the index's, and with the same limit on their
 * size. They are not copied, and must stay unchanged while the cursor is in use.
 * @param offsets count + 1 offsets, as for rk_sources_new(). They are borrowed as the symbols are.
 * @param count The number of texts. If it is 0, symbols and offsets may be NULL.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT, RK_STATUS_BAD_OFFSETS, RK_STATUS_TOO_LARGE or
 * RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_copies_new(rk_copies **out, const rk_sources *sources, const void *symbols,
                               const uint64_t *offsets, size_t count);

/**
 * @brief Make a cursor over the copies within some of the source texts.
 *
 * A window is known if an equal one starts earlier in the sources, or with RK_OTHER_TEXTS in an
 * earlier text. The source of each copy starts there too, and may overlap the copy. The copies
 * cover exactly the spans that rk_repeats_new() finds under the same flags.
 *
 * @param out Receives the cursor, to be freed with rk_copies_free(), or NULL on an error.
 * @param sources The index, which must live while the cursor is in use.
 * @param first The first text to ask about. Texts keep the numbers that they have in the index.
 * @param count The number of texts to ask about.
 * @param flags 0 or RK_OTHER_TEXTS.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT, RK_STATUS_BAD_FLAGS, RK_STATUS_TOO_LARGE if the
 * range goes past the last text, or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_copies_within(rk_copies **out, const rk_sources *sources, size_t first,
                                  size_t count, uint32_t flags);

/**
 * @brief Get the next copies, in order of text and then of start.
 *
 * The cursor works ahead to the end of the stretch of touching copies that it is in, and allocates
 * if that has hundreds of them. After an error the array holds nothing of use, and a later call
 * gives the copies that this one would have.
 *
 * @param copies The cursor.
 * @param found Receives the copies.
 * @param capacity The most to write, from 1 up.
 * @return The number written, which is below capacity only at the end of the list; or
 * RK_STATUS_NULL_ARGUMENT, RK_STATUS_ZERO_LENGTH or RK_STATUS_NO_MEMORY.
 */
RK_API ptrdiff_t rk_copies_next(rk_copies *copies, rk_copy *found, size_t capacity);

/**
 * @brief Free a cursor, before or after its index.
 * @param copies The cursor, or NULL.
 */
RK_API void rk_copies_free(rk_copies *copies);

#ifdef __cplusplus
}
#endif

#endif
