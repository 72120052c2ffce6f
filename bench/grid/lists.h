/* Real lists from Debian in six scripts, and the texts that they are searched in. */
#ifndef BENCH_GRID_LISTS_H
#define BENCH_GRID_LISTS_H

#include "cells/table.h"

struct list {
    const char *name;
    const char *file;     /* a name for text_named(), with a pattern on each line */
    size_t sample;        /* how many of its lines are drawn; 0 for all */
    const char *own_text; /* in the list's own language; NULL where that is English */
    bool dictionary;      /* a whole one, which is held to a higher target in pieces */
};

/* The halves share no list and no text. */
struct half {
    const char *section;
    const struct list *lists;
    size_t list_count;
    const char *english, *code;
};

extern const struct half tuning_half, held_out_half;

/* Whole, in pieces, and as columns. */
enum { GRID_COLUMNS = 13 };
extern const struct column grid_columns[GRID_COLUMNS];

#endif
