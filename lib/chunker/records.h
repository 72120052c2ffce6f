/*
 * Finds records: the positions whose hash is higher than every hash before them in a search.
 *
 * The hash of a position is a polynomial of the four little-endian 32-bit words before it, modulo
 * 2^32. Users store the cuts that come of it, so it can never change. No time bound rests on it.
 */
#ifndef RKI_CHUNKER_RECORDS_H
#define RKI_CHUNKER_RECORDS_H

#include "core/isa.h"

enum {
    RKI_RECORD_WINDOW = 16, /* the bytes before a position that make its hash */
    RKI_RECORD_BLOCK = 64,  /* positions that are hashed at once; their flags fill a word */
    RKI_RECORD_SLACK = 64   /* bytes that vectors may read past the last block */
};

struct rki_record_search {
    uint32_t base, multiplier; /* B and M of the manual's definition */
    uint32_t highest;          /* the hash to beat */
};

struct rki_record_block {
    size_t end;    /* the number of positions searched */
    uint64_t bits; /* bit i flags a record at position i of the last block; no other has any */
};

struct rki_record_kernels {
    /*
     * Searches `count` positions from `bytes` on, but stops after the first block with a record.
     * It reads the window before `bytes`, the whole of the last block, and the slack after that.
     */
    struct rki_record_block (*find)(struct rki_record_search *search, const uint8_t *bytes,
                                    size_t count);
};

RKI_DECLARE_KERNELS(rki_record_kernels)

#endif
