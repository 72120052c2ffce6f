/* Options, messages and output, alike for every example. Each defines `program` and `usage`. */
#ifndef EXAMPLES_SUPPORT_PROGRAM_H
#define EXAMPLES_SUPPORT_PROGRAM_H

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The exit statuses, which are grep's. */
enum { MATCHED = 0, NO_MATCH = 1, TROUBLE = 2 };

extern const char program[];
extern const char usage[];

/* Prints "program: subject: cause" to standard error, and returns TROUBLE. */
__attribute__((format(printf, 2, 3))) static inline int complain(const char *subject,
                                                                 const char *cause, ...)
{
    va_list arguments;
    va_start(arguments, cause);
    (void)fprintf(stderr, "%s: %s: ", program, subject);
    (void)vfprintf(stderr, cause, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
    return TROUBLE;
}

/* False if some output was lost. */
static inline bool output_flushed(void)
{
    return fflush(stdout) == 0 && !ferror(stdout);
}

/* The exit status: `outcome`, unless some output was lost. */
static inline int finish_output(int outcome)
{
    return output_flushed() ? outcome : complain("output", "%s", strerror(errno));
}

static inline _Noreturn void exit_misused(void)
{
    (void)fputs(usage, stderr);
    exit(TROUBLE);
}

/* As getopt, but it answers -h, --help and a wrong option itself. `options` must hold an h. */
static inline int next_option(int argc, char **argv, const char *options)
{
    const bool help = optind < argc && strcmp(argv[optind], "--help") == 0;
    const int option = help ? 'h' : getopt(argc, argv, options);
    if (option == 'h') {
        (void)fputs(usage, stdout);
        exit(finish_output(EXIT_SUCCESS));
    }
    if (option == '?') {
        exit_misused();
    }
    return option;
}

/* The argument of -l. A number too large to hold is longer than any text too. */
static inline size_t parse_length(const char *argument)
{
    const bool digits = argument[strspn(argument, "0123456789")] == '\0';
    const uintmax_t length = digits ? strtoumax(argument, NULL, 10) : 0;
    if (length == 0) {
        exit(complain("-l", "the length must be a whole number from 1 up"));
    }
    return length < SIZE_MAX ? (size_t)length : SIZE_MAX;
}

/* As realloc of an array, but it exits on failure. */
static inline void *resize(void *array, size_t count, size_t size)
{
    array = count <= PTRDIFF_MAX / size ? realloc(array, count * size) : NULL;
    if (array == NULL) {
        exit(complain("input", "out of memory"));
    }
    return array;
}

/* Only printable ASCII goes out as it is, so that no file can send commands to a terminal. */
static inline void print_escaped(const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        const uint8_t byte = bytes[i];
        if (byte == '\\' || byte == '\n' || byte == '\t') {
            printf("\\%c", byte == '\n' ? 'n' : byte == '\t' ? 't' : '\\');
        } else if (byte < ' ' || byte > '~') {
            printf("\\x%02x", byte);
        } else {
            putchar(byte);
        }
    }
}

#endif
