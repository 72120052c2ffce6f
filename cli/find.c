/*
 * rk find: prints the byte offset of each match in files or standard input, in constant memory, and
 * as soon as the bytes that have arrived decide it.
 */
#include <stdlib.h>
#include <unistd.h>

#include "commands.h"
#include "support/finder.h"
#include "support/misses.h"
#include "support/output.h"
#include "support/quoting.h"
#include "support/walk.h"

struct find {
    struct list list;
    rk_scan *scan;
    struct miss_watch watch;
    struct buffer chunk;
    bool count_only;
    bool name_files;
    bool matched;
};

static void print_number(const struct find *find, const char *name, uint64_t number)
{
    if (find->name_files) {
        put_name(name);
        put_char(':');
    }
    put_number(number);
}

/* Takes every match that the scan has, which also releases its chunk. */
static uint64_t drain(const struct find *find, const char *name)
{
    rk_match matches[BATCH];
    uint64_t total = 0;
    for (ptrdiff_t count = BATCH; count == BATCH; total += (uint64_t)count) {
        count = rk_scan_next(find->scan, matches, BATCH);
        for (ptrdiff_t i = 0; i < count && !find->count_only; i++) {
            print_number(find, name, matches[i].start);
            if (!find->list.typed) {
                const size_t pattern = (size_t)matches[i].pattern;
                put_char(':');
                put_bytes(find->list.patterns[pattern], find->list.lengths[pattern]);
            }
            put_char('\n');
        }
    }
    return total;
}

static void find_in_file(void *context, struct input *input)
{
    struct find *find = context;
    struct buffer *chunk = &find->chunk;
    uint64_t count = 0;
    show_progress_unless_live(input, "searching");
    rk_scan_reset(find->scan);
    chunk->len = 0;
    for (bool first = true; read_text(input, chunk) > 0; chunk->len = 0, first = false) {
        /* The next read may wait, so the scan is flushed before it. */
        rk_scan_feed(find->scan, chunk->bytes, chunk->len);
        rk_scan_flush(find->scan);
        count += drain(find, input->name);
        if (first && !find->watch.done) {
            find->watch.done = warn_if_fasta(input->name, chunk->bytes, chunk->len);
        }
        watch_text(&find->watch, input->name, chunk->bytes, chunk->len);
    }
    if (!input->failed) {
        rk_scan_finish(find->scan);
        count += drain(find, input->name);
    }
    if (!input->failed && find->count_only) {
        print_number(find, input->name, count);
        put_char('\n');
    }
    end_watched_text(&find->watch, input->name);
    find->matched |= count > 0;
}

static int find_in_files(struct find *find, uint32_t flags, char **paths, int count)
{
    struct finder finder = make_list_finder(&find->list, flags);
    struct walk walk = {.visit = find_in_file, .context = find};
    find->scan = new_scan(&finder);
    find->watch = watch_for(&finder, &find->list);
    find->name_files = count > 1;
    for (int i = 0; i < count || i == 0; i++) {
        walk_operand(&walk, count > 0 ? paths[i] : "-");
    }
    free(find->chunk.bytes);
    free_miss_watch(&find->watch);
    rk_scan_free(find->scan);
    free_finder(&finder);
    return walk.failed ? TROUBLE : find->matched ? MATCHED : NO_MATCH;
}

static int run(int argc, char **argv)
{
    struct find find = {0};
    const char *list_path = NULL;
    uint32_t flags = 0;
    for (int key; (key = next_option(argc, argv)) != -1;) {
        if (key == 'f' && list_path != NULL) {
            exit_misused("it takes one list");
        }
        flags |= flag_of_option(key);
        find.count_only |= key == 'c';
        list_path = key == 'f' ? optarg : list_path;
    }
    if (list_path == NULL && optind == argc) {
        exit_misused("no pattern is given");
    }
    if (list_path == NULL) {
        take_typed_list(&find.list, argv[optind++], false);
    }
    const int outcome = list_path == NULL || read_list(&find.list, list_path)
                            ? find_in_files(&find, flags, argv + optind, argc - optind)
                            : TROUBLE;
    free_list(&find.list);
    return outcome;
}

static const struct option_spec options[] = {
    {'f', "file", "=LIST", "take a pattern from each line; print which matched"},
    {'i', "ignore-case", "", "ignore the case of ASCII letters; with -u, of all"},
    {'w', "words", "", "match whole words only"},
    {'u', "utf8", "", "take letters and their case from Unicode"},
    {'c', "count", "", "print only the number of matches"},
    {0},
};

const struct command find_command = {
    .name = "find",
    .example_name = "rkgrep",
    .summary = "Print the byte offset of every match",
    .operands = {"PATTERN [FILE...]", "-f LIST [FILE...]"},
    .options = options,
    .notes = "Bytes are compared as they are, so spaces and the encoding count.\n",
    .run = run,
};
