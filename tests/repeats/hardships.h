/* Runs the library's marking under limits that force its rarer paths, against the reference. */
#ifndef TESTS_REPEATS_HARDSHIPS_H
#define TESTS_REPEATS_HARDSHIPS_H

#include "repeats/reference.h"

#include "repeats/marks.h"

/* Any of these together. */
enum {
    SMALL_TABLE = 1, /* many slices, full buckets, and many passes of the fallback */
    FEW_LINKS = 2,
    COLLIDING_KEYS = 4, /* more levels, and at times the fallback after them */
    SMALL_BUDGET = 8,   /* the quick method gives up midway, if windows are long */
    NO_BUDGET = 16,     /* the fallback alone */
    HARDSHIP_SETS = 32
};

static inline struct rki_corpus inner_corpus(const struct corpus *corpus)
{
    return (struct rki_corpus){.bytes = corpus->symbols.bytes,
                               .len = (size_t)corpus->offsets[corpus->count],
                               .shift = (uint32_t)symbol_size(corpus->flags) / 2,
                               .window_len = corpus->length,
                               .all_copies = (corpus->flags & RK_ALL_COPIES) != 0,
                               .other_texts = (corpus->flags & RK_OTHER_TEXTS) != 0,
                               .offsets = corpus->offsets,
                               .text_count = corpus->count};
}

static inline struct rki_repeats_limits limits_under(const struct rki_corpus *corpus,
                                                     uint32_t hardships, uint64_t *seed)
{
    struct rki_repeats_limits limits = rki_repeats_limits_for(corpus);
    if (hardships & SMALL_TABLE) {
        limits.usual_table_bytes = 64 + corpus->len / 16;
        limits.table_bytes = 64 + corpus->len;
    }
    if (hardships & FEW_LINKS) {
        limits.link_capacity = random_below(seed, 4);
    }
    if (hardships & COLLIDING_KEYS) {
        limits.key_mask = rki_low_bits(random_below(seed, 13));
    }
    if (hardships & (SMALL_BUDGET | NO_BUDGET)) {
        limits.compare_budget = hardships & NO_BUDGET ? 0 : 1 + random_below(seed, corpus->len);
    }
    return limits;
}

/* The library may leave out a mark, but only where others cover all its symbols. */
static inline void require_same_cover(const struct rki_corpus *corpus, const uint64_t *marks,
                                      const uint8_t *expected)
{
    size_t covered_to = 0;
    size_t expected_to = 0;
    for (size_t at = 0; at < corpus->len; at++) {
        const bool marked = (rki_bitset_read(marks, at) & 1) != 0;
        REQUIRE(!marked || expected[at], "window %zu is wrongly marked", at);
        covered_to = marked ? at + corpus->window_len : covered_to;
        expected_to = expected[at] ? at + corpus->window_len : expected_to;
        REQUIRE(at < covered_to || at >= expected_to, "symbol %zu is not covered", at);
    }
}

/* The corpus must be longer than a window. */
static inline void verify_under(const struct corpus *corpus, uint32_t hardships, uint64_t *seed)
{
    const struct rki_corpus inner = inner_corpus(corpus);
    const struct rki_repeats_limits limits = limits_under(&inner, hardships, seed);
    uint8_t *expected = reference_marks(corpus);
    uint64_t *marks = calloc(rki_bitset_words(inner.len) + 1, sizeof *marks);
    REQUIRE(marks != NULL && rki_repeats_mark(&inner, &limits, marks), "out of memory");
    require_same_cover(&inner, marks, expected);
    free(marks);
    free(expected);
}

#endif
