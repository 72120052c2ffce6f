/**
 * @file
 * @brief Content-defined chunking.
 *
 * A chunker splits a stream where its content says, so that an edit changes only the chunks around
 * it. Feed it a piece of the stream, call rk_chunker_next() until it returns less than the
 * capacity, and repeat; after the last piece call rk_chunker_finish() and drain it once more.
 *
 * The ends of the chunks do not depend on how the stream was fed, and never change between
 * releases or machines. Starting afresh at any end gives the same later ends. The manual's page on
 * chunking defines both kinds of chunker exactly.
 *
 * A seed is not a secret key: the lengths of its chunks can give away what a file holds.
 *
 * A chunker belongs to one thread at a time, and allocates nothing after it is made.
 */
#ifndef RK_CHUNKER_H
#define RK_CHUNKER_H

#include <rk/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A rule for cutting, and a position in a stream. */
typedef struct rk_chunker rk_chunker;

/**
 * @brief Make a chunker that cuts at the local maxima of a Rabin-Karp hash of 16 bytes.
 *
 * Every chunk has at least min_size bytes and fewer than twice that, unless the whole stream is
 * shorter than min_size. The mean is about 1.34 times min_size. An end is available once 8 times
 * min_size bytes from its chunk's start have been fed, and usually much sooner.
 *
 * The time is linear in the stream's length, whatever it holds. The chunker takes at most 2 bytes
 * for each byte of min_size, plus 32 KiB.
 *
 * @param out Receives the chunker, or NULL on an error.
 * @param min_size The least size of a chunk, from 64 to 2^24.
 * @param seed Any value. Each seed gives other cuts.
 * @return RK_STATUS_OK, RK_STATUS_BAD_SIZE, RK_STATUS_NO_MEMORY or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_chunker_new(rk_chunker **out, size_t min_size, uint64_t seed);

/**
 * @brief Make a chunker with the cuts of FastCDC 2020, as fastcdc-rs and Bazel make them.
 *
 * No chunk has more than max_size bytes. All but the last have at least min_size, rounded down to
 * an even number. An end is available once 2 bytes past it have been fed. The chunker takes at
 * most 32 KiB.
 *
 * @param out Receives the chunker, or NULL on an error.
 * @param min_size From 64 to 2^20.
 * @param average_size The size to aim for, from 256 to 2^22, and at least min_size.
 * @param max_size From 1,024 to 2^24, and at least average_size.
 * @param level The normalisation, from 0 to 3: the higher, the closer sizes stay to average_size.
 * The default of fastcdc-rs is 1, and Bazel uses 2.
 * @param seed Any value; 0 gives the cuts of an unseeded FastCDC.
 * @return RK_STATUS_OK, RK_STATUS_BAD_SIZE, RK_STATUS_NO_MEMORY or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_chunker_new_fastcdc(rk_chunker **out, size_t min_size, size_t average_size,
                                        size_t max_size, uint32_t level, uint64_t seed);

/**
 * @brief Give a chunker the next piece of the stream.
 *
 * The piece is not copied. Keep it valid and unchanged until rk_chunker_next() returns a count
 * below its capacity, or the chunker is reset or freed. An empty piece is not kept at all.
 *
 * @param chunker The chunker.
 * @param data The bytes.
 * @param len Their number.
 * @return RK_STATUS_OK; RK_STATUS_BAD_STATE if the last piece is still borrowed or the stream is
 * finished; RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_chunker_feed(rk_chunker *chunker, const void *data, size_t len);

/**
 * @brief Tell a chunker that the stream ends with what has been fed.
 *
 * This makes the last ends available. It may come straight after rk_chunker_feed() and may be
 * repeated. The last piece stays borrowed.
 *
 * @param chunker The chunker.
 * @return RK_STATUS_OK or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_chunker_finish(rk_chunker *chunker);

/**
 * @brief Take the offsets in the stream at which the next chunks end, in ascending order.
 *
 * Each chunk starts where the one before it ends, and the first at 0. The last end is the stream's
 * length, and an empty stream has none. An end may lie in a piece that was fed earlier.
 *
 * @param chunker The chunker.
 * @param ends Room for the offsets.
 * @param capacity How many fit; at least 1.
 * @return How many were written. Fewer than the capacity means that the chunker has no more until
 * it is fed or finished. On an error, RK_STATUS_NULL_ARGUMENT or RK_STATUS_ZERO_LENGTH.
 */
RK_API ptrdiff_t rk_chunker_next(rk_chunker *chunker, uint64_t *ends, size_t capacity);

/**
 * @brief Start a new stream at offset 0, dropping any piece and any ends not yet taken.
 * @param chunker The chunker, in any state. It keeps its sizes and seed.
 */
RK_API void rk_chunker_reset(rk_chunker *chunker);

/**
 * @brief Free a chunker.
 * @param chunker The chunker, or NULL.
 */
RK_API void rk_chunker_free(rk_chunker *chunker);

#ifdef __cplusplus
}
#endif

#endif
