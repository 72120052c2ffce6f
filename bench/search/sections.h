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
void run_other_data(void);

/* adversarial.c */
void run_adversarial(void);
void run_adversarial_peers(void);
void run_bytewise(void);
void run_growth(void);

#endif
