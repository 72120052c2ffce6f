/* What the files of bench-copies share. */
#ifndef BENCH_COPIES_H
#define BENCH_COPIES_H

#include "repeats/repeats.h"

/* The lengths of window at which the real corpora are measured. */
enum { SHORTER_WINDOW = 50, LONGER_WINDOW = 100 };

struct column {
    uint8_t *bytes;
    uint64_t *offsets; /* the first is 0 */
    size_t count;
};

/* Its offsets last to the end of the enclosing block. */
#define ONE_TEXT(bytes, len) ((struct column){(bytes), (uint64_t[]){0, (len)}, 1})

/* This and the other calls of librk end the program on an error. */
rk_sources *sources_of(struct column texts, size_t length);

struct listing {
    size_t copies;
    uint64_t checksum; /* of the spans that they join into, as tally() makes it */
    double seconds;    /* from the functions that time it */
};

typedef void copy_visitor(void *context, const rk_copy *copy);

/* `visit` may be NULL. */
struct listing list_copies(const rk_sources *sources, struct column texts, copy_visitor *visit,
                           void *context);
struct listing list_copies_within(const rk_sources *sources);

/* The shortest of several times for list_copies(). */
struct listing time_copies(const rk_sources *sources, struct column texts);

/* The baseline: the shortest of several times for rk_repeats_new(). */
double repeats_seconds(struct column texts, size_t length);

/* A later version: about every 10 KB, a few bytes are changed, added or cut, or a piece is pasted.
 */
struct bench_text edited(struct bench_text text);

/* Packs the files of a tar archive at its front, if they have a window. The caller frees the
 * offsets. */
struct column unpack_files(struct bench_text archive);

#define TWO_RELEASES "two releases of linux"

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
