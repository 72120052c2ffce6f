/* What the sections of the chunker's benchmark share. */
#ifndef BENCH_CHUNKER_H
#define BENCH_CHUNKER_H

#include "support/harness.h"

/* FastCDC at level 1, with the masks for that average. */
struct sizes {
    const char *name; /* the mean that they give on random bytes */
    size_t min, average, max;
    uint64_t strict_mask, loose_mask;
    size_t maxima_min; /* gives rk_chunker_new() about the same mean on random bytes */
};

enum { SIZE_CHOICES = 2 };
extern const struct sizes size_choices[SIZE_CHOICES];

/* A text and the ends of its chunks. */
struct chunks {
    struct bench_text text;
    uint64_t *ends;
    size_t count;
};

/* Room for the ends of any chunker. The caller frees it. */
struct chunks chunks_for(struct bench_text text);

void chunk_by_baseline(struct chunks *chunks, const struct sizes *sizes);

/* Resets the chunker, and feeds it `piece_len` bytes at a time. */
void chunk_by_librk(struct chunks *chunks, rk_chunker *chunker, size_t piece_len);

rk_chunker *new_chunker(size_t min_size, uint64_t seed);

/* The minimum size with which rk_chunker_new() comes nearest to that many chunks. */
size_t min_size_for(struct bench_text text, size_t count);

/* A file of bench/data, or "log", which is generated. NULL bytes if it is missing. */
struct bench_text load_input(const char *name);

/* Fills the text with `period` random bytes, over and over. */
void fill_periodic(struct bench_text text, size_t period);

/* Fills it so that under seed 0 the hash reaches a new height every `gap` bytes, from 4 up. */
void fill_rising(struct bench_text text, size_t gap);

void run_speed(void);
void run_adversarial(void);
void run_versions(void);
void run_edits(void);

#endif
