/**
 * @file
 * @brief Where each copied stretch came from.
 */
#ifndef RK_COPIES_H
#define RK_COPIES_H

#include <rk/core.h>

#endif
