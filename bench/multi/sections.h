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
void run_other_data(void);

/* What rk_multi_memory() says of the set. */
double memory_of(const struct patterns *set);

/* adversarial.c */
void run_adversarial(void);
void run_bytewise(void);
void run_growth(void);

/* Seconds to build the set, list its matches and free it. */
double time_from_scratch(struct workload work);

/* flags.c */
void run_utf8(void);
void run_whole_words(void);
void run_flush(void);
void run_adversarial_flags(void);

/* awkward.c */
void run_awkward(void);

/* cliffs.c */
void run_cliffs(void);

/* regressions.c */
void run_fillers(void);
void run_near_misses(void);
void run_collisions(void);

#endif
