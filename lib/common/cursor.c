/*
 * Listing maximal matches in order, in expected time O(a + b + matches).
 *
 * Ordinarily a match is found from its first seed, and waits in a queue until no earlier one can
 * turn up. Repeats can make the seeds quadratic in number. The cursor counts what it spends on
 * them, and when that reaches the price of a listing, which needs no seeds, it builds one: first
 * for the crowded parts of b, and if need be for all of it. Ordinary texts never pay for either.
 */
#include "common/cursor.h"

#include "core/alloc.h"

enum {
    /* Prices for each byte of b, in the unit of rki_comparison_cost(). Crowded samples mostly
     * cover a small part of the text, which makes their listing the cheaper one. */
    CROWDED_LISTING_PRICE = 1,
    FULL_LISTING_PRICE = 8,
    /* What a match costs on its way through the queue. It also bounds the queue's memory. */
    QUEUE_COST = 24,
    /* The fewest windows to look up at once, so that their cache misses overlap. */
    MIN_WINDOW_BATCH = 32
};

#define NO_KEY UINT64_MAX

static uint64_t key_of(size_t a_start, size_t b_start)
{
    return (uint64_t)a_start << 32 | b_start;
}

static void seek(struct rki_hit_stream *stream, size_t entry)
{
    stream->looked_up = rki_min(entry, stream->grams.count);
    stream->next = stream->count = 0;
}

static void look_up(struct rki_hit_stream *stream, const struct rki_table *table,
                    const struct rki_grams *indexed, size_t count)
{
    count = rki_min(rki_min(count, RKI_BATCH), stream->grams.count - stream->looked_up);
    stream->count =
        rki_table_look_up(table, &stream->grams, stream->looked_up, count, stream->hits);
    stream->next = 0;
    stream->looked_up += count;
    for (size_t i = 0; i < stream->count; i++) {
        rki_prefetch(indexed->text.bytes + rki_gram_position(indexed, stream->hits[i].first));
    }
}

/* Goes on from `start` with no work in hand. Keys below `next_key` are dropped if they recur. */
static void restart(rk_common_cursor *cursor, size_t start)
{
    const bool all = cursor->listed == RKI_LISTED_ALL;
    const size_t stride = cursor->index->sampling.streamed_stride;
    cursor->settled = all ? cursor->start_count : start;
    seek(&cursor->seeds, start / stride + (start % stride != 0));
    cursor->queue.count = 0;
    seek(&cursor->windows, start);
    cursor->listed_from = start;
    cursor->listed_to = all ? cursor->start_count : start;
    cursor->entry = RKI_NONE;
}

static void use_listing(rk_common_cursor *cursor, const struct rki_listing *listing,
                        enum rki_listed listed)
{
    cursor->listed = listed;
    cursor->listing = listing;
    cursor->windows.grams = rki_grams_every(&listing->hash, cursor->a, 1);
    seek(&cursor->windows, 0);
}

static bool build_listing(rk_common_cursor *cursor, enum rki_listed listed)
{
    const rk_common *index = cursor->index;
    /* The old one goes first, to keep the peak of memory down. */
    rki_listing_free(cursor->own_listing);
    cursor->listing = cursor->own_listing = NULL;
    cursor->listed = RKI_LISTED_NONE;

    struct rki_marks marks = {NULL, 0};
    if (listed == RKI_LISTED_CROWDED) {
        if (!rki_marks_init(&marks, index->b.len)) {
            return false;
        }
        rki_table_mark_crowded(&index->samples, &index->sampling, &marks);
    }
    cursor->own_listing = rki_listing_new(index->b, index->min_length, index->base, index->fold,
                                          marks.words != NULL ? &marks : NULL, &cursor->a);
    free(marks.words);
    if (cursor->own_listing == NULL) {
        return false;
    }
    use_listing(cursor, cursor->own_listing, listed);
    return true;
}

