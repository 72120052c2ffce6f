#include "output.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "buffer.h"
#include "progress.h"

/* The capacity of a Linux pipe, so that a flush is one write. */
static char pending[64 * 1024];
static size_t pending_len;
static bool coloured;

bool output_is_terminal(void)
{
    static int answer = -1;
    if (answer < 0) {
        answer = isatty(STDOUT_FILENO) != 0;
    }
    return answer;
}

bool write_all(int descriptor, const void *bytes, size_t len)
{
    enum { LONGEST_WRITE = 1 << 30 };
    for (const char *next = bytes; len > 0;) {
        const ssize_t written =
            write(descriptor, next, (uint32_t)(len < LONGEST_WRITE ? len : LONGEST_WRITE));
        if (written < 0 && errno != EINTR) {
            return false;
        }
        next += written > 0 ? written : 0;
        len -= written > 0 ? (size_t)written : 0;
    }
    return true;
}

/* A pipe's reader, such as a pager, may draw on the terminal once it has been sent something. */
static void end_progress_if_piped(void)
{
    static bool examined;
    struct stat status;
    if (!examined && fstat(STDOUT_FILENO, &status) == 0 && S_ISFIFO(status.st_mode)) {
        progress_end();
    }
    examined = true;
}

static void write_out(const char *bytes, size_t len)
{
    const bool terminal = output_is_terminal();
    end_progress_if_piped();
    if (terminal) {
        progress_hide();
    }
    if (!write_all(STDOUT_FILENO, bytes, len)) {
        exit(complain("output", "%s", strerror(errno)));
    }
    /* The progress line would overwrite a line of output that has not ended. */
    if (terminal && bytes[len - 1] == '\n') {
        progress_allow();
    }
}

void flush_output(void)
{
    const size_t len = pending_len;
    pending_len = 0;
    if (len > 0) {
        write_out(pending, len);
    }
}

void close_output(void)
{
    flush_output();
    if (close(STDOUT_FILENO) != 0 && errno != EBADF && errno != EINTR) {
        exit(complain("output", "%s", strerror(errno)));
    }
}

void put_bytes(const void *bytes, size_t len)
{
    if (len > sizeof pending - pending_len) {
        flush_output();
        if (len > sizeof pending) {
            write_out(bytes, len);
            return;
        }
    }
    memcpy(pending + pending_len, bytes, len);
    pending_len += len;
}

void put_string(const char *string)
{
    put_bytes(string, strlen(string));
}

void put_char(char byte)
{
    if (pending_len == sizeof pending) {
        flush_output();
    }
    pending[pending_len++] = byte;
}

void put_number(uint64_t number)
{
    enum { MOST_DIGITS = 20 };
    size_t len = 1;
    for (uint64_t bound = 10; len < MOST_DIGITS && number >= bound; bound *= 10) {
        len++;
    }
    if (len > sizeof pending - pending_len) {
        flush_output();
    }
    char *digits = pending + pending_len;
    pending_len += len;
    /* Two digits a step halve the chain of divisions, which is much of the time of grep -n. */
    for (; len >= 2; len -= 2, number /= 100) {
        const uint32_t pair = (uint32_t)(number % 100);
        digits[len - 2] = (char)('0' + pair / 10);
        digits[len - 1] = (char)('0' + pair % 10);
    }
    if (len == 1) {
        digits[0] = (char)('0' + number);
    }
}

void put_format(const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    put_string(text);
}

void put_percentage(uint64_t part, uint64_t whole)
{
    put_format("%.1f%%", whole == 0 ? 0 : 100 * (double)part / (double)whole);
}

static bool terminal_wants_colour(void)
{
    const char *terminal = getenv("TERM");
    const char *refusal = getenv("NO_COLOR");
    return output_is_terminal() && terminal != NULL && strcmp(terminal, "dumb") != 0 &&
           (refusal == NULL || refusal[0] == '\0');
}

void choose_colour(const char *when)
{
    /* The three choices, and then twice GNU grep's synonyms for them, in the same order. */
    static const char *const words[] = {"never", "always", "auto",  "no",    "yes",
                                        "tty",   "none",   "force", "if-tty"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(when != NULL ? when : "auto", words[i]) == 0) {
            coloured = i % 3 == 1 || (i % 3 == 2 && terminal_wants_colour());
            return;
        }
    }
    exit(complain("--color", "'%s' is not never, always or auto", when));
}

bool colour_is_on(void)
{
    return coloured;
}

void begin_colour(const char *colour)
{
    if (coloured) {
        put_string("\033[");
        put_string(colour);
        put_string("m\033[K");
    }
}

void end_colour(void)
{
    if (coloured) {
        put_string("\033[m\033[K");
    }
}
