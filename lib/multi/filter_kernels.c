/* Both filters fill a bitmap of starts with no branch that depends on the text. */
#include "simd/bitmap.h"

#include "multi/filter.h"

#ifdef RKI_LOOKUP_BYTES

static void index_text(const struct rki_filter *filter, const uint8_t *text, size_t len,
                       uint8_t *indices)
{
    const rki_vec case_bit = rki_vec_splat(filter->case_bit);
    const bool pairs = filter->pairs;
    for (size_t at = 0; at < len; at += RKI_VEC_BYTES) {
        rki_prefetch_at(text + at, RKI_FETCH_AHEAD);
        rki_vec index = rki_vec_or(rki_vec_load(text + at), case_bit);
        if (pairs) {
            const rki_vec second = rki_vec_or(rki_vec_load(text + at + 1), case_bit);
            const rki_vec twice = rki_vec_add(index, index);
            const rki_vec fourfold = rki_vec_add(twice, twice);
            index = rki_vec_add(rki_vec_add(fourfold, fourfold), rki_vec_add(index, second));
        }
        rki_vec_store(indices + at, index);
    }
}

RKI_INLINE void mark_group_with(const uint8_t *tables, size_t lookups, const uint8_t *indices,
                                size_t blocks, uint64_t *bitmap)
{
    rki_lookup loaded[RKI_MAX_LOOKUPS];
    RKI_UNROLL
    for (size_t i = 0; i < lookups; i++) {
        loaded[i] = rki_lookup_load(tables + i * RKI_LOOKUP_BYTES);
    }
    for (size_t block = 0; block < blocks; block++, indices += RKI_BLOCK) {
        uint64_t ruled_out = 0;
        RKI_UNROLL
        for (size_t at = 0; at < RKI_BLOCK; at += RKI_VEC_BYTES) {
            rki_vec buckets = rki_vec_lookup(loaded[0], rki_vec_load(indices + at));
            RKI_UNROLL
            for (size_t i = 1; i < lookups; i++) {
                buckets =
                    rki_vec_and(buckets, rki_vec_lookup(loaded[i], rki_vec_load(indices + at + i)));
            }
            ruled_out |= rki_flags_bits(rki_vec_equal(buckets, rki_vec_splat(0))) << at;
        }
        bitmap[block] |= ~ruled_out;
    }
}

static void mark_by_shuffles(const struct rki_filter *filter, const uint8_t *text, size_t blocks,
                             uint64_t *bitmap)
{
    _Alignas(RKI_BLOCK) uint8_t indices[RKI_ROUND_STARTS + RKI_BLOCK];
    index_text(filter, text, blocks * RKI_BLOCK + filter->lookups - 1, indices);
    memset(bitmap, 0, RKI_ROUND_WORDS * sizeof *bitmap);
    for (size_t group = 0; group < filter->groups; group++) {
        const uint8_t *tables = filter->table + group * filter->lookups * RKI_LOOKUP_BYTES;
#define WITH(lookups)                                              \
    case lookups:                                                  \
        mark_group_with(tables, lookups, indices, blocks, bitmap); \
        break
        switch (filter->lookups) {
            WITH(1);
            WITH(2);
            WITH(3);
            WITH(4);
            WITH(5);
            WITH(6);
        default:
            WITH(RKI_MAX_LOOKUPS);
        }
#undef WITH
    }
}

#else

/* With no room for tables the plan never chooses this filter. */
#define RKI_LOOKUP_BYTES 0
#define mark_by_shuffles(filter, text, blocks, bitmap) __builtin_unreachable()

#endif

/* What a gram filter's loop is specialised on. */
struct gram_shape {
    size_t stride;
    bool two_words, twice;
    uint64_t case_bits;
};

RKI_INLINE void mark_grams_with(const struct rki_filter *filter, struct gram_shape shape,
                                const uint8_t *text, size_t blocks, uint64_t *bitmap)
{
    const uint8_t *table = filter->table;
    const size_t gram = filter->gram;
    const uint32_t shift = filter->shift;
    uint8_t *marks = (uint8_t *)bitmap;
    text += shape.stride - 1;
    for (size_t block = 0; block < blocks; block++, marks += 8) {
        rki_prefetch_at(text, RKI_FETCH_AHEAD);
        RKI_UNROLL
        for (size_t byte = 0; byte < 8; byte++, text += 8) {
            uint32_t bits = 0;
            RKI_UNROLL
            for (size_t at = 8; at > 0; at -= shape.stride) {
                const uint64_t hash =
                    rki_gram_hash(text + at - shape.stride, gram, shape.two_words, shape.case_bits);
                const uint32_t passed = table[rki_gram_entry(hash, shift, false)] &
                                        table[rki_gram_entry(hash, shift, shape.twice)];
                bits = (bits << shape.stride) + passed;
            }
            marks[RKI_BIG_ENDIAN ? 7 - byte : byte] = (uint8_t)bits;
        }
    }
}

RKI_INLINE void mark_grams_at(const struct rki_filter *filter, size_t stride, const uint8_t *text,
                              size_t blocks, uint64_t *bitmap)
{
#define WITH(two_words, twice, case_bits)                                                   \
    mark_grams_with(filter, (struct gram_shape){stride, two_words, twice, case_bits}, text, \
                    blocks, bitmap)
    const uint64_t case_bits = RKI_EVERY_BYTE(filter->case_bit);
    if (filter->gram > 8) {
        filter->twice ? WITH(true, true, case_bits) : WITH(true, false, case_bits);
    } else if (filter->twice) {
        WITH(false, true, case_bits);
    } else {
        case_bits != 0 ? WITH(false, false, case_bits) : WITH(false, false, 0);
    }
#undef WITH
}

static void mark_by_grams(const struct rki_filter *filter, const uint8_t *text, size_t blocks,
                          uint64_t *bitmap)
{
    switch (filter->stride) {
    case 1:
        mark_grams_at(filter, 1, text, blocks, bitmap);
        break;
    case 2:
        mark_grams_at(filter, 2, text, blocks, bitmap);
        break;
    case 4:
        mark_grams_at(filter, 4, text, blocks, bitmap);
        break;
    default:
        mark_grams_at(filter, RKI_MAX_GRAM_STRIDE, text, blocks, bitmap);
    }
}

static size_t run(const struct rki_filter *filter, struct rki_round round, uint16_t *passed)
{
    const size_t blocks = (round.starts + RKI_BLOCK - 1) / RKI_BLOCK;
    uint64_t bitmap[RKI_ROUND_WORDS];
    if (filter->kind == RKI_FILTER_SHUFFLE) {
        mark_by_shuffles(filter, round.text + filter->offset, blocks, bitmap);
    } else {
        mark_by_grams(filter, round.text + filter->offset, blocks, bitmap);
    }
    return rki_list_bitmap(passed, bitmap, round.starts, 0);
}

const struct rki_filter_kernels RKI_KERNELS(rki_filter_kernels) = {run, RKI_VEC_BYTES,
                                                                   RKI_LOOKUP_BYTES};
