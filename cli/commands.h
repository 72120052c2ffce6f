/* The subcommands. Each is defined in the file or the folder of its name. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "support/options.h"

extern const struct command grep_command;
extern const struct command find_command;
extern const struct command replace_command;
extern const struct command copies_command;
extern const struct command repeats_command;
extern const struct command common_command;
extern const struct command chunk_command;
extern const struct command roll_command;

#endif
