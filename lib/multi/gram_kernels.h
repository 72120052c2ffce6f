/* The two kinds of tier that hash grams to a table in memory, for tiers_kernels.c. */
#ifndef RKI_MULTI_GRAM_KERNELS_H
#define RKI_MULTI_GRAM_KERNELS_H

#include "multi/tiers.h"
#include "simd/bitmap.h"

/* What a gram filter's loop is specialised on. */
struct gram_shape {
    size_t stride;
    bool two_words, twice;
    uint64_t case_bits;
};

/* Eight grams at a time. */
RKI_INLINE void mark_grams_with(const struct rki_tier *tier, struct gram_shape shape,
                                const uint8_t *text, size_t starts, uint64_t *bitmap)
{
    const uint8_t *table = tier->table;
    const size_t gram = tier->gram;
    const uint32_t shift = tier->shift;
    text += shape.stride - 1;
    for (size_t first = 0; first < starts; first += RKI_BLOCK, bitmap++) {
        rki_prefetch_at(text, RKI_FETCH_AHEAD);
        uint64_t block = 0;
        RKI_UNROLL
        for (size_t done = 0; done < RKI_BLOCK; done += 8 * shape.stride) {
            uint64_t bits = 0;
            RKI_UNROLL
            for (size_t i = 8; i-- > 0;) {
                const uint64_t hash = rki_window_gram_hash(text + i * shape.stride, gram,
                                                           shape.two_words, shape.case_bits);
                bits = (bits << shape.stride) +
                       (table[rki_window_gram_entry(hash, shift, false)] &
                        table[rki_window_gram_entry(hash, shift, shape.twice)]);
            }
            block |= bits << done;
            text += 8 * shape.stride;
            if (first + done + 8 * shape.stride >= starts) {
                break;
            }
        }
        *bitmap = block;
    }
}

RKI_INLINE void mark_grams_at(const struct rki_tier *tier, size_t stride, const uint8_t *text,
                              size_t starts, uint64_t *bitmap)
{
#define WITH(two_words, twice, case_bits)                                                         \
    mark_grams_with(tier, (struct gram_shape){stride, two_words, twice, case_bits}, text, starts, \
                    bitmap)
    const uint64_t case_bits = RKI_EVERY_BYTE(tier->case_bit);
    if (tier->gram > 8) {
        tier->twice ? WITH(true, true, case_bits) : WITH(true, false, case_bits);
    } else if (tier->twice) {
        WITH(false, true, case_bits);
    } else {
        case_bits != 0 ? WITH(false, false, case_bits) : WITH(false, false, 0);
    }
#undef WITH
}

static void mark_by_grams(const struct rki_tier *tier, const uint8_t *text, size_t starts,
                          uint64_t *bitmap)
{
    switch (tier->stride) {
    case 1:
        mark_grams_at(tier, 1, text, starts, bitmap);
        break;
    case 2:
        mark_grams_at(tier, 2, text, starts, bitmap);
        break;
    case 4:
        mark_grams_at(tier, 4, text, starts, bitmap);
        break;
    default:
        mark_grams_at(tier, RKI_MAX_GRAM_STRIDE, text, starts, bitmap);
    }
}

#if defined(RKI_LOOKUP_BYTES) && RKI_LOOKUP_BYTES == 32

/* Lays the entries end to end, which gives each start its byte. */
RKI_INLINE void copy_entries_with(const struct rki_tier *tier, struct gram_shape shape,
                                  const uint8_t *text, size_t starts, uint8_t *restrict entries)
{
    const uint8_t *table = tier->table;
    const size_t gram = tier->gram;
    const uint32_t shift = tier->shift;
    text += shape.stride - 1;
    for (size_t first = 0; first < starts; first += RKI_BLOCK) {
        rki_prefetch_at(text + first, RKI_FETCH_AHEAD);
#pragma GCC unroll 32
        for (size_t i = 0; i < RKI_BLOCK; i += shape.stride) {
            const uint64_t hash =
                rki_window_gram_hash(text + first + i, gram, shape.two_words, shape.case_bits);
            uint64_t entry = 0;
            memcpy(&entry, table + (hash >> shift) * shape.stride, shape.stride);
            RKI_KEEP_SCALAR(entry);
            memcpy(entries + first + i, &entry, shape.stride);
        }
    }
}

RKI_INLINE void copy_entries_at(const struct rki_tier *tier, size_t stride, const uint8_t *text,
                                size_t starts, uint8_t *entries)
{
#define WITH(two_words, case_bits)                                                          \
    copy_entries_with(tier, (struct gram_shape){stride, two_words, false, case_bits}, text, \
                      starts, entries)
    const uint64_t case_bits = RKI_EVERY_BYTE(tier->case_bit);
    if (tier->gram > 8) {
        WITH(true, case_bits);
    } else {
        case_bits != 0 ? WITH(false, case_bits) : WITH(false, 0);
    }
#undef WITH
}

/* `entries` has room for the starts, rounded up to a block. */
static RKI_NOINLINE void mark_by_tagged_grams(const struct rki_tier *tier, const uint8_t *text,
                                              size_t starts, uint8_t *entries, uint64_t *bitmap)
{
    switch (tier->stride) {
    case 1:
        copy_entries_at(tier, 1, text, starts, entries);
        break;
    case 2:
        copy_entries_at(tier, 2, text, starts, entries);
        break;
    case 4:
        copy_entries_at(tier, 4, text, starts, entries);
        break;
    default:
        copy_entries_at(tier, RKI_MAX_GRAM_STRIDE, text, starts, entries);
    }
    const uint8_t *window_ends = text + tier->window - 1;
    const rki_vec tags = rki_vec_table16(rki_window_tags);
    for (size_t first = 0; first < starts; first += RKI_BLOCK) {
        uint64_t passed = 0;
        RKI_UNROLL
        for (size_t i = 0; i < RKI_BLOCK; i += RKI_VEC_BYTES) {
            const size_t at = first + i;
            const rki_vec sum =
                rki_vec_add(rki_vec_load(text + at), rki_vec_load(window_ends + at));
            const rki_vec tag = rki_vec_shuffle(tags, rki_vec_and(sum, rki_vec_splat(15)));
            const rki_vec missing = rki_vec_and_not(tag, rki_vec_load(entries + at));
            passed |= rki_flags_bits(rki_vec_equal(missing, rki_vec_splat(0))) << i;
        }
        *bitmap++ = passed;
    }
}

#else

/* The plan chooses this kind only beside shuffles by nibble. */
#define mark_by_tagged_grams(tier, text, starts, entries, bitmap) __builtin_unreachable()

#endif

#endif
