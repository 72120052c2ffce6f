#ifndef BENCH_SEARCH_SECTIONS_H
#define BENCH_SEARCH_SECTIONS_H

#include "matchers/matchers.h"
#include "support/baselines.h"

/* texts.c */
void run_cells(void);
void run_baselines(void);
void run_lines(void);
void run_modes(void);
void run_lengths(void);
void run_unlike(void);

/* hard.c */
void run_hard(void);
void run_hard_peers(void);
void run_bytewise(void);
void run_growth(void);

#endif
