/* The index, which leads from any window to the earliest equal one; sources.c gives the method. */
#ifndef RKI_COPIES_SOURCES_H
#define RKI_COPIES_SOURCES_H

#include <rk/copies.h>

#include "copies/remainder.h"
#include "copies/runs.h"
#include "repeats/level.h"

/* The symbols to an entry of the directory: so few texts start in them that a search is short. */
enum { RKI_DIRECTORY_STEP = 1024 };

struct rk_sources {
    struct rki_corpus corpus;
    struct rki_polynomial polynomial;
    size_t level_count;
    struct rki_level levels[RKI_MAX_LEVELS];
    void *tables[RKI_MAX_LEVELS]; /* the blocks that hold the levels' buckets */
    struct rki_remainder remainder;
    struct rki_source_runs runs;
    /* A bit for each RKI_WORD_BITS windows: whether one of them may have an earlier equal one. */
    uint64_t *repeating;
    size_t *directory; /* the text at each multiple of RKI_DIRECTORY_STEP; NULL for one text */
    size_t memory;
};

/* Tests tighten these limits. They change the time and the memory, but never an answer. */
struct rki_sources_limits {
    uint64_t table_bytes;    /* for the levels and the remainder together */
    uint64_t compare_budget; /* bytes of long comparisons, after which no level is added */
    uint64_t key_mask;       /* with few bits set, keys collide */
};

struct rki_sources_limits rki_sources_limits_for(const struct rki_corpus *corpus);

/* NULL if memory ran out. */
rk_sources *rki_sources_build(const struct rki_corpus *corpus,
                              const struct rki_sources_limits *limits);

/* Takes NULL too. */
void rki_sources_free(rk_sources *sources);

/* The source text that holds a position. */
RKI_INLINE struct rki_text_cursor rki_source_text_at(const rk_sources *sources, size_t position)
{
    const struct rki_corpus *corpus = &sources->corpus;
    RKI_ASSERT(position < corpus->len);
    if (sources->directory == NULL) {
        return (struct rki_text_cursor){1, 0, corpus->len};
    }
    size_t low = sources->directory[position / RKI_DIRECTORY_STEP];
    for (size_t high = sources->directory[position / RKI_DIRECTORY_STEP + 1]; low < high;) {
        const size_t middle = high - (high - low) / 2;
        if (rki_corpus_text_start(corpus, middle) <= position) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    return (struct rki_text_cursor){low + 1, rki_corpus_text_start(corpus, low),
                                    rki_corpus_text_start(corpus, low + 1)};
}

#endif
