/* Reads a file, or standard input for "-": whole, or piece by piece as it arrives. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include <stdbool.h>
#include <sys/stat.h>

#include "buffer.h"

/* The most that one read brings. More would save calls, but no longer fit a second-level cache. */
enum { READ_SIZE = 192 * 1024 };

struct input {
    const char *name; /* for messages and output */
    int descriptor;
    struct stat status;
    bool standard; /* it is standard input */
    bool started;
    bool ended;
    bool failed; /* and the user has been told */
};

/* For grep -s: from now on, an input fails without a message. */
void silence_input_errors(void);

/* Tells the user why a file or a folder cannot be read. */
void report_unreadable(const char *name, const char *cause);

void fail_input(struct input *input, const char *cause);

/* After a failure, reading gives nothing and close_input() is false. */
struct input open_input(const char *path);

/* The same, but "-" is a file's name like any other. */
struct input open_file(const char *path);

/* Returns whether all went well. */
bool close_input(const struct input *input);

/* Whether standard output goes to this very file, so that reading it might never end. */
bool is_also_output(const struct input *input);

/* Shows the progress line for a regular file only. Other inputs may be live streams, on which
 * waiting is no work. */
void show_progress_unless_live(const struct input *input, const char *activity);

/* Appends what has arrived, and waits only if nothing has, having flushed the output. Returns how
 * many bytes: 0 at the end or on failure. The buffer has room for one more afterwards. */
size_t read_bytes(struct input *input, struct buffer *buffer);

/* The same, but it refuses UTF-16, in which no pattern would be found. */
size_t read_text(struct input *input, struct buffer *buffer);

/* Appends all that is left. If that fails, or is more than `limit` bytes, it appends nothing and
 * returns false. */
bool read_rest(struct input *input, struct buffer *buffer, uint64_t limit);

#endif
