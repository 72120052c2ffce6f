#include "options.h"

#include <getopt.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "output.h"

enum { MOST_OPTIONS = 48, HELP_COLUMN = 29 };

static const struct command *current;
static char letters[3 * MOST_OPTIONS];
static struct option long_options[MOST_OPTIONS];

static bool has_letter(const struct option_spec *option)
{
    return option->key <= UCHAR_MAX;
}

/* Every command has these after its own. */
static const struct option_spec *standard_options(void)
{
    static struct option_spec options[] = {
        {'h', "help", "", "print this help"},
        {'V', "version", "", "print the version"},
        {0},
    };
    for (const struct option_spec *own = current->options; own->key != 0; own++) {
        options[0].key = own->key == 'h' ? OPTION_HELP : options[0].key;
    }
    return options;
}

static void register_options(const struct option_spec *option)
{
    static size_t long_count;
    for (; option->key != 0; option++) {
        const int has_argument = option->argument[0] == '\0'  ? no_argument
                                 : option->argument[0] == '[' ? optional_argument
                                                              : required_argument;
        if (option->name != NULL) {
            long_options[long_count++] =
                (struct option){option->name, has_argument, NULL, option->key};
        }
        if (has_letter(option)) {
            char *end = letters + strlen(letters);
            end[0] = (char)option->key;
            end[1] = has_argument == required_argument ? ':' : '\0';
        }
    }
}

void begin_options(const struct command *command, bool anywhere)
{
    current = command;
    opterr = 0;
    (void)snprintf(letters, sizeof letters, "%s:", anywhere ? "" : "+");
    register_options(command->options);
    register_options(standard_options());
}

static const char *usage_lines(void)
{
    static char lines[256];
    const int len = snprintf(lines, sizeof lines / 2, "usage: %s [OPTION...] %s\n", program_name,
                             current->operands[0]);
    if (current->operands[1] != NULL) {
        (void)snprintf(lines + len, sizeof lines / 2, "       %s [OPTION...] %s\n", program_name,
                       current->operands[1]);
    }
    return lines;
}

static void put_options(const struct option_spec *option)
{
    for (; option->key != 0; option++) {
        if (option->help == NULL) {
            continue;
        }
        char forms[80] = "    ";
        if (has_letter(option)) {
            (void)snprintf(forms, sizeof forms, "-%c, ", option->key);
        }
        if (option->name != NULL) {
            (void)snprintf(forms + 4, sizeof forms - 4, "--%s%s", option->name, option->argument);
        } else {
            forms[2] = '\0';
        }
        put_format("  %-*s %s\n", HELP_COLUMN - 3, forms, option->help);
    }
}

static void put_help(void)
{
    put_format("%s%s.\n\n", usage_lines(), current->summary);
    put_options(current->options);
    put_options(standard_options());
    put_char('\n');
    put_string(current->notes);
    put_format("See man rk-%s.\n", current->name);
}

void put_version(void)
{
    put_format("rk %d.%d.%d\nlibrk %s, using %s\n", RK_VERSION_MAJOR, RK_VERSION_MINOR,
               RK_VERSION_PATCH, rk_version(), rk_isa());
}

void exit_misused(const char *cause, ...)
{
    (void)fprintf(stderr, "%s: ", program_name);
    va_list arguments;
    va_start(arguments, cause);
    (void)vfprintf(stderr, cause, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "\n%s%s%s --help lists the options.\n", usage_lines(), current->notes,
                  program_name);
    exit(TROUBLE);
}

/* getopt_long() has refused an option, and `word` is the last argument that it finished with. */
static _Noreturn void refuse_option(const char *word, bool lacks_argument)
{
    const bool known_letter = optopt > 0 && optopt <= UCHAR_MAX && optopt != ':' && optopt != '+' &&
                              strchr(letters, optopt) != NULL;
    const int name_len = (int)strcspn(word, "=");
    if (lacks_argument && word[1] != '-') {
        exit_misused("option -%c needs an argument", optopt);
    }
    if (lacks_argument) {
        exit_misused("option %s needs an argument", word);
    }
    if (known_letter || optopt > UCHAR_MAX) {
        exit_misused("option %.*s takes no argument", name_len, word);
    }
    if (optopt != 0) {
        exit_misused("option -%c is not supported", optopt);
    }
    exit_misused("option %.*s is not supported, or is ambiguous", name_len, word);
}

int next_option(int argc, char **argv)
{
    const int key = getopt_long(argc, argv, letters, long_options, NULL);
    if (key == '?' || key == ':') {
        refuse_option(argv[optind - 1], key == ':');
    }
    if (key == standard_options()[0].key) {
        put_help();
    } else if (key == 'V') {
        put_version();
    } else {
        return key;
    }
    close_output();
    exit(EXIT_SUCCESS);
}

size_t parse_count(const char *option, const char *argument, size_t least)
{
    const bool digits = argument[0] != '\0' && argument[strspn(argument, "0123456789")] == '\0';
    const uintmax_t count = digits ? strtoumax(argument, NULL, 10) : 0;
    if (!digits || count < least) {
        exit(complain(option, "'%s' is not a whole number from %zu up", argument, least));
    }
    return count < SIZE_MAX ? (size_t)count : SIZE_MAX;
}
