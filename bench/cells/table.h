/* A table of cells, with a line for each set and text and a column for each size and call. */
#ifndef BENCH_TABLE_H
#define BENCH_TABLE_H

#include "cells.h"

/* Columns whose cells share their targets and a mean. */
struct group {
    const char *name;
    double mean_target;
    double cell_target;
};

struct column {
    const char *name;
    const struct group *group;
    struct size size;
};

struct table {
    const struct column *columns;
    size_t column_count;
    struct cell (*measure)(struct contest *contest, struct size size);
    bool compact;  /* prints a line of ratios for each set and text, and not a row for each cell */
    bool building; /* also measures each set's building and memory */
    struct outcome *outcomes;
    size_t count;
};

/* Call first, on a table whose first five fields are set. */
void table_start(struct table *table);

/* Whether $RK_BENCH_ONLY leaves any cell of the line, each of which is named "LINE: COLUMN". */
bool table_wants(const struct table *table, const char *line);

/* Where a line's targets are not those of the groups; 0 where they are. */
struct line_targets {
    double whole, pieces;
};

/* Measures the contest on its present text. */
void table_add_line(struct table *table, struct contest *contest, struct line_targets targets);

/* Reports each group's mean and the worst cells, and frees the table's memory. */
void table_finish(struct table *table);

#endif
