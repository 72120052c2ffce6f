/*
 * Folds the case of UTF-8 text, but only where that matters to a given set of patterns.
 *
 * A character needs folding only if it folds to one that a pattern holds: any other matches
 * nothing either way. ASCII is left to the byte search. So English patterns need two characters
 * at most (the long s and the kelvin sign), Russian ones for some thirty, Chinese ones for none.
 * Other characters may be folded too, and bytes outside a well-formed sequence are copied.
 *
 * The characters that need it are folded in one of two ways:
 *
 * - A page is the 64 two-byte characters of one lead byte. Up to four pages are folded in vectors,
 *   by a look-up of the second byte. Cyrillic Er, d0 a0, has the entry 0x60 in page d0: add 1 to
 *   the lead and flip 0x20 in the second byte, which gives d1 80.
 * - For the rest a filter tests every pair of bytes, and a pair that passes is decoded and folded
 *   alone. Only here can a character shrink, and none grows.
 */
#ifndef RKI_TEXT_FOLDING_H
#define RKI_TEXT_FOLDING_H

#include "core/isa.h"

enum {
    RKI_MAX_PAGES = 4,  /* every page slows every vector; few alphabets span more than three */
    RKI_FOLD_SLACK = 64 /* the room that `fold` needs past the text's length */
};

/* For each byte a mask of buckets, laid out for both kinds of rki_vec_lookup(). */
struct rki_byte_buckets {
    uint8_t by_low_bits[128];
    uint8_t by_nibbles[32];
};

/* A pair of bytes passes if they share a bucket. Each lead byte has one bucket. */
struct rki_pair_filter {
    struct rki_byte_buckets lead, second;
    uint32_t lead_count;
};

struct rki_folding {
    struct rki_pair_filter all;     /* passes every character that needs folding */
    struct rki_pair_filter unpaged; /* passes those that no page folds */
    /*
     * If just one or two pairs of bytes need to pass, as for any ASCII patterns, those; else zeros.
     */
    uint8_t only_pairs[2][2];
    uint32_t page_count;
    uint8_t page_leads[RKI_MAX_PAGES];
    /* An entry's top two bits are added to the lead byte, and its low six flip the second's. */
    uint8_t pages[RKI_MAX_PAGES][64];
};

/* A shift is the end of a character that has shrunk, as an offset in each of the two texts. */
struct rki_shift {
    uint64_t folded, original;
};

/* Where `fold` records shifts, counted from `origin`. */
struct rki_shift_list {
    struct rki_shift *shifts;
    size_t count, capacity;
    struct rki_shift origin;
};

struct rki_fold_result {
    size_t read, written;
};

struct rki_folding_kernels {
    /* The start of the first character that may need folding, or `len`. */
    size_t (*skip)(const struct rki_folding *folding, const uint8_t *text, size_t len);
    /*
     * Folds the whole text, or stops before a character that shrinks if `list` is full. With a NULL
     * `list` it records nothing, and never stops.
     */
    struct rki_fold_result (*fold)(const struct rki_folding *folding, uint8_t *to,
                                   const uint8_t *text, size_t len, struct rki_shift_list *list);
};

RKI_DECLARE_KERNELS(rki_folding_kernels)

/* Folds every character of well-formed text. Returns the new length, which is at most `len`. */
size_t rki_fold_utf8(uint8_t *to, const uint8_t *text, size_t len);

/*
 * Prepares for folded patterns that lie back to back, and gives the length of the longest text
 * that folds to one of them. False if memory ran out.
 */
bool rki_folding_init(struct rki_folding *folding, const uint8_t *patterns, const size_t *lengths,
                      size_t count, uint64_t *longest_match);

static inline bool rki_folding_is_needed(const struct rki_folding *folding)
{
    return folding->all.lead_count != 0;
}

/* How many bytes of `text` were folded to the first `count` of `folded`, which end a character. */
size_t rki_unfolded_len(const uint8_t *text, size_t len, const uint8_t *folded, size_t folded_len,
                        size_t count);

#endif
