/*
 * The search that bounds the time: Rabin-Karp with a binary search over the patterns' lengths.
 *
 * The distinct lengths are the rungs of a ladder. The table has the fingerprint of each pattern,
 * and of its prefixes at the rungs where a binary search for its length has to turn upwards. With
 * the fingerprints of the text's prefixes at hand, the highest hit at a start takes log2(rungs)
 * look-ups, however many patterns there are and however long. That hit is then compared with the
 * text. If it holds, the longest match is the longest pattern that is a prefix of it; if it was a
 * collision, the trie decides.
 */
#ifndef RKI_MULTI_LADDER_H
#define RKI_MULTI_LADDER_H

#include "core/isa.h"
#include "hasher/rolling.h"
#include "multi/map.h"
#include "multi/patterns.h"
#include "multi/round.h"

struct rki_rung {
    uint64_t leaving_weight; /* -base^len */
    size_t len;
};

struct rki_ladder {
    uint64_t base;
    struct rki_rung *rungs; /* ascending from [1], then padded to a power of two with length 0 */
    size_t rung_count;
    /*
     * A value is the first node that has the prefix, then `turn_bits` bits. Those are the strides
     * at which some pattern turns upwards next, so that the search can leave out the others.
     * Strides too large for them are always tried.
     */
    struct rki_map table;
    uint32_t turn_bits;
};

/* The table takes about `budget` bytes. False: no memory. */
bool rki_ladder_build(struct rki_ladder *ladder, const struct rki_patterns *patterns,
                      const uint32_t *shared, size_t budget);

size_t rki_ladder_memory(const struct rki_ladder *ladder);
void rki_ladder_destroy(struct rki_ladder *ladder);

/*
 * The fingerprint may be left as rki_m61_shrink() gives it, since the few that it can give in two
 * forms are entered in both. Leading zeros do not change it, so the key holds the rung too.
 */
RKI_INLINE uint64_t rki_ladder_key(uint64_t fingerprint, uint32_t rung)
{
    return (fingerprint ^ (uint64_t)rung << 14) * UINT64_C(0x9e3779b97f4a7c15);
}

RKI_INLINE uint32_t rki_turn_mask(const struct rki_ladder *ladder)
{
    return (uint32_t)rki_low_bits(ladder->turn_bits);
}

/* A fact about two patterns: `node` starts with the `len` bytes that `cover` has at `shift`. */
struct rki_overlap {
    uint32_t node, cover, shift, len;
};

/* What a cursor keeps from round to round. */
struct rki_climb {
    uint64_t *prefixes; /* the fingerprints of the text up to each offset from `hashed_from` on */
    size_t capacity;
    uint64_t hashed_from, hashed_to;

    /* Of the hits compared so far, the one that reaches furthest. */
    uint32_t cover;
    uint64_t cover_start, cover_end;
    struct rki_overlap *overlaps; /* a cache, cleared when first needed */
    uint32_t overlap_bits;
    bool overlaps_ready;
};

/* The bytes of scratch space that a climb needs, or SIZE_MAX if they do not fit. */
size_t rki_climb_size(const struct rki_patterns *patterns);
void rki_climb_init(struct rki_climb *climb, const struct rki_patterns *patterns, void *scratch);
void rki_climb_reset(struct rki_climb *climb);

struct rki_ladder_kernels {
    /* Adds each start's longest match to `findings`, or lists it in `undecided` and counts that. */
    size_t (*climb)(const struct rki_ladder *ladder, const struct rki_patterns *patterns,
                    struct rki_climb *climb, struct rki_round round, uint64_t origin,
                    struct rki_findings *findings, uint16_t *undecided);
};

RKI_DECLARE_KERNELS(rki_ladder_kernels)

/* How many starts climb side by side: enough to overlap their cache misses. */
enum { RKI_CLIMBERS = 256 };

#endif
