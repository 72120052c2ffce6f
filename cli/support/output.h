/*
 * Standard output, buffered. A write that fails ends the program at once, with a message and the
 * status TROUBLE, so callers have nothing to check.
 */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "messages.h"

void put_bytes(const void *bytes, size_t len);
void put_string(const char *string);
void put_char(char byte);
void put_number(uint64_t number);

/* For at most 255 bytes, so not for a file's name. */
PRINTF_LIKE(1, 2) void put_format(const char *format, ...);

/* Prints a share such as "12.5%". A share of nothing is 0. */
void put_percentage(uint64_t part, uint64_t whole);

void flush_output(void);

/* Flushes and closes, since some file systems report a full disk only then. */
void close_output(void);

bool output_is_terminal(void);

/* Returns false, with errno set, if not all could be written. */
bool write_all(int descriptor, const void *bytes, size_t len);

/* The argument of --color, or NULL for its default, "auto". Until this is called there is none. */
void choose_colour(const char *when);
bool colour_is_on(void);

/* GNU grep's colours, as parameters of the terminal's SGR sequence. */
#define MATCH_COLOUR "01;31"
#define NAME_COLOUR "35"
#define NUMBER_COLOUR "32"
#define SEPARATOR_COLOUR "36"

/* These print nothing unless colour is on. */
void begin_colour(const char *colour);
void end_colour(void);

#endif