/* Queues the match of which this is the first seed, if it is long enough, and adds up the cost. */
RKI_INLINE bool try_seed(rk_common_cursor *cursor, size_t a_at, uint32_t entry, uint64_t *cost)
{
    const rk_common *index = cursor->index;
    const size_t span = index->sampling.span;
    const size_t b_at = entry * index->sampling.indexed_stride;
    const size_t left = rki_agree_before(cursor->a, a_at, index->b, b_at, span, index->fold);
    const size_t needed = index->min_length - left;
    const size_t right =
        left < span ? rki_agree_after(cursor->a, a_at, index->b, b_at, needed, index->fold) : 0;
    const bool matched = right == needed;
    if (matched && !rki_queue_push(&cursor->queue, key_of(a_at - left, b_at - left))) {
        return false;
    }
    *cost += rki_comparison_cost(left + right) + (matched ? QUEUE_COST : 0);
    return true;
}

static bool visit_crowded(rk_common_cursor *cursor, struct rki_hit hit)
{
    const rk_common *index = cursor->index;
    for (uint32_t entry = hit.first; entry != RKI_NONE && cursor->listed == RKI_LISTED_NONE;
         entry = index->samples.next[entry]) {
        const bool ok = cursor->crowded_cost > (uint64_t)index->b.len * CROWDED_LISTING_PRICE
                            ? build_listing(cursor, RKI_LISTED_CROWDED)
                            : try_seed(cursor, hit.position, entry, &cursor->crowded_cost);
        if (!ok) {
            return false;
        }
    }
    if (cursor->listed == RKI_LISTED_CROWDED) {
        cursor->listed_from = cursor->settled;
        cursor->listed_to = rki_min((size_t)hit.position + 1, cursor->start_count);
    }
    return true;
}

static bool visit(rk_common_cursor *cursor, struct rki_hit hit)
{
    const struct rki_table *samples = &cursor->index->samples;
    if (rki_table_is_crowded(samples, hit.first, RKI_CROWD)) {
        return visit_crowded(cursor, hit);
    }
    for (uint32_t entry = hit.first; entry != RKI_NONE; entry = samples->next[entry]) {
        if (!try_seed(cursor, hit.position, entry, &cursor->sparse_cost)) {
            return false;
        }
    }
    return true;
}

/* Takes one step through a's samples. Every match that starts below `settled` has been given. */
static bool settle_more(rk_common_cursor *cursor)
{
    const rk_common *index = cursor->index;
    struct rki_hit_stream *seeds = &cursor->seeds;
    if (cursor->sparse_cost > ((uint64_t)index->b.len + cursor->settled) * FULL_LISTING_PRICE) {
        if (!build_listing(cursor, RKI_LISTED_ALL)) {
            return false;
        }
        restart(cursor, cursor->settled);
        return true;
    }
    if (seeds->next == seeds->count) {
        look_up(seeds, &index->samples, &index->grams, RKI_BATCH);
    } else if (!visit(cursor, seeds->hits[seeds->next++])) {
        return false;
    }
    if (seeds->next == seeds->count && seeds->looked_up == seeds->grams.count) {
        cursor->settled = cursor->start_count;
        return true;
    }
    const size_t seed = seeds->next < seeds->count
                            ? seeds->hits[seeds->next].position
                            : rki_gram_position(&seeds->grams, seeds->looked_up);
    cursor->settled = rki_max(cursor->settled, rki_earliest_start(&index->sampling, seed));
    return true;
}

/* Moves to the next settled start that has a match in the listing; false if there is none. */
static bool next_window(rk_common_cursor *cursor)
{
    struct rki_hit_stream *windows = &cursor->windows;
    const size_t end = rki_min(cursor->listed_to, cursor->settled);
    while (cursor->listed_from < end) {
        if (windows->next == windows->count) {
            cursor->listed_from = rki_max(cursor->listed_from, windows->looked_up);
            if (cursor->listed_from >= end) {
                break;
            }
            seek(windows, cursor->listed_from);
            look_up(windows, &cursor->listing->table, &cursor->listing->windows,
                    rki_max(cursor->listed_to - cursor->listed_from, MIN_WINDOW_BATCH));
            continue;
        }
        const struct rki_hit hit = windows->hits[windows->next];
        if (hit.position >= end) {
            cursor->listed_from = end;
            break;
        }
        windows->next++;
        if (hit.position >= cursor->listed_from) {
            cursor->window = hit.position;
            cursor->byte_before_window =
                rki_byte_before(cursor->a, hit.position, cursor->index->fold, RKI_NONE);
            cursor->entry =
                rki_listing_not_after(cursor->listing, hit.first, cursor->byte_before_window);
            if (cursor->entry != RKI_NONE) {
                return true;
            }
        }
    }
    return false;
}

