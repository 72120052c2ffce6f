#include "input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "encoding.h"
#include "messages.h"
#include "output.h"
#include "progress.h"

static bool silent;

void silence_input_errors(void)
{
    silent = true;
}

void report_unreadable(const char *name, const char *cause)
{
    if (!silent) {
        (void)complain(name, "%s", cause);
    }
}

void fail_input(struct input *input, const char *cause)
{
    report_unreadable(input->name, cause);
    input->failed = true;
}

static struct input examine(struct input input)
{
    if (input.descriptor < 0 || fstat(input.descriptor, &input.status) != 0) {
        fail_input(&input, strerror(errno));
    }
    return input;
}

struct input open_file(const char *path)
{
    return examine((struct input){.name = path, .descriptor = open(path, O_RDONLY)});
}

struct input open_input(const char *path)
{
    if (strcmp(path, "-") != 0) {
        return open_file(path);
    }
    if (isatty(STDIN_FILENO)) {
        progress_end(); /* it would overwrite what the user types */
    }
    return examine(
        (struct input){.name = "(standard input)", .descriptor = STDIN_FILENO, .standard = true});
}

bool close_input(const struct input *input)
{
    if (input->descriptor >= 0 && !input->standard) {
        (void)close(input->descriptor);
    }
    return !input->failed;
}

bool is_also_output(const struct input *input)
{
    static struct stat output;
    static bool examined;
    if (!examined) {
        examined = true;
        (void)fstat(STDOUT_FILENO, &output);
    }
    /* Windows gives every file the inode 0. A closed standard output leaves its number free. */
    return S_ISREG(output.st_mode) && output.st_ino != 0 && input->descriptor != STDOUT_FILENO &&
           input->status.st_ino == output.st_ino && input->status.st_dev == output.st_dev;
}

void show_progress_unless_live(const struct input *input, const char *activity)
{
    progress_set(S_ISREG(input->status.st_mode) ? activity : NULL);
}

size_t read_bytes(struct input *input, struct buffer *buffer)
{
    reserve(buffer, READ_SIZE + 1);
    if (!S_ISREG(input->status.st_mode) || output_is_terminal()) {
        flush_output();
    }
    while (!input->ended && !input->failed) {
        const ssize_t len = read(input->descriptor, buffer->bytes + buffer->len, READ_SIZE);
        if (len >= 0) {
            input->ended = len == 0;
            buffer->len += (size_t)len;
            progress_add((size_t)len);
            return (size_t)len;
        }
        if (errno != EINTR) {
            fail_input(input, strerror(errno));
        }
    }
    return 0;
}

size_t read_text(struct input *input, struct buffer *buffer)
{
    const size_t start = buffer->len;
    size_t len = read_bytes(input, buffer);
    if (!input->started) {
        input->started = true;
        while (may_become_utf16(buffer->bytes + start, len) && read_bytes(input, buffer) > 0) {
            len = buffer->len - start;
        }
        if (is_utf16(buffer->bytes + start, len)) {
            fail_input(input, "is UTF-16; " UTF16_ADVICE);
        }
    }
    return input->failed ? 0 : len;
}

bool read_rest(struct input *input, struct buffer *buffer, uint64_t limit)
{
    const size_t start = buffer->len;
    while (read_bytes(input, buffer) > 0) {
        if (buffer->len - start > limit) {
            fail_input(input, "the input is too large");
        }
    }
    if (input->failed) {
        buffer->len = start;
    }
    return !input->failed;
}
