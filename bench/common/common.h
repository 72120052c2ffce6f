/* What the files of bench-common share. */
#ifndef BENCH_COMMON_H
#define BENCH_COMMON_H

#include "matchers/matchers.h"
#include "support/baselines.h"

struct pair {
    struct bench_text a, b;
    uint32_t flags;
};

/* What a call gave, and how long it took; 0 seconds for a peer that is missing. */
struct outcome {
    double seconds;
    rk_common_match match; /* from find and longest; zeros if there is none */
    uint64_t count;        /* of maximal matches */
    uint64_t checksum;     /* of the same, whatever their order */
};

/* A call of librk: `length` is ignored by longest. */
typedef struct outcome (*call)(struct pair pair, size_t length);

struct outcome call_find(struct pair pair, size_t length);
struct outcome call_longest(struct pair pair, size_t length);
struct outcome call_matches(struct pair pair, size_t length); /* the index and a cursor */

/* The call's outcome, with the shortest time of several runs. */
struct outcome timed(call function, struct pair pair, size_t length);

void tally(struct outcome *outcome, rk_common_match match);

/* Ends the program unless the match has that length and its bytes agree. */
void require_match(struct pair pair, rk_common_match match, uint64_t length, const char *work);

/* The longest match's length, from libdivsufsort and a linear pass for common prefixes. */
struct outcome suffix_array_longest(struct pair pair, const char *work);

/* Maximal matches from the faster of mummer and e-mem, as whole processes; `*name` says which. */
struct outcome genome_tool_matches(struct pair pair, size_t length, const char *work,
                                   const char **name);

void report_time(double seconds, const char *peer, double peer_seconds, double target,
                 const char *work);

/* The most heap that the call held at once, in bytes; 0 where that cannot be watched. */
size_t peak_heap(call function, struct pair pair, size_t length);

/* Reports the greatest peak of find, longest and a cursor over a range of lengths. */
void report_peak_heap(struct pair pair, size_t min_cursor_length, const char *work);

void run_longest(void);
void run_short(void);
void run_matches(void);
void run_other_data(void);
void run_lengths(void);
void run_memory(void);
void run_adversarial(void);
void run_adversarial_matches(void);
void run_adversarial_memory(void);
void run_growth(void);

#endif
