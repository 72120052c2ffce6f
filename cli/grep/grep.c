/* rk grep: prints matching lines, as GNU grep -F does. This file has the options and the files. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands.h"
#include "grep/lines.h"
#include "grep/printer.h"
#include "support/output.h"
#include "support/system.h"
#include "support/walk.h"

enum naming { NAME_IF_SEVERAL, NAME_ALWAYS, NAME_NEVER };

struct grep {
    struct grep_settings settings;
    struct pattern_source *sources;
    size_t source_count;
    struct walk walk;
    enum naming naming;
    bool quiet, count;
    bool has_before, has_after; /* -B and -A override -C, in whichever order they come */

    struct searcher searcher;
    bool selected;
};

static void grep_file(void *context, struct input *input)
{
    struct grep *grep = context;
    const struct grep_settings *settings = &grep->settings;
    if (settings->report == REPORT_LINES && settings->max_count > 1 && is_also_output(input)) {
        fail_input(input, "input file is also the output");
        return;
    }
    const bool named =
        grep->naming == NAME_ALWAYS || (grep->naming == NAME_IF_SEVERAL && grep->walk.depth > 0);
    const uint64_t count = search_lines(&grep->searcher, input, named);
    print_file_report(settings, input->name, named, count);
    grep->selected |= count > 0;
    grep->walk.stopped = grep->quiet && grep->selected;
}

static enum binary_files parse_binary_files(const char *type)
{
    static const char *const types[] = {[BINARY_AS_BINARY] = "binary",
                                        [BINARY_AS_TEXT] = "text",
                                        [BINARY_AS_NO_MATCH] = "without-match"};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (strcmp(type, types[i]) == 0) {
            return (enum binary_files)i;
        }
    }
    exit(complain("--binary-files", "'%s' is not binary, text or without-match", type));
}

/* GNU grep lets blanks and a plus sign stand before a number, as wc -l may print it. */
static size_t parse_lines(const char *option, const char *argument)
{
    argument += strspn(argument, " \t");
    return parse_count(option, argument + (argument[0] == '+'), 0);
}

/* A negative number means no limit. */
static uint64_t parse_max_count(const char *argument)
{
    const bool negative = argument[0] == '-';
    const size_t count = parse_lines("-m", argument + negative);
    return (negative && count > 0) || count == SIZE_MAX ? UINT64_MAX : count;
}

static void take_switch(struct grep *grep, int key)
{
    struct grep_settings *settings = &grep->settings;
    settings->ignore_case |= key == 'i';
    settings->whole_words |= key == 'w';
    settings->whole_lines |= key == 'x';
    settings->invert |= key == 'v';
    settings->line_numbers |= key == 'n';
    settings->byte_offsets |= key == 'b';
    settings->only_matching |= key == 'o';
    settings->nul_after_name |= key == 'Z';
    settings->no_warnings |= key == 's';
    settings->line_buffered |= key == OPTION_LINE_BUFFERED;
    settings->separate_groups |= key == 'A' || key == 'B' || key == 'C';
    grep->quiet |= key == 'q';
    grep->count |= key == 'c';
    grep->walk.recursive |= key == 'r';
}

static void take_context(struct grep *grep, size_t lines)
{
    grep->settings.after = grep->has_after ? grep->settings.after : lines;
    grep->settings.before = grep->has_before ? grep->settings.before : lines;
}

static void take_option(struct grep *grep, int key, char *argument)
{
    struct grep_settings *settings = &grep->settings;
    take_switch(grep, key);
    switch (key) {
    case 'e':
    case 'f':
        grep->sources[grep->source_count++] = (struct pattern_source){argument, key == 'f'};
        break;
    case 'l':
    case 'L':
        settings->report = key == 'l' ? REPORT_IF_MATCHED : REPORT_IF_UNMATCHED;
        break;
    case 'H':
    case 'h':
        grep->naming = key == 'H' ? NAME_ALWAYS : NAME_NEVER;
        break;
    case 'a':
    case 'I':
        settings->binary_files = key == 'a' ? BINARY_AS_TEXT : BINARY_AS_NO_MATCH;
        break;
    case OPTION_BINARY:
        /* GNU grep's option of this name must not pass for an abbreviation of the next. */
        exit_misused("option --binary is not supported");
    case OPTION_BINARY_FILES:
        settings->binary_files = parse_binary_files(argument);
        break;
    case 'z':
        settings->line_end = '\0';
        break;
    case 'm':
        settings->max_count = parse_max_count(argument);
        break;
    case 'A':
        settings->after = parse_lines("-A", argument);
        grep->has_after = true;
        break;
    case 'B':
        settings->before = parse_lines("-B", argument);
        grep->has_before = true;
        break;
    case 'C':
        take_context(grep, parse_lines("-C", argument));
        break;
    case OPTION_COLOR:
        choose_colour(argument);
        break;
    default:
        take_walk_option(&grep->walk, key, argument);
    }
}

/* -q overrides -l and -L, which override -c. Output that nobody gets is not made. */
static void settle_report(struct grep *grep)
{
    struct grep_settings *settings = &grep->settings;
    const bool discarded = is_discarded(STDOUT_FILENO);
    settings->positions_input = !grep->quiet && (discarded || settings->report == REPORT_LINES);
    if (grep->quiet || discarded) {
        settings->report = REPORT_NOTHING;
    } else if (settings->report == REPORT_LINES && grep->count) {
        settings->report = REPORT_COUNT;
    }
}

