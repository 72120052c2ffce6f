#include "multi/stream.h"

#include "multi/direct.h"
#include "multi/flush.h"
#include "multi/matches.h"

enum {
    FIRST_SPAN = 1024,
    /* After the direct path has given up on a chunk, rounds keep the next until so few starts pass.
     */
    FEW_PASSED = 6
};

struct stream {
    const rk_multi *multi;
    rki_direct_list *direct_list;
    uint64_t position;    /* every start before it is settled, or waits in `rounds` */
    size_t direct_starts; /* the most for which the direct path is tried now */
    bool in_rounds;       /* on this text; if not, all that follows is as after a reset */
    uint64_t closed_to;   /* no start from `position` up to here is open */
    uint64_t flushed_to;  /* with so many bytes in view, the one at `closed_to` is */
    struct rki_delivery delivery;
    struct rki_rounds rounds;
    uint64_t scratch[]; /* the queue, then the fallback's history */
};

static void reset(void *state)
{
    struct stream *stream = state;
    stream->position = stream->closed_to = stream->flushed_to = 0;
    if (stream->in_rounds) {
        stream->in_rounds = false;
        stream->delivery.taken = stream->delivery.queue_len = stream->delivery.queue_taken = 0;
        rki_rounds_reset(&stream->rounds);
    }
}

/* The first start, from `at` on, that the view cannot settle. */
static size_t settleable_end(struct stream *stream, const struct rki_view *view, size_t at)
{
    if (view->final) {
        return view->len;
    }
    size_t end = rki_max(view->len + 1 - rki_min(stream->multi->horizon, view->len + 1), at);
    if (stream->multi->words == RKI_WORDS_UNICODE) {
        /* The character after a word is known once its first byte is not among those cut short. */
        const size_t whole = view->len - rki_utf8_cut_short(view->bytes, view->len);
        end = rki_max(whole - rki_min(stream->multi->horizon - RKI_UTF8_MAX_LEN, whole), end);
    }
    if (view->flush) {
        end = stream->closed_to > view->origin + end ? (size_t)(stream->closed_to - view->origin)
                                                     : end;
        /* Showing again that a start is open would cost a walk for each call that takes matches. */
        if (stream->closed_to != view->origin + end ||
            stream->flushed_to != view->origin + view->len) {
            end = rki_first_open(stream->multi, view->bytes, view->len, end);
            stream->closed_to = view->origin + end;
            stream->flushed_to = view->origin + view->len;
        }
    }
    return end;
}

/* Returns how many matches it has listed. */
RKI_INLINE size_t list_directly(struct stream *stream, const struct rki_view *view,
                                struct rki_span span, struct rki_block block, rk_match *matches,
                                size_t capacity)
{
    const struct rki_direct_progress progress =
        stream->direct_list(stream->multi, &span, block, view->origin, matches, capacity);
    stream->position = view->origin + progress.at;
    if (progress.at < span.end && progress.listed < capacity) {
        stream->direct_starts = 0;
    }
    return progress.listed;
}

/* Goes on from `listed` matches. */
static RKI_NOINLINE size_t list_rest(struct stream *stream, const struct rki_view *view,
                                     rk_match *matches, size_t capacity, size_t listed)
{
    const rk_multi *multi = stream->multi;
    for (size_t end = 0; listed < capacity;) {
        if (rki_delivery_waits(&stream->delivery, &stream->rounds)) {
            listed += rki_matches_deliver(&stream->delivery, &stream->rounds, view,
                                          matches + listed, capacity - listed);
            continue;
        }
        const size_t at = (size_t)(stream->position - view->origin);
        /* A leftmost match may have covered the start that was the first open one. */
        end = at > end || end == 0 ? settleable_end(stream, view, at) : end;
        if (at >= end) {
            break;
        }
        if (end - at <= stream->direct_starts) {
            const struct rki_block block = rki_direct_seek(multi, view->bytes, view->len, at, end);
            listed +=
                list_directly(stream, view, (struct rki_span){view->bytes, view->len, at, end},
                              block, matches + listed, capacity - listed);
            continue;
        }
        stream->in_rounds = true;
        stream->delivery.taken = 0;
        stream->position = view->origin + rki_matches_next_round(&stream->rounds, view, at, end);
        stream->direct_starts =
            stream->rounds.passed <= FEW_PASSED ? multi->defaults.list_starts : 0;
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
    const struct rki_block block = rki_direct_seek(stream->multi, view->bytes, len, 0, len);
    return block.passed == 0 ? 0 : list_from(stream, view, matches, capacity, block);
}

static uint64_t needed(const void *state)
{
    const struct stream *stream = state;
    return stream->position > stream->multi->behind ? stream->position - stream->multi->behind : 0;
}

static uint64_t settled(const void *state)
{
    const struct stream *stream = state;
    const struct rki_delivery *delivery = &stream->delivery;
    if (!rki_delivery_waits(delivery, &stream->rounds)) {
        return stream->position;
    }
    return stream->rounds.origin +
           stream->rounds.found
               .starts[delivery->taken - (delivery->queue_taken < delivery->queue_len)];
}

rk_status rki_stream_scan(rk_scan **out, const rk_multi *multi)
{
    static const struct rki_engine engine = {list, needed, settled, reset, NULL};
    _Static_assert(sizeof(struct rki_output) == sizeof(uint64_t),
                   "the queue lies in the scratch words");
    const size_t queue_capacity = 2 * multi->outputs.most_at_one_start;
    size_t size;
    if (__builtin_mul_overflow(queue_capacity, sizeof(uint64_t), &size) ||
        __builtin_add_overflow(size, sizeof(struct stream), &size) ||
        __builtin_add_overflow(size, rki_history_size(&multi->fallback, &multi->patterns), &size)) {
        return RK_STATUS_NO_MEMORY;
    }
    void *state;
    const rk_status status = rki_scan_new(out, &state, size, &engine, multi->horizon);
    if (status == RK_STATUS_OK) {
        struct stream *stream = state;
        stream->multi = multi;
        stream->direct_list = rki_set_direct_kernels()->list[multi->only_bytes];
        stream->direct_starts = multi->defaults.list_starts;
        stream->in_rounds = true;
        stream->delivery.queue = (void *)stream->scratch;
        rki_rounds_init(&stream->rounds, multi,
                        rki_set_has_fallback(multi) ? stream->scratch + queue_capacity : NULL,
                        FIRST_SPAN);
        reset(stream);
    }
    return status;
}
