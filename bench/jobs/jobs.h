/* The jobs that users bring. */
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

extern const struct job jobs[];
extern const size_t job_count;

/* False if the job's data is missing. */
bool job_input_make(const struct job *job, struct job_input *input);
void job_input_destroy(struct job_input *input);

#endif
