/**
 * @file
 * @brief Rolling polynomial hashes.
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

#ifdef __cplusplus
}
#endif

#endif
