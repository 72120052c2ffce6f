/* The jobs that users bring. A cell is one job at one size of text, through one kind of call. */
#ifndef BENCH_JOBS_H
#define BENCH_JOBS_H

#include "matchers/matchers.h"

struct job_input {
    struct patterns set;
    struct bench_text text;
    uint8_t *own_patterns; /* the bytes that were made for this job, or NULL */
    uint8_t *own_text;
};

struct job {
    const char *name;
    double target; /* on the whole text */
    void (*make)(const struct job *job, struct job_input *input);
    const char *text;   /* a name for text_named(), or NULL if `make` writes the text */
    const char *list;   /* the same, for where the patterns come from */
    const char *detail; /* `make` gives these two their meaning */
    size_t number;
    uint32_t flags;
};

/* inputs.c */
extern const struct job jobs[];
extern const size_t job_count;

/* False if the job's data is missing. */
bool job_input_make(const struct job *job, struct job_input *input);
void job_input_destroy(struct job_input *input);

/* cells.c */
enum call { ALL_MATCHES, FIRST_MATCH, COLUMN, COUNT };

/* Pieces of `len` bytes, with a call for each or one for the column. 0 is the whole text. */
struct size {
    enum call call;
    size_t len;
};

enum { PEER_COUNT = 6 };

/* Each matcher is built when a cell first needs it. */
struct lazy_matcher {
    const struct piecewise *calls;
    bool tried;
    void *built;
    double build_seconds;
};

struct job_run {
    const struct job *job;
    double min_seconds; /* for which each side of a cell is repeated */
    struct job_input input;
    struct lazy_matcher search, multi, peers[PEER_COUNT];
};

/* Nanoseconds for each piece; 0 if unmeasured. */
struct cell {
    double ours, theirs;
    struct bench_name peer;
    size_t piece_len;
};

struct building {
    double ours, hyperscan, aho_corasick; /* seconds; 0 if unmeasured */
    double memory;
};

/* False if the job's data is missing; there is then nothing to destroy. */
bool job_run_init(struct job_run *run, const struct job *job, double min_seconds);
void job_run_destroy(struct job_run *run);

/* Ends the program if librk and a peer disagree. */
struct cell measure_cell(struct job_run *run, struct size size);
struct building measure_building(struct job_run *run);

#endif