/* GNU grep then opens no file, and so prints no count either. */
static bool cannot_select(const struct matcher *matcher)
{
    const struct grep_settings *settings = matcher->settings;
    const bool all_match =
        matcher->empty_pattern == EVERY_LINE && matcher->empty_count == matcher->pattern_count;
    return settings->report != REPORT_IF_UNMATCHED &&
           (settings->max_count == 0 ||
            (settings->invert ? all_match : matcher->pattern_count == 0));
}

static void grep_operands(struct grep *grep, char **paths, int count)
{
    if (grep->settings.no_warnings) {
        silence_input_errors();
    }
    if (grep->naming == NAME_IF_SEVERAL && count > 1) {
        grep->naming = NAME_ALWAYS;
    }
    if (count == 0 && grep->walk.recursive) {
        walk_working_folder(&grep->walk);
    } else if (count == 0) {
        walk_operand(&grep->walk, "-");
    }
    for (int i = 0; i < count; i++) {
        walk_operand(&grep->walk, paths[i]);
    }
}

static int run(int argc, char **argv)
{
    struct grep grep = {
        .settings = {.max_count = UINT64_MAX, .line_end = '\n'},
        .sources = resize(NULL, (size_t)argc, sizeof *grep.sources),
        .walk = {.visit = grep_file, .context = &grep},
    };
    choose_colour(NULL);
    for (int key; (key = next_option(argc, argv)) != -1;) {
        take_option(&grep, key, optarg);
    }
    if (grep.source_count == 0) {
        if (optind == argc) {
            exit_misused("no pattern is given");
        }
        take_option(&grep, 'e', argv[optind++]);
    }
    settle_report(&grep);

    struct matcher matcher = {0};
    prepare_matcher(&matcher, &grep.settings, grep.sources, grep.source_count);
    if (!cannot_select(&matcher)) {
        grep.searcher = make_searcher(&matcher);
        grep_operands(&grep, argv + optind, argc - optind);
        free_searcher(&grep.searcher);
    }
    free_matcher(&matcher);
    free_walk(&grep.walk);
    free(grep.sources);
    return grep.walk.failed && !grep.walk.stopped ? TROUBLE : grep.selected ? MATCHED : NO_MATCH;
}

static const struct option_spec options[] = {
    {'e', "regexp", "=PATTERNS", "search for each line of PATTERNS, literally"},
    {'f', "file", "=LIST", "search for each line of the file LIST"},
    {'F', "fixed-strings", "", "patterns are literal, as they always are here"},
    {'i', "ignore-case", "", "ignore the case of letters"},
    {'w', "word-regexp", "", "match whole words only"},
    {'x', "line-regexp", "", "match whole lines only"},
    {'v', "invert-match", "", "select the lines that do not match"},
    {'m', "max-count", "=N", "stop reading a file after N selected lines"},
    {'c', "count", "", "print only how many lines each file has selected"},
    {'l', "files-with-matches", "", "print only the names of files with a selected line"},
    {'L', "files-without-match", "", "print only the names of files with none"},
    {'o', "only-matching", "", "print each match on a line of its own"},
    {'q', "quiet", "", "print nothing, and stop at the first selected line"},
    {'q', "silent", "", NULL},
    {'s', "no-messages", "", "say nothing of unreadable files; give no warning"},
    {'n', "line-number", "", "print each line's number"},
    {'b', "byte-offset", "", "print each line's offset, or with -o each match's"},
    {'H', "with-filename", "", "print the file's name with each line"},
    {'h', "no-filename", "", "never print it"},
    {'Z', "null", "", "print a NUL after each file's name"},
    {'A', "after-context", "=N", "print N lines after each selected line"},
    {'B', "before-context", "=N", "print N lines before it"},
    {'C', "context", "=N", "print N lines on both sides"},
    {OPTION_COLOR, "color", "[=WHEN]", "use colour: never, always or auto (the default)"},
    {OPTION_COLOR, "colour", "[=WHEN]", NULL},
    {OPTION_LINE_BUFFERED, "line-buffered", "", "write each line at once, even from a file"},
    {'r', "recursive", "", "search the files in folders"},
    WALK_OPTIONS,
    {'a', "text", "", "treat binary files as text"},
    {'I', NULL, "", "treat binary files as having no match"},
    {OPTION_BINARY, "binary", "", NULL},
    {OPTION_BINARY_FILES, "binary-files", "=TYPE", "binary, text (-a) or without-match (-I)"},
    {'z', "null-data", "", "lines end in NUL, not in LF"},
    {0},
};

const struct command grep_command = {
    .name = "grep",
    .summary = "Print the lines that hold any of the patterns, as grep -F does",
    .operands = {"PATTERNS [FILE...]", "{-e PATTERNS | -f LIST}... [FILE...]"},
    .options = options,
    .notes = "Patterns are literal strings, never regular expressions. With no FILE it reads\n"
             "standard input, or with -r the working folder. The exit status is 0 if a line is\n"
             "selected, 1 if none is, and 2 on an error.\n",
    .run = run,
};
