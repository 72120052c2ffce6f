/* librk's calls for a column of texts. */
#ifndef BENCH_COLUMNS_H
#define BENCH_COLUMNS_H

#include "matchers.h"

struct text_column {
    void *built; /* by librk_multi */
    const uint8_t *bytes;
    uint64_t *offsets;
    size_t count;
    size_t row_len;
    rk_match *firsts;
    struct tally tally; /* of the last search */
};

/* The text as rows of `row_len` bytes. */
struct text_column column_cut(void *built, struct bench_text text, size_t row_len);
void column_free(struct text_column *column);

/* Searches a text_column; for bench_time(). */
typedef void column_search(void *column);

/* By rk_multi_find_each() and by rk_scan_column(); NULL for a release that lacks the call. */
column_search *column_find_each(void);
column_search *column_scan(void);

/* After each of those, what a call for each row must give: starts count from their own row. */
struct tally column_firsts(const struct text_column *column);
struct tally column_matches(const struct text_column *column);

#endif
