/*
 * Listing the maximal matches of at least L bytes in order, in expected time O(a + b + matches).
 *
 * Seeds. The index holds samples of b, and a's samples are looked up in it from left to right (see
 * sampling.h). A pair with one fingerprint is a seed, and a match has one in every `span` bytes.
 * Each seed is extended to the left. If that goes on for a whole span, an earlier seed has the
 * match; otherwise the match starts there, and is queued if it reaches L bytes. A match starts less
 * than a span before its first seed, so a short queue is enough to put the matches in order.
 *
 * Take L = 8 and grams of 3 bytes, from a at every 2nd position and from b at every 3rd:
 *
 *     position  0 1 2 3 4 5 6 7 8 9 10 11 12
 *     a         . . A B C D E F G H I  J  K      samples ..A ABC CDE EFG GHI IJK
 *     b         - A B C D E F G H I J  K         samples -AB CDE FGH IJK
 *
 * The span is 6. The seed CDE at (4, 3) extends 2 bytes to the left, so (2, 1) is queued. The next
 * seed is IJK at (10, 9), whose match cannot start before 5, so (2, 1) is given at once. That seed
 * extends by all 6 bytes, and is dropped.
 *
 * Repeats. A gram that has k samples in each text makes k * k seeds, and may make no match. A
 * window index needs no seeds: it tells which matches start at a position of a, at a constant cost
 * for each. As it is costly to build, the cursor counts what seeds cost, and builds one when they
 * have cost about as much. The first covers only the surroundings of b's frequent samples, whose
 * seeds are then left out; if the other seeds cost too much as well, a second covers all of b.
 *
 * So candidates come from two ordered sources, the queue and the window index. next_candidate()
 * merges them, and next_match() drops duplicates and has the extender compare the bytes.
 *
 * Invariants:
 * - Every match whose key is below `next_key` has been given.
 * - Every other match that starts below `settled` is in the queue, or is in the window index and
 *   yet to be read from it: in the group in hand, or at a start from `window_from` to `window_to`.
 * - Seeds have cost O(a + b) in all.
 * - restart() makes all this true again from any start, which is how a failed allocation is undone.
 */
#include "common/cursor.h"

#include "core/alloc.h"

