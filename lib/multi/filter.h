/* The first stage: rules out most starts for one tier of patterns, by a window of their bytes. */
#ifndef RKI_MULTI_FILTER_H
#define RKI_MULTI_FILTER_H

#include "core/bytes.h"
#include "core/isa.h"
#include "multi/patterns.h"
#include "multi/round.h"

enum {
    RKI_MAX_LOOKUPS = 7,
    RKI_MAX_GROUPS = 8,
    RKI_GROUP_BUCKETS = 8,
    RKI_MAX_GRAM = 16,
    RKI_MAX_GRAM_STRIDE = 8,
    /* A filter rounds its starts up to whole blocks, and reads this far past a window's start. */
    RKI_FILTER_OVERREAD = 64 + 64 + 1
};

enum rki_filter_kind {
    /*
     * For few patterns. They are dealt into groups of 8 buckets. Each of `lookups` neighbouring
     * bytes, or hashed pairs of bytes, selects from its own table in registers the buckets that
     * have such a byte there. A start passes if some bucket survives them all.
     */
    RKI_FILTER_SHUFFLE,
    /*
     * For many. The text's gram at every `stride`-th byte is hashed to a table of bytes, whose bit
     * j passes the j-th of the `stride` starts that would put this gram in the window.
     */
    RKI_FILTER_GRAM
};

struct rki_filter {
    enum rki_filter_kind kind;
    size_t offset; /* of the window in a pattern */
    size_t window;
    uint8_t case_bit; /* set in every byte; that merges more than letters, which a filter may */
    uint8_t *table;
    size_t table_size;

    size_t groups, lookups;
    bool pairs;

    size_t stride, gram;
    uint32_t shift; /* from a gram's hash to its entry */
    bool twice;     /* each gram has a second entry, which squares the chance of a false pass */
};

/* Fills the table of a filter whose shape is set. False: no memory. */
bool rki_filter_build(struct rki_filter *filter, const struct rki_patterns *patterns,
                      const uint32_t *nodes, size_t count);

struct rki_filter_kernels {
    /* Lists the starts that pass, in room for RKI_ROUND_STARTS + 64, and returns their number. */
    size_t (*run)(const struct rki_filter *filter, struct rki_round round, uint16_t *passed);
    size_t vector_bytes;
    size_t lookup_bytes; /* the size of one table of a shuffle filter; 0 without shuffles */
};

RKI_DECLARE_KERNELS(rki_filter_kernels)

/* The kernel computes the same with additions. */
RKI_INLINE uint8_t rki_pair_hash(uint8_t first, uint8_t second)
{
    return (uint8_t)(9 * first + second);
}

/* Reads 8 bytes even of a shorter gram; the multiplier shifts the rest out. */
RKI_INLINE uint64_t rki_gram_hash(const uint8_t *bytes, size_t gram, bool two_words,
                                  uint64_t case_bits)
{
    const uint64_t first = rki_load64(bytes) | case_bits;
    if (!two_words) {
        return first * (UINT64_C(0x9fb21c651e98df25) << (64 - 8 * gram));
    }
    return first * UINT64_C(0x9e3779b97f4a7c15) +
           (rki_load64(bytes + gram - 8) | case_bits) * UINT64_C(0xc2b2ae3d27d4eb4f);
}

RKI_INLINE size_t rki_gram_entry(uint64_t hash, uint32_t shift, bool second)
{
    return (size_t)((second ? hash * UINT64_C(0x2545f4914f6cdd1d) : hash) >> shift);
}

#endif
