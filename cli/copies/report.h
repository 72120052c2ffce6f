/* Prints copied passages by file and line, or their sums for each pair of files. */
#ifndef CLI_COPIES_REPORT_H
#define CLI_COPIES_REPORT_H

#include <rk/search.h>

#include "support/corpus.h"

/* Bytes of one file of the corpus. */
struct place {
    size_t file, start, end;
};

struct passage {
    struct place copy, source;
    uint64_t symbols; /* its length in what is compared: bytes or words */
};

/* Set the first five members and call begin_report(). */
struct report {
    const struct corpus *corpus;
    const uint64_t *symbol_offsets; /* of the files, in what is compared */
    bool by_words, by_pair, json;

    uint64_t copied;
    rk_search *line_feed;
    uint64_t *lines_before_block;
    struct pair_sum *sums; /* of the present file's passages, for each source that it has had */
    size_t sum_count;
    size_t *sum_of_source; /* for each file, its place in `sums` if it has one */
    size_t present_file;
};

void begin_report(struct report *report);

/* The passages must come by file. */
void report_passage(struct report *report, const struct passage *passage);

/* Prints the total for the first `checked_count` files, and frees the report. */
void end_report(struct report *report, size_t checked_count);

#endif
