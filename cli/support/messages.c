#include "messages.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "output.h"
#include "progress.h"

const char *program_name = "rk";

int complain(const char *subject, const char *cause, ...)
{
    /* Room for a sentence that names two long paths. */
    static char message[16384];
    const int prefix =
        snprintf(message, sizeof message / 2, "%s: %.4096s: ", program_name, subject);
    va_list arguments;
    va_start(arguments, cause);
    (void)vsnprintf(message + prefix, sizeof message / 2, cause, arguments);
    va_end(arguments);

    /* A file's name may hold the escape sequences of a terminal. */
    for (unsigned char *at = (unsigned char *)message; *at != '\0'; at++) {
        if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0) {
            at[0] = at[1] = '?';
        } else if (*at < ' ' || *at == 0x7f) {
            *at = '?';
        }
    }
    flush_output();
    progress_hide();
    (void)fprintf(stderr, "%s\n", message);
    progress_allow();
    return TROUBLE;
}

void require_ok(rk_status status, const char *subject)
{
    if (status < 0) {
        exit(complain(subject, "%s", rk_status_string(status)));
    }
}
