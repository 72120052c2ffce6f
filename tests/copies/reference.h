/* The rules of <rk/copies.h>, checked by their definitions, with no code of the library's. */
#ifndef TESTS_COPIES_REFERENCE_H
#define TESTS_COPIES_REFERENCE_H

#include "repeats/reference.h"

/*
 * What a cursor is asked. The sources are the texts of the corpus before `source_count`. The texts
 * from `first` up to `end` are asked about: by rk_copies_within() if they are among the sources,
 * and otherwise by rk_copies_new(), which numbers them from 0.
 */
struct question {
    const struct corpus *corpus; /* its flags give the width */
    size_t source_count;
    size_t first, end;
    bool within;
    uint32_t flags; /* for rk_copies_within() */
};

struct copy_list {
    rk_copy *copies;
    size_t count;
};

static inline uint32_t width_flag(size_t number)
{
    static const uint32_t widths[] = {0, RK_SYMBOLS_16, RK_SYMBOLS_32};
    return widths[number % COUNT_OF(widths)];
}

/* The three kinds of question: other texts, within, and within with RK_OTHER_TEXTS. */
enum { QUESTION_KINDS = 3 };

static inline struct question question_of(const struct corpus *corpus, size_t source_count,
                                          size_t kind)
{
    return kind == 0
               ? (struct question){corpus, source_count, source_count, corpus->count, false, 0}
               : (struct question){corpus,       source_count, 0,
                                   source_count, true,         kind == 2 ? RK_OTHER_TEXTS : 0};
}

static inline rk_status open_cursor(rk_copies **copies, const rk_sources *sources,
                                    struct question question)
{
    const size_t count = question.end - question.first;
    return question.within
               ? rk_copies_within(copies, sources, question.first, count, question.flags)
               : rk_copies_new(copies, sources, question.corpus->symbols.bytes,
                               question.corpus->offsets + question.first, count);
}

static inline rk_sources *index_sources(const struct corpus *corpus, size_t source_count)
{
    rk_sources *sources = NULL;
    REQUIRE(rk_sources_new(&sources, corpus->symbols.bytes, corpus->offsets, source_count,
                           corpus->length, corpus->flags) == RK_STATUS_OK,
            "the sources were refused");
    return sources;
}

/* Takes all the copies, `capacity` at a time. The caller frees them. */
static inline struct copy_list list_copies(const rk_sources *sources, struct question question,
                                           size_t capacity)
{
    const size_t most = (size_t)question.corpus->offsets[question.corpus->count];
    struct copy_list list = {malloc((most + capacity) * sizeof(rk_copy)), 0};
    rk_copies *copies = NULL;
    REQUIRE(list.copies != NULL && open_cursor(&copies, sources, question) == RK_STATUS_OK,
            "no cursor");
    for (ptrdiff_t count = (ptrdiff_t)capacity; count == (ptrdiff_t)capacity;) {
        count = rk_copies_next(copies, list.copies + list.count, capacity);
        REQUIRE(count >= 0 && list.count + (size_t)count <= most, "next gave %td", count);
        list.count += (size_t)count;
    }
    REQUIRE(rk_copies_next(copies, list.copies + list.count, 1) == 0, "copies after the end");
    rk_copies_free(copies);
    return list;
}

static inline void require_same_copies(struct copy_list a, struct copy_list b)
{
    REQUIRE(a.count == b.count && memcmp(a.copies, b.copies, a.count * sizeof(rk_copy)) == 0,
            "lists of %zu and %zu copies differ", a.count, b.count);
}

/* For each symbol of the corpus, where the earliest window equal to the one there starts. */
static inline size_t *earliest_windows(const struct corpus *corpus)
{
    const size_t size = symbol_size(corpus->flags);
    size_t *earliest = calloc((size_t)corpus->offsets[corpus->count] + 1, sizeof *earliest);
    REQUIRE(earliest != NULL, "out of memory");
    size_t count;
    struct window *windows = sorted_windows(corpus, &count);
    for (size_t i = 0, first = 0; i < count; i++) {
        first = memcmp(windows[first].bytes, windows[i].bytes, windows[i].len) == 0 ? first : i;
        earliest[(size_t)(windows[i].bytes - corpus->symbols.bytes) / size] =
            (size_t)(windows[first].bytes - corpus->symbols.bytes) / size;
    }
    free(windows);
    return earliest;
}

