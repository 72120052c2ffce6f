/*
 * The rule of RepMaxCDC (buildbarn/go-cdc), with a horizon. docs/chunker.md defines it, and
 * docs/internals/chunker.md shows why one pass over the stream gives the same cuts.
 *
 * With m for the minimum size, a search begins m bytes into a chunk and notes each record. It ends
 * at a peak: a record that none of the next m - 1 positions beats. The peak is a cut. If it lies
 * 2m or more into the chunk, so is the last record at least m before it, and so on backwards. With
 * m = 100 and a chunk that starts at 0:
 *
 *     records   100 103 131 190 260 275 340        and none from 341 to 439
 *     cuts                  190         340        the next search begins at 440
 *
 * One search so serves all the chunks up to its peak, and the next begins where it stopped. Where
 * the hashes keep rising there is no peak. A record at the horizon then forces a cut, which is
 * placed m before another record, so that the records from there on hold for the next chunk too.
 */
#include "chunker/maxima.h"

enum {
    LEAST_MIN_SIZE = 64,
    GREATEST_MIN_SIZE = 1 << 24,
    /* In minimum sizes from the start of the chunk. */
    HORIZON = 6,
    /* The first record past the horizon is less than one minimum size past it, and counts once the
     * stream is known to go on for another. */
    LOOKAHEAD = HORIZON + 2
};

bool rki_maxima_accepts(size_t min_size)
{
    return min_size >= LEAST_MIN_SIZE && min_size <= GREATEST_MIN_SIZE;
}

size_t rki_maxima_words(size_t min_size)
{
    /* No record lies in a chunk's first min_size bytes. Either end may take part of a word. */
    return (LOOKAHEAD - 1) * min_size / RKI_RECORD_WORD_BITS + 2;
}

/* The first output of Steele, Lea and Flood's SplitMix64. */
static uint64_t split_mix(uint64_t seed)
{
    uint64_t mixed = seed + UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94d049bb133111eb);
    return mixed ^ mixed >> 31;
}

void rki_maxima_init(struct rki_maxima *maxima, size_t min_size, uint64_t seed,
                     struct rki_record_word *words)
{
    const uint64_t mixed = split_mix(seed);
    *maxima = (struct rki_maxima){
        .min_size = min_size,
        .search = {.base = ((uint32_t)mixed & ~7U) | 5, .multiplier = (uint32_t)(mixed >> 32) | 1},
        .records = {.words = words},
    };
}

void rki_maxima_restart(struct rki_maxima *maxima, uint64_t start)
{
    /* The first position is a record even if its hash is 0, which the kernel would not flag. */
    maxima->position = maxima->last_record = start + maxima->min_size;
    maxima->search.highest = 0;
    rki_record_set_reset(&maxima->records, maxima->last_record);
}

/* Copies the window before `offset` in the piece, and `count` bytes from there on. */
static void copy_with_window(uint8_t *to, const uint8_t *history, const uint8_t *piece,
                             size_t offset, size_t count)
{
    RKI_COUNT(RKI_WORK_COPIED, RKI_RECORD_WINDOW + count);
    if (offset >= RKI_RECORD_WINDOW) {
        memcpy(to, piece + offset - RKI_RECORD_WINDOW, RKI_RECORD_WINDOW + count);
    } else {
        memmove(to, history + offset, RKI_RECORD_WINDOW - offset);
        memcpy(to + RKI_RECORD_WINDOW - offset, piece, offset + count);
    }
}

/* Positions from the next one on, in memory that has the margins which the kernel reads. */
struct stretch {
    const uint8_t *bytes;
    size_t count;
};

static struct stretch next_stretch(struct rki_maxima *maxima, const struct rki_piece *piece)
{
    const size_t offset = (size_t)(maxima->position - piece->first);
    const size_t left = (size_t)(piece->end - maxima->position);
    if (offset >= RKI_RECORD_WINDOW && left >= RKI_SEAM_POSITIONS) {
        const size_t blocks = (left - RKI_RECORD_SLACK) / RKI_RECORD_BLOCK;
        return (struct stretch){piece->bytes + offset, blocks * RKI_RECORD_BLOCK};
    }
    const size_t count = rki_min(left, RKI_SEAM_POSITIONS);
    copy_with_window(maxima->seam, maxima->history, piece->bytes, offset, count);
    return (struct stretch){maxima->seam + RKI_RECORD_WINDOW, count};
}

/* Notes the records before `limit`, but stops once the last of them has proved to be a peak. */
static void search_up_to(struct rki_maxima *maxima, const struct rki_piece *piece, uint64_t limit)
{
    const struct rki_record_kernels *kernels = rki_record_kernels();
    for (;;) {
        const uint64_t stop = rki_earlier(limit, maxima->last_record + maxima->min_size);
        if (maxima->position >= stop) {
            return;
        }
        const struct stretch stretch = next_stretch(maxima, piece);
        const struct rki_record_block block =
            kernels->find(&maxima->search, stretch.bytes,
                          rki_min(stretch.count, (size_t)(stop - maxima->position)));
        if (block.bits != 0) {
            const uint64_t first =
                maxima->position + (block.end - 1) / RKI_RECORD_BLOCK * RKI_RECORD_BLOCK;
            rki_record_set_add(&maxima->records, first, block.bits);
            RKI_ASSERT(maxima->records.count <= rki_maxima_words((size_t)maxima->min_size));
            maxima->last_record = first + rki_highest_bit(block.bits);
        }
        maxima->position += block.end;
    }
}

/* The end of the chunk at `start`, given the last record that counts. */
static uint64_t choose_cut(const struct rki_maxima *maxima, uint64_t start, uint64_t last)
{
    const uint64_t too_far = start + 2 * maxima->min_size;
    if (last >= start + HORIZON * maxima->min_size) {
        return rki_record_set_first_from(&maxima->records, too_far) - maxima->min_size;
    }
    uint64_t cut = last;
    while (cut >= too_far) {
        cut = rki_record_set_last_up_to(&maxima->records, cut - maxima->min_size);
    }
    return cut;
}

uint64_t rki_maxima_cut(struct rki_maxima *maxima, const struct rki_piece *piece, uint64_t start)
{
    const uint64_t min_size = maxima->min_size;
    const uint64_t lookahead_end = start + LOOKAHEAD * min_size;
    search_up_to(maxima, piece, rki_earlier(piece->end, lookahead_end));

    uint64_t last = maxima->last_record;
    if (maxima->position < rki_earlier(last + min_size, lookahead_end)) {
        /* The piece ran out before the search did. */
        if (!piece->final || piece->end - start < 2 * min_size) {
            if (piece->first != piece->end) {
                copy_with_window(maxima->history, maxima->history, piece->bytes,
                                 (size_t)(piece->end - piece->first), 0);
            }
            return RKI_NO_CUT;
        }
        /* The last chunk needs the minimum size too, so later records do not count. */
        last = rki_record_set_last_up_to(&maxima->records, piece->end - min_size);
    }

    const uint64_t cut = choose_cut(maxima, start, last);
    RKI_ASSERT(cut >= start + min_size && cut < start + 2 * min_size);
    if (cut == maxima->last_record) {
        rki_maxima_restart(maxima, cut);
    } else {
        rki_record_set_drop_before(&maxima->records, cut + min_size);
    }
    return cut;
}
