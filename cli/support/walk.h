/* Opens the files that operands name, and those in the folders that they name. */
#ifndef CLI_WALK_H
#define CLI_WALK_H

#include "input.h"
#include "options.h"

/* The rows of a table of options that take_walk_option() answers. */
/* clang-format off */
#define WALK_OPTIONS \
    {OPTION_INCLUDE, "include", "=GLOB", "read only the files whose names match"}, \
    {OPTION_EXCLUDE, "exclude", "=GLOB", "skip the files whose names match"}, \
    {OPTION_EXCLUDE_DIR, "exclude-dir", "=GLOB", "skip the folders whose names match"}
/* clang-format on */

/* It starts as zeros, but for `visit` and what else the caller wants. */
struct walk {
    void (*visit)(void *context, struct input *input);
    void *context;
    bool recursive;    /* otherwise a folder is visited as a file, and reading it fails */
    bool sorted;       /* by the bytes of the names; otherwise as the system lists a folder */
    bool skips_output; /* the file that standard output goes to, where a folder holds it */

    struct name_rule *rules;
    size_t rule_count;
    size_t depth; /* during a visit: 0 for an operand, 1 for a file in an operand, and so on */
    bool stopped; /* a visit may set it */
    bool failed;  /* something could not be read, and the user has been told */
};

/* A walk that is recursive, sorted and skips the output, so that a run can be repeated. */
struct walk walk_for_comparing(void (*visit)(void *context, struct input *input), void *context);

/* Does nothing for an option that is not one of WALK_OPTIONS. */
void take_walk_option(struct walk *walk, int key, char *argument);

/* Inside a folder only regular files are visited, and no symbolic link is followed. */
void walk_operand(struct walk *walk, const char *path);

/* As for the operand ".", but the names have no "./" in front. */
void walk_working_folder(struct walk *walk);

void free_walk(struct walk *walk);

#endif
