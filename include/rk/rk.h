/**
 * @file
 * @brief Rabin-Karp rolling hashes, search, multi-search and common substrings.
 *
 * This header includes all the others: core.h for the statuses and the rules that every call
 * follows, hasher.h for rolling hashes, search.h for one pattern, multi.h for many, scan.h for
 * listing their matches in a buffer or a stream, and common.h for what two texts share.
 */
#ifndef RK_RK_H
#define RK_RK_H

#include <rk/common.h>
#include <rk/core.h>
#include <rk/hasher.h>
#include <rk/multi.h>
#include <rk/repeats.h>
#include <rk/scan.h>
#include <rk/search.h>

#endif
