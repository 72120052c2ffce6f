/* Sets of positions, a bit for each. A spare word at the end lets any 64 bits be read as two. */
#ifndef RKI_CORE_BITSET_H
#define RKI_CORE_BITSET_H

#include "core/alloc.h"
#include "core/compiler.h"

enum { RKI_WORD_BITS = 64 };

/* The words that hold the positions below `len`, without the spare one. */
RKI_INLINE size_t rki_bitset_words(size_t len)
{
    return len / RKI_WORD_BITS + 1;
}

/* An empty set, or NULL. */
static inline uint64_t *rki_bitset_new(size_t len)
{
    return rki_alloc_zeroed(rki_bitset_words(len) + 1, sizeof(uint64_t));
}

/* The bytes that rki_bitset_new() asks for. */
static inline size_t rki_bitset_memory(size_t len)
{
    return (rki_bitset_words(len) + 1) * sizeof(uint64_t);
}

RKI_INLINE bool rki_bitset_has(const uint64_t *set, size_t at)
{
    return (set[at / RKI_WORD_BITS] >> at % RKI_WORD_BITS & 1) != 0;
}

/* The 64 bits from `at` on. */
RKI_INLINE uint64_t rki_bitset_read(const uint64_t *set, size_t at)
{
    const uint64_t *words = set + at / RKI_WORD_BITS;
    return words[0] >> at % RKI_WORD_BITS | words[1] << 1 << (~at % RKI_WORD_BITS);
}

RKI_INLINE void rki_bitset_add_bits(uint64_t *set, size_t at, uint64_t bits)
{
    uint64_t *words = set + at / RKI_WORD_BITS;
    words[0] |= bits << at % RKI_WORD_BITS;
    words[1] |= bits >> 1 >> (~at % RKI_WORD_BITS);
}

RKI_INLINE void rki_bitset_remove_bits(uint64_t *set, size_t at, uint64_t bits)
{
    uint64_t *words = set + at / RKI_WORD_BITS;
    words[0] &= ~(bits << at % RKI_WORD_BITS);
    words[1] &= ~(bits >> 1 >> (~at % RKI_WORD_BITS));
}

RKI_INLINE void rki_bitset_add(uint64_t *set, size_t at)
{
    set[at / RKI_WORD_BITS] |= UINT64_C(1) << at % RKI_WORD_BITS;
}

RKI_INLINE void rki_bitset_remove(uint64_t *set, size_t at)
{
    set[at / RKI_WORD_BITS] &= ~(UINT64_C(1) << at % RKI_WORD_BITS);
}

/* The positions from `first` up to `end`. */
struct rki_range {
    size_t first, end;
};

/* Puts a range that is not empty into the set, or takes it out. */
RKI_INLINE void rki_bitset_assign(uint64_t *set, struct rki_range range, bool member)
{
    if (RKI_LIKELY(range.end - range.first <= RKI_WORD_BITS)) {
        const uint64_t all = UINT64_MAX >> (RKI_WORD_BITS - (range.end - range.first));
        if (member) {
            rki_bitset_add_bits(set, range.first, all);
        } else {
            rki_bitset_remove_bits(set, range.first, all);
        }
        return;
    }
    size_t word = range.first / RKI_WORD_BITS;
    uint64_t bits = UINT64_MAX << range.first % RKI_WORD_BITS;
    for (; word < range.end / RKI_WORD_BITS; word++, bits = UINT64_MAX) {
        set[word] = member ? set[word] | bits : set[word] & ~bits;
    }
    bits = rki_low_bits(range.end % RKI_WORD_BITS);
    set[word] = member ? set[word] | bits : set[word] & ~bits;
}

/* The first position from `at` on that is a member, or is not; `end` if there is none below it. */
RKI_INLINE size_t rki_bitset_find(const uint64_t *set, size_t at, size_t end, bool member)
{
    const uint64_t flip = member ? 0 : UINT64_MAX;
    for (; at < end; at += RKI_WORD_BITS) {
        const uint64_t bits = rki_bitset_read(set, at) ^ flip;
        if (bits != 0) {
            return rki_min(at + rki_lowest_bit(bits), end);
        }
    }
    return end;
}

/* One past the last member below `end`; `first` if there is none from there on. */
RKI_INLINE size_t rki_bitset_find_back(const uint64_t *set, size_t first, size_t end)
{
    while (end > first) {
        const size_t count = rki_min(end - first, RKI_WORD_BITS);
        end -= count;
        const uint64_t bits = rki_bitset_read(set, end) & rki_low_bits(count);
        if (bits != 0) {
            return end + rki_highest_bit(bits) + 1;
        }
    }
    return first;
}

static inline size_t rki_bitset_count(const uint64_t *set, size_t len)
{
    size_t count = 0;
    for (size_t word = 0; word < rki_bitset_words(len); word++) {
        count += set[word] == 0 ? 0 : set[word] == UINT64_MAX ? 64 : rki_count_bits(set[word]);
    }
    return count;
}

#endif
