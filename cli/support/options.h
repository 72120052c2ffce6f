/* A subcommand's options. One table drives both the parser and --help. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "messages.h"

/* The keys of the options that have no letter. */
enum {
    OPTION_AVERAGE = 256,
    OPTION_BINARY,
    OPTION_BINARY_FILES,
    OPTION_COLOR,
    OPTION_EXCLUDE,
    OPTION_EXCLUDE_DIR,
    OPTION_FASTCDC,
    OPTION_HELP,
    OPTION_INCLUDE,
    OPTION_JSON,
    OPTION_LEVEL,
    OPTION_LINE_BUFFERED,
    OPTION_MAX,
    OPTION_OUTPUT,
    OPTION_REFERENCE,
    OPTION_SEED,
};

struct option_spec {
    int key;              /* its letter, or one of the above */
    const char *name;     /* its long form, or NULL */
    const char *argument; /* as --help shows it: "=N", "[=WHEN]" if it is optional, or "" */
    const char *help;     /* NULL if --help leaves it out */
};

struct command {
    const char *name;
    const char *example_name; /* the program of release 0.2 that it continues, or NULL */
    const char *summary;
    const char *operands[2];           /* one line of usage for each */
    const struct option_spec *options; /* up to one whose key is 0 */
    const char *notes;
    int (*run)(int argc, char **argv); /* returns the exit status */
};

/* Call before next_option(). Unless `anywhere`, the first operand ends the options. */
void begin_options(const struct command *command, bool anywhere);

/* As getopt_long, but it answers --help, --version and a wrong option itself, and exits. */
int next_option(int argc, char **argv);

/* Says what is wrong and how the command is used, and exits. */
PRINTF_LIKE(1, 2) _Noreturn void exit_misused(const char *cause, ...);

void put_version(void);

/* A whole number from `least` up. One too large to hold becomes SIZE_MAX, which no text reaches. */
size_t parse_count(const char *option, const char *argument, size_t least);

#endif
