/*
 * What the examples share, none of it about librk: options, messages, and reading files and lists
 * as people save them. It is all headers, so that one command builds an example. Include it first.
 */
#ifndef EXAMPLES_SUPPORT_H
#define EXAMPLES_SUPPORT_H

#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include "support/encoding.h"
#include "support/input.h"
#include "support/list.h"
#include "support/program.h"

#endif
