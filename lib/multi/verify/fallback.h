/*
 * The method that bounds the time: Rabin-Karp with a binary search over the patterns' lengths. Only
 * a set whose trie has a costly walk is given one.
 *
 * The distinct lengths are ranked from 1 up. A table has the fingerprint of each pattern, and of
 * its markers: its prefixes at the ranks where a binary search for its own has to turn upwards.
 * With the fingerprints of the text's prefixes at hand, the highest hit at a start takes
 * log2(ranks) look-ups, however many patterns there are and however long. A pattern needs no marker
 * after the first that it shares with no other, since from there one look-up tests all of it.
 *
 * With lengths of 10, 20, ... 70 bytes, a search first tries 40. After a hit it tries 60, and after
 * a miss 20. So a pattern of 70 bytes needs markers for its first 40 and its first 60.
 *
 * The highest hit is compared with the text. If it holds, the longest occurrence is the longest
 * pattern that is a prefix of it. If it was a collision, the trie decides.
 *
 * Comparing must not cost a long hit's length at each start. So each long entry remembers where it
 * last held. If that was d bytes ago, the text agrees with itself at shift d for the entry's
 * length, and that is remembered for d. The next entry to recur at shift d is known to hold for as
 * far as that agreement reaches, and only the rest is compared. In a stretch with period p, an
 * entry of p bytes or more recurs at shift p alone, so after its first hit there each byte of the
 * text is compared once. Only comparisons that succeeded are remembered, never a hash.
 */
#ifndef RKI_MULTI_FALLBACK_H
#define RKI_MULTI_FALLBACK_H

#include "core/isa.h"
#include "hasher/rolling.h"
#include "multi/verify/found.h"
#include "multi/verify/map.h"
#include "multi/verify/trie.h"

enum {
    /* How many starts are searched side by side: enough to overlap their cache misses. */
    RKI_FALLBACK_BATCH = 256,
    /* A shorter hit is compared sooner than its history is looked up. */
    RKI_LONG_ENTRY_LEN = 256,
    /* Shifts above the longest pattern's length share so many slots. No bound rests on those. */
    RKI_FAR_SHIFTS = 1024,
    RKI_MARKER_BITS = 5
};

struct rki_rank {
    uint64_t leaving_weight; /* -base^len */
    size_t len;
};

struct rki_long_entry {
    uint32_t node, len;
};

struct rki_fallback {
    uint64_t base, multiplier;
    struct rki_rank *ranks; /* ascending from [1], then padded to a power of two with length 0 */
    size_t rank_count;      /* 0 if the set has no fallback */
    /*
     * A value is the first node that has the prefix, or the number of nodes plus a long entry's,
     * and then `turn_bits` bits. Those are the strides at which some pattern turns upwards next,
     * so that the search can leave out the others. Strides too large for them are always tried.
     */
    struct rki_map table;
    uint32_t turn_bits;
    struct rki_long_entry *long_entries;
    size_t long_entry_count;
    /*
     * For a node with a marker of its own: its rank, and in the lowest RKI_MARKER_BITS bits how
     * many of the rank's low bits are cleared in that marker's. Otherwise 0.
     */
    uint32_t *own_markers;
    size_t memory;
};

/* It takes about `budget` bytes. False: no memory. */
bool rki_fallback_build(struct rki_fallback *fallback, const struct rki_patterns *patterns,
                        const uint32_t *shared, size_t budget);

void rki_fallback_destroy(struct rki_fallback *fallback);

/*
 * BOUND. The key is the fingerprint of the string with -1 in front, which tells lengths apart. It
 * may be left as rki_m61_shrink() gives it, since the few with two forms are entered in both.
 */
RKI_INLINE uint64_t rki_fallback_hash(const struct rki_fallback *fallback, uint64_t key)
{
    return key * fallback->multiplier;
}

RKI_INLINE uint32_t rki_turn_mask(const struct rki_fallback *fallback)
{
    return (uint32_t)rki_low_bits(fallback->turn_bits);
}

/* What a cursor keeps from round to round. */
struct rki_history {
    uint64_t *prefixes; /* the fingerprints of the text up to each offset from `hashed_from` on */
    size_t capacity;
    uint64_t hashed_from, hashed_to;

    /*
     * These count from `epoch` before the text, so that a new text can follow the last without
     * their being cleared: what is known of the two together stays true.
     */
    uint64_t *last_starts; /* of each long entry, or 0 */
    uint64_t *agreed_to;   /* for each shift, then the shift that has each far slot */
    uint64_t epoch, compared_to;
    bool cleared; /* which waits until they are first needed */
};

/* The bytes of scratch space that a history needs, or SIZE_MAX if they do not fit. */
size_t rki_history_size(const struct rki_fallback *fallback, const struct rki_patterns *patterns);
void rki_history_init(struct rki_history *history, const struct rki_fallback *fallback,
                      const struct rki_patterns *patterns, void *scratch);

/*
 * Returns `len` + 1 fingerprints: of the stream up to `text`, which lies at offset `origin`, and up
 * to each byte after it. They begin at some earlier offset, so only their differences tell. Origins
 * only go up, and `len` is at most the longest pattern's length and RKI_FALLBACK_BATCH.
 */
const uint64_t *rki_history_hash(struct rki_history *history, const struct rki_fallback *fallback,
                                 const struct rki_patterns *patterns, const uint8_t *text,
                                 size_t len, uint64_t origin);

RKI_INLINE void rki_history_next_text(struct rki_history *history)
{
    history->hashed_to = 0;
    history->epoch = history->compared_to + 1;
}

struct rki_fallback_kernels {
    /* Finds the longest occurrence at each start, of at most RKI_MOST_FOUND. Starts only go up. */
    void (*search)(const struct rki_fallback *fallback, const struct rki_trie *trie,
                   const struct rki_patterns *patterns, struct rki_history *history,
                   const struct rki_span *span, uint64_t origin, struct rki_found *found);
};

RKI_DECLARE_KERNELS(rki_fallback_kernels)

#endif
