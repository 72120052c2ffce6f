/* rk copies: says which files and lines were copied from which. */
#include <stdlib.h>
#include <unistd.h>

#include <rk/copies.h>

#include "commands.h"
#include "copies/report.h"
#include "copies/words.h"
#include "support/dictionary.h"
#include "support/finder.h"
#include "support/output.h"
#include "support/progress.h"
#include "support/walk.h"

/* About two lines of code or prose. Shorter passages are mostly idioms that nobody copied. */
enum { DEFAULT_BYTES = 100, DEFAULT_WORDS = 16 };

struct copies {
    const char **references;
    size_t reference_count;
    size_t min_length;
    bool other_files;
    struct walk walk;

    struct corpus corpus; /* the files to check, and then the reference files */
    size_t checked_count;
    struct dictionary seen_files;
    struct words words;
    struct report report;
};

/* A file that is reached twice, by any two names, would be a copy of itself. */
static bool is_first_visit(struct copies *copies, const struct input *input)
{
    const uint64_t identity[] = {input->status.st_dev, input->status.st_ino};
    return input->status.st_ino == 0 || add_if_new(&copies->seen_files, identity, sizeof identity);
}

static void add_file(void *context, struct input *input)
{
    struct copies *copies = context;
    if (is_first_visit(copies, input)) {
        add_to_corpus(&copies->corpus, input,
                      copies->report.by_words ? MOST_BYTES_FOR_WORDS : PTRDIFF_MAX);
    }
}

static struct place place_of(const struct copies *copies, size_t file, uint64_t start,
                             uint64_t length)
{
    if (!copies->report.by_words) {
        return (struct place){file, (size_t)start, (size_t)(start + length)};
    }
    return (struct place){file, word_start(&copies->words, file, start),
                          word_end(&copies->words, &copies->corpus, file, start + length - 1)};
}

/* The index holds the files from `first_source` on. */
static void report_copies(struct copies *copies, rk_copies *cursor, size_t first_source)
{
    rk_copy found[BATCH];
    for (ptrdiff_t count = BATCH; count == BATCH;) {
        count = rk_copies_next(cursor, found, BATCH);
        require_ok((rk_status)count, "finding copies");
        for (ptrdiff_t i = 0; i < count; i++) {
            const rk_copy copy = found[i];
            const struct passage passage = {
                .copy = place_of(copies, (size_t)copy.text, copy.start, copy.length),
                .source = place_of(copies, first_source + (size_t)copy.source_text,
                                   copy.source_start, copy.length),
                .symbols = copy.length,
            };
            report_passage(&copies->report, &passage);
        }
    }
}

static void compare(struct copies *copies, const void *symbols, const uint64_t *offsets)
{
    const bool within = copies->reference_count == 0;
    const size_t first_source = within ? 0 : copies->checked_count;
    rk_sources *sources = NULL;
    rk_copies *cursor = NULL;
    progress_set("indexing");
    require_ok(rk_sources_new(&sources, symbols, offsets + first_source,
                              copies->corpus.count - first_source, copies->min_length,
                              copies->report.by_words ? RK_SYMBOLS_32 : 0),
               "indexing");
    progress_set("finding copies");
    require_ok(within ? rk_copies_within(&cursor, sources, 0, copies->checked_count,
                                         copies->other_files ? RK_OTHER_TEXTS : 0)
                      : rk_copies_new(&cursor, sources, symbols, offsets, copies->checked_count),
               "finding copies");
    report_copies(copies, cursor, first_source);
    rk_copies_free(cursor);
    rk_sources_free(sources);
}

static int check_files(struct copies *copies)
{
    struct report *report = &copies->report;
    const void *symbols = copies->corpus.all.bytes;
    report->symbol_offsets = copies->corpus.offsets;
    if (report->by_words) {
        progress_set("numbering words");
        copies->words = number_words(&copies->corpus);
        symbols = copies->words.numbers;
        report->symbol_offsets = copies->words.offsets;
    }
    begin_report(report);
    if (copies->checked_count > 0) {
        compare(copies, symbols, report->symbol_offsets);
    }
    end_report(report, copies->checked_count);
    free_words(&copies->words);
    return copies->walk.failed ? TROUBLE : report->copied > 0 ? MATCHED : NO_MATCH;
}

