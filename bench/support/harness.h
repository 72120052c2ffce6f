/* Data, timing and reporting for all the benchmark programs. */
#ifndef BENCH_HARNESS_H
#define BENCH_HARNESS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <rk/rk.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

struct bench_text {
    uint8_t *bytes;
    size_t len;
};

/* Call first. The program's arguments, if any, name the sections to run. */
void bench_start(int argc, char **argv);

/* Whether the section is to run; if so, the rows that follow belong to it. */
bool bench_section(const char *name);

struct bench_runner {
    const char *section;
    void (*run)(void);
};

void bench_run_sections(const struct bench_runner *runners, size_t count);

/* For tuning: whether the name holds $RK_BENCH_ONLY, as text or as a regular expression. */
bool bench_wanted(const char *work);

/* For tuning: false when RK_BENCH_PEERS=0 asks to time librk alone. */
bool bench_peers(void);

/* The path of a file that bench/data put in $RK_BENCH_DATA. The caller frees it. */
char *bench_path(const char *name);

/* That file's bytes, which the caller frees; NULL bytes if it is missing. */
struct bench_text bench_load(const char *name);

void *bench_alloc(size_t count, size_t size);
uint64_t bench_random(uint64_t *seed);
double bench_now(void);

/* For how long to repeat a measurement: $RK_BENCH_SECONDS if that is set, or else `usual`. */
double bench_seconds(double usual);

/* The shortest of several runs, in seconds. */
double bench_time(void (*run)(void *context), void *context);

/* The shortest of three runs, for sweeps over hundreds of workloads. */
double bench_time_briefly(void (*run)(void *context), void *context);

/* As `min_seconds`, asks for a single run. */
#define BENCH_ONCE (-1.0)

/* The shortest of the runs that fill `min_seconds`, and of at least three unless they are slow. */
double bench_time_for(void (*run)(void *context), void *context, double min_seconds);

/* Ends the program unless the condition holds, as when librk and a peer disagree. */
void bench_require(bool condition, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The name of a workload. */
struct bench_name {
    char text[160];
};

struct bench_name bench_name(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The number with commas between its thousands. */
struct bench_name bench_grouped(size_t number);

struct bench_row {
    const char *unit; /* of both figures */
    double ours;
    const char *peer;
    double theirs;        /* 0 when the peer is missing: the row is then unmeasured */
    bool lower_is_better; /* times and sizes; the ratio is then theirs / ours */
    double target;        /* the least ratio that passes, or 0 for none */
};

/*
 * A target for speed holds for the best instruction set. Under RK_ISA=avx2 it is scaled by a share,
 * which starts at one half, and the levels below have none. bench_report() applies this itself.
 */
double bench_target(double target);
void bench_set_avx2_share(double share);

/* Prints the row, and appends it to the file $RK_BENCH_RESULTS if that is set. */
void bench_report(struct bench_row row, const char *work_format, ...)
    __attribute__((format(printf, 2, 3)));

/* Appends the row to that file without printing it. */
void bench_record(struct bench_row row, const char *work);

#endif
