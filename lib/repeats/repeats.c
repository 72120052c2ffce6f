/* The public calls: marking windows, and joining them into spans. */
#include <rk/repeats.h>

#include "repeats/marks.h"
#include "text/utf8.h"

#define FLAGS (RK_ALL_COPIES | RK_OTHER_TEXTS | RK_UTF8 | RK_SYMBOLS_16 | RK_SYMBOLS_32)

struct rk_repeats {
    struct rki_corpus corpus;
    bool whole_characters;
    uint64_t *marks; /* NULL if nothing can repeat */
    size_t listed_to;
    struct rki_text_cursor text;
};

static bool find_marks(rk_repeats *repeats)
{
    const struct rki_corpus *corpus = &repeats->corpus;
    if (corpus->len <= corpus->window_len || (corpus->other_texts && corpus->text_count < 2)) {
        return true;
    }
    const struct rki_repeats_limits limits = rki_repeats_limits_for(corpus);
    repeats->marks = rki_bitset_new(corpus->len);
    return repeats->marks != NULL && rki_repeats_mark(corpus, &limits, repeats->marks);
}

rk_status rk_repeats_new(rk_repeats **out, const void *symbols, const uint64_t *offsets,
                         size_t count, size_t min_length, uint32_t flags)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    struct rki_corpus corpus;
    const rk_status status =
        rki_corpus_init(&corpus, symbols, offsets, count, min_length, flags, FLAGS);
    if (status != RK_STATUS_OK) {
        return status;
    }

    rk_repeats *repeats = rki_alloc(1, sizeof *repeats);
    if (repeats == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    *repeats = (rk_repeats){.corpus = corpus, .whole_characters = (flags & RK_UTF8) != 0};
    if (!find_marks(repeats)) {
        rk_repeats_free(repeats);
        return RK_STATUS_NO_MEMORY;
    }
    *out = repeats;
    return RK_STATUS_OK;
}

/* The end of the span that starts with the marked window `first`. */
static size_t span_end(const rk_repeats *repeats, size_t first)
{
    const size_t window_len = repeats->corpus.window_len;
    const size_t text_end = repeats->text.end;
    /* A marked window that starts in the span, or where it ends, makes it longer. */
    for (size_t seen_to = first + 1, end = first + window_len;;) {
        const size_t reach = rki_min(end + 1, text_end);
        const size_t past_last = rki_bitset_find_back(repeats->marks, seen_to, reach);
        if (past_last == seen_to) {
            return end;
        }
        /* Consecutive marks are crossed a word at a time, however short the windows are. */
        const size_t past_marks = rki_bitset_find(repeats->marks, past_last, text_end, false);
        end = past_marks - 1 + window_len;
        seen_to = rki_max(reach, past_marks);
    }
}

static struct rki_range trim_to_characters(const uint8_t *bytes, struct rki_range span,
                                           size_t text_end)
{
    while (span.first < span.end && rki_utf8_is_continuation(bytes[span.first])) {
        span.first++;
    }
    while (span.end > span.first && span.end < text_end &&
           rki_utf8_is_continuation(bytes[span.end])) {
        span.end--;
    }
    return span;
}

ptrdiff_t rk_repeats_next(rk_repeats *repeats, rk_span *spans, size_t capacity)
{
    if (repeats == NULL || (spans == NULL && capacity != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (capacity == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    const struct rki_corpus *corpus = &repeats->corpus;
    size_t count = 0;
    while (count < capacity && repeats->marks != NULL) {
        const size_t first = rki_bitset_find(repeats->marks, repeats->listed_to, corpus->len, true);
        if (first == corpus->len) {
            repeats->listed_to = first;
            break;
        }
        rki_corpus_seek(corpus, &repeats->text, first);
        RKI_ASSERT(first + corpus->window_len <= repeats->text.end);
        struct rki_range range = {first, span_end(repeats, first)};
        repeats->listed_to = range.end;
        if (repeats->whole_characters) {
            range = trim_to_characters(corpus->bytes, range, repeats->text.end);
        }
        if (range.first < range.end) {
            const rk_span span = {repeats->text.next - 1, range.first - repeats->text.start,
                                  range.end - range.first};
            memcpy((uint8_t *)spans + count++ * sizeof span, &span, sizeof span);
        }
    }
    return (ptrdiff_t)count;
}

void rk_repeats_free(rk_repeats *repeats)
{
    if (repeats != NULL) {
        rki_free(repeats->marks);
        rki_free(repeats);
    }
}
