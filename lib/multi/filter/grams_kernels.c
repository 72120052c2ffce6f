/* The look-ups are scalar, since gathers are slow on many processors. Vectors combine their bits.
 */
#include "multi/filter/grams.h"
#include "simd/bitmap.h"

/* The entries past the last are cleared, as far as a vector at the farthest offset can read. */
enum { CLEARED = (RKI_MAX_SECOND_OFFSET / RKI_VEC_BYTES + 2) * RKI_VEC_BYTES };

/* How many grams one turn of the loop takes. */
enum { UNROLLED = 8 };

/* What a loop is specialised on. */
struct variant {
    size_t stride;
    bool two_words;
    uint64_t case_bits;
};

RKI_INLINE const uint8_t *entry_of(const struct rki_grams *grams, struct variant variant,
                                   uint64_t first, uint64_t last)
{
    return grams->table + variant.stride * rki_gram_entry(grams, first | variant.case_bits,
                                                          last | variant.case_bits,
                                                          variant.two_words);
}

RKI_INLINE const uint8_t *entry_at(const struct rki_grams *grams, struct variant variant,
                                   const uint8_t *gram)
{
    return entry_of(grams, variant, rki_load64(gram),
                    variant.two_words ? rki_load64(gram + grams->gram - 8) : 0);
}

RKI_INLINE void copy_entry(uint8_t *to, const uint8_t *from, size_t stride)
{
    uint64_t entry = 0;
    memcpy(&entry, from, stride);
    RKI_KEEP_SCALAR(entry);
    memcpy(to, &entry, stride);
}

/* Copies the entries of UNROLLED grams. */
RKI_INLINE void copy_entries(const struct rki_grams *grams, struct variant variant,
                             const uint8_t *gram, uint8_t *to)
{
    const size_t stride = variant.stride;
#ifdef RKI_HAVE_INSERT
    if (stride <= 2) {
        rki_bytes16 entries = {0};
        RKI_UNROLL
        for (size_t i = 0; i < UNROLLED * stride; i += stride) {
            entries = rki_insert(entries, i, entry_at(grams, variant, gram + i), stride);
        }
        memcpy(to, &entries, UNROLLED * stride);
        return;
    }
#endif
    RKI_UNROLL
    for (size_t i = 0; i < UNROLLED * stride; i += stride) {
        copy_entry(to + i, entry_at(grams, variant, gram + i), stride);
    }
}

/* Gives each of the first `count` windows of the text its byte, and the next CLEARED bytes 0. */
RKI_INLINE void look_up(const struct rki_grams *shared, struct variant variant, const uint8_t *text,
                        size_t len, size_t count, uint8_t *restrict entries)
{
    const struct rki_grams grams = {.table = shared->table,
                                    .gram = shared->gram,
                                    .multiplier = shared->multiplier,
                                    .shift = shared->shift};
    const size_t stride = variant.stride;
    const uint8_t *first_gram = text + stride - 1;
    /* Near the end of the text, a gram of under 8 bytes has no whole word. */
    const size_t loadable =
        variant.two_words ? count : rki_min(count, len - rki_min(len, stride + 6));
    size_t at = 0;
    for (; at + (UNROLLED - 1) * stride < loadable; at += UNROLLED * stride) {
        rki_prefetch_at(text + at, RKI_FETCH_AHEAD);
        copy_entries(&grams, variant, first_gram + at, entries + at);
    }
    RKI_KEEP_ROLLED
    for (; at < loadable; at += stride) {
        copy_entry(entries + at, entry_at(&grams, variant, first_gram + at), stride);
    }
    if (!variant.two_words && at < count) {
        const size_t left = len - (at + stride - 1);
        uint64_t word = len >= 8 ? rki_load64(text + len - 8) >> 8 * (8 - left)
                                 : rki_load_up_to_8(first_gram + at, left);
        RKI_KEEP_ROLLED
        for (; at < count; at += stride, word = word >> 4 * stride >> 4 * stride) {
            copy_entry(entries + at, entry_of(&grams, variant, word, 0), stride);
        }
    }
    RKI_UNROLL
    for (size_t i = 0; i < CLEARED; i += RKI_VEC_BYTES) {
        rki_vec_store(entries + at + i, rki_vec_splat(0));
    }
}

