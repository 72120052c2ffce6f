/**
 * @file
 * @brief Substrings that two texts share.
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

#ifdef __cplusplus
}
#endif

#endif
