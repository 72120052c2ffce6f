/* What the files of bench-copies share. */
#ifndef BENCH_COPIES_H
#define BENCH_COPIES_H

#include "repeats/repeats.h"

/* The lengths of window at which the real corpora are measured. */
enum { SHORTER_WINDOW = 50, LONGER_WINDOW = 100 };

/* These end the program on an error. Each index and cursor is of one text. */

struct index {
    rk_sources *sources;
    uint64_t *offsets; /* which it borrows */
};

struct index index_new(struct bench_text text, size_t length);
void index_free(struct index index);

struct listing {
    size_t copies;
    uint64_t checksum; /* of the spans that they join into, as tally() makes it */
    double seconds;    /* from the functions that time it */
};

typedef void copy_visitor(void *context, const rk_copy *copy);

/* Reads the cursor to its end, and frees it. `visit` may be NULL. */
struct listing drain(rk_copies *copies, copy_visitor *visit, void *context);

struct listing list_copies(struct index index, struct bench_text text, copy_visitor *visit,
                           void *context);
struct listing list_copies_within(struct index index);

/* The shortest of several times for list_copies(). */
struct listing time_copies(struct index index, struct bench_text text);

/* The baseline: the shortest of several times for rk_repeats_new(). */
double repeats_seconds(struct bench_text text, size_t length);

/* A later version: about every 10 KB, a few bytes are changed, added or cut, or a piece is pasted.
 */
struct bench_text edited(struct bench_text text);

/* Gives each real corpus with an edited copy of it, and then two real versions if there are any. */
void for_each_pair(void (*measure)(const char *name, struct bench_text old, struct bench_text new));

void run_building(void);
void run_streaming(void);
void run_versions(void);
void run_page(void);
void run_fewest(void);
void run_files(void);
void run_delta(void);
void run_hard_inputs(void);
void run_hard_memory(void);

#endif