/* A source for this position of this text must start below the result. */
static inline uint64_t source_limit(struct question question, size_t text, uint64_t position)
{
    const uint64_t *offsets = question.corpus->offsets;
    return !question.within      ? offsets[question.source_count]
           : question.flags != 0 ? offsets[text]
                                 : position;
}

static inline bool symbols_equal(const struct corpus *corpus, uint64_t a, uint64_t b)
{
    const size_t size = symbol_size(corpus->flags);
    return memcmp(corpus->symbols.bytes + a * size, corpus->symbols.bytes + b * size, size) == 0;
}

/* Checks one copy against its source and its neighbours in the same text. */
static inline void require_good_copy(struct question question, size_t text, const rk_copy *copy,
                                     const rk_copy *before, const rk_copy *after)
{
    const struct corpus *corpus = question.corpus;
    REQUIRE(copy->source_text < question.source_count, "no such source");
    const uint64_t *own = corpus->offsets + text;
    const uint64_t *other = corpus->offsets + copy->source_text;
    const uint64_t start = own[0] + copy->start;
    const uint64_t source = other[0] + copy->source_start;
    REQUIRE(source < source_limit(question, text, start), "the source starts too late");
    uint64_t left = 0;
    uint64_t right = 0;
    while (left < copy->start && left < copy->source_start &&
           symbols_equal(corpus, start - left - 1, source - left - 1)) {
        left++;
    }
    while (start + right < own[1] && source + right < other[1] &&
           symbols_equal(corpus, start + right, source + right)) {
        right++;
    }
    REQUIRE(copy->length != 0 && right >= copy->length, "a copy differs from its source");
    REQUIRE(left + right >= corpus->length, "a copy agrees for less than a window");
    REQUIRE(before == NULL || copy->start - left > before->start, "the copy before is needless");
    REQUIRE(after == NULL || copy->start + right < after->start + after->length,
            "the copy after is needless");
}

/* Checks the copies of one text, which start at `*next`, and moves that past them. */
static inline void require_text_covered(struct question question, size_t text,
                                        const size_t *earliest, struct copy_list list, size_t *next)
{
    const struct corpus *corpus = question.corpus;
    const size_t number = question.within ? text : text - question.first;
    const uint64_t start = corpus->offsets[text];
    const size_t first = *next;
    uint64_t known_to = 0;
    uint64_t copied_to = 0;
    for (uint64_t at = start; at < corpus->offsets[text + 1]; at++) {
        if (at + corpus->length <= corpus->offsets[text + 1] &&
            earliest[at] < source_limit(question, text, at)) {
            known_to = at + corpus->length;
        }
        const rk_copy *copy = list.copies + *next;
        if (at >= copied_to && *next < list.count && copy->text == number &&
            start + copy->start == at) {
            const bool last = ++*next == list.count || copy[1].text != number;
            require_good_copy(question, text, copy, *next - 1 == first ? NULL : copy - 1,
                              last ? NULL : copy + 1);
            copied_to = at + copy->length;
        }
        REQUIRE((at < known_to) == (at < copied_to), "symbol %zu of text %zu is wrongly %s",
                (size_t)(at - start), text, at < known_to ? "left out" : "covered");
    }
}

static inline void require_rules(struct question question, const size_t *earliest,
                                 struct copy_list list)
{
    size_t next = 0;
    for (size_t text = question.first; text < question.end; text++) {
        require_text_covered(question, text, earliest, list, &next);
    }
    REQUIRE(next == list.count, "copy %zu of %zu is out of place", next, list.count);
}

/* Asks all kinds of question, and checks every rule. */
static inline void verify_sources(const rk_sources *sources, const struct corpus *corpus,
                                  size_t source_count, size_t capacity)
{
    size_t *earliest = earliest_windows(corpus);
    for (size_t kind = 0; kind < QUESTION_KINDS; kind++) {
        const struct question question = question_of(corpus, source_count, kind);
        const struct copy_list list = list_copies(sources, question, capacity);
        require_rules(question, earliest, list);
        free(list.copies);
    }
    free(earliest);
}

#endif
