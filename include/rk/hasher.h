/**
 * @file
 * @brief Rolling polynomial hashes.
 *
 * Under a base b and a modulus q, the k symbols s[0] to s[k-1] hash to the remainder of
 * s[0] b^(k-1) + s[1] b^(k-2) + ... + s[k-1] divided by q. That value is the same on every
 * platform and in every release. The hash is not cryptographic, and leading zeros do not change it.
 *
 * A symbol is a byte or, in the calls that end in _u32, a 32-bit integer. The two kinds may be
 * mixed in one window, and a symbol may exceed the modulus.
 */
#ifndef RK_HASHER_H
#define RK_HASHER_H

#include <rk/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The prime 2^61 - 1. It never changes. */
#define RK_DEFAULT_MODULUS UINT64_C(0x1fffffffffffffff)
/** A primitive root of RK_DEFAULT_MODULUS. It never changes. */
#define RK_DEFAULT_BASE UINT64_C(0x13c6ef372fe94f8e)

/** A base, a modulus, and the hash and length of a window. The symbols are not stored. */
typedef struct rk_hasher rk_hasher;

/**
 * @brief Make a hasher with an empty window.
 * @param out Receives the hasher, to be freed with rk_hasher_free(), or NULL on an error.
 * @param base Any number that shares no factor with the modulus. Only its remainder counts.
 * @param modulus Any number from 2 up, prime or not, or 0 for 2^64.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT, RK_STATUS_BAD_MODULUS, RK_STATUS_BAD_BASE or
 * RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_hasher_new(rk_hasher **out, uint64_t base, uint64_t modulus);

/**
 * @brief Make a hasher with the default modulus and an unpredictable base.
 *
 * Use it for input that an opponent may choose. While the base and the hashes stay secret, two
 * different strings of the same length n collide with a probability of about n / 2^61 at most. The
 * base comes from the operating system, and the call never blocks.
 *
 * @param out Receives the hasher, to be freed with rk_hasher_free(), or NULL on an error.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT, RK_STATUS_NO_ENTROPY or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_hasher_new_random(rk_hasher **out);

/**
 * @brief Make an independent hasher with the same base, modulus and window.
 * @param out Receives the hasher, to be freed with rk_hasher_free(), or NULL on an error.
 * @param hasher The hasher to copy.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT or RK_STATUS_NO_MEMORY.
 */
RK_API rk_status rk_hasher_copy(rk_hasher **out, const rk_hasher *hasher);

/**
 * @brief Free a hasher.
 * @param hasher The hasher, or NULL.
 */
RK_API void rk_hasher_free(rk_hasher *hasher);

/**
 * @brief Add a byte at the back of the window.
 * @param hasher The hasher.
 * @param in The byte that enters.
 * @return RK_STATUS_OK or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_hasher_append(rk_hasher *hasher, uint8_t in);

/**
 * @brief Drop a byte from the front of the window.
 *
 * The hasher does not store the window, so it cannot tell if the byte passed is the wrong one; the
 * hash is then wrong until the window is emptied or set.
 *
 * @param hasher The hasher.
 * @param out The window's first byte.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT or RK_STATUS_EMPTY_WINDOW.
 */
RK_API rk_status rk_hasher_skip(rk_hasher *hasher, uint8_t out);

/**
 * @brief Move the window forward by a byte.
 *
 * It does the work of rk_hasher_skip() and rk_hasher_append() in one step.
 *
 * @param hasher The hasher.
 * @param out The window's first byte, which leaves.
 * @param in The byte that enters at the back.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT or RK_STATUS_EMPTY_WINDOW.
 */
RK_API rk_status rk_hasher_slide(rk_hasher *hasher, uint8_t out, uint8_t in);

/**
 * @brief Add a byte at the front of the window.
 * @param hasher The hasher.
 * @param in The byte that enters.
 * @return RK_STATUS_OK or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_hasher_prepend(rk_hasher *hasher, uint8_t in);

/**
 * @brief Drop a byte from the back of the window.
 *
 * The hasher does not store the window, so it cannot tell if the byte passed is the wrong one; the
 * hash is then wrong until the window is emptied or set.
 *
 * @param hasher The hasher.
 * @param out The window's last byte.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT or RK_STATUS_EMPTY_WINDOW.
 */
