/**
 * @file
 * @brief All of librk.
 */
#ifndef RK_RK_H
#define RK_RK_H

#include <rk/common.h>
#include <rk/core.h>
#include <rk/hasher.h>
#include <rk/multi.h>
#include <rk/scan.h>
#include <rk/search.h>

#endif
