/**
 * @file
 * @brief Content-defined chunking.
 */
#ifndef RK_CHUNKER_H
#define RK_CHUNKER_H

#include <rk/core.h>

#endif
