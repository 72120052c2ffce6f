/* The rk command: picks the subcommand and runs it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "support/buffer.h"
#include "support/output.h"
#include "support/system.h"

static const struct command *const commands[] = {
    &grep_command,    &find_command,   &replace_command, &copies_command,
    &repeats_command, &common_command, &chunk_command,   &roll_command,
};

static const char usage[] = "usage: rk COMMAND [OPTION...] [ARGUMENT...]\n";

static int print_help(void)
{
    put_string(usage);
    put_string("Search for many patterns at once, and find what files share.\n\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        put_format("  %-9s%s\n", commands[i]->name, commands[i]->summary);
    }
    put_string(
        "\nrk COMMAND --help lists a command's options, and rk --version prints the version.\n"
        "See man rk.\n");
    return EXIT_SUCCESS;
}

static int refuse(const char *word)
{
    if (word != NULL) {
        (void)complain(word, "%s", word[0] == '-' ? "no such option" : "no such command");
    }
    (void)fprintf(stderr, "%srk --help lists the commands.\n", usage);
    return TROUBLE;
}

static const struct command *command_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(name, commands[i]->name) == 0) {
            return commands[i];
        }
    }
    return NULL;
}

/* The command that a link such as rkgrep stands for, or NULL. */
static const struct command *command_linked_as(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (commands[i]->example_name != NULL && strcmp(name, commands[i]->example_name) == 0) {
            return commands[i];
        }
    }
    return NULL;
}

static int run_command(const struct command *command, int argc, char **argv)
{
    static char name[16];
    (void)snprintf(name, sizeof name, "rk %s", command->name);
    program_name = name;
    begin_options(command, true);
    return command->run(argc, argv);
}

static int dispatch(int argc, char **argv)
{
    const struct command *command = argc > 0 ? command_linked_as(argv[0]) : NULL;
    if (command != NULL) {
        /* The examples took options only before their operands. */
        program_name = command->example_name;
        begin_options(command, false);
        return command->run(argc, argv);
    }
    if (argc < 2) {
        return refuse(NULL);
    }
    const char *word = argv[1];
    if (strcmp(word, "help") == 0 && argc > 2) {
        static char help[] = "--help";
        command = command_named(argv[2]);
        return command != NULL ? run_command(command, 2, (char *[]){argv[2], help, NULL})
                               : refuse(argv[2]);
    }
    if (strcmp(word, "help") == 0 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
        return print_help();
    }
    if (strcmp(word, "--version") == 0 || strcmp(word, "-V") == 0) {
        put_version();
        return EXIT_SUCCESS;
    }
    command = command_named(word);
    return command != NULL ? run_command(command, argc - 1, argv + 1) : refuse(word);
}

int main(int argc, char **argv)
{
    prepare_system();
    const int status = dispatch(argc, argv);
    close_output();
    return status;
}
