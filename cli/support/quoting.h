/* Prints bytes from a file, or its name, so that they cannot command a terminal or break JSON. */
#ifndef CLI_QUOTING_H
#define CLI_QUOTING_H

#include <stddef.h>
#include <stdint.h>

/* Printable ASCII goes out as it is, and the rest as \n, \t, \\ or \xNN. */
void put_escaped(const uint8_t *bytes, size_t len);

/* The same, but in a UTF-8 locale the printable characters of any script go out as they are. */
void put_readable(const uint8_t *bytes, size_t len);

/* A name as it is for a program to read, and as put_readable() gives it for a terminal. */
void put_name(const char *name);

/* The same, but a name that holds a control character or is not UTF-8 is escaped for any reader. */
void put_name_on_one_line(const char *name);

/* How many of the bytes an excerpt shows: at most `limit`, without cutting a character. */
size_t excerpt_length(const uint8_t *bytes, size_t len, size_t limit);

/*
 * One line of JSON Lines is json_begin(), which gives the object a "type", its other members, and
 * json_end(). In a string, U+FFFD stands for each byte that is not UTF-8.
 */
void json_begin(const char *type);
void json_number(const char *key, uint64_t number);
void json_string(const char *key, const uint8_t *bytes, size_t len);
void json_end(void);

/* A name that is not UTF-8 gets a second member, KEY_hex, with its exact bytes. */
void json_name(const char *key, const char *name);

#endif
