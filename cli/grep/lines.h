/* Reads one input by whole lines, selects them, and prints them with their context. */
#ifndef CLI_GREP_LINES_H
#define CLI_GREP_LINES_H

#include "grep/matcher.h"
#include "support/input.h"
#include "support/misses.h"

/* What lasts from one input to the next. */
struct searcher {
    const struct grep_settings *settings;
    struct matcher *matcher;
    rk_search *line_end;
    struct miss_watch watch;
    struct buffer held;
    bool has_selected; /* in any input, so that the next group of lines needs a separator */
};

struct searcher make_searcher(struct matcher *matcher);
void free_searcher(struct searcher *searcher);

/* Returns how many lines it selected. It stops at the first one if no report needs more. */
uint64_t search_lines(struct searcher *searcher, struct input *input, bool name_lines);

#endif
