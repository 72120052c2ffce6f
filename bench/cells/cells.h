/* A cell is one set of patterns on one text, at one size of piece, through one kind of call. */
#ifndef BENCH_CELLS_H
#define BENCH_CELLS_H

#include "matchers/matchers.h"

enum call {
    ALL_MATCHES,
    FIRST_MATCH,
    COUNT,
    COLUMN_FIRSTS, /* rk_multi_find_each() */
    COLUMN_ALL,    /* rk_scan_column() */
};

/* Pieces of `len` bytes, with a call for each or one for the column. 0 is the whole text. */
struct size {
    enum call call;
    size_t len;
};

static inline bool is_column(struct size size)
{
    return size.call == COLUMN_FIRSTS || size.call == COLUMN_ALL;
}

/* A piece of this length is searched again and again, from the first level of cache. */
enum { CACHED_LEN = 10000 };

enum { PEER_COUNT = 6 };

/* Each matcher is built when a cell first needs it. */
struct lazy_matcher {
    const struct piecewise *calls;
    bool tried;
    void *built;
    double build_seconds;
};

/* librk and the peers, prepared for one set. */
struct contest {
    const struct patterns *set;
    uint32_t flags;
    double min_seconds; /* for which each side of a cell is repeated */
    struct bench_name name;
    struct bench_text text;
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

void contest_init(struct contest *contest, const struct patterns *set, uint32_t flags,
                  double min_seconds);
void contest_destroy(struct contest *contest);

/* The peers are kept. librk is prepared afresh, so that no scan has learnt from another text. */
void contest_start_text(struct contest *contest, const char *name, struct bench_text text);

struct timing {
    double piece_time; /* nanoseconds; 0 for a release that lacks the call */
    size_t piece_len;
    struct tally tally;
};

/* librk's side of a cell, with what librk_multi or librk_search built for the contest's set. */
struct timing time_librk(const struct contest *contest, void *built, struct size size,
                         double min_seconds);

/* Ends the program if librk and a peer disagree. */
struct cell measure_cell(struct contest *contest, struct size size);
struct building measure_building(struct contest *contest);

#endif
