/*
 * What every filter offers. A filter passes each start at which some pattern occurs, and as few
 * others as it can. A start that passes is a candidate, and a candidate with no match is a miss.
 * No filter reads outside the text.
 */
#ifndef RKI_MULTI_FILTER_H
#define RKI_MULTI_FILTER_H

#include "core/bytes.h"
#include "core/isa.h"
#include "multi/verify/found.h"

/* Bit i of `passed` stands for start at + i. */
struct rki_block {
    size_t at;
    uint64_t passed;
};

/*
 * Both try the starts from `at` up to `end`, which is at most `len`. Seeking stops at the first
 * block in which a start passes, and gives `passed` of 0 if none does. Marking sets the bits of the
 * candidates in a bitmap of at most RKI_BITMAP_STARTS, with no branch on a single start. It may
 * also set bits past `end` in the last word.
 */
typedef struct rki_block rki_seek(const void *tables, const uint8_t *text, size_t len, size_t at,
                                  size_t end);
typedef void rki_mark(const void *tables, const uint8_t *text, size_t len, size_t at, size_t end,
                      uint64_t *bitmap);

/* One pass over the text, for some or all of the patterns. */
struct rki_pass {
    rki_mark *mark;
    const void *tables;
};

enum { RKI_MAX_PASSES = 16, RKI_MAX_PROBES = 6 };

/* The filters whose tables fit in registers have a loop for each of these shapes. */
enum rki_shape {
    RKI_ANY_BYTES,
    RKI_DISTINCT_NIBBLES, /* a byte set in which no two members have the same low nibble */
    RKI_ONE_PROBE,        /* Teddy; the shapes with more probes follow */
    RKI_SHAPES = RKI_ONE_PROBE + RKI_MAX_PROBES
};

/* A start is a candidate if it passes in any of the passes. */
struct rki_filter {
    rki_seek *seek;    /* NULL unless there is one pass, whose tables fit in registers */
    size_t pass_count; /* 0 if the set has no such filter */
    struct rki_pass passes[RKI_MAX_PASSES];
    size_t shape;  /* if it can seek */
    size_t reach;  /* a start with so many bytes left passes if any longer text would match there */
    double cycles; /* for each start */
    double passing; /* the share of starts that are expected to be candidates */
};

/* Shufti, as Hyperscan calls it: passes the starts whose byte is a member, exactly. */
struct rki_byte_set {
    uint8_t by_nibble[16]; /* the member with each low nibble, if there are never two */
    uint8_t rows[2][16];   /* bit h of rows[t][l] stands for the byte 128t + 16h + l */
    bool has[RKI_BYTE_VALUES];
};

/* How rki_vec_lookup() reads a table on this processor. */
enum rki_layout {
    RKI_NO_LOOKUP,  /* it has no byte shuffle */
    RKI_BY_NIBBLES, /* the AND of entry `byte % 16` and entry `16 + byte / 16` */
    RKI_BY_LOW_BITS /* entry `byte % RKI_TABLE_BYTES` */
};

enum { RKI_TABLE_BYTES = 128, RKI_TEDDY_BUCKETS = 8 };

/*
 * Teddy. The patterns are dealt into 8 buckets. Each probe looks up the text's byte at its offset
 * from the start, which gives a bit for each bucket that has such a byte there or has a pattern too
 * short to have one. A start passes if some bucket survives all the probes. Any first few of the
 * probes make a filter too.
 */
struct rki_teddy {
    size_t offsets[RKI_MAX_PROBES];
    size_t farthest[RKI_MAX_PROBES]; /* of the offsets up to each */
    uint8_t tables[RKI_MAX_PROBES][RKI_TABLE_BYTES];
};

/* The candidates among a span's first `covered` starts. */
struct rki_candidates {
    size_t covered, count;
};

struct rki_shuffle_kernels {
    struct rki_shape_calls {
        rki_seek *seek;
        rki_mark *mark;
        rki_mark *mark_alone; /* for the only pass: it needs no cleared bitmap, and is quicker */
    } calls[RKI_SHAPES];
    /* Lists candidates as offsets from the span's first start, until a round has enough. */
    struct rki_candidates (*list)(const struct rki_filter *filter, const struct rki_span *span,
                                  struct rki_found *found);
    size_t vector_bytes;
    enum rki_layout layout;
};

RKI_DECLARE_KERNELS(rki_shuffle_kernels)

RKI_INLINE struct rki_block rki_filter_seek(const struct rki_filter *filter, const uint8_t *text,
                                            size_t len, size_t at, size_t end)
{
    return filter->seek(filter->passes[0].tables, text, len, at, end);
}

/* The bitmap must have been cleared. */
RKI_INLINE void rki_filter_mark(const struct rki_filter *filter, const uint8_t *text, size_t len,
                                size_t at, size_t end, uint64_t *bitmap)
{
    for (size_t i = 0; i < filter->pass_count; i++) {
        filter->passes[i].mark(filter->passes[i].tables, text, len, at, end, bitmap);
    }
}

#endif
