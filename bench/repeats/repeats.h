/* What the files of bench-repeats share. */
#ifndef BENCH_REPEATS_H
#define BENCH_REPEATS_H

#include "support/harness.h"
#include "support/suffixes.h"

/* Bytes to find repeats in. Their suffix array is made when it is first needed, and serves all. */
struct corpus {
    struct bench_name name;
    struct bench_text text;
    struct suffixes suffixes;
    double sorting_seconds;
};

void corpus_destroy(struct corpus *corpus);

/* One file, or two joined. False, after a row that says so, if a file is missing. */
bool corpus_load(struct corpus *corpus, const char *name, const char *file,
                 const char *second_file);

/* Prose, binaries, genomes and source code. */
void for_each_corpus(void (*measure)(struct corpus *corpus));

enum kind { PERIODIC, THUE_MORSE, FIBONACCI, TWO_LETTERS, RANDOM_BYTES };

struct shape {
    const char *name;
    enum kind kind;
    size_t period;
};

enum { SHAPES = 10 };

extern const struct shape shapes[SHAPES];

/* In both, one byte in `change_gap` is changed, unless that is 0. */
struct bench_name shape_name(struct shape shape, size_t change_gap);
struct corpus corpus_make(struct shape shape, size_t change_gap, size_t len);

/* The arguments of a call. */
struct job {
    struct corpus *corpus;
    const uint64_t *offsets; /* NULL for one text of all the bytes */
    size_t count;
    size_t length;
    uint32_t flags;
};

size_t symbol_size(uint32_t flags);

struct outcome {
    double seconds;    /* 0 for a peer that is missing */
    uint64_t checksum; /* of the spans, in order */
    size_t peak_heap;  /* librk's alone */
};

void tally(struct outcome *outcome, rk_span span);

/* librk's outcome, with the shortest time of several runs. */
struct outcome librk_outcome(struct job job);

/* From libdivsufsort, a linear pass for common prefixes and a pass that marks windows. */
struct outcome suffix_array_outcome(struct job job);

/* The same, remembered under the name. Ends the program unless the spans are those of `ours`. */
struct outcome checked_peer(struct job job, struct outcome ours, const char *work);

double megabytes_per_second(struct job job, struct outcome outcome);

/* Reports librk's speed against the suffix array's. */
struct outcome compare(struct job job, double target, const char *work);

/* Reports the peak against 16 MiB and so many bytes for each of the corpus. */
void report_memory(struct job job, size_t peak_heap, double bytes_per_byte, const char *work);

void run_corpora(void);
void run_short(void);
void run_modes(void);
void run_linux_all(void);
void run_adversarial(void);
void run_adversarial_memory(void);
void run_growth(void);

#endif
