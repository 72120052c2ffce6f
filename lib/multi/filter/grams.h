/*
 * Hashed grams: the filter for more patterns than Teddy's tables can tell apart. Like Hyperscan's
 * FDR it takes one pass for patterns of mixed lengths, which it deals into buckets by length.
 *
 * A gram is a few bytes of the text. The one at every `stride`-th byte is hashed to a table entry
 * of `stride` bytes, and the entries are laid end to end. That gives each position of the text one
 * byte, which tells about the window of `gram + stride - 1` bytes that starts there:
 *
 *   bit b:      some pattern of bucket b may begin with this window;
 *   bit 4 + b:  some pattern of bucket b may have this window at the bucket's second offset.
 *
 * A start passes if both hold for some bucket, each at its own position. A bucket's second window
 * is the last that all its patterns have, so longer patterns are tested on more of their bytes.
 */
#ifndef RKI_MULTI_GRAMS_H
#define RKI_MULTI_GRAMS_H

#include "hasher/mix.h"
#include "multi/filter/teddy.h"

enum {
    RKI_GRAM_BUCKETS = 4,
    RKI_MAX_GRAM = 16,
    RKI_MAX_STRIDE = 8,
    /* Each call hashes this much past its last start, and farther windows tell little more. */
    RKI_MAX_SECOND_OFFSET = 24,
    /* Lengths from here up are not told apart: each has room for any window at any offset. */
    RKI_AMPLE_LEN = RKI_MAX_GRAM + RKI_MAX_STRIDE - 1 + RKI_MAX_SECOND_OFFSET
};

struct rki_grams {
    uint8_t *table;
    size_t gram, stride;
    size_t skipped;      /* the first bytes, which all its patterns share, are not tested */
    uint64_t case_bits;  /* set in every byte: that merges more than letters, which a filter may */
    uint64_t multiplier; /* shifts out the bytes of a word that lie past the gram */
    uint32_t shift;      /* from a gram's hash to its entry */
    size_t second_offsets[RKI_GRAM_BUCKETS]; /* ascending */
};

/* How patterns fall into buckets, when they are taken from the shortest up. */
struct rki_buckets {
    size_t counts[RKI_GRAM_BUCKETS];
    size_t second_offsets[RKI_GRAM_BUCKETS];
};

/* `of_length` counts the patterns by length, from `shortest` on; `count` of them are dealt. */
struct rki_buckets rki_grams_deal(const size_t *of_length, size_t shortest, size_t count,
                                  size_t gram, size_t stride);

/* Fills `grams` and its zeroed table of 2^`size_bits` bytes, given its `table`, `gram` and
 * `stride`, and adds it to a filter as a pass. */
void rki_grams_add_pass(struct rki_filter *filter, struct rki_grams *grams, size_t size_bits,
                        struct rki_members members);

/* FILTER: no bound rests on it. `last` is the gram's last word, if it has more than 8 bytes. */
RKI_INLINE size_t rki_gram_entry(const struct rki_grams *grams, uint64_t first, uint64_t last,
                                 bool two_words)
{
    const uint64_t hash =
        first * grams->multiplier + (two_words ? last * RKI_GOLDEN_MULTIPLIER : 0);
    return (size_t)(hash >> grams->shift);
}

struct rki_grams_kernels {
    rki_mark *mark[4][2]; /* by the logarithm of the stride, and whether a gram takes two words */
};

RKI_DECLARE_KERNELS(rki_grams_kernels)

#endif
