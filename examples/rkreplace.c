/*
 * Rewrites a stream from a list of pairs, in constant memory, and passes bytes on as soon as no
 * match can start in them. Exits with 0, or with 2 on an error.
 */
#include "support.h"

#include <rk/rk.h>

enum { BATCH = 256 };

const char program[] = "rkreplace";
const char usage[] = "usage: rkreplace [-i] [-w] [-u] PAIRS [FILE]\n"
                     "  -i  ignore the case of ASCII letters, or with -u of all letters\n"
                     "  -w  replace whole words only\n"
                     "  -u  take letters and their case from Unicode, in UTF-8\n"
                     "Each line of PAIRS is a pattern, a tab and its replacement, which may be\n"
                     "empty. The leftmost match wins, and of those at one start the longest.\n";

struct rewriter {
    rk_scan *scan;
    struct list pairs;
    struct buffer held; /* the text from `held_from` on */
    uint64_t held_from;
    uint64_t done; /* the text before it has been written or replaced */
};

static void copy_up_to(struct rewriter *rewriter, uint64_t end)
{
    (void)fwrite(rewriter->held.bytes + (rewriter->done - rewriter->held_from), 1,
                 (size_t)(end - rewriter->done), stdout);
    rewriter->done = end;
}

static void write_settled(struct rewriter *rewriter)
{
    rk_match matches[BATCH];
    for (ptrdiff_t count = BATCH; count == BATCH;) {
        count = rk_scan_next(rewriter->scan, matches, BATCH);
        for (ptrdiff_t i = 0; i < count; i++) {
            copy_up_to(rewriter, matches[i].start);
            (void)fputs(replacement_of(&rewriter->pairs, (size_t)matches[i].pattern), stdout);
            rewriter->done += matches[i].length;
        }
    }
    copy_up_to(rewriter, rk_scan_settled(rewriter->scan));
    drop_front(&rewriter->held, (size_t)(rewriter->done - rewriter->held_from));
    rewriter->held_from = rewriter->done;
}

static int rewrite(struct rewriter *rewriter, const char *path)
{
    struct input input = open_input(path);
    struct buffer *held = &rewriter->held;
    struct survey survey = {0};
    for (size_t len; output_flushed() && (len = read_text(&input, held)) > 0;) {
        const uint8_t *chunk = held->bytes + held->len - len;
        if (rewriter->pairs.encoding != ASCII_OR_BINARY) {
            survey_add(&survey, chunk, len);
        }
        rk_scan_feed(rewriter->scan, chunk, len);
        rk_scan_flush(rewriter->scan);
        write_settled(rewriter);
    }
    if (!close_input(&input)) {
        return TROUBLE;
    }
    rk_scan_finish(rewriter->scan);
    write_settled(rewriter);
    (void)warn_if_encodings_differ(rewriter->pairs.name, rewriter->pairs.encoding, input.name,
                                   surveyed_encoding(&survey));
    return finish_output(EXIT_SUCCESS);
}

int main(int argc, char **argv)
{
    uint32_t flags = RK_LEFTMOST_LONGEST;
    for (int option; (option = next_option(argc, argv, "hiwu")) != -1;) {
        flags |= option == 'i' ? RK_IGNORE_CASE : option == 'w' ? RK_WHOLE_WORDS : RK_UTF8;
    }
    const char *path = argc - optind == 2 ? argv[optind + 1] : "-";
    if (argc - optind < 1 || argc - optind > 2 ||
        (strcmp(argv[optind], "-") == 0 && strcmp(path, "-") == 0)) {
        exit_misused();
    }

    struct rewriter rewriter = {0};
    struct list *pairs = &rewriter.pairs;
    rk_multi *multi = NULL;
    int outcome = TROUBLE;
    if (read_pairs(pairs, argv[optind])) {
        warn_of_stray_parts(pairs);
        rk_status status =
            rk_multi_new(&multi, pairs->patterns, pairs->lengths, pairs->count, flags);
        status = status < 0 ? status : rk_multi_scan(&rewriter.scan, multi);
        outcome = status < 0 ? complain(pairs->name, "%s", rk_status_string(status))
                             : rewrite(&rewriter, path);
    }
    rk_scan_free(rewriter.scan);
    rk_multi_free(multi);
    free(rewriter.held.bytes);
    free_list(pairs);
    return outcome;
}
