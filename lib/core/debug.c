/* Compiled only into a debug build: a release neither prints nor aborts. */
#include "core/debug.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef RKI_DEBUG

_Thread_local uint64_t rki_work[RKI_WORK_KINDS];

uint64_t rki_work_take(void)
{
    uint64_t total = 0;
    for (size_t kind = 0; kind < RKI_WORK_KINDS; kind++) {
        total += rki_work[kind];
        rki_work[kind] = 0;
    }
    return total;
}

void rki_assertion_failed(const char *condition, const char *file, int line)
{
    (void)fprintf(stderr, "librk: %s:%d: assertion failed: %s\n", file, line, condition);
    abort();
}

void rki_trace(const char *format, ...)
{
    if (getenv("RK_TRACE") == NULL) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("librk: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
}

#endif
