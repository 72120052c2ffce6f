/* The part of a stream that a rule for cutting can read. */
#ifndef RKI_CHUNKER_PIECE_H
#define RKI_CHUNKER_PIECE_H

#include "core/compiler.h"

/* What a rule gives when it needs more of the stream. No chunk ends at offset 0. */
enum { RKI_NO_CUT = 0 };

/* The bytes that were fed last. It is empty once they have been given back. */
struct rki_piece {
    const uint8_t *bytes;
    uint64_t first; /* the offset of bytes[0] in the stream */
    uint64_t end;   /* the offset after the last byte, and so the number of bytes fed in all */
    bool final;     /* the stream ends at `end` */
};

RKI_INLINE uint64_t rki_earlier(uint64_t offset, uint64_t other)
{
    return offset < other ? offset : other;
}

#endif
