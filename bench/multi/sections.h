#ifndef BENCH_MULTI_SECTIONS_H
#define BENCH_MULTI_SECTIONS_H

#include "matchers/matchers.h"
#include "support/baselines.h"

/* sets.c */
void run_words(void);
void run_signatures(void);
void run_kmers(void);
void run_million(void);
void run_mixed(void);
void run_modes(void);
void run_sizes(void);
void run_unlike(void);

/* What rk_multi_memory() says of the set. */
double memory_of(const struct patterns *set);

/* hard.c */
void run_hard(void);
void run_bytewise(void);
void run_growth(void);

#endif
