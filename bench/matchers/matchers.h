/* librk, its peers and the classic algorithms behind one interface, and comparisons between them.
 */
#ifndef BENCH_MATCHERS_H
#define BENCH_MATCHERS_H

#include "inputs.h"

/* What two matchers must agree on, in whatever order they find the matches. */
struct tally {
    uint64_t count;
    uint64_t sum; /* of the starts and the pattern indices */
};

static inline void tally_add(struct tally *tally, uint64_t start, uint64_t pattern)
{
    tally->count++;
    tally->sum += start + pattern;
}

struct matcher {
    const char *name;
    /* NULL if the matcher is not installed; gives NULL for a set that it cannot take. */
    void *(*build)(const struct patterns *set, uint32_t flags);
    struct tally (*list)(void *built, struct bench_text text);
    void (*destroy)(void *built);
};

/* The text in one chunk, in chunks of 64 KiB, and a byte at a time. */
extern const struct matcher librk_search, librk_search_chunked, librk_search_bytewise;
extern const struct matcher librk_multi, librk_multi_chunked, librk_multi_bytewise;

/* These give no sum. The finds count 0 or 1, and the one-shot ones prepare nothing. */
extern const struct matcher librk_count, librk_find, librk_rfind, librk_find_once, librk_rfind_once;

/* A peer refuses the flags that it has no means for. */
extern const struct matcher peer_memmem, peer_memchr, peer_hyperscan;
extern const struct matcher peer_dfa, peer_nfa, peer_packed;
extern const struct matcher classic_naive, classic_dfa, classic_kmp;

/*
 * A matcher's calls for short texts. Each cuts the text into pieces of `len` bytes and searches
 * them one by one. That loop is compiled with the matcher's call, as it would be in a user's code.
 */
typedef struct tally piece_search(void *built, struct bench_text text, size_t len);

struct piecewise {
    const struct matcher *matcher;
    piece_search *all;
    piece_search *first; /* by the matcher's own definition: a peer's may be the first to end */
};

extern const struct piecewise piecewise_search, piecewise_multi, piecewise_count;
extern const struct piecewise piecewise_memmem, piecewise_memchr, piecewise_hyperscan;
extern const struct piecewise piecewise_dfa, piecewise_nfa, piecewise_packed;

/* Defines the piece_search `name` by a function that searches one text. */
#define DEFINE_PIECE_SEARCH(name, search)                                                      \
    __attribute__((flatten)) static struct tally name(void *built, struct bench_text text,     \
                                                      size_t len)                              \
    {                                                                                          \
        struct tally total = {0, 0};                                                           \
        for (size_t at = 0; at + len <= text.len; at += len) {                                 \
            const struct tally one = search(built, (struct bench_text){text.bytes + at, len}); \
            total.count += one.count;                                                          \
            total.sum += one.sum;                                                              \
        }                                                                                      \
        return total;                                                                          \
    }

/* What `first` must give for piecewise_search and piecewise_multi, taken from their scans. */
struct tally librk_first_listed(void *built, struct bench_text text, size_t len);

/* As librk_multi would build it, from a set that was made in another way. It frees the set. */
void *librk_adopt(rk_multi *multi);

/* Replaces the scan by one that has seen no text. */
void librk_renew_scan(void *built);

/* What librk_multi built. */
const rk_multi *librk_set(const void *built);
rk_scan *librk_scan(void *built);

/* Lists a text that is fed in chunks, with rk_scan_flush() after each if that is asked for. */
struct tally librk_list_stream(void *built, struct bench_text text, size_t chunk, bool flush);

/* Adds the matches that the scan has ready. */
void librk_take_matches(rk_scan *scan, struct tally *tally);

/* A call that older releases lack, so that the programs run against those too; NULL if absent. */
void (*librk_optional(const char *name))(void);

/* From this many patterns up, building and memory are measured too. */
enum { LARGE_SET = 10000 };

struct workload {
    const char *name;
    struct bench_text text;
    const struct patterns *set;
    bool one_by_one; /* each pattern is searched for alone, in turn, so none finds a warm cache */
    uint32_t flags;
    bool brief; /* time it with bench_time_briefly() */
};

struct result {
    const char *name;
    double speed; /* GB/s, building aside; 0 if unmeasured */
    double build_seconds;
    struct tally tally;
};

struct result measure(const struct matcher *matcher, struct workload work);

/* Ends the program if a measured result has other matches than ours. */
void require_same(struct workload work, struct result ours, struct result theirs);

/* Holds ours to the other matcher's answer, if that one is at hand, without timing either. */
void require_agreement(struct workload work, const struct matcher *ours,
                       const struct matcher *other);

struct comparison {
    struct result ours;
    struct result fastest; /* of the peers */
    double hyperscan_build_seconds;
    double aho_corasick_build_seconds; /* of its NFA, which is the quicker to build */
};

/* Runs the workload through librk and every peer that suits it, and reports the row. */
struct comparison compare(struct workload work, double target);

/* The most memory that a set may take, in bytes. */
double memory_limit(const struct patterns *set);

/* Reports a row of speeds. */
void report_speed(const char *work, const char *detail, double ours, const char *peer,
                  double theirs, double target);

/* Reports how many times `before` has grown, against the most that is allowed. */
void report_growth(const char *work, const char *detail, double before, double after, double limit);

/* The rows of a stream fed a byte at a time, with a longest pattern of 40 and of 40,000 bytes. */
void report_bytewise(const struct matcher *matcher, struct workload brief, struct workload lengthy);

#endif