/* Takes the least key from the queue and the listing; NO_KEY at the end. It is yet to be verified,
 * and may repeat the one before. */
RKI_INLINE bool next_candidate(rk_common_cursor *cursor, uint64_t *key)
{
    for (;;) {
        const uint64_t queued = rki_queue_least(&cursor->queue);
        if (cursor->entry != RKI_NONE ||
            (cursor->listed_from < cursor->listed_to && next_window(cursor))) {
            const struct rki_listing *listing = cursor->listing;
            *key = key_of(cursor->window, rki_gram_position(&listing->windows, cursor->entry));
            if (*key < queued) {
                cursor->entry = rki_listing_not_after(listing, listing->table.next[cursor->entry],
                                                      cursor->byte_before_window);
                return true;
            }
        }
        if (queued >> 32 < cursor->settled) {
            *key = queued;
            rki_queue_pop(&cursor->queue);
            return true;
        }
        if (cursor->settled >= cursor->start_count) {
            *key = NO_KEY;
            return true;
        }
        if (!settle_more(cursor)) {
            return false;
        }
    }
}

/* RK_STATUS_NOT_FOUND at the end. */
RKI_INLINE rk_status next_match(rk_common_cursor *cursor, rk_common_match *match)
{
    const rk_common *index = cursor->index;
    for (;;) {
        uint64_t key = NO_KEY;
        if (!next_candidate(cursor, &key)) {
            return RK_STATUS_NO_MEMORY;
        }
        if (key == NO_KEY) {
            return RK_STATUS_NOT_FOUND;
        }
        if (key < cursor->next_key) {
            continue;
        }
        cursor->next_key = key + 1;
        *match = (rk_common_match){key >> 32, key & UINT32_MAX, 0};
        if (!rki_ruler_measure(&cursor->ruler, match)) {
            return RK_STATUS_NO_MEMORY;
        }
        if (match->length >= index->min_length) {
            return RK_STATUS_OK;
        }
    }
}

ptrdiff_t rk_common_cursor_next(rk_common_cursor *cursor, rk_common_match *matches, size_t capacity)
{
    if (cursor == NULL || (matches == NULL && capacity != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (capacity == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    const uint64_t first_key = cursor->next_key;
    size_t count = 0;
    for (; count < capacity; count++) {
        rk_common_match match;
        const rk_status status = next_match(cursor, &match);
        if (status == RK_STATUS_NOT_FOUND) {
            break;
        }
        if (status != RK_STATUS_OK) {
            /* A short count would mean the end, so this call's matches are taken back. */
            cursor->next_key = first_key;
            rki_ruler_rewind(&cursor->ruler);
            restart(cursor, (size_t)(first_key >> 32));
            return status;
        }
        matches[count] = match;
    }
    return (ptrdiff_t)count;
}

rk_status rk_common_cursor_new(rk_common_cursor **out, const rk_common *common, const void *a,
                               size_t a_len)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    const struct rki_text text = {a, a_len};
    const rk_status status = common == NULL ? RK_STATUS_NULL_ARGUMENT : rki_text_check(text, 0);
    if (status != RK_STATUS_OK) {
        return status;
    }
    rk_common_cursor *cursor = rki_alloc_zeroed(1, sizeof *cursor);
    if (cursor == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    cursor->index = common;
    cursor->a = text;
    cursor->ruler =
        (struct rki_ruler){.a = text, .b = common->b, .fold = common->fold, .base = common->base};
    if (common->b.len >= common->min_length) {
        cursor->start_count = rki_text_windows(text, common->min_length);
    }
    if (common->listing != NULL) {
        use_listing(cursor, common->listing, RKI_LISTED_ALL);
    } else {
        cursor->seeds.grams =
            rki_grams_every(&common->hash, text, common->sampling.streamed_stride);
    }
    restart(cursor, 0);
    *out = cursor;
    return RK_STATUS_OK;
}

void rk_common_cursor_free(rk_common_cursor *cursor)
{
    if (cursor != NULL) {
        free(cursor->queue.keys);
        rki_listing_free(cursor->own_listing);
        rki_ruler_release(&cursor->ruler);
        free(cursor);
    }
}
