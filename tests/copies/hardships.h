/* Builds an index under limits that force its rarer paths. */
#ifndef TESTS_COPIES_HARDSHIPS_H
#define TESTS_COPIES_HARDSHIPS_H

#include "copies/reference.h"

#include "copies/sources.h"

/* Any of these together. */
enum {
    TIGHT_MEMORY = 1, /* full buckets, and then the remainder */
    FEW_KEYS = 2,     /* false leaders at every level */
    TIGHT_BUDGET = 4, /* a level stops midway, if windows are long */
    NO_LEVELS = 8,    /* the remainder alone */
    INDEX_HARDSHIP_SETS = NO_LEVELS + 1
};

/* NULL if memory ran out. */
static inline rk_sources *index_under(const struct corpus *corpus, size_t source_count,
                                      uint32_t hardships, uint64_t seed)
{
    struct rki_corpus inner;
    REQUIRE(rki_corpus_init(&inner, corpus->symbols.bytes, corpus->offsets, source_count,
                            corpus->length, corpus->flags, corpus->flags) == RK_STATUS_OK,
            "the sources were refused");
    struct rki_sources_limits limits = rki_sources_limits_for(&inner);
    if (hardships & TIGHT_MEMORY) {
        limits.table_bytes = inner.len * RKI_REMAINDER_BYTES_PER_WINDOW + 64;
    }
    if (hardships & FEW_KEYS) {
        limits.key_mask = rki_low_bits(random_below(&seed, 13));
    }
    if (hardships & (TIGHT_BUDGET | NO_LEVELS)) {
        limits.compare_budget = hardships & NO_LEVELS ? 0 : 1 + random_below(&seed, inner.len + 1);
    }
    return rki_sources_build(&inner, &limits);
}

/* Checks the rules, and that the copies are those of an index without hardships. */
static inline void verify_index(const rk_sources *sources, const rk_sources *usual,
                                const struct corpus *corpus, size_t source_count)
{
    REQUIRE(sources != NULL, "out of memory");
    verify_sources(usual, corpus, source_count, 7);
    for (size_t kind = 0; kind < QUESTION_KINDS; kind++) {
        const struct question question = question_of(corpus, source_count, kind);
        const struct copy_list expected = list_copies(usual, question, 100);
        const struct copy_list list = list_copies(sources, question, 3);
        require_same_copies(list, expected);
        free(list.copies);
        free(expected.copies);
    }
}

#endif
