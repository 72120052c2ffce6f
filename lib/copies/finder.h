/*
 * Finds the known windows of the texts that a cursor asks about, and the earliest source of each.
 *
 * Windows are looked up a *block* at a time, level by level, so that their cache misses overlap.
 * Blocks grow while the cursor reads all of them, and shrink when long copies carry it past them.
 *
 * The cursor asks for the sources of only a few windows. So a block trusts the tag of a whole
 * window or a long gram without comparing it, and holds sources that are only very likely. The one
 * that is asked for is compared, and if it differs, its window is looked up again without trust.
 */
#ifndef RKI_COPIES_FINDER_H
#define RKI_COPIES_FINDER_H

#include "copies/sources.h"
#include "core/compare.h"
#include "repeats/stretch.h"

/* Where the source of a window may start. */
enum rki_scope {
    RKI_SCOPE_ANYWHERE,    /* the texts asked about are not the sources */
    RKI_SCOPE_EARLIER,     /* they are, and it starts before the window */
    RKI_SCOPE_EARLIER_TEXT /* or before the window's text */
};

enum {
    RKI_BLOCK_SET_WORDS = RKI_STRETCH_WORDS + 2, /* with the spare words of core/bitset.h */
    RKI_FINDER_BATCH = 256                       /* bundles whose cache misses overlap */
};

/* A window and its source. */
struct rki_sourced {
    size_t window, source;
};

struct rki_finder {
    const rk_sources *sources;
    struct rki_corpus corpus; /* the texts asked about */
    enum rki_scope scope;
    size_t end;                  /* of the last text that is asked about */
    struct rki_text_cursor text; /* holds the block's start, or lies before it */
    size_t run_end;              /* of the last run that was measured in order to skip it */

    /* For choosing the length of a block. */
    size_t block_len;
    size_t landing;     /* where the last block after a long copy started */
    size_t landing_len; /* how far past their landings the last few long copies were found */
    size_t last_found;

    /* The block. Its sets count from its start, and each lies within the one before it. */
    struct rki_range block;
    uint64_t windows[RKI_BLOCK_SET_WORDS]; /* those that can be known at all */
    uint64_t known[RKI_BLOCK_SET_WORDS];
    uint64_t sourced[RKI_BLOCK_SET_WORDS]; /* the others lie inside a long copy, and were skipped */
    size_t distances[RKI_STRETCH_WINDOWS]; /* a sourced window minus its source, wrapping around */

    /* For going down the levels. */
    bool
        trusting; /* whether whole windows and long grams are taken to be equal if their tags are */
    uint64_t pending[RKI_BLOCK_SET_WORDS], deeper[RKI_BLOCK_SET_WORDS];
    size_t skip_to;
    struct rki_bundle batch[RKI_FINDER_BATCH];
    uint64_t slots[RKI_FINDER_BATCH];
    struct rki_gram_roller rollers[RKI_MAX_LEVELS], remainder_roller;
    struct rki_stretch_space space;
};

/* False if memory ran out. The finder must be destroyed either way, and restarted before use. */
bool rki_finder_init(struct rki_finder *finder, const rk_sources *sources,
                     const struct rki_corpus *corpus, enum rki_scope scope, size_t end);
void rki_finder_destroy(struct rki_finder *finder);

/* From then on, no search may start before this text, or in a text before the last search's. */
void rki_finder_restart(struct rki_finder *finder, struct rki_text_cursor text);

/* Finds the first known window in a range, if there is one. */
bool rki_finder_first(struct rki_finder *finder, struct rki_range range, struct rki_sourced *found);

/* Finds the last known window in a range within one text, if there is one. */
bool rki_finder_last(struct rki_finder *finder, struct rki_range range, struct rki_sourced *found);

/* The sources that the scope allows for a position are those below this. */
RKI_INLINE size_t rki_finder_limit(const struct rki_finder *finder, size_t position)
{
    return finder->scope == RKI_SCOPE_ANYWHERE ? finder->sources->corpus.len
           : finder->scope == RKI_SCOPE_EARLIER
               ? position
               : rki_source_text_at(finder->sources, position).start;
}

/* How many of up to `most` symbols agree from a position of the texts and one of the sources on. */
RKI_INLINE size_t rki_agreed_after(const struct rki_finder *finder, size_t position, size_t source,
                                   size_t most)
{
    const uint32_t shift = finder->corpus.shift;
    RKI_ASSERT(position + most <= finder->corpus.len);
    RKI_ASSERT(source + most <= finder->sources->corpus.len);
    const size_t bytes =
        rki_common_prefix(rki_corpus_at(&finder->corpus, position),
                          rki_corpus_at(&finder->sources->corpus, source), most << shift, false);
    RKI_COUNT(RKI_WORK_COMPARED, bytes + 1);
    return bytes >> shift;
}

/* How many of up to `most` symbols agree before those positions. */
RKI_INLINE size_t rki_agreed_before(const struct rki_finder *finder, size_t position, size_t source,
                                    size_t most)
{
    const uint32_t shift = finder->corpus.shift;
    RKI_ASSERT(most <= position && most <= source);
    const size_t bytes =
        rki_common_suffix(rki_corpus_at(&finder->corpus, position),
                          rki_corpus_at(&finder->sources->corpus, source), most << shift, false);
    RKI_COUNT(RKI_WORK_COMPARED, bytes + 1);
    return bytes >> shift;
}

/* Records that each of some windows of the block has its source `distance` before it. */
RKI_INLINE void rki_finder_record(struct rki_finder *finder, struct rki_range windows,
                                  size_t distance)
{
    const struct rki_range bits = {windows.first - finder->block.first,
                                   windows.end - finder->block.first};
    rki_bitset_assign(finder->known, bits, true);
    rki_bitset_assign(finder->sourced, bits, true);
    for (size_t i = bits.first; i < bits.end; i++) {
        finder->distances[i] = distance;
    }
}

struct rki_finder_kernels {
    /* Looks up a stretch of the pending windows at one level, and adds to `deeper` those that the
     * next level must see. */
    void (*search_stretch)(struct rki_finder *finder, size_t level, struct rki_stretch stretch);
};

RKI_DECLARE_KERNELS(rki_finder_kernels)

#endif
