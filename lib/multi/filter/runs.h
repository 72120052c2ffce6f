/*
 * Skips runs of a filler, such as the zeros that pad a page. If some patterns begin with that
 * filler, every start in the run passes any filter and leads deep into the trie.
 *
 * A run is a stretch in which each byte equals the one RKI_RUN_PERIOD before it. A pattern's lead
 * is the run with which it begins. With a lead of 100 zeros and then an `x`, a pattern can only
 * start 100 bytes before the end of a run of zeros, and only if an `x` follows that run. So the
 * run's end gives the few starts that are worth a walk. That leaves the patterns that fit inside
 * the run; the starts that have room for one of those are not skipped.
 */
#ifndef RKI_MULTI_RUNS_H
#define RKI_MULTI_RUNS_H

#include "multi/verify/found.h"
#include "multi/verify/trie.h"

enum {
    /* It covers fillers of 1, 2, 3, 4, 6, 8 and 12 bytes: any character, pixel or machine word. */
    RKI_RUN_PERIOD = 24,
    /* The shortest that one comparison of words shows to be a run. */
    RKI_SHORTEST_LEAD = RKI_RUN_PERIOD + 8
};

/* The leads of RKI_SHORTEST_LEAD bytes or more. */
struct rki_leads {
    uint64_t
        *keys; /* sorted: a hash of a lead's start or end in the high half, its length in the low */
    size_t count;
    size_t memory;
};

/* False: no memory. */
bool rki_leads_build(struct rki_leads *leads, const struct rki_patterns *patterns);
void rki_leads_destroy(struct rki_leads *leads);

/* What is known of a text's runs, in offsets of the stream. It begins as zeros. */
struct rki_run {
    uint64_t next; /* no run is skipped before this offset */
    uint64_t end;  /* the run at `next` goes on at least to here; or it has not been measured */
    size_t longest_lead; /* of those in its filler */
    size_t shortest;     /* no shorter pattern fits inside that run; SIZE_MAX if none does */
};

struct rki_run_finder {
    const struct rki_leads *leads;
    const struct rki_trie *trie;
    const struct rki_patterns *patterns;
    struct rki_run *run;
    uint64_t origin; /* of the span's text in the stream */
    bool open; /* a candidate is any start whose bytes to the text's end may begin a pattern */
};

/*
 * If the span begins in a run that can be skipped, cuts it to a part of that run, lists the
 * candidates there as offsets from the new `span->at`, and returns true. The starts before that
 * have none. Otherwise it cuts the span short of the next run. Starts only go up from call to call.
 */
bool rki_run_skip(const struct rki_run_finder *finder, struct rki_span *span, size_t most_starts,
                  struct rki_found *found);

#endif
