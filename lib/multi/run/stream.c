#include "multi/run/stream.h"

#include "multi/run/column.h"
#include "multi/run/direct.h"
#include "multi/run/flush.h"

enum {
    FIRST_SPAN = 1024,
    /* Once the direct path has given up, rounds keep the next texts until one has so few
     * candidates.
     */
    FEW_CANDIDATES = 6
};

struct stream {
    const struct rki_set *set;
    const struct rki_ladder *ladder; /* the direct path's, which follows the rounds' choice */
    rki_direct_list *direct_list;
    uint64_t position;    /* every start before it is settled, or waits in `rounds` */
    size_t direct_starts; /* the most for which the direct path is tried now */
    bool used;            /* on this text; if not, all that follows is as after a reset */
    bool parting;         /* the column's rows are to part once the round has been delivered */
    struct rki_flush flush;
    struct rki_delivery delivery;
    struct rki_rounds rounds;
    uint64_t scratch[]; /* the delivery's room, then the fallback's history */
};

static RKI_NOINLINE void reset_rest(struct stream *stream)
{
    stream->used = stream->parting = false;
    stream->flush = (struct rki_flush){0};
    stream->delivery.taken = stream->delivery.waiting.count = 0;
    rki_rounds_reset(&stream->rounds);
}

static void reset(void *state)
{
    struct stream *stream = state;
    stream->position = 0;
    if (stream->used) {
        reset_rest(stream);
    }
}

/* The first start that lacks the horizon in a view that is not final. */
static size_t first_held_back(const struct rki_set *set, const struct rki_view *view)
{
    const size_t held = view->len + 1 - rki_min(set->horizon, view->len + 1);
    if (set->patterns.words != RKI_WORDS_UNICODE) {
        return held;
    }
    /* The character after a word is known once its first byte is not among those cut short. */
    const size_t whole = view->len - rki_utf8_cut_short(view->bytes, view->len);
    return rki_max(whole - rki_min(set->horizon - RKI_UTF8_MAX_LEN, whole), held);
}

/* The first start, from `at` on, that cannot be settled next. */
static size_t settleable_end(struct stream *stream, const struct rki_view *view, size_t at)
{
    if (view->final) {
        return view->len;
    }
    const struct rki_set *set = stream->set;
    const size_t end = rki_max(first_held_back(set, view), at);
    /* A flush shares the fallback's fingerprints, which reach only one horizon past its starts. */
    if (!view->flush || (set->has_fallback && at < end)) {
        return end;
    }
    stream->used = true;
    return rki_first_open(&stream->flush, &stream->rounds, view, end);
}

/* Returns how many matches it has listed. */
RKI_INLINE size_t list_directly(struct stream *stream, const struct rki_view *view,
                                struct rki_span span, struct rki_block block, rk_match *matches,
                                size_t capacity)
{
    const struct rki_direct_progress progress =
        stream->direct_list(stream->set, stream->ladder, &span, block,
                            &(struct rki_sink){matches, capacity, view->origin});
    stream->position = view->origin + progress.at;
    if (progress.at < span.end && progress.listed < capacity) {
        stream->direct_starts = 0;
    }
    return progress.listed;
}

static void run_round(struct stream *stream, const struct rki_view *view, size_t at, size_t end)
{
    const struct rki_set *set = stream->set;
    stream->used = true;
    stream->delivery.taken = 0;
    stream->position = view->origin + rki_select_round(&stream->rounds, view, at, end);
    stream->ladder = rki_rounds_ladder(&stream->rounds);
    stream->direct_starts = stream->rounds.candidates <= FEW_CANDIDATES ? set->direct_starts : 0;
}

/* Goes on from `listed` matches. */
static RKI_NOINLINE size_t list_rest(struct stream *stream, const struct rki_view *view,
                                     rk_match *matches, size_t capacity, size_t listed)
{
    const struct rki_set *set = stream->set;
    for (size_t end = 0; listed < capacity;) {
        if (rki_delivery_waits(&stream->delivery, &stream->rounds)) {
            listed += rki_deliver(&stream->delivery, &stream->rounds, matches + listed,
                                  capacity - listed);
            continue;
        }
        const size_t at = (size_t)(stream->position - view->origin);
        end = at >= end ? settleable_end(stream, view, at) : end;
        if (at >= end) {
            break;
        }
        /* Only rounds hold costly walks to a budget from one chunk to the next. */
        if (end - at > stream->direct_starts || (set->has_fallback && (!view->final || at != 0))) {
            run_round(stream, view, at, end);
            continue;
        }
        const struct rki_span span = {view->bytes, view->len, at, end};
        listed += list_directly(stream, view, span,
                                rki_direct_seek(set, stream->ladder, span.text, span.len, at, end),
                                matches + listed, capacity - listed);
    }
    return listed;
}

