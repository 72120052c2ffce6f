#include "buffer.h"

#include <stdlib.h>
#include <string.h>

#include "messages.h"

void *resize(void *array, size_t count, size_t size)
{
    array = count <= PTRDIFF_MAX / size ? realloc(array, count > 0 ? count * size : 1) : NULL;
    if (array == NULL) {
        exit(complain("input", "out of memory"));
    }
    return array;
}

void *make_room(void *array, size_t *room, size_t index, size_t size)
{
    if (index < *room) {
        return array;
    }
    const size_t spare = index / 2 + 16;
    *room = index < SIZE_MAX - spare ? index + spare : SIZE_MAX;
    return resize(array, *room, size);
}

char *copy_string(const char *string)
{
    const size_t size = strlen(string) + 1;
    return memcpy(resize(NULL, size, 1), string, size);
}

void reserve(struct buffer *buffer, size_t more)
{
    buffer->bytes = make_room(buffer->bytes, &buffer->room, buffer->len + more, 1);
}

void append(struct buffer *buffer, const void *bytes, size_t len)
{
    reserve(buffer, len);
    memcpy(buffer->bytes + buffer->len, bytes, len);
    buffer->len += len;
}

void drop_front(struct buffer *buffer, size_t len)
{
    if (len > 0) {
        buffer->len -= len;
        memmove(buffer->bytes, buffer->bytes + len, buffer->len);
    }
}
