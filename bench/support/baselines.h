/* The classic searches, as baselines. Each counts all occurrences, overlaps included. */
#ifndef BENCH_BASELINES_H
#define BENCH_BASELINES_H

#include "harness.h"

/* Rabin-Karp with base 256 and a division by a modulus that the compiler cannot see. */
size_t textbook_count(struct bench_text text, struct bench_text pattern);

/* The textbook loop's speed on English prose in GB/s, measured on first use. */
double textbook_speed(void);

/* The speed of just reading a text that holds no NUL, in GB/s. */
double reading_speed(struct bench_text text);

#endif
