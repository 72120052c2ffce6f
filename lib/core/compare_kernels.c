/* Long comparisons, a vector at a time. The last vector overlaps the one before it. */
#include "core/compare.h"
#include "simd/bitmap.h"

enum {
    LONG_PREFIX = 256,  /* texts that agree this far are likely to go on agreeing */
    PREFIX_AHEAD = 4096 /* a page, since the processor's own prefetching stops at the end of each */
};

RKI_INLINE uint64_t differing(const uint8_t *a, const uint8_t *b, bool fold)
{
    const rki_flags same = rki_vec_equal(rki_vec_fold_if(rki_vec_load(a), fold),
                                         rki_vec_fold_if(rki_vec_load(b), fold));
    return rki_flags_bits(same) ^ rki_low_bits(RKI_VEC_BYTES);
}

/* From `at` on, skips the cache lines' worth of equal bytes, and returns where it stopped. */
RKI_INLINE size_t skip_equal_lines(const uint8_t *a, const uint8_t *b, size_t at, size_t len,
                                   bool fold)
{
    for (; at + RKI_CACHE_LINE <= len; at += RKI_CACHE_LINE) {
        rki_prefetch_at(a + at, PREFIX_AHEAD);
        rki_prefetch_at(b + at, PREFIX_AHEAD);
        uint64_t bits = 0;
        RKI_UNROLL
        for (size_t i = 0; i < RKI_CACHE_LINE; i += RKI_VEC_BYTES) {
            bits |= differing(a + at + i, b + at + i, fold);
        }
        if (bits != 0) {
            break;
        }
    }
    return at;
}

static size_t prefix(const uint8_t *a, const uint8_t *b, size_t len, bool fold)
{
    RKI_ASSERT(len >= RKI_COMPARE_INLINE);
    const size_t last = len - RKI_VEC_BYTES;
    for (size_t at = 0; at < last; at += RKI_VEC_BYTES) {
        if (RKI_UNLIKELY(at == LONG_PREFIX)) {
            at = rki_min(skip_equal_lines(a, b, at, len, fold), last);
        }
        const uint64_t bits = differing(a + at, b + at, fold);
        if (bits != 0) {
            return at + rki_lowest_bit(bits);
        }
    }
    const uint64_t bits = differing(a + last, b + last, fold);
    return bits != 0 ? last + rki_lowest_bit(bits) : len;
}

static size_t suffix(const uint8_t *a_end, const uint8_t *b_end, size_t len, bool fold)
{
    RKI_ASSERT(len >= RKI_COMPARE_INLINE);
    for (size_t back = RKI_VEC_BYTES; back < len; back += RKI_VEC_BYTES) {
        const uint64_t bits = differing(a_end - back, b_end - back, fold);
        if (bits != 0) {
            return back - 1 - rki_highest_bit(bits);
        }
    }
    const uint64_t bits = differing(a_end - len, b_end - len, fold);
    return bits != 0 ? len - 1 - rki_highest_bit(bits) : len;
}

const struct rki_compare_kernels RKI_KERNELS(rki_compare_kernels) = {prefix, suffix};