enum {
    /* Prices for each byte of b, in the unit of rki_comparison_cost(). Frequent samples mostly
     * cover a small part of the text, which makes their window index the cheaper one. */
    FREQUENT_WINDOW_INDEX_PRICE = 1,
    FULL_WINDOW_INDEX_PRICE = 8,
    /* What a match costs on its way through the queue, whose depth is under 32. Charging for it
     * bounds the queue's time and memory. */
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

/* Drops the work in hand, and goes on from `start`. Keys below `next_key` are dropped if they
 * recur. */
static void restart(rk_common_cursor *cursor, size_t start)
{
    const bool all = cursor->coverage == RKI_COVERS_ALL;
    const size_t stride = cursor->index->sampling.streamed_stride;
    cursor->settled = all ? cursor->start_count : start;
    seek(&cursor->seeds, start / stride + (start % stride != 0));
    cursor->queue.count = 0;
    seek(&cursor->windows, start);
    cursor->window_from = start;
    cursor->window_to = all ? cursor->start_count : start;
    cursor->entry = RKI_NONE;
}

static void use_window_index(rk_common_cursor *cursor, const struct rki_window_index *window_index,
                             enum rki_coverage coverage)
{
    cursor->coverage = coverage;
    cursor->window_index = window_index;
    cursor->windows.grams = rki_grams_every(&window_index->hasher, cursor->a, 1);
    seek(&cursor->windows, 0);
}

static bool build_window_index(rk_common_cursor *cursor, enum rki_coverage coverage)
{
    const rk_common *index = cursor->index;
    /* The old window index is freed first, to keep the peak of memory down. */
    rki_window_index_free(cursor->own_window_index);
    cursor->window_index = cursor->own_window_index = NULL;
    cursor->coverage = RKI_COVERS_NONE;

    uint64_t *frequent = NULL;
    if (coverage == RKI_COVERS_FREQUENT) {
        frequent = rki_block_set_new(index->b);
        if (frequent == NULL) {
            return false;
        }
        rki_table_add_frequent(&index->samples, &index->sampling, frequent);
    }
    cursor->own_window_index = rki_window_index_new(index->b, index->min_length, index->base,
                                                    index->fold, frequent, &cursor->a);
    rki_free(frequent);
    if (cursor->own_window_index == NULL) {
        return false;
    }
    use_window_index(cursor, cursor->own_window_index, coverage);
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

static bool visit_frequent(rk_common_cursor *cursor, struct rki_hit hit)
{
    const rk_common *index = cursor->index;
    for (uint32_t entry = hit.first; entry != RKI_NONE && cursor->coverage == RKI_COVERS_NONE;
         entry = index->samples.next[entry]) {
        const bool ok = cursor->frequent_cost > (uint64_t)index->b.len * FREQUENT_WINDOW_INDEX_PRICE
                            ? build_window_index(cursor, RKI_COVERS_FREQUENT)
                            : try_seed(cursor, hit.position, entry, &cursor->frequent_cost);
        if (!ok) {
            return false;
        }
    }
    if (cursor->coverage == RKI_COVERS_FREQUENT) {
        cursor->window_from = cursor->settled;
        cursor->window_to = rki_min((size_t)hit.position + 1, cursor->start_count);
    }
    return true;
}

static bool visit(rk_common_cursor *cursor, struct rki_hit hit)
{
    const struct rki_table *samples = &cursor->index->samples;
    if (rki_table_is_frequent(samples, hit.first, RKI_MAX_FREQUENCY)) {
        return visit_frequent(cursor, hit);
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
    RKI_ASSERT(rki_queue_least(&cursor->queue) >> 32 >= cursor->settled);
    RKI_ASSERT(cursor->entry == RKI_NONE && cursor->coverage != RKI_COVERS_ALL);
    if (cursor->sparse_cost >
        ((uint64_t)index->b.len + cursor->settled) * FULL_WINDOW_INDEX_PRICE) {
        if (!build_window_index(cursor, RKI_COVERS_ALL)) {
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

/* Moves to the next settled start that has a match in the window index; false if there is none. */
static bool next_window(rk_common_cursor *cursor)
{
    struct rki_hit_stream *windows = &cursor->windows;
    const size_t end = rki_min(cursor->window_to, cursor->settled);
    while (cursor->window_from < end) {
        if (windows->next == windows->count) {
            cursor->window_from = rki_max(cursor->window_from, windows->looked_up);
            if (cursor->window_from >= end) {
                break;
            }
            seek(windows, cursor->window_from);
            look_up(windows, &cursor->window_index->table, &cursor->window_index->windows,
                    rki_max(cursor->window_to - cursor->window_from, MIN_WINDOW_BATCH));
            continue;
        }
        const struct rki_hit hit = windows->hits[windows->next];
        if (hit.position >= end) {
            cursor->window_from = end;
            break;
        }
        windows->next++;
        if (hit.position >= cursor->window_from) {
            cursor->window = hit.position;
            cursor->byte_before_window =
                rki_byte_before(cursor->a, hit.position, cursor->index->fold, RKI_NONE);
            cursor->entry = rki_window_index_not_after(cursor->window_index, hit.first,
                                                       cursor->byte_before_window);
            if (cursor->entry != RKI_NONE) {
                return true;
            }
        }
    }
    return false;
}

/* Takes the least key from the queue and the window index, or NO_KEY at the end. The key is yet to
 * be verified, and may repeat the one before. False for lack of memory. */
RKI_INLINE bool next_candidate(rk_common_cursor *cursor, uint64_t *key)
{
    for (;;) {
        const uint64_t queued = rki_queue_least(&cursor->queue);
        if (cursor->entry != RKI_NONE ||
            (cursor->window_from < cursor->window_to && next_window(cursor))) {
            const struct rki_window_index *window_index = cursor->window_index;
            *key = key_of(cursor->window, rki_gram_position(&window_index->windows, cursor->entry));
            if (*key < queued) {
                cursor->entry = rki_window_index_not_after(window_index,
                                                           window_index->table.next[cursor->entry],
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

/* Finds the next match, or gives RK_STATUS_NOT_FOUND at the end. */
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
        RKI_ASSERT(key >> 32 < cursor->settled);
        *match = (rk_common_match){key >> 32, key & UINT32_MAX, 0};
        if (!rki_extend_match(&cursor->extender, match)) {
            return RK_STATUS_NO_MEMORY;
        }
        if (match->length >= index->min_length) {
            return RK_STATUS_OK;
        }
    }
}

ptrdiff_t rki_matches_next(rk_common_cursor *cursor, rk_common_match *matches, size_t capacity)
{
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
            rki_extender_rewind(&cursor->extender);
            restart(cursor, (size_t)(first_key >> 32));
            return status;
        }
        matches[count] = match;
    }
    return (ptrdiff_t)count;
}

void rki_matches_init(rk_common_cursor *cursor, const rk_common *common, struct rki_text a)
{
    cursor->index = common;
    cursor->a = a;
    cursor->extender =
        (struct rki_extender){.a = a, .b = common->b, .fold = common->fold, .base = common->base};
    if (common->b.len >= common->min_length) {
        cursor->start_count = rki_text_windows(a, common->min_length);
    }
    if (common->window_index != NULL) {
        use_window_index(cursor, common->window_index, RKI_COVERS_ALL);
    } else {
        cursor->seeds.grams = rki_grams_every(&common->hasher, a, common->sampling.streamed_stride);
    }
    restart(cursor, 0);
}

void rki_matches_destroy(rk_common_cursor *cursor)
{
    rki_free(cursor->queue.keys);
    rki_window_index_free(cursor->own_window_index);
    rki_extender_destroy(&cursor->extender);
}
