/*
 * FastCDC 2020 (Xia et al., "The Design of Fast Content-Defined Chunking for Data Deduplication
 * Based Storage Systems"), as a stream. docs/chunker.md defines the cuts.
 *
 * The paper's loop takes two bytes a step, and fastcdc-rs follows it. That shows in the cuts: sizes
 * are rounded down to even numbers, and the odd byte at the end of a stream is never hashed.
 */
#include "chunker/fastcdc.h"

#include "core/debug.h"

enum {
    MAX_LEVEL = 3,
    FEWEST_MASK_BITS = 5,
    /* More would save little of the loop's own cost, and leave more to the slower loop after it. */
    BYTES_PER_TURN = 2 * RKI_GEAR_STEP,
    /* In bytes: enough to hide a load from memory, also across the skip at a chunk's start. */
    FETCH_AHEAD = 4096
};

/* The masks of fastcdc-rs with 5 to 25 bits set. Their 16 highest bits are 0, so a shift by less
 * than a step loses none. */
static const uint64_t masks[] = {
    0x000001804110, 0x000001803110, 0x000018035100, 0x001800035300, 0x019000353000, 0x590003530000,
    0xd90003530000, 0xd90103530000, 0xd90303530000, 0xd90313530000, 0xd90f03530000, 0xd90303537000,
    0xd90703537000, 0xd90707537000, 0xd91707537000, 0xd91747537000, 0xd91767537000, 0xd93767537000,
    0xd93777537000, 0xd93777577000, 0xdb3777577000};

bool rki_fastcdc_accepts(struct rki_fastcdc_sizes sizes, uint32_t level)
{
    static const struct rki_fastcdc_sizes least = {64, 256, 1024};
    static const struct rki_fastcdc_sizes greatest = {1 << 20, 1 << 22, 1 << 24};
    return sizes.min >= least.min && sizes.min <= greatest.min && sizes.average >= least.average &&
           sizes.average <= greatest.average && sizes.max >= least.max &&
           sizes.max <= greatest.max && sizes.min <= sizes.average && sizes.average <= sizes.max &&
           level <= MAX_LEVEL;
}

/* log2(size), rounded to the nearest integer: half of log2(2 * size^2), rounded down. */
static uint32_t rounded_log2(uint64_t size)
{
    return rki_highest_bit(2 * size * size) / 2;
}

void rki_fastcdc_init(struct rki_fastcdc *fastcdc, struct rki_fastcdc_sizes sizes, uint32_t level,
                      uint64_t seed)
{
    const uint32_t bits = rounded_log2(sizes.average);
    fastcdc->sizes = sizes;
    fastcdc->strict_mask = masks[bits + level - FEWEST_MASK_BITS];
    fastcdc->loose_mask = masks[bits - level - FEWEST_MASK_BITS];
    for (size_t shift = 0; shift < RKI_GEAR_STEP; shift++) {
        for (size_t byte = 0; byte < RKI_BYTE_VALUES; byte++) {
            fastcdc->shifted_gear[shift][byte] = (rki_gear_table[byte] ^ seed) << shift;
        }
    }
}

static uint64_t even(uint64_t size)
{
    return size & ~UINT64_C(1);
}

void rki_fastcdc_restart(struct rki_fastcdc *fastcdc, uint64_t start)
{
    fastcdc->position = start + even(fastcdc->sizes.min);
    fastcdc->hash = 0;
    fastcdc->matched = false;
}

/*
 * Hashes RKI_GEAR_STEP bytes, and returns the index of the first that matches, or RKI_GEAR_STEP.
 *
 * The definition shifts and adds for every byte, and each byte must wait for the one before. Here
 * the hash is shifted once, by the whole step, and the table entries and masks are shifted to suit.
 * Two entries are summed before they join the hash, so only one addition in two has to wait.
 */
RKI_INLINE size_t hash_step(const struct rki_fastcdc *fastcdc, uint64_t *hash, const uint8_t *bytes,
                            uint64_t mask)
{
    *hash <<= RKI_GEAR_STEP;
    RKI_UNROLL
    for (size_t i = 0; i < RKI_GEAR_STEP; i += 2) {
        const size_t shift = RKI_GEAR_STEP - 1 - i;
        uint64_t sum = fastcdc->shifted_gear[shift][bytes[i]];
        if (RKI_UNLIKELY(((*hash + sum) & mask << shift) == 0)) {
            return i;
        }
        sum += fastcdc->shifted_gear[shift - 1][bytes[i + 1]];
        RKI_KEEP_SCALAR(sum); /* or the compiler would reuse the addition above, and wait for it */
        *hash += sum;
        if (RKI_UNLIKELY((*hash & mask << (shift - 1)) == 0)) {
            return i + 1;
        }
    }
    return RKI_GEAR_STEP;
}

/*
 * The index of the first of `len` bytes after which the hash has no bit of the mask set, or `len`.
 * Only in that last case is the hash kept. It stands apart so that the masks get all the registers.
 */
static RKI_NOINLINE size_t find_match(struct rki_fastcdc *fastcdc, const uint8_t *bytes, size_t len,
                                      uint64_t mask)
{
    uint64_t hash = fastcdc->hash;
    const uint8_t *at = bytes;
    for (const uint8_t *end = bytes + len / BYTES_PER_TURN * BYTES_PER_TURN; at != end;
         at += BYTES_PER_TURN) {
        rki_prefetch((const void *)((uintptr_t)at + FETCH_AHEAD));
        RKI_UNROLL
        for (size_t i = 0; i < BYTES_PER_TURN; i += RKI_GEAR_STEP) {
            const size_t passed = hash_step(fastcdc, &hash, at + i, mask);
            if (passed < RKI_GEAR_STEP) {
                return (size_t)(at - bytes) + i + passed;
            }
        }
    }
    for (; at != bytes + len; at++) {
        hash = 2 * hash + fastcdc->shifted_gear[0][*at];
        if ((hash & mask) == 0) {
            return (size_t)(at - bytes);
        }
    }
    fastcdc->hash = hash;
    return len;
}

/* Hashes the bytes of the piece before `limit`, unless one matches or has matched. */
static void search_up_to(struct rki_fastcdc *fastcdc, const struct rki_piece *piece, uint64_t limit,
                         uint64_t mask)
{
    limit = rki_earlier(limit, piece->end);
    if (fastcdc->matched || fastcdc->position >= limit) {
        return;
    }
    const size_t len = (size_t)(limit - fastcdc->position);
    const size_t passed =
        find_match(fastcdc, piece->bytes + (size_t)(fastcdc->position - piece->first), len, mask);
    RKI_COUNT(RKI_WORK_HASHED, passed);
    fastcdc->position += passed;
    fastcdc->matched = passed < len;
}

uint64_t rki_fastcdc_cut(struct rki_fastcdc *fastcdc, const struct rki_piece *piece, uint64_t start)
{
    search_up_to(fastcdc, piece, start + even(fastcdc->sizes.average), fastcdc->strict_mask);
    search_up_to(fastcdc, piece, start + even(fastcdc->sizes.max), fastcdc->loose_mask);

    /* A match counts only once the stream has both bytes of the pair that it lies in. */
    const uint64_t cut = fastcdc->matched ? fastcdc->position : start + fastcdc->sizes.max;
    const uint64_t needed = fastcdc->matched ? start + even(cut - start) + 2 : cut;
    if (piece->end < needed) {
        return RKI_NO_CUT;
    }
    rki_fastcdc_restart(fastcdc, cut);
    return cut;
}
