/* Each tier adds the starts that it passes to a bitmap. */
#include "simd/bitmap.h"

#include "multi/found.h"
#include "multi/gram_kernels.h"
#include "multi/shuffle_kernels.h"
#include "multi/tiers.h"

/* A tier rounds its starts up to whole blocks, and reads this far past the last block's windows. */
enum { OVERREAD = RKI_BLOCK + 1 };

/* Copying so many bytes costs less than running each tier a second time, for the last block. */
enum { COPIED_WHOLE = 1536 };

/* Longer batches of keys would mispredict fewer loop ends, and take more stack. */
enum { KEY_BATCH = 1024 };

/* Passes the starts whose key is a last one. Keeps those that have more, and returns their number.
 */
RKI_INLINE size_t test_keys_with(const struct rki_tier *tier, size_t len, size_t words,
                                 const uint8_t *windows, uint16_t *starts, size_t count,
                                 uint64_t *bitmap)
{
    const uint64_t *keys = tier->keys;
    const uint32_t shift = tier->key_shift;
    const uint64_t case_bits = RKI_EVERY_BYTE(tier->case_bit);
    size_t kept = 0;
    for (size_t first = 0; first < count; first += KEY_BATCH) {
        const size_t end = rki_min(first + KEY_BATCH, count);
        uint16_t passed[KEY_BATCH];
        size_t passed_count = 0;
#pragma GCC unroll 2
        for (size_t i = first; i < end; i++) {
            const size_t start = starts[i];
            const uint64_t key = rki_key_hash(windows + start, len, words, case_bits) >> shift;
            const uint64_t bits = keys[key / RKI_KEYS_PER_WORD] >> (2 * key % 64);
            passed[passed_count] = (uint16_t)start;
            passed_count += bits & RKI_KEY_LAST;
            starts[kept] = (uint16_t)start;
            kept += (bits & RKI_KEY_MORE) != 0;
        }
        /* Apart, since each of these waits for the one before it in the same word. */
        for (size_t i = 0; i < passed_count; i++) {
            bitmap[passed[i] / RKI_BLOCK] |= UINT64_C(1) << passed[i] % RKI_BLOCK;
        }
    }
    return kept;
}

static RKI_NOINLINE size_t test_keys(const struct rki_tier *tier, size_t len,
                                     const uint8_t *windows, uint16_t *starts, size_t count,
                                     uint64_t *bitmap)
{
    switch (rki_key_words(len)) {
    case 1:
        return test_keys_with(tier, len, 1, windows, starts, count, bitmap);
    case 2:
        return test_keys_with(tier, len, 2, windows, starts, count, bitmap);
    default:
        return test_keys_with(tier, len, 4, windows, starts, count, bitmap);
    }
}

/* Returns what rki_mark does. */
static size_t mark_tier(const struct rki_tier *tier, const uint8_t *windows, size_t starts,
                        struct indices *indices, uint64_t *bitmap)
{
    uint64_t passed[RKI_BITMAP_WORDS];
    if (tier->kind == RKI_TIER_SHUFFLE) {
        mark_by_shuffles(tier, windows, (starts + RKI_BLOCK - 1) / RKI_BLOCK, indices, passed);
    } else if (tier->kind == RKI_TIER_TAGGED_GRAM) {
        indices->of_text = NULL; /* its room is borrowed, to spare the stack */
        mark_by_tagged_grams(tier, windows, starts, indices->bytes, passed);
    } else {
        mark_by_grams(tier, windows, starts, passed);
    }
    uint16_t listed[RKI_BITMAP_STARTS + RKI_BLOCK];
    size_t tests = 0;
    for (size_t count = rki_list_bitmap(listed, passed, starts, 0), i = 0;
         count != 0 && i < tier->class_count; i++) {
        tests += count;
        count = test_keys(tier, tier->key_lens[i], windows, listed, count, bitmap);
    }
    return tests;
}

/* The end of a text, with room for a tier to read past it. */
struct padded_tail {
    size_t from;
    _Alignas(RKI_BLOCK) uint8_t bytes[COPIED_WHOLE + 3 * RKI_BLOCK];
};

RKI_INLINE void copy_tail(struct padded_tail *tail, const uint8_t *text, size_t len, size_t from)
{
    tail->from = from;
    RKI_UNROLL
    for (size_t at = 0; at < 3 * (size_t)RKI_BLOCK; at += RKI_VEC_BYTES) {
        rki_vec_store(tail->bytes + (len - from) / RKI_BLOCK * RKI_BLOCK + at, rki_vec_splat(0));
    }
    memcpy(tail->bytes, text + from, len - from);
}

static size_t mark(const void *tables, const uint8_t *text, size_t len, size_t at, size_t end,
                   uint64_t *bitmap)
{
    const struct rki_tiers *tiers = tables;
    clear_bitmap(bitmap, (end - at + RKI_BLOCK - 1) / RKI_BLOCK);
    size_t retested = 0;
    struct padded_tail tail;
    tail.from = SIZE_MAX;
    struct indices indices;
    indices.of_text = NULL;
    for (size_t i = 0; i < tiers->count && tiers->tiers[i].shortest <= len - at; i++) {
        const struct rki_tier *tier = &tiers->tiers[i];
        const size_t starts = rki_min(end, len - tier->shortest + 1) - at;
        const size_t from = at + tier->offset;
        const size_t in_place =
            len - from > COPIED_WHOLE ? (len - from - OVERREAD) / RKI_BLOCK * RKI_BLOCK : 0;
        if (in_place != 0) {
            retested += mark_tier(tier, text + from, rki_min(in_place, starts), &indices, bitmap);
        }
        if (in_place < starts) {
            if (tail.from != from + in_place) {
                copy_tail(&tail, text, len, from + in_place);
                indices.of_text = NULL;
            }
            retested += mark_tier(tier, tail.bytes, starts - in_place, &indices,
                                  bitmap + in_place / RKI_BLOCK);
        }
    }
    return retested;
}

static struct rki_block seek(const void *tables, const uint8_t *text, size_t len, size_t at,
                             size_t end)
{
    for (; at < end; at += RKI_BLOCK) {
        uint64_t bitmap[RKI_BLOCK / sizeof(uint64_t)];
        (void)mark(tables, text, len, at, rki_min(at + RKI_BLOCK, end), bitmap);
        const uint64_t passed = bitmap[0] & rki_low_bits(end - at);
        if (passed != 0) {
            return (struct rki_block){at, passed};
        }
    }
    return (struct rki_block){end, 0};
}

const struct rki_tiers_kernels RKI_KERNELS(rki_tiers_kernels) = {{seek, mark}};
