/*
 * Prints the byte offset of each match in files or standard input, in constant memory, and as
 * soon as the bytes that have arrived decide it.
 * Exits as grep does: 0 if something matched, 1 if nothing did, 2 on an error.
 */
#include "support.h"

#include <rk/rk.h>

enum { BATCH = 256 };

const char program[] = "rkgrep";
const char usage[] = "usage: rkgrep [-i] [-w] [-u] [-c] PATTERN [FILE...]\n"
                     "       rkgrep [-i] [-w] [-u] [-c] -f PATTERNS [FILE...]\n"
                     "  -i  ignore the case of ASCII letters, or with -u of all letters\n"
                     "  -w  match whole words only\n"
                     "  -u  take letters and their case from Unicode, in UTF-8\n"
                     "  -c  print only the number of matches\n"
                     "  -f  take a pattern from each line, and print which one matched\n"
                     "Bytes are compared as they are, so spaces and the encoding count.\n";

struct grep {
    rk_scan *scan;
    struct list list;
    bool check_encoding; /* until one text has been warned of */
    bool count_only;
    bool name_files;
    bool name_patterns;
};

static void print_number(const struct grep *grep, const char *name, uint64_t number)
{
    printf("%s%s%" PRIu64, grep->name_files ? name : "", grep->name_files ? ":" : "", number);
}

/* Takes every match that the scan has, which also releases its chunk. */
static uint64_t drain(const struct grep *grep, const char *name)
{
    rk_match matches[BATCH];
    uint64_t total = 0;
    for (ptrdiff_t count = BATCH; count == BATCH; total += (uint64_t)count) {
        count = rk_scan_next(grep->scan, matches, BATCH);
        for (ptrdiff_t i = 0; i < count && !grep->count_only; i++) {
            print_number(grep, name, matches[i].start);
            if (grep->name_patterns) {
                const size_t pattern = (size_t)matches[i].pattern;
                putchar(':');
                (void)fwrite(grep->list.patterns[pattern], 1, grep->list.lengths[pattern], stdout);
            }
            putchar('\n');
        }
    }
    return total;
}

static int grep_file(struct grep *grep, const char *path)
{
    struct input input = open_input(path);
    struct buffer chunk = {0};
    struct survey survey = {0};
    uint64_t count = 0;
    rk_scan_reset(grep->scan);
    /* The next read may wait, so both the scan and the output are flushed before it. */
    for (; output_flushed() && read_text(&input, &chunk) > 0; chunk.len = 0) {
        rk_scan_feed(grep->scan, chunk.bytes, chunk.len);
        rk_scan_flush(grep->scan);
        count += drain(grep, input.name);
        if (grep->check_encoding) {
            survey_add(&survey, chunk.bytes, chunk.len);
        }
    }
    free(chunk.bytes);
    if (!close_input(&input)) {
        return TROUBLE;
    }
    rk_scan_finish(grep->scan);
    count += drain(grep, input.name);
    if (grep->count_only) {
        print_number(grep, input.name, count);
        putchar('\n');
    }
    if (warn_if_encodings_differ(grep->list.name, grep->list.encoding, input.name,
                                 surveyed_encoding(&survey))) {
        grep->check_encoding = false;
    }
    return count > 0 ? MATCHED : NO_MATCH;
}

static int grep_files(struct grep *grep, char **paths, int count)
{
    grep->name_files = count > 1;
    grep->check_encoding = grep->list.encoding != ASCII_OR_BINARY;
    int outcome = count == 0 ? grep_file(grep, "-") : NO_MATCH;
    for (int i = 0; i < count; i++) {
        const int latest = grep_file(grep, paths[i]);
        outcome = outcome == TROUBLE || latest == NO_MATCH ? outcome : latest;
    }
    return finish_output(outcome);
}

static int search_files(struct grep *grep, uint32_t flags, char **paths, int count)
{
    const struct list *list = &grep->list;
    rk_search *search = NULL;
    rk_multi *multi = NULL;
    rk_status status;
    /* Only a set takes whole words and UTF-8, and a set may have a single pattern. */
    if (list->count == 1 && (flags & (RK_WHOLE_WORDS | RK_UTF8)) == 0) {
        status = rk_search_new(&search, list->patterns[0], list->lengths[0], flags);
        status = status < 0 ? status : rk_search_scan(&grep->scan, search);
    } else {
        status = rk_multi_new(&multi, list->patterns, list->lengths, list->count, flags);
        status = status < 0 ? status : rk_multi_scan(&grep->scan, multi);
    }
    const int outcome = status < 0 ? complain(list->name, "%s", rk_status_string(status))
                                   : grep_files(grep, paths, count);
    rk_scan_free(grep->scan);
    rk_multi_free(multi);
    rk_search_free(search);
    return outcome;
}

int main(int argc, char **argv)
{
    struct grep grep = {0};
    const char *list_path = NULL;
    uint32_t flags = 0;
    for (int option; (option = next_option(argc, argv, "hiwucf:")) != -1;) {
        if (option == 'f' && list_path != NULL) {
            exit_misused();
        }
        flags |= option == 'i' ? RK_IGNORE_CASE : 0;
        flags |= option == 'w' ? RK_WHOLE_WORDS : 0;
        flags |= option == 'u' ? RK_UTF8 : 0;
        grep.count_only |= option == 'c';
        list_path = option == 'f' ? optarg : list_path;
    }
    if (list_path == NULL && optind == argc) {
        exit_misused();
    }

    int outcome = TROUBLE;
    if (list_path == NULL) {
        grep.list.name = "pattern";
        grep.list.encoding = encoding_of(argv[optind], strlen(argv[optind]));
        add_pattern(&grep.list, argv[optind], strlen(argv[optind]), 1);
        outcome = search_files(&grep, flags, argv + optind + 1, argc - optind - 1);
    } else if (read_list(&grep.list, list_path)) {
        grep.name_patterns = true;
        warn_of_stray_parts(&grep.list);
        outcome = search_files(&grep, flags, argv + optind, argc - optind);
    }
    free_list(&grep.list);
    return outcome;
}