/* Which of a vector's starts pass both windows of some bucket. */
RKI_INLINE uint64_t combine(const size_t *second_offsets, const uint8_t *entries)
{
    rki_vec seconds = rki_vec_splat(0);
    RKI_UNROLL
    for (size_t i = 0; i < RKI_GRAM_BUCKETS; i++) {
        const rki_vec bit = rki_vec_splat((uint8_t)(1U << (RKI_GRAM_BUCKETS + i)));
        seconds = rki_vec_or(seconds, rki_vec_and(rki_vec_load(entries + second_offsets[i]), bit));
    }
    /* The low nibbles are 0, so shifting whole lanes brings nothing over from the next byte. */
    const rki_vec both =
        rki_vec_and(rki_vec_load(entries), (rki_vec)((rki_lanes)seconds >> RKI_GRAM_BUCKETS));
    return rki_flags_bits(rki_vec_equal(both, rki_vec_splat(0))) ^ rki_low_bits(RKI_VEC_BYTES);
}

RKI_INLINE void mark(size_t stride, bool two_words, const struct rki_grams *grams,
                     const uint8_t *text, size_t len, size_t starts, uint64_t *restrict bitmap)
{
    const size_t needed = grams->skipped + grams->gram + stride - 1;
    if (len < needed) {
        return;
    }
    size_t second_offsets[RKI_GRAM_BUCKETS];
    memcpy(second_offsets, grams->second_offsets, sizeof second_offsets);
    const size_t windows = len - needed + 1;
    const size_t count = rki_min(starts + second_offsets[RKI_GRAM_BUCKETS - 1], windows);
    text += grams->skipped;
    len -= grams->skipped;
    _Alignas(RKI_BLOCK)
        uint8_t entries[RKI_BITMAP_STARTS + RKI_MAX_SECOND_OFFSET + RKI_MAX_STRIDE + CLEARED];
    if (two_words || grams->case_bits != 0) {
        look_up(grams, (struct variant){stride, two_words, grams->case_bits}, text, len, count,
                entries);
    } else {
        look_up(grams, (struct variant){stride, false, 0}, text, len, count, entries);
    }
    starts = rki_min(starts, windows);
    for (size_t at = 0; at < starts; at += RKI_BLOCK) {
        uint64_t passed = 0;
        RKI_UNROLL
        for (size_t i = 0; i < RKI_BLOCK; i += RKI_VEC_BYTES) {
            passed |=
                i == 0 || at + i < starts ? combine(second_offsets, entries + at + i) << i : 0;
        }
        *bitmap++ |= passed;
    }
}

#define DEFINE_MARKS(stride)                                                                       \
    static void mark_##stride(const void *tables, const uint8_t *text, size_t len, size_t at,      \
                              size_t end, uint64_t *bitmap)                                        \
    {                                                                                              \
        mark(stride, false, tables, text + at, len - at, end - at, bitmap);                        \
    }                                                                                              \
    static void mark_long_##stride(const void *tables, const uint8_t *text, size_t len, size_t at, \
                                   size_t end, uint64_t *bitmap)                                   \
    {                                                                                              \
        mark(stride, true, tables, text + at, len - at, end - at, bitmap);                         \
    }

DEFINE_MARKS(1)
DEFINE_MARKS(2)
DEFINE_MARKS(4)
DEFINE_MARKS(8)

const struct rki_grams_kernels RKI_KERNELS(rki_grams_kernels) = {
    {{mark_1, mark_long_1}, {mark_2, mark_long_2}, {mark_4, mark_long_4}, {mark_8, mark_long_8}}};
