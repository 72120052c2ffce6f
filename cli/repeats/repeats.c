/* rk repeats: prints the stretches of some files that are copies, and their share of all bytes. */
#include <inttypes.h>
#include <unistd.h>

#include <rk/repeats.h>

#include "commands.h"
#include "repeats/cleaned.h"
#include "support/corpus.h"
#include "support/finder.h"
#include "support/output.h"
#include "support/progress.h"
#include "support/quoting.h"
#include "support/walk.h"

enum { DEFAULT_LENGTH = 50, EXCERPT = 40 };

struct repeats {
    struct corpus corpus;
    struct walk walk;
    size_t min_length;
    uint32_t flags;
    bool json;
    struct cleaned_files cleaned; /* used if it has a folder */
};

static void add_file(void *context, struct input *input)
{
    add_to_corpus(context, input, PTRDIFF_MAX);
}

static void print_span(const struct repeats *repeats, rk_span span)
{
    const char *name = repeats->corpus.files[span.text].name;
    const uint8_t *bytes = file_bytes(&repeats->corpus, (size_t)span.text) + span.start;
    const size_t len = (size_t)span.length;
    if (repeats->json) {
        json_begin("repeat");
        json_name("file", name);
        json_number("offset", span.start);
        json_number("length", len);
        json_string("excerpt", bytes, excerpt_length(bytes, len, EXCERPT));
        json_end();
    } else {
        put_name(name);
        put_format("\t%" PRIu64 "\t%zu\t", span.start, len);
        put_escaped(bytes, len < EXCERPT ? len : EXCERPT);
        put_string(len > EXCERPT ? "...\n" : "\n");
    }
}

static void print_total(const struct repeats *repeats, uint64_t repeated)
{
    const size_t all = repeats->corpus.all.len;
    if (repeats->json) {
        json_begin("total");
        json_number("files", repeats->corpus.count);
        json_number("bytes", all);
        json_number("repeated", repeated);
        json_end();
    } else {
        put_format("%" PRIu64 " of %zu bytes repeat (", repeated, all);
        put_percentage(repeated, all);
        put_string(")\n");
    }
}

static int report_repeats(struct repeats *repeats)
{
    const struct corpus *corpus = &repeats->corpus;
    const bool writes = repeats->cleaned.folder != NULL;
    rk_repeats *list = NULL;
    progress_set("finding repeats");
    require_ok(rk_repeats_new(&list, corpus->all.bytes, corpus->offsets, corpus->count,
                              repeats->min_length, repeats->flags),
               "finding repeats");
    uint64_t repeated = 0;
    rk_span spans[BATCH];
    for (ptrdiff_t count; (count = rk_repeats_next(list, spans, BATCH)) > 0;) {
        for (ptrdiff_t i = 0; i < count; i++) {
            if (writes) {
                cut_span(&repeats->cleaned, spans[i]);
            } else {
                print_span(repeats, spans[i]);
            }
            repeated += spans[i].length;
        }
    }
    rk_repeats_free(list);
    const bool complete = !writes || finish_cleaned_files(&repeats->cleaned);
    print_total(repeats, repeated);
    return !complete || repeats->walk.failed ? TROUBLE : repeated != 0 ? MATCHED : NO_MATCH;
}

static int run(int argc, char **argv)
{
    struct repeats repeats = {
        .walk = walk_for_comparing(add_file, &repeats.corpus),
        .min_length = DEFAULT_LENGTH,
    };
    const char *folder = NULL;
    for (int key; (key = next_option(argc, argv)) != -1;) {
        repeats.flags |= key == 'a' ? RK_ALL_COPIES : key == 'o' ? RK_OTHER_TEXTS : 0;
        repeats.min_length = key == 'l' ? parse_count("-l", optarg, 1) : repeats.min_length;
        repeats.json |= key == OPTION_JSON;
        folder = key == OPTION_OUTPUT ? optarg : folder;
        take_walk_option(&repeats.walk, key, optarg);
    }
    if (optind >= argc) {
        exit_misused("no file is given");
    }
    if (folder != NULL) {
        repeats.cleaned = plan_cleaned_files(folder, &repeats.corpus, argv + optind, argc - optind);
    }
    for (int i = optind; i < argc; i++) {
        walk_operand(&repeats.walk, argv[i]);
    }
    if (repeats.corpus.count == 1 && (repeats.flags & RK_OTHER_TEXTS) && !repeats.walk.failed) {
        (void)complain("warning", "-o compares files with each other, and there is only one");
    }
    const int outcome =
        repeats.corpus.count == 0 && repeats.walk.failed ? TROUBLE : report_repeats(&repeats);
    free_corpus(&repeats.corpus);
    free_walk(&repeats.walk);
    return outcome;
}

static const struct option_spec options[] = {
    {'l', "length", "=N", "the shortest repeat, in bytes; 50 unless given"},
    {'a', "all", "", "take all copies, the first too"},
    {'o', "other-files", "", "count only the copies that are in other files"},
    {OPTION_OUTPUT, "output", "=FOLDER", "write the files there without their repeats"},
    {OPTION_JSON, "json", "", "print JSON Lines"},
    WALK_OPTIONS,
    {0},
};

const struct command repeats_command = {
    .name = "repeats",
    .example_name = "rkrepeats",
    .summary = "List the stretches of files that repeat, or cut them out",
    .operands = {"PATH..."},
    .options = options,
    .notes = "Prints each span's file, offset, length and first bytes, parted by tabs, and\n"
             "then the share of the bytes that repeat. Compares raw bytes: line ends and the\n"
             "encoding count. A PATH is a file, a folder, or - for standard input.\n",
    .run = run,
};
