/* The look-ups are scalar, since gathers are slow on many processors; their bits are combined in
 * vectors. */
#include "multi/prefixes.h"
#include "simd/bitmap.h"

/* For the first `count` starts of a text of `len` bytes, which each have a gram. */
RKI_INLINE void look_up(const struct rki_prefixes *prefixes, uint64_t case_bits,
                        const uint8_t *text, size_t len, size_t count, uint8_t *restrict entries)
{
    const uint8_t *table = prefixes->table;
    const uint64_t multiplier = prefixes->multiplier;
    const uint32_t shift = prefixes->shift;
    const size_t whole_words = len - rki_min(len, 7);
    size_t i = 0;
#pragma GCC unroll 4
    for (; i < rki_min(count, whole_words); i++) {
        entries[i] = table[rki_prefix_entry(rki_load64(text + i) | case_bits, multiplier, shift)];
    }
    if (i < count) {
        uint64_t word =
            (len >= 8 ? rki_load64(text + len - 8) >> 8 : rki_load_up_to_8(text, len)) | case_bits;
        RKI_KEEP_ROLLED
        for (; i < count; i++, word >>= 8) {
            entries[i] = table[rki_prefix_entry(word, multiplier, shift)];
        }
    }
}

/* Which of a block's entries lack the bit. */
RKI_INLINE uint64_t lacking(const uint8_t *entries, size_t bit)
{
    uint64_t bits = 0;
    RKI_UNROLL
    for (size_t i = 0; i < RKI_BLOCK; i += RKI_VEC_BYTES) {
        const rki_vec masked =
            rki_vec_and(rki_vec_load(entries + i), rki_vec_splat((uint8_t)(1U << bit)));
        bits |= rki_flags_bits(rki_vec_equal(masked, rki_vec_splat(0))) << i;
    }
    return bits;
}

/* A second gram that lies in the next block is taken to be there. */
RKI_INLINE uint64_t block(const struct rki_prefixes *prefixes, const uint8_t *text, size_t len,
                          size_t at, size_t end)
{
    uint64_t passed = 0;
    if (prefixes->shortest.seek != NULL) {
        passed =
            prefixes->shortest.seek(&prefixes->probes, text, len, at, rki_min(end, at + RKI_BLOCK))
                .passed;
    }
    _Alignas(RKI_BLOCK) uint8_t entries[RKI_BLOCK];
    RKI_UNROLL
    for (size_t i = 0; i < RKI_BLOCK; i += RKI_VEC_BYTES) {
        rki_vec_store(entries + i, rki_vec_splat(0));
    }
    const size_t wanted =
        rki_min(end - at + rki_second_gram_offset(RKI_PREFIX_CLASSES - 1), RKI_BLOCK);
    const size_t count = rki_min(wanted, len - at - rki_min(len - at, prefixes->gram - 1));
    prefixes->case_bits != 0
        ? look_up(prefixes, prefixes->case_bits, text + at, len - at, count, entries)
        : look_up(prefixes, 0, text + at, len - at, count, entries);
    uint64_t failed = lacking(entries, 0);
    RKI_UNROLL
    for (size_t length_class = 1; length_class < RKI_PREFIX_CLASSES; length_class++) {
        failed &= lacking(entries, 2 * length_class) |
                  lacking(entries, 2 * length_class + 1) >> rki_second_gram_offset(length_class);
    }
    return passed | ~failed;
}

static struct rki_block seek(const void *tables, const uint8_t *text, size_t len, size_t at,
                             size_t end)
{
    for (; at < end; at += RKI_BLOCK) {
        const uint64_t passed = block(tables, text, len, at, end) & rki_low_bits(end - at);
        if (passed != 0) {
            return (struct rki_block){at, passed};
        }
    }
    return (struct rki_block){end, 0};
}

const struct rki_prefixes_kernels RKI_KERNELS(rki_prefixes_kernels) = {seek};
