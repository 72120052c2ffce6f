/* Runs the grid's two sections, for bench-grid and bench-methods. */
#ifndef BENCH_GRID_HALVES_H
#define BENCH_GRID_HALVES_H

#include "lists.h"

/* What librk is set beside. */
struct rival {
    const struct column *columns; /* GRID_COLUMNS of them */
    double cell_seconds;
    double dictionary_target; /* for whole dictionaries in pieces; 0 for the columns' own */
    struct cell (*measure)(struct contest *contest, struct size size);
    /* Called before each text and after each list's last, unless NULL. */
    void (*start_text)(const struct patterns *set);
    void (*end_list)(void);
};

void run_halves(const struct rival *rival);

#endif
