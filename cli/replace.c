/*
 * rk replace: rewrites a stream from a list of pairs, in constant memory, and passes bytes on as
 * soon as no match can start in them.
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands.h"
#include "support/finder.h"
#include "support/input.h"
#include "support/misses.h"
#include "support/output.h"

struct rewriter {
    rk_scan *scan;
    const struct list *pairs;
    struct buffer held; /* the text from `held_from` on */
    uint64_t held_from;
    uint64_t done; /* the text before it has been written or replaced */
};

static void copy_up_to(struct rewriter *rewriter, uint64_t end)
{
    put_bytes(rewriter->held.bytes + (rewriter->done - rewriter->held_from),
              (size_t)(end - rewriter->done));
    rewriter->done = end;
}

static void write_settled(struct rewriter *rewriter)
{
    rk_match matches[BATCH];
    for (ptrdiff_t count = BATCH; count == BATCH;) {
        count = rk_scan_next(rewriter->scan, matches, BATCH);
        for (ptrdiff_t i = 0; i < count; i++) {
            copy_up_to(rewriter, matches[i].start);
            put_string(replacement_of(rewriter->pairs, (size_t)matches[i].pattern));
            rewriter->done += matches[i].length;
        }
    }
    copy_up_to(rewriter, rk_scan_settled(rewriter->scan));
    drop_front(&rewriter->held, (size_t)(rewriter->done - rewriter->held_from));
    rewriter->held_from = rewriter->done;
}

static int rewrite(const struct list *pairs, uint32_t flags, const char *path)
{
    struct finder finder = make_list_finder(pairs, flags);
    struct miss_watch watch = watch_for(&finder, pairs);
    struct rewriter rewriter = {.scan = new_scan(&finder), .pairs = pairs};
    struct input input = open_input(path);
    if (is_also_output(&input)) {
        fail_input(&input, "input file is also the output");
    }
    show_progress_unless_live(&input, "replacing");
    for (size_t len; (len = read_text(&input, &rewriter.held)) > 0;) {
        const uint8_t *chunk = rewriter.held.bytes + rewriter.held.len - len;
        watch_text(&watch, input.name, chunk, len);
        rk_scan_feed(rewriter.scan, chunk, len);
        rk_scan_flush(rewriter.scan);
        write_settled(&rewriter);
    }
    if (!input.failed) {
        rk_scan_finish(rewriter.scan);
        write_settled(&rewriter);
        end_watched_text(&watch, input.name);
    }
    free(rewriter.held.bytes);
    rk_scan_free(rewriter.scan);
    free_miss_watch(&watch);
    free_finder(&finder);
    return close_input(&input) ? EXIT_SUCCESS : TROUBLE;
}

static int run(int argc, char **argv)
{
    uint32_t flags = RK_LEFTMOST_LONGEST;
    for (int key; (key = next_option(argc, argv)) != -1;) {
        flags |= flag_of_option(key);
    }
    if (argc - optind < 1 || argc - optind > 2) {
        exit_misused("it takes a list of pairs, and at most one file");
    }
    const char *path = argc - optind == 2 ? argv[optind + 1] : "-";
    if (strcmp(argv[optind], "-") == 0 && strcmp(path, "-") == 0) {
        exit_misused("the pairs and the text cannot both be standard input");
    }
    struct list pairs = {0};
    const int outcome = read_pairs(&pairs, argv[optind]) ? rewrite(&pairs, flags, path) : TROUBLE;
    free_list(&pairs);
    return outcome;
}

static const struct option_spec options[] = {
    {'i', "ignore-case", "", "ignore the case of ASCII letters; with -u, of all"},
    {'w', "words", "", "replace whole words only"},
    {'u', "utf8", "", "take letters and their case from Unicode"},
    {0},
};

const struct command replace_command = {
    .name = "replace",
    .example_name = "rkreplace",
    .summary = "Rewrite a stream from a list of pairs",
    .operands = {"PAIRS [FILE]"},
    .options = options,
    .notes = "Each line of PAIRS is a pattern, a tab and its replacement, which may be empty.\n"
             "The leftmost match wins, and of those at one start the longest.\n",
    .run = run,
};
