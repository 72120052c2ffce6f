/* Repeats by their definition, with no hash and no code of the library's, and corpora to try. */
#ifndef TESTS_REPEATS_REFERENCE_H
#define TESTS_REPEATS_REFERENCE_H

#include "support/support.h"

enum { MAX_TEXTS = 64 };

/* The arguments of a call. */
struct corpus {
    struct guarded symbols;
    uint64_t offsets[MAX_TEXTS + 1];
    size_t count;
    size_t length;
    uint32_t flags;
};

struct span_list {
    rk_span *spans;
    size_t count;
};

static inline size_t symbol_size(uint32_t flags)
{
    return flags & RK_SYMBOLS_32 ? 4 : flags & RK_SYMBOLS_16 ? 2 : 1;
}

/* The four modes, and then the four kinds of symbol. */
enum { FLAG_SETS = 16 };

static inline uint32_t flag_set(size_t number)
{
    static const uint32_t symbols[] = {0, RK_UTF8, RK_SYMBOLS_16, RK_SYMBOLS_32};
    return (number & 1 ? RK_ALL_COPIES : 0) | (number & 2 ? RK_OTHER_TEXTS : 0) |
           symbols[number / 4 % 4];
}

struct window {
    const uint8_t *bytes;
    size_t len;
    size_t text;
};

static inline int compare_windows(const void *left, const void *right)
{
    const struct window *a = left;
    const struct window *b = right;
    const int order = memcmp(a->bytes, b->bytes, a->len);
    return order != 0 ? order : (a->bytes > b->bytes) - (a->bytes < b->bytes);
}

/* All windows, with equal ones together and in the corpus's order. The caller frees them. */
static inline struct window *sorted_windows(const struct corpus *corpus, size_t *window_count)
{
    const size_t size = symbol_size(corpus->flags);
    struct window *windows = calloc((size_t)corpus->offsets[corpus->count] + 1, sizeof *windows);
    REQUIRE(windows != NULL, "out of memory");
    size_t count = 0;
    for (size_t text = 0; text < corpus->count; text++) {
        for (uint64_t at = corpus->offsets[text]; at + corpus->length <= corpus->offsets[text + 1];
             at++) {
            windows[count++] =
                (struct window){corpus->symbols.bytes + at * size, corpus->length * size, text};
        }
    }
    qsort(windows, count, sizeof *windows, compare_windows);
    *window_count = count;
    return windows;
}

/* A byte for each symbol, which is 1 where a marked window starts. */
static inline uint8_t *reference_marks(const struct corpus *corpus)
{
    const size_t size = symbol_size(corpus->flags);
    const size_t len = (size_t)corpus->offsets[corpus->count];
    uint8_t *marks = calloc(len + 1, 1);
    REQUIRE(marks != NULL, "out of memory");
    size_t count;
    struct window *windows = sorted_windows(corpus, &count);
    for (size_t first = 0, last = 0; first < count; first = ++last) {
        while (last + 1 < count &&
               memcmp(windows[first].bytes, windows[last + 1].bytes, windows[first].len) == 0) {
            last++;
        }
        const bool by_text = (corpus->flags & RK_OTHER_TEXTS) != 0;
        for (size_t i = first; i <= last; i++) {
            const bool earlier = by_text ? windows[first].text < windows[i].text : first < i;
            const bool later = by_text ? windows[last].text > windows[i].text : last > i;
            marks[(size_t)(windows[i].bytes - corpus->symbols.bytes) / size] =
                earlier || (later && (corpus->flags & RK_ALL_COPIES));
        }
    }
    free(windows);
    return marks;
}

static inline void add_span(struct span_list *list, const struct corpus *corpus, size_t text,
                            uint64_t start, uint64_t end)
{
    const uint8_t *bytes = corpus->symbols.bytes;
    const uint64_t text_end = corpus->offsets[text + 1];
    if (corpus->flags & RK_UTF8) {
        while (start < text_end && bytes[start] >> 6 == 2) {
            start++;
        }
        while (end > start && end < text_end && bytes[end] >> 6 == 2) {
            end--;
        }
    }
    if (start < end) {
        list->spans[list->count++] = (rk_span){text, start - corpus->offsets[text], end - start};
    }
}

