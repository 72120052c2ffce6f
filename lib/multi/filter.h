/*
 * What every filter offers. A filter passes each start at which some pattern occurs, and as few
 * others as it can. None reads outside the text.
 */
#ifndef RKI_MULTI_FILTER_H
#define RKI_MULTI_FILTER_H

#include "core/bytes.h"
#include "core/isa.h"

/* Bit i of `passed` stands for start at + i. */
struct rki_block {
    size_t at;
    uint64_t passed;
};

/*
 * Both try the starts from `at` up to `end`, which is at most `len`. Seeking stops at the first
 * block in which one passes, and gives `passed` of 0 if none does. Marking fills a bitmap for at
 * most RKI_BITMAP_STARTS, with no branch on a single start; later bits are junk. It
 * returns how many tests of single starts it has made beside its usual work.
 */
typedef struct rki_block rki_seek(const void *tables, const uint8_t *text, size_t len, size_t at,
                                  size_t end);
typedef size_t rki_mark(const void *tables, const uint8_t *text, size_t len, size_t at, size_t end,
                        uint64_t *bitmap);

/* The cycles lost to a start that passes for nothing. */
enum { RKI_MISS_CYCLES = 36 };

enum { RKI_MAX_PROBES_OF_SET = 4 };

/* What loops are specialised on. The probes follow, by their number. */
enum {
    RKI_ANY_BYTES,
    RKI_DISTINCT_NIBBLES,
    RKI_ONE_PROBE,
    RKI_OTHER_SHAPE = RKI_ONE_PROBE + RKI_MAX_PROBES_OF_SET,
    RKI_FILTER_SHAPES
};

struct rki_filter {
    rki_seek *seek; /* NULL if the set has no such filter */
    rki_mark *mark; /* NULL too if it is not for rounds */
    const void *tables;
    double cycles; /* for each start */
    double misses; /* the share of starts that it is expected to pass for nothing */
    size_t shape;
};

enum { RKI_MAX_LOOKUP_BYTES = 128 };

/* Passes the starts whose byte is a member, exactly. */
struct rki_byte_set {
    uint8_t by_nibble[16]; /* the member with each low nibble, if there are never two */
    uint8_t rows[2][16];   /* bit h of rows[t][l] stands for the byte 128t + 16h + l */
    bool has[RKI_BYTE_VALUES];
};

/*
 * The patterns are dealt into 8 buckets. Each probe looks up the byte at its offset, which gives
 * the buckets that have such a byte there, or a pattern too short to have one. A start passes if
 * some bucket survives them all. Any first few of the probes make a filter too.
 */
struct rki_bucket_probes {
    size_t offsets[RKI_MAX_PROBES_OF_SET];
    size_t farthest[RKI_MAX_PROBES_OF_SET]; /* of the offsets up to each */
    uint8_t tables[RKI_MAX_PROBES_OF_SET][RKI_MAX_LOOKUP_BYTES];
};

struct rki_filter_calls {
    rki_seek *seek;
    rki_mark *mark;
};

struct rki_filter_kernels {
    struct rki_filter_calls calls[RKI_OTHER_SHAPE];
    size_t vector_bytes;
    size_t lookup_bytes; /* the size of a table in registers; 0 without shuffles, or probes */
};

RKI_DECLARE_KERNELS(rki_filter_kernels)

/* A table as rki_vec_lookup() reads it. */
RKI_INLINE void rki_lookup_add(uint8_t *table, size_t lookup_bytes, uint8_t byte, uint8_t buckets)
{
    if (lookup_bytes == RKI_MAX_LOOKUP_BYTES) {
        table[byte % RKI_MAX_LOOKUP_BYTES] |= buckets;
    } else {
        table[byte % 16] |= buckets;
        table[16 + byte / 16] |= buckets;
    }
}

RKI_INLINE uint8_t rki_lookup_get(const uint8_t *table, size_t lookup_bytes, uint8_t byte)
{
    return lookup_bytes == RKI_MAX_LOOKUP_BYTES ? table[byte % RKI_MAX_LOOKUP_BYTES]
                                                : table[byte % 16] & table[16 + byte / 16];
}

#endif
