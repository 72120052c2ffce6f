/* rk common: prints the longest substring that two files share, or every maximal match. */
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include <rk/common.h>

#include "commands.h"
#include "support/corpus.h"
#include "support/finder.h"
#include "support/output.h"
#include "support/progress.h"
#include "support/quoting.h"

static void print_match(rk_common_match match, const uint8_t *a)
{
    put_format("%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\t", match.a_start, match.b_start,
               match.length);
    put_escaped(a + match.a_start, (size_t)match.length);
    put_char('\n');
}

static int print_longest(const struct corpus *pair, uint32_t flags)
{
    rk_common_match match;
    const rk_status status =
        rk_common_longest(file_bytes(pair, 0), file_size(pair, 0), file_bytes(pair, 1),
                          file_size(pair, 1), flags, &match);
    require_ok(status, "comparing");
    if (status == RK_STATUS_NOT_FOUND) {
        return NO_MATCH;
    }
    print_match(match, file_bytes(pair, 0));
    return MATCHED;
}

static int print_all(const struct corpus *pair, size_t min_length, uint32_t flags)
{
    rk_common *index = NULL;
    rk_common_cursor *cursor = NULL;
    require_ok(rk_common_new(&index, file_bytes(pair, 1), file_size(pair, 1), min_length, flags),
               "comparing");
    require_ok(rk_common_cursor_new(&cursor, index, file_bytes(pair, 0), file_size(pair, 0)),
               "comparing");
    int outcome = NO_MATCH;
    for (ptrdiff_t count = BATCH; count == BATCH;) {
        rk_common_match matches[BATCH];
        count = rk_common_cursor_next(cursor, matches, BATCH);
        require_ok((rk_status)count, "comparing");
        for (ptrdiff_t i = 0; i < count; i++) {
            print_match(matches[i], file_bytes(pair, 0));
            outcome = MATCHED;
        }
    }
    rk_common_cursor_free(cursor);
    rk_common_free(index);
    return outcome;
}

static int run(int argc, char **argv)
{
    uint32_t flags = 0;
    size_t min_length = 0;
    for (int key; (key = next_option(argc, argv)) != -1;) {
        flags |= flag_of_option(key);
        min_length = key == 'l' ? parse_count("-l", optarg, 1) : min_length;
    }
    char **paths = argv + optind;
    if (argc - optind != 2) {
        exit_misused("it takes two files");
    }
    if (strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0) {
        exit_misused("only one file can be standard input");
    }

    struct corpus pair = {0};
    for (size_t i = 0; i < 2; i++) {
        struct input input = open_input(paths[i]);
        add_to_corpus(&pair, &input, UINT32_MAX);
        (void)close_input(&input);
    }
    progress_set("comparing");
    const int outcome = pair.count < 2    ? TROUBLE
                        : min_length == 0 ? print_longest(&pair, flags)
                                          : print_all(&pair, min_length, flags);
    free_corpus(&pair);
    return outcome;
}

static const struct option_spec options[] = {
    {'i', "ignore-case", "", "ignore the case of ASCII letters"},
    {'l', "length", "=N", "print every maximal match of at least N bytes"},
    {0},
};

const struct command common_command = {
    .name = "common",
    .example_name = "rkcommon",
    .summary = "Print the longest passage that two files share",
    .operands = {"A B"},
    .options = options,
    .notes = "Prints a match's offset in A, its offset in B, its length and its bytes, parted\n"
             "by tabs. Compares raw bytes: line ends, the encoding and FASTA headers count.\n"
             "One file may be - for standard input.\n",
    .run = run,
};