static void read_files(struct copies *copies, char **paths, int count)
{
    for (int i = 0; i < count; i++) {
        walk_operand(&copies->walk, paths[i]);
    }
    copies->checked_count = copies->corpus.count;
    for (size_t i = 0; i < copies->reference_count; i++) {
        walk_operand(&copies->walk, copies->references[i]);
    }
    if (copies->walk.failed) {
        return;
    }
    if (copies->checked_count == 0) {
        (void)complain("warning", "there is no file to check");
    } else if (copies->reference_count > 0 && copies->corpus.count == copies->checked_count) {
        (void)complain("warning", "the reference has no file, other than those to check");
    } else if (copies->other_files && copies->corpus.count == 1) {
        (void)complain("warning", "-o compares files with each other, and there is only one");
    }
}

static void take_option(struct copies *copies, int key, char *argument)
{
    copies->other_files |= key == 'o';
    copies->corpus.text_only |= key == 'I';
    copies->report.by_words |= key == 'w';
    copies->report.by_pair |= key == 's';
    copies->report.json |= key == OPTION_JSON;
    if (key == 'l') {
        copies->min_length = parse_count("-l", argument, 1);
    } else if (key == OPTION_REFERENCE) {
        copies->references[copies->reference_count++] = argument;
    } else if (key == OPTION_COLOR) {
        choose_colour(argument);
    } else {
        take_walk_option(&copies->walk, key, argument);
    }
}

static int run(int argc, char **argv)
{
    struct copies copies = {
        .references = resize(NULL, (size_t)argc, sizeof *copies.references),
        .walk = walk_for_comparing(add_file, &copies),
        .report = {.corpus = &copies.corpus},
    };
    choose_colour(NULL);
    for (int key; (key = next_option(argc, argv)) != -1;) {
        take_option(&copies, key, optarg);
    }
    if (optind == argc) {
        exit_misused("no file to check is given");
    }
    if (copies.min_length == 0) {
        copies.min_length = copies.report.by_words ? DEFAULT_WORDS : DEFAULT_BYTES;
    }
    copies.corpus.forms.by_words = copies.report.by_words;
    read_files(&copies, argv + optind, argc - optind);
    const int outcome =
        copies.checked_count == 0 && copies.walk.failed ? TROUBLE : check_files(&copies);
    free_corpus(&copies.corpus);
    free_dictionary(&copies.seen_files);
    free_walk(&copies.walk);
    free((void *)copies.references);
    return outcome;
}

static const struct option_spec options[] = {
    {'l', "length", "=N", "the shortest copy; 100 bytes or 16 words by default"},
    {'w', "words", "", "compare words, ignoring spacing and punctuation"},
    {OPTION_REFERENCE, "reference", "=PATH", "look for sources only there; may be repeated"},
    {'o', "other-files", "", "leave out what a file copies from itself"},
    {'s', "summary", "", "print one line for each pair of files"},
    {OPTION_JSON, "json", "", "print JSON Lines"},
    {OPTION_COLOR, "color", "[=WHEN]", "use colour: never, always or auto (the default)"},
    {OPTION_COLOR, "colour", "[=WHEN]", NULL},
    {'I', "text-only", "", "skip the files that hold a NUL"},
    WALK_OPTIONS,
    {0},
};

const struct command copies_command = {
    .name = "copies",
    .summary = "Say which files and lines were copied from which",
    .operands = {"PATH..."},
    .options = options,
    .notes = "A PATH is a file, a folder, or - for standard input. Without --reference, the\n"
             "source of a passage is an earlier place in the same files, so name the originals\n"
             "first. The exit status is 0 if there is a copy, 1 if none, and 2 on an error.\n",
    .run = run,
};
