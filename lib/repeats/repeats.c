/* The public calls: checking arguments, and joining marked windows into spans. */
#include <rk/repeats.h>

#include "repeats/marks.h"
#include "text/utf8.h"

#define SYMBOL_FLAGS (RK_UTF8 | RK_SYMBOLS_16 | RK_SYMBOLS_32)

struct rk_repeats {
    struct rki_corpus corpus;
    bool whole_characters;
    uint64_t *marks; /* NULL if nothing can repeat */
    size_t listed_to;
    struct rki_text_cursor text;
};

static rk_status check_texts(const void *symbols, const uint64_t *offsets, size_t count,
                             uint32_t shift)
{
    if (count >= PTRDIFF_MAX / sizeof *offsets) {
        return RK_STATUS_TOO_LARGE;
    }
    for (size_t i = 0; i < count; i++) {
        if (rki_offset_at(offsets, i + 1) < rki_offset_at(offsets, i)) {
            return RK_STATUS_BAD_OFFSETS;
        }
    }
    const uint64_t end = rki_offset_at(offsets, count);
    const uint64_t len = end - rki_offset_at(offsets, 0);
    if (end > (uint64_t)PTRDIFF_MAX >> shift || len > UINT64_C(1) << RKI_POSITION_BITS >> shift) {
        return RK_STATUS_TOO_LARGE;
    }
    return symbols == NULL && len != 0 ? RK_STATUS_NULL_ARGUMENT : RK_STATUS_OK;
}

static bool find_marks(rk_repeats *repeats, const uint8_t *symbols)
{
    struct rki_corpus *corpus = &repeats->corpus;
    if (corpus->text_count < (corpus->other_texts ? 2 : 1)) {
        return true;
    }
    corpus->len = rki_corpus_text_start(corpus, corpus->text_count);
    if (corpus->len <= corpus->window_len) {
        return true;
    }
    corpus->bytes = symbols + ((size_t)rki_offset_at(corpus->offsets, 0) << corpus->shift);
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
    if (offsets == NULL && count != 0) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if ((flags & ~(RK_ALL_COPIES | RK_OTHER_TEXTS | SYMBOL_FLAGS)) != 0 ||
        rki_count_bits(flags & SYMBOL_FLAGS) > 1) {
        return RK_STATUS_BAD_FLAGS;
    }
    if (min_length == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    const uint32_t shift = flags & RK_SYMBOLS_32 ? 2 : flags & RK_SYMBOLS_16 ? 1 : 0;
    const rk_status status =
        count == 0 ? RK_STATUS_OK : check_texts(symbols, offsets, count, shift);
    if (status != RK_STATUS_OK) {
        return status;
    }

    rk_repeats *repeats = rki_alloc(1, sizeof *repeats);
    if (repeats == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    *repeats = (rk_repeats){.corpus = {.shift = shift,
                                       .window_len = min_length,
                                       .all_copies = (flags & RK_ALL_COPIES) != 0,
                                       .other_texts = (flags & RK_OTHER_TEXTS) != 0,
                                       .offsets = offsets,
                                       .text_count = count},
                            .whole_characters = (flags & RK_UTF8) != 0};
    if (!find_marks(repeats, symbols)) {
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
        const size_t past_run = rki_bitset_find(repeats->marks, past_last, text_end, false);
        end = past_run - 1 + window_len;
        seen_to = rki_max(reach, past_run);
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