/* The caller frees the spans. */
static inline struct span_list reference_spans(const struct corpus *corpus)
{
    uint8_t *marks = reference_marks(corpus);
    struct span_list list = {calloc((size_t)corpus->offsets[corpus->count] + 1, sizeof(rk_span)),
                             0};
    REQUIRE(list.spans != NULL, "out of memory");
    for (size_t text = 0; text < corpus->count; text++) {
        uint64_t start = corpus->offsets[text];
        uint64_t end = start;
        for (uint64_t at = start; at < corpus->offsets[text + 1]; at++) {
            if (marks[at] && at > end) {
                add_span(&list, corpus, text, start, end);
                start = at;
            }
            end = marks[at] ? at + corpus->length : end;
        }
        add_span(&list, corpus, text, start, end);
    }
    free(marks);
    return list;
}

/* Takes all the spans, `capacity` at a time, and requires the expected ones. */
static inline void require_spans(rk_repeats *repeats, struct span_list expected, size_t capacity)
{
    rk_span batch[100];
    capacity = capacity < COUNT_OF(batch) ? capacity : COUNT_OF(batch);
    size_t done = 0;
    for (ptrdiff_t count = (ptrdiff_t)capacity; count == (ptrdiff_t)capacity;) {
        count = rk_repeats_next(repeats, batch, capacity);
        REQUIRE(count >= 0 && done + (size_t)count <= expected.count, "%td more after %zu of %zu",
                count, done, expected.count);
        for (ptrdiff_t i = 0; i < count; i++, done++) {
            REQUIRE(memcmp(&batch[i], &expected.spans[done], sizeof *batch) == 0,
                    "span %zu is (%zu,%zu,%zu), not (%zu,%zu,%zu)", done, (size_t)batch[i].text,
                    (size_t)batch[i].start, (size_t)batch[i].length,
                    (size_t)expected.spans[done].text, (size_t)expected.spans[done].start,
                    (size_t)expected.spans[done].length);
        }
    }
    REQUIRE(done == expected.count, "%zu spans of %zu", done, expected.count);
    REQUIRE(rk_repeats_next(repeats, batch, capacity) == 0, "spans after the end");
}

static inline void verify_corpus(const struct corpus *corpus, size_t capacity)
{
    const struct span_list expected = reference_spans(corpus);
    rk_repeats *repeats = NULL;
    REQUIRE(rk_repeats_new(&repeats, corpus->symbols.bytes, corpus->offsets, corpus->count,
                           corpus->length, corpus->flags) == RK_STATUS_OK,
            "the corpus was refused");
    require_spans(repeats, expected, capacity);
    rk_repeats_free(repeats);
    free(expected.spans);
}

/* Cuts the symbols into up to `most` texts. Some are empty. */
static inline void cut_into_texts(struct corpus *corpus, size_t len, size_t most, uint64_t *seed)
{
    corpus->count = 1 + random_below(seed, most);
    corpus->offsets[0] = 0;
    for (size_t i = 1; i < corpus->count; i++) {
        const size_t left = len - (size_t)corpus->offsets[i - 1];
        const size_t step = random_below(seed, 2 * left / (corpus->count - i + 1) + 1);
        corpus->offsets[i] = corpus->offsets[i - 1] + (random_below(seed, 8) == 0 ? 0 : step);
    }
    corpus->offsets[corpus->count] = len;
}

/*
 * Text of the kind, with pieces of about a window's length and more copied over it. Some copies are
 * out of step with the symbols, overlap their source, or have a byte changed.
 */
static inline struct corpus random_corpus(size_t len, size_t length, uint32_t flags,
                                          enum text_kind kind, uint64_t *seed)
{
    const size_t size = symbol_size(flags);
    const enum guard_side side = random_below(seed, 2) ? GUARD_AFTER : GUARD_BEFORE;
    struct corpus corpus = {guarded_copy(NULL, len * size, side), .length = length, .flags = flags};
    uint8_t *bytes = corpus.symbols.bytes;
    text_fill(bytes, len * size, kind, seed);
    for (size_t copies = random_below(seed, 2 + 2 * len / length); copies > 0 && len > 1;
         copies--) {
        const size_t to = 1 + random_below(seed, len - 1);
        const size_t back = 1 + random_below(seed, random_below(seed, 4) == 0 && to > 70 ? 70 : to);
        const size_t distance = back * size - (random_below(seed, 8) == 0 ? size / 2 : 0);
        const size_t end =
            (to + length - 1 + random_below(seed, 1 + (length << random_below(seed, 4)))) * size;
        for (size_t at = to * size; at < end && at < len * size; at++) {
            bytes[at] = bytes[at - distance];
        }
        bytes[random_below(seed, len * size)] ^= (uint8_t)(random_below(seed, 2) << 7);
    }
    cut_into_texts(&corpus, len, random_below(seed, 2) ? 4 : MAX_TEXTS, seed);
    return corpus;
}

#endif
