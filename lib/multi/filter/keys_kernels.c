/* The candidates are tested a class at a time, with no branch on a single one. */
#include "multi/filter/keys.h"
#include "simd/bitmap.h"

/* Longer batches would mispredict fewer ends of loops, and take more stack. */
enum { BATCH = 512 };

RKI_INLINE void set_bit(uint64_t *bitmap, size_t bit)
{
    bitmap[bit / RKI_BLOCK] |= UINT64_C(1) << bit % RKI_BLOCK;
}

/* Marks the starts whose key is a last one. Keeps those that have more, and returns their number.
 */
RKI_INLINE size_t test_class(const struct rki_keys *keys, size_t len, size_t words,
                             const uint8_t *text, uint16_t *starts, size_t count, uint64_t *bitmap)
{
    const uint32_t shift = keys->shift;
    const uint64_t case_bits = keys->case_bits;
    size_t kept = 0;
    for (size_t first = 0; first < count; first += BATCH) {
        uint16_t passed[BATCH];
        size_t passed_count = 0;
        RKI_UNROLL_BY(2)
        for (size_t i = first; i < rki_min(first + BATCH, count); i++) {
            const size_t start = starts[i];
            const uint64_t key = rki_key_hash(text + start, len, words, case_bits) >> shift;
            const uint64_t bits = keys->table[key / RKI_KEYS_PER_WORD] >> (2 * key % 64);
            passed[passed_count] = (uint16_t)start;
            passed_count += bits & RKI_KEY_LAST;
            starts[kept] = (uint16_t)start;
            kept += (bits & RKI_KEY_MORE) != 0;
        }
        /* Apart, since each of these waits for the one before it in the same word. */
        for (size_t i = 0; i < passed_count; i++) {
            set_bit(bitmap, passed[i]);
        }
    }
    RKI_COUNT(RKI_WORK_LOOKUPS, count);
    return kept;
}

/* Apart, so that its list is not on the stack while the tier runs. */
static RKI_NOINLINE void test(const struct rki_keys *keys, const uint8_t *text, size_t len,
                              size_t starts, uint64_t *candidates, uint64_t *bitmap)
{
    uint16_t listed[RKI_BITMAP_STARTS + RKI_BLOCK];
    size_t count = rki_list_bitmap(listed, candidates, starts, 0);
    /* A start too near the text's end for the longest key passes untested. */
    const size_t reach = keys->skipped + rki_max(keys->lens[keys->class_count - 1], 8);
    while (count != 0 && listed[count - 1] + reach > len) {
        set_bit(bitmap, listed[--count]);
    }
    for (size_t i = 0; count != 0 && i < keys->class_count; i++) {
        const size_t key_len = keys->lens[i];
        const uint8_t *from = text + keys->skipped;
        const size_t words = rki_key_words(key_len);
        count = words == 1   ? test_class(keys, key_len, 1, from, listed, count, bitmap)
                : words == 2 ? test_class(keys, key_len, 2, from, listed, count, bitmap)
                             : test_class(keys, key_len, 4, from, listed, count, bitmap);
    }
}

static void mark(const void *tables, const uint8_t *text, size_t len, size_t at, size_t end,
                 uint64_t *bitmap)
{
    const struct rki_keys *keys = tables;
    _Alignas(RKI_BLOCK) uint64_t candidates[RKI_BITMAP_WORDS];
    rki_clear_bitmap(candidates);
    keys->tier.mark(keys->tier.tables, text, len, at, end, candidates);
    test(keys, text + at, len - at, end - at, candidates, bitmap);
}

const struct rki_keys_kernels RKI_KERNELS(rki_keys_kernels) = {mark};
