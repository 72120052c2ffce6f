/*
 * Unicode's simple case folding, with one change. In two pairs of characters the folded form is the
 * longer in UTF-8, and those fold the other way here. So folding never lengthens a text, and the
 * same characters still fold alike.
 */
#ifndef RKI_TEXT_CASE_H
#define RKI_TEXT_CASE_H

#include "core/compiler.h"

/*
 * A two-stage table. For each 64 code points, the index gives the number of a block. The block
 * gives the bits in which each code point differs from its folding. No folding leaves its plane, so
 * 16 bits are enough. The index covers every folded form too.
 */
extern RKI_HIDDEN const uint8_t rki_case_index[1958];
extern RKI_HIDDEN const uint16_t rki_case_blocks[];

RKI_INLINE uint32_t rki_case_fold(uint32_t point)
{
    return point / 64 < RKI_COUNT_OF(rki_case_index)
               ? point ^ rki_case_blocks[rki_case_index[point / 64] * 64U + point % 64]
               : point;
}

#endif