RK_API rk_status rk_hasher_pop(rk_hasher *hasher, uint8_t out);

/**
 * @brief Move the window backward by a byte.
 *
 * It does the work of rk_hasher_pop() and rk_hasher_prepend() in one step.
 *
 * @param hasher The hasher.
 * @param out The window's last byte, which leaves.
 * @param in The byte that enters at the front.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT or RK_STATUS_EMPTY_WINDOW.
 */
RK_API rk_status rk_hasher_slide_back(rk_hasher *hasher, uint8_t out, uint8_t in);

/**
 * @brief Replace the window with a string of bytes.
 *
 * An empty string empties the window.
 *
 * @param hasher The hasher.
 * @param data The bytes.
 * @param len Their number.
 * @return RK_STATUS_OK or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_hasher_set(rk_hasher *hasher, const void *data, size_t len);

/**
 * @brief Add a string of bytes at the back of the window.
 * @param hasher The hasher.
 * @param data The bytes.
 * @param len Their number.
 * @return RK_STATUS_OK or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_hasher_extend(rk_hasher *hasher, const void *data, size_t len);

/**
 * @brief Hash a string of bytes, leaving the window alone.
 * @param hasher Gives the base and the modulus.
 * @param data The bytes.
 * @param len Their number.
 * @return The hash; 0 for an empty string.
 */
RK_API uint64_t rk_hasher_hash(const rk_hasher *hasher, const void *data, size_t len);

/**
 * @brief Hash every window of one width in a string of bytes.
 *
 * Element i of hashes receives the hash of the window that starts at byte i. If there are more
 * windows than capacity, call again from the first one left out. The hasher's own window plays no
 * part.
 *
 * @param hasher Gives the base and the modulus.
 * @param data The bytes.
 * @param len Their number.
 * @param width The number of bytes in a window, from 1 up.
 * @param hashes Receives the hashes. It must not overlap the input.
 * @param capacity How many fit. It may be 0 only if the string is shorter than width.
 * @return The number of hashes written, RK_STATUS_NULL_ARGUMENT or RK_STATUS_ZERO_LENGTH.
 */
RK_API ptrdiff_t rk_hasher_windows(const rk_hasher *hasher, const void *data, size_t len,
                                   size_t width, uint64_t *hashes, size_t capacity);

/**
 * @brief Get the hash of two strings joined, from their hashes.
 *
 * It takes time logarithmic in right_len. A hash that is not below the modulus is reduced first.
 *
 * @param hasher Gives the base and the modulus.
 * @param left The hash of the first string.
 * @param right The hash of the second string.
 * @param right_len The number of symbols in the second string.
 * @return The hash of the first string followed by the second.
 */
RK_API uint64_t rk_hasher_concat(const rk_hasher *hasher, uint64_t left, uint64_t right,
                                 uint64_t right_len);

/**
 * @brief Get the hash of the window.
 * @param hasher The hasher.
 * @return The hash, which is below the modulus; 0 for an empty window.
 */
RK_API uint64_t rk_hasher_value(const rk_hasher *hasher);

/**
 * @brief Get the length of the window.
 * @param hasher The hasher.
 * @return The number of symbols in it.
 */
RK_API uint64_t rk_hasher_length(const rk_hasher *hasher);

/**
 * @brief Get the base.
 * @param hasher The hasher.
 * @return The base, reduced by the modulus.
 */
RK_API uint64_t rk_hasher_base(const rk_hasher *hasher);

/**
 * @brief Get the modulus.
 * @param hasher The hasher.
 * @return The modulus; 0 stands for 2^64.
 */
RK_API uint64_t rk_hasher_modulus(const rk_hasher *hasher);

/**
 * @brief Add a 32-bit symbol at the back of the window.
 * @param hasher The hasher.
 * @param in The symbol that enters.
 * @return RK_STATUS_OK or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_hasher_append_u32(rk_hasher *hasher, uint32_t in);

/**
 * @brief Drop a 32-bit symbol from the front of the window.
 *
 * The hasher does not store the window, so it cannot tell if the symbol passed is the wrong one;
 * the hash is then wrong until the window is emptied or set.
 *
 * @param hasher The hasher.
 * @param out The window's first symbol.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT or RK_STATUS_EMPTY_WINDOW.
 */
