/* Exit statuses, and everything that is said on standard error. */
#ifndef CLI_MESSAGES_H
#define CLI_MESSAGES_H

#include <rk/core.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(string, first) __attribute__((format(gnu_printf, string, first)))
#else
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#endif

/* The exit statuses, which are grep's. */
enum { MATCHED = 0, NO_MATCH = 1, TROUBLE = 2 };

/* What messages begin with, such as "rk grep". */
extern const char *program_name;

/* Prints "program: subject: cause" after the output so far, and returns TROUBLE. */
PRINTF_LIKE(2, 3) int complain(const char *subject, const char *cause, ...);

/* Ends the program with a message if the status is an error. */
void require_ok(rk_status status, const char *subject);

#endif
