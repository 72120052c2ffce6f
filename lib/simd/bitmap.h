/*
 * A filter marks the positions that pass in a bitmap, and only then lists them. Neither step has a
 * branch that depends on a single position, which the processor could not predict.
 */
#ifndef RKI_SIMD_BITMAP_H
#define RKI_SIMD_BITMAP_H

#include "simd/simd.h"

enum {
    RKI_BLOCK = 64, /* positions, whose flags fill a word */
    RKI_BITMAP_BLOCKS = 64,
    /* How far ahead a filter should fetch its text to run at the speed of memory. */
    RKI_FETCH_AHEAD = 8192
};

/* `distance` may lead out of the buffer: a prefetch is only a hint, and never faults. */
RKI_INLINE void rki_prefetch_at(const uint8_t *bytes, ptrdiff_t distance)
{
    rki_prefetch((const void *)((uintptr_t)bytes + (uintptr_t)distance));
}

/* Clears RKI_BITMAP_BLOCKS words. A call of memset would take longer to start than this to run. */
RKI_INLINE void rki_clear_bitmap(uint64_t *bitmap)
{
    RKI_UNROLL
    for (size_t i = 0; i < RKI_BITMAP_BLOCKS * sizeof *bitmap; i += RKI_VEC_BYTES) {
        rki_vec_store((uint8_t *)bitmap + i, rki_vec_splat(0));
    }
}

#ifndef RKI_HAVE_LIST_BITS
/*
 * Writes `first` plus the index of each set bit, and returns their number. `offsets` needs room for
 * 64, however few bits are set.
 */
RKI_INLINE size_t rki_list_bits(uint16_t *offsets, uint64_t bits, uint16_t first)
{
    size_t count = 0;
    do {
        RKI_UNROLL
        for (size_t i = 0; i < 4; i++) {
            offsets[count] = (uint16_t)(first + rki_lowest_bit(bits | UINT64_C(1) << 63));
            count += bits != 0;
            bits &= bits - 1;
        }
    } while (bits != 0);
    return count;
}
#endif

/*
 * As rki_list_bits(), for the first `len` bits of a bitmap of up to RKI_BITMAP_BLOCKS words. It
 * clears the rest of the last word.
 */
RKI_INLINE size_t rki_list_bitmap(uint16_t *offsets, uint64_t *bitmap, size_t len, size_t first)
{
    const size_t words_per_vector = RKI_VEC_BYTES / sizeof *bitmap;
    const size_t blocks = (len + RKI_BLOCK - 1) / RKI_BLOCK;
    if (len % RKI_BLOCK != 0) {
        bitmap[blocks - 1] &= rki_low_bits(len % RKI_BLOCK);
    }
    uint64_t empty = 0;
    size_t block = 0;
    for (; block + words_per_vector <= blocks; block += words_per_vector) {
        empty |= (uint64_t)rki_zero_words(bitmap + block) << block;
    }
    for (; block < blocks; block++) {
        empty |= (uint64_t)(bitmap[block] == 0) << block;
    }
    size_t count = 0;
    for (uint64_t todo = ~empty & rki_low_bits(blocks); todo != 0; todo &= todo - 1) {
        block = rki_lowest_bit(todo);
        count +=
            rki_list_bits(offsets + count, bitmap[block], (uint16_t)(first + block * RKI_BLOCK));
    }
    return count;
}

#endif
