/*
 * The positions of a search's records, as a bitmap that leaves out its empty words. Ordinary data
 * has a dozen records in a search, whatever its length, so little is written and nothing cleared.
 */
#ifndef RKI_CHUNKER_RECORD_SET_H
#define RKI_CHUNKER_RECORD_SET_H

#include <string.h>

#include "core/compiler.h"
#include "core/debug.h"

enum { RKI_RECORD_WORD_BITS = 64 };

struct rki_record_word {
    uint64_t first; /* the position of bit 0, a multiple of RKI_RECORD_WORD_BITS */
    uint64_t bits;  /* never 0 */
};

/* It is never empty, and its words are in ascending order. */
struct rki_record_set {
    struct rki_record_word *words;
    size_t count;
};

/* Leaves `position` as the only record. */
RKI_INLINE void rki_record_set_reset(struct rki_record_set *set, uint64_t position)
{
    const uint64_t bit = position % RKI_RECORD_WORD_BITS;
    set->words[0] = (struct rki_record_word){position - bit, UINT64_C(1) << bit};
    set->count = 1;
}

RKI_INLINE void rki_record_set_add_word(struct rki_record_set *set, struct rki_record_word word)
{
    struct rki_record_word *last = &set->words[set->count - 1];
    if (word.bits == 0) {
        return;
    }
    RKI_ASSERT(word.first >= last->first);
    if (word.first == last->first) {
        last->bits |= word.bits;
    } else {
        set->words[set->count++] = word;
    }
}

/* Adds `first` + i for each set bit i. None may lie before the last record. */
RKI_INLINE void rki_record_set_add(struct rki_record_set *set, uint64_t first, uint64_t bits)
{
    const uint64_t shift = first % RKI_RECORD_WORD_BITS;
    const struct rki_record_word low = {first - shift, bits << shift};
    const struct rki_record_word high = {low.first + RKI_RECORD_WORD_BITS,
                                         bits >> 1 >> (RKI_RECORD_WORD_BITS - 1 - shift)};
    rki_record_set_add_word(set, low);
    rki_record_set_add_word(set, high);
}

/* The first record at or after `position`. There must be one. */
static inline uint64_t rki_record_set_first_from(const struct rki_record_set *set,
                                                 uint64_t position)
{
    for (const struct rki_record_word *word = set->words;; word++) {
        RKI_ASSERT(word < set->words + set->count);
        RKI_COUNT(RKI_WORK_LOOKUPS, 1);
        const size_t skipped = position > word->first ? (size_t)(position - word->first) : 0;
        const uint64_t bits = word->bits & ~rki_low_bits(skipped);
        if (bits != 0) {
            return word->first + rki_lowest_bit(bits);
        }
    }
}

/* The last record at or before `position`. There must be one. */
static inline uint64_t rki_record_set_last_up_to(const struct rki_record_set *set,
                                                 uint64_t position)
{
    for (size_t i = set->count;; i--) {
        RKI_ASSERT(i > 0);
        RKI_COUNT(RKI_WORK_LOOKUPS, 1);
        const struct rki_record_word word = set->words[i - 1];
        const size_t kept = position >= word.first ? (size_t)(position - word.first) + 1 : 0;
        const uint64_t bits = word.bits & rki_low_bits(kept);
        if (bits != 0) {
            return word.first + rki_highest_bit(bits);
        }
    }
}

/* Frees the words that lie wholly before `position`, but never the last word. */
static inline void rki_record_set_drop_before(struct rki_record_set *set, uint64_t position)
{
    size_t dropped = 0;
    while (dropped + 1 < set->count &&
           set->words[dropped].first + RKI_RECORD_WORD_BITS <= position) {
        dropped++;
    }
    set->count -= dropped;
    RKI_COUNT(RKI_WORK_COPIED, set->count * sizeof *set->words);
    memmove(set->words, set->words + dropped, set->count * sizeof *set->words);
}

#endif
