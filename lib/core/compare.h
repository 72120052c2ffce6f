/* How far two byte strings agree: the "verify" stage of every module. */
#ifndef RKI_CORE_COMPARE_H
#define RKI_CORE_COMPARE_H

#include "core/bytes.h"
#include "core/isa.h"

/* Both need `len` of at least RKI_COMPARE_INLINE. */
struct rki_compare_kernels {
    size_t (*prefix)(const uint8_t *a, const uint8_t *b, size_t len, bool fold);
    size_t (*suffix)(const uint8_t *a_end, const uint8_t *b_end, size_t len, bool fold);
};

RKI_DECLARE_KERNELS(rki_compare_kernels)

/*
 * Below the length of the widest vector, comparing words inline is quicker than calling a kernel.
 */
enum { RKI_COMPARE_INLINE = 64 };

RKI_INLINE uint64_t rki_word_difference(uint64_t a, uint64_t b, bool fold)
{
    return rki_fold64_if(a, fold) ^ rki_fold64_if(b, fold);
}

RKI_INLINE size_t rki_uncounted_prefix(const uint8_t *a, const uint8_t *b, size_t len, bool fold)
{
    if (len < 8) {
        const uint64_t difference =
            rki_word_difference(rki_load_up_to_8(a, len), rki_load_up_to_8(b, len), fold);
        return difference != 0 ? rki_lowest_bit(difference) / 8 : len;
    }
    for (size_t at = 0;; at = rki_min(at + 8, len - 8)) {
        const uint64_t difference =
            rki_word_difference(rki_load64(a + at), rki_load64(b + at), fold);
        if (difference != 0) {
            return at + rki_lowest_bit(difference) / 8;
        }
        if (at == len - 8) {
            return len;
        }
        if (len >= RKI_COMPARE_INLINE) {
            return rki_compare_kernels()->prefix(a, b, len, fold);
        }
    }
}

RKI_INLINE size_t rki_uncounted_suffix(const uint8_t *a_end, const uint8_t *b_end, size_t len,
                                       bool fold)
{
    if (len < 8) {
        const uint64_t difference = rki_word_difference(rki_load_up_to_8(a_end - len, len),
                                                        rki_load_up_to_8(b_end - len, len), fold);
        return difference != 0 ? len - 1 - rki_highest_bit(difference) / 8 : len;
    }
    for (size_t back = 8;; back = rki_min(back + 8, len)) {
        const uint64_t difference =
            rki_word_difference(rki_load64(a_end - back), rki_load64(b_end - back), fold);
        if (difference != 0) {
            return back - 1 - rki_highest_bit(difference) / 8;
        }
        if (back == len) {
            return len;
        }
        if (len >= RKI_COMPARE_INLINE) {
            return rki_compare_kernels()->suffix(a_end, b_end, len, fold);
        }
    }
}

/* How many of the `len` bytes from `a` and from `b` agree before the first that differs. Those
 * bytes and that one count as RKI_WORK_COMPARED. */
RKI_INLINE size_t rki_common_prefix(const uint8_t *a, const uint8_t *b, size_t len, bool fold)
{
    const size_t agreeing = rki_uncounted_prefix(a, b, len, fold);
    RKI_ASSERT(agreeing <= len);
    RKI_COUNT(RKI_WORK_COMPARED, rki_min(agreeing + 1, len));
    return agreeing;
}

/* The same, backwards over the `len` bytes before `a_end` and before `b_end`. */
RKI_INLINE size_t rki_common_suffix(const uint8_t *a_end, const uint8_t *b_end, size_t len,
                                    bool fold)
{
    const size_t agreeing = rki_uncounted_suffix(a_end, b_end, len, fold);
    RKI_ASSERT(agreeing <= len);
    RKI_COUNT(RKI_WORK_COMPARED, rki_min(agreeing + 1, len));
    return agreeing;
}

RKI_INLINE bool rki_equal(const uint8_t *a, const uint8_t *b, size_t len, bool fold)
{
    return rki_common_prefix(a, b, len, fold) == len;
}

#endif
