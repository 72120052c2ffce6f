/*
 * A filter that takes one pass whatever the patterns' lengths, for texts too short to repay a pass
 * for each tier. The gram of four to eight bytes at every start is hashed to a table. Its bits tell
 * whether it begins a pattern of some class of lengths, or ends the bytes that all of that class
 * have. The few patterns that are shorter than a gram are left to probes.
 */
#ifndef RKI_MULTI_PREFIXES_H
#define RKI_MULTI_PREFIXES_H

#include "hasher/multi_filter.h"
#include "multi/frequencies.h"

enum { RKI_PREFIX_CLASSES = 4 };

/* Class c has bit 2c for its first gram, and bit 2c + 1 for the one at this offset. */
RKI_INLINE size_t rki_second_gram_offset(size_t length_class)
{
    return length_class * (length_class + 1) / 2;
}

struct rki_prefixes {
    uint8_t *table;
    size_t table_size;
    size_t gram;
    uint64_t multiplier, case_bits;
    uint32_t shift;
    struct rki_filter shortest; /* `seek` is NULL without such patterns */
    struct rki_bucket_probes probes;
};

/* Leaves `filter` as it is if the set does not suit it. False: no memory. */
bool rki_prefixes_build(struct rki_prefixes *prefixes, struct rki_filter *filter,
                        const struct rki_patterns *patterns,
                        const struct rki_frequencies *frequencies, size_t budget);

void rki_prefixes_destroy(struct rki_prefixes *prefixes);

struct rki_prefixes_kernels {
    rki_seek *seek;
};

RKI_DECLARE_KERNELS(rki_prefixes_kernels)

#endif
