/* Reads a file, or standard input for "-": whole, or piece by piece as it arrives. */
#ifndef EXAMPLES_SUPPORT_INPUT_H
#define EXAMPLES_SUPPORT_INPUT_H

#include <fcntl.h>

#include "encoding.h"
#include "program.h"

enum { CHUNK = 64 * 1024 };

/* It starts as zeros, and its owner frees the bytes. */
struct buffer {
    uint8_t *bytes;
    size_t len;
    size_t room;
};

static inline void drop_front(struct buffer *buffer, size_t len)
{
    buffer->len -= len;
    memmove(buffer->bytes, buffer->bytes + len, buffer->len);
}

struct input {
    const char *name;
    int descriptor;
    bool started;
    bool ended;
    bool failed; /* and the user has been told */
};

static inline const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "(standard input)" : path;
}

static inline void fail_input(struct input *input, const char *cause)
{
    (void)complain(input->name, "%s", cause);
    input->failed = true;
}

static inline struct input open_input(const char *path)
{
    struct input input = {.name = input_name(path)};
    input.descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    if (input.descriptor < 0) {
        fail_input(&input, strerror(errno));
    }
    return input;
}

/* Returns whether all went well. */
static inline bool close_input(const struct input *input)
{
    if (input->descriptor >= 0) {
        (void)close(input->descriptor);
    }
    return !input->failed;
}

/* Appends what has arrived, up to CHUNK bytes, and waits only if nothing has. Returns how many:
 * 0 at the end or on failure. */
static inline size_t read_bytes(struct input *input, struct buffer *buffer)
{
    if (buffer->room - buffer->len < CHUNK) {
        buffer->room += buffer->room / 2 + CHUNK;
        buffer->bytes = resize(buffer->bytes, buffer->room, 1);
    }
    while (!input->ended && !input->failed) {
        const ssize_t len = read(input->descriptor, buffer->bytes + buffer->len, CHUNK);
        if (len >= 0) {
            input->ended = len == 0;
            buffer->len += (size_t)len;
            return (size_t)len;
        }
        if (errno != EINTR) {
            fail_input(input, strerror(errno));
        }
    }
    return 0;
}

/* The same, but it refuses UTF-16, in which no pattern would be found. */
static inline size_t read_text(struct input *input, struct buffer *buffer)
{
    const size_t start = buffer->len;
    size_t len = read_bytes(input, buffer);
    if (!input->started) {
        input->started = true;
        /* Only an opening that already looks like UTF-16 is worth waiting for more of. */
        while (len >= 2 && len < UTF16_OPENING && alternates_with_nul(buffer->bytes + start, len) &&
               read_bytes(input, buffer) > 0) {
            len = buffer->len - start;
        }
        if (is_utf16(buffer->bytes + start, len)) {
            fail_input(input, "is UTF-16; convert it first, as with iconv -f UTF-16 -t UTF-8");
        }
    }
    return input->failed ? 0 : len;
}

/* Appends a whole file. False, with a message, if it cannot or the buffer passes `limit` bytes. */
static inline bool read_file(struct buffer *buffer, const char *path, uint64_t limit)
{
    struct input input = open_input(path);
    while (read_bytes(&input, buffer) > 0) {
        if (buffer->len > limit) {
            fail_input(&input, "the input is too large");
        }
    }
    return close_input(&input);
}

#endif
