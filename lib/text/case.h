/*
 * Unicode's simple case folding, but for the two pairs whose folded form is the longer in UTF-8.
 * Those fold the other way, so that folding never lengthens a text. Which characters fold alike
 * is the same.
 */
#ifndef RKI_TEXT_CASE_H
#define RKI_TEXT_CASE_H

#include "core/compiler.h"

/* The bits in which each code point differs from its folding, in blocks of 64 that the index
 * numbers. No folding leaves its plane, so 16 are enough. The index covers every folded form too.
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