RK_API rk_status rk_hasher_skip_u32(rk_hasher *hasher, uint32_t out);

/**
 * @brief Move the window forward by a 32-bit symbol.
 *
 * It does the work of rk_hasher_skip_u32() and rk_hasher_append_u32() in one step.
 *
 * @param hasher The hasher.
 * @param out The window's first symbol, which leaves.
 * @param in The symbol that enters at the back.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT or RK_STATUS_EMPTY_WINDOW.
 */
RK_API rk_status rk_hasher_slide_u32(rk_hasher *hasher, uint32_t out, uint32_t in);

/**
 * @brief Add a 32-bit symbol at the front of the window.
 * @param hasher The hasher.
 * @param in The symbol that enters.
 * @return RK_STATUS_OK or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_hasher_prepend_u32(rk_hasher *hasher, uint32_t in);

/**
 * @brief Drop a 32-bit symbol from the back of the window.
 *
 * The hasher does not store the window, so it cannot tell if the symbol passed is the wrong one;
 * the hash is then wrong until the window is emptied or set.
 *
 * @param hasher The hasher.
 * @param out The window's last symbol.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT or RK_STATUS_EMPTY_WINDOW.
 */
RK_API rk_status rk_hasher_pop_u32(rk_hasher *hasher, uint32_t out);

/**
 * @brief Move the window backward by a 32-bit symbol.
 *
 * It does the work of rk_hasher_pop_u32() and rk_hasher_prepend_u32() in one step.
 *
 * @param hasher The hasher.
 * @param out The window's last symbol, which leaves.
 * @param in The symbol that enters at the front.
 * @return RK_STATUS_OK, RK_STATUS_NULL_ARGUMENT or RK_STATUS_EMPTY_WINDOW.
 */
RK_API rk_status rk_hasher_slide_back_u32(rk_hasher *hasher, uint32_t out, uint32_t in);

/**
 * @brief Replace the window with a string of 32-bit symbols.
 *
 * An empty string empties the window.
 *
 * @param hasher The hasher.
 * @param symbols The symbols.
 * @param count Their number.
 * @return RK_STATUS_OK or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_hasher_set_u32(rk_hasher *hasher, const uint32_t *symbols, size_t count);

/**
 * @brief Add a string of 32-bit symbols at the back of the window.
 * @param hasher The hasher.
 * @param symbols The symbols.
 * @param count Their number.
 * @return RK_STATUS_OK or RK_STATUS_NULL_ARGUMENT.
 */
RK_API rk_status rk_hasher_extend_u32(rk_hasher *hasher, const uint32_t *symbols, size_t count);

/**
 * @brief Hash a string of 32-bit symbols, leaving the window alone.
 * @param hasher Gives the base and the modulus.
 * @param symbols The symbols.
 * @param count Their number.
 * @return The hash; 0 for an empty string.
 */
RK_API uint64_t rk_hasher_hash_u32(const rk_hasher *hasher, const uint32_t *symbols, size_t count);

/**
 * @brief Hash every window of one width in a string of 32-bit symbols.
 *
 * Element i of hashes receives the hash of the window that starts at symbol i. If there are more
 * windows than capacity, call again from the first one left out. The hasher's own window plays no
 * part.
 *
 * @param hasher Gives the base and the modulus.
 * @param symbols The symbols.
 * @param count Their number.
 * @param width The number of symbols in a window, from 1 up.
 * @param hashes Receives the hashes. It must not overlap the input.
 * @param capacity How many fit. It may be 0 only if the string is shorter than width.
 * @return The number of hashes written, RK_STATUS_NULL_ARGUMENT or RK_STATUS_ZERO_LENGTH.
 */
RK_API ptrdiff_t rk_hasher_windows_u32(const rk_hasher *hasher, const uint32_t *symbols,
                                       size_t count, size_t width, uint64_t *hashes,
                                       size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