static RKI_NOINLINE size_t list_from(struct stream *stream, const struct rki_view *view,
                                     rk_match *matches, size_t capacity, struct rki_block block)
{
    const size_t listed =
        list_directly(stream, view, (struct rki_span){view->bytes, view->len, 0, view->len}, block,
                      matches, capacity);
    return stream->position == view->len ? listed
                                         : list_rest(stream, view, matches, capacity, listed);
}

/* A short text in one piece does as little as it can before its filter, and after it. */
static size_t list(void *state, const struct rki_view *view, rk_match *matches, size_t capacity)
{
    struct stream *stream = state;
    const size_t len = view->len;
    if (stream->position != 0 || !view->final || len > stream->direct_starts) {
        return list_rest(stream, view, matches, capacity, 0);
    }
    stream->position = len;
    const struct rki_block block =
        rki_direct_refine(stream->ladder, view->bytes, len,
                          rki_direct_seek(stream->set, stream->ladder, view->bytes, len, 0, len));
    return block.passed == 0 ? 0 : list_from(stream, view, matches, capacity, block);
}

static size_t list_rows(void *state, struct rki_rows *rows, rk_match *matches, size_t capacity)
{
    struct stream *stream = state;
    struct rki_rounds *rounds = &stream->rounds;
    const uint64_t end = rows->offsets[rows->count];
    if (!rows->begun) {
        stream->used = true;
        stream->position = rows->offsets[rows->row];
        stream->parting = !rki_column_begin(rounds, rows);
    }
    size_t listed = 0;
    while (listed < capacity) {
        if (rki_delivery_waits(&stream->delivery, rounds)) {
            listed += rki_deliver(&stream->delivery, rounds, matches + listed, capacity - listed);
        } else if (stream->position == end) {
            rows->row = rows->count;
            break;
        } else if (stream->parting) {
            rows->row = rki_row_at(rows, rows->row, stream->position);
            rows->listed_to = stream->position;
            rki_rows_part(rows);
            break;
        } else {
            stream->delivery.taken = 0;
            stream->parting = !rki_column_round(rounds, rows, &stream->position);
        }
    }
    return listed;
}

static uint64_t needed(const void *state)
{
    const struct stream *stream = state;
    return stream->position > stream->set->behind ? stream->position - stream->set->behind : 0;
}

static uint64_t settled(const void *state)
{
    const struct stream *stream = state;
    const struct rki_delivery *delivery = &stream->delivery;
    if (!rki_delivery_waits(delivery, &stream->rounds)) {
        return stream->position;
    }
    return stream->rounds.origin +
           stream->rounds.found.starts[delivery->taken - (delivery->waiting.count != 0)];
}

rk_status rki_stream_scan(rk_scan **out, const rk_multi *multi)
{
    static const struct rki_engine engine = {list, list_rows, needed, settled, reset, NULL};
    _Static_assert(sizeof(struct rki_output) == sizeof(uint64_t), "they share the scratch words");
    const struct rki_set *set = rki_set_of(multi);
    const size_t room = 2 * set->outputs.most_at_one_start;
    size_t size;
    if (__builtin_mul_overflow(room, sizeof(uint64_t), &size) ||
        __builtin_add_overflow(size, sizeof(struct stream), &size) ||
        __builtin_add_overflow(size, rki_history_size(&set->fallback, &set->patterns), &size)) {
        return RK_STATUS_NO_MEMORY;
    }
    void *state;
    const rk_status status = rki_scan_new(out, &state, size, &engine, set->horizon);
    if (status == RK_STATUS_OK) {
        struct stream *stream = state;
        stream->set = set;
        stream->ladder = rki_default_ladder(&set->defaults);
        stream->direct_list = rki_set_direct_kernels()->list[set->only_bytes];
        stream->position = 0;
        stream->direct_starts = set->direct_starts;
        stream->delivery.room = (void *)stream->scratch;
        rki_rounds_init(&stream->rounds, set, set->has_fallback ? stream->scratch + room : NULL,
                        FIRST_SPAN);
        reset_rest(stream);
    }
    return status;
}
