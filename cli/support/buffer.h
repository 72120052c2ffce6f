/* Memory that grows. Running out of it ends the program with a message. */
#ifndef CLI_BUFFER_H
#define CLI_BUFFER_H

#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* As realloc of an array. */
void *resize(void *array, size_t count, size_t size);

/* Returns the array, grown if need be so that it has room for an element at `index`. */
void *make_room(void *array, size_t *room, size_t index, size_t size);

char *copy_string(const char *string);

/* It starts as zeros, and its owner frees the bytes. */
struct buffer {
    uint8_t *bytes;
    size_t len;
    size_t room;
};

/* Makes room for `more` bytes after the present ones. The bytes are never NULL afterwards. */
void reserve(struct buffer *buffer, size_t more);

void append(struct buffer *buffer, const void *bytes, size_t len);
void drop_front(struct buffer *buffer, size_t len);

#endif
