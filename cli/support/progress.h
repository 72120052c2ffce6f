/*
 * A line on standard error that says what a long run is doing. It appears only on a terminal, and
 * only after a second. A timer draws it, so it also moves during one long call into librk.
 */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stddef.h>

/* Names the present activity with a static string, and starts the timer if need be. With NULL
 * nothing is shown. */
void progress_set(const char *activity);

/* Adds to the count of bytes read, which the line shows. */
void progress_add(size_t bytes);

/* Erases the line and keeps it away until progress_allow(), so that something else can be written
 * to the terminal. */
void progress_hide(void);
void progress_allow(void);

/* Erases the line for good. */
void progress_end(void);

#endif
