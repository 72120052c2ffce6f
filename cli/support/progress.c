#include "progress.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "messages.h"

/* Shared with the timer's signal handler. */
static const char *_Atomic present_activity;
static volatile sig_atomic_t megabytes, hidden, ended, drawn;

static void erase(void)
{
    if (drawn) {
        drawn = write(STDERR_FILENO, "\r\033[K", 4) < 0;
    }
}

#ifdef _WIN32

static void start_timer(void)
{
}

#else

enum { TICKS_A_SECOND = 4 };

/* These two stand in for snprintf, which a signal handler may not call. */
static char *add_text(char *end, const char *text)
{
    while (*text != '\0') {
        *end++ = *text++;
    }
    return end;
}

static char *add_number(char *end, int number)
{
    int unit = 1;
    while (number / unit >= 10) {
        unit *= 10;
    }
    for (; unit > 0; unit /= 10) {
        *end++ = (char)('0' + number / unit % 10);
    }
    return end;
}

static bool in_background(void)
{
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

static void on_tick(int signal_number)
{
    static atomic_int ticks = TICKS_A_SECOND;
    (void)signal_number;
    const int saved_errno = errno;
    const int seconds = ticks++ / TICKS_A_SECOND;
    const char *activity = present_activity;
    if (activity != NULL && !hidden && !ended && !in_background()) {
        char line[160];
        char *end = add_text(add_text(add_text(line, "\r"), program_name), ": ");
        end = add_number(add_text(add_text(end, activity), ", "), megabytes);
        end = add_text(add_number(add_text(end, " MB read, "), seconds), " s\033[K");
        drawn = write(STDERR_FILENO, line, (size_t)(end - line)) > 0 || drawn;
    }
    errno = saved_errno;
}

static void start_timer(void)
{
    const struct sigaction action = {.sa_handler = on_tick, .sa_flags = SA_RESTART};
    const struct itimerval timer = {.it_value.tv_sec = 1,
                                    .it_interval.tv_usec = 1000000 / TICKS_A_SECOND};
    const char *terminal = getenv("TERM");
    if (isatty(STDERR_FILENO) && (terminal == NULL || strcmp(terminal, "dumb") != 0) &&
        atexit(progress_end) == 0 && sigaction(SIGALRM, &action, NULL) == 0) {
        (void)setitimer(ITIMER_REAL, &timer, NULL);
    }
}

#endif

void progress_set(const char *activity)
{
    static bool started;
    present_activity = activity;
    if (activity == NULL) {
        erase();
    } else if (!started) {
        started = true;
        start_timer();
    }
}

void progress_add(size_t bytes)
{
    static uint64_t total;
    total += bytes;
    megabytes = (sig_atomic_t)(total / 1000000 % SIG_ATOMIC_MAX);
}

void progress_hide(void)
{
    hidden = true;
    erase();
}

void progress_allow(void)
{
    hidden = false;
}

void progress_end(void)
{
    ended = true;
    erase();
}
