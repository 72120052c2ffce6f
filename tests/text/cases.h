/* Sets under every flag: drawing a case, its right answers, and holding the library to them. */
#ifndef TESTS_TEXT_CASES_H
#define TESTS_TEXT_CASES_H

#include "../support/searching.h"

/* The 24 valid combinations of a set's flags, by number. */
enum { ALL_FLAGS = 24 };
uint32_t text_flags(size_t number);

/* Characters that fold alike. The reference knows these, and ASCII. */
struct letter {
    const char *cases[5]; /* up to a NULL */
    bool word;
};

extern const struct letter letters[];
extern const size_t letter_count;

/* Spoils the first byte of every character that the reference does not know. */
void spoil_unknown_characters(uint8_t *text, size_t len);

/* Start from {0}. */
struct text_case {
    struct pattern_set set;
    uint32_t flags;
    uint8_t *text; /* from malloc */
    size_t len;

    /* What text_case_solve() adds, with no code of the library's. */
    struct match_list expected;
    struct open_starts *open;
    size_t patience; /* how far past its start a match may wait without a flush */
    size_t rows;     /* the text, cut anywhere into a column */
    uint64_t *offsets;
    rk_match *firsts;
};

/* Up to `count` patterns of up to `longest` characters, in a text of up to `len` bytes. */
struct text_case text_case_draw(uint32_t flags, size_t count, size_t longest, size_t len,
                                uint64_t *seed);
void text_case_solve(struct text_case *test, uint64_t *seed);
/* It must have been solved. */
void text_case_free(struct text_case *test);

/* For stream_verify_random_cuts() and the like. */
struct stream text_case_stream(const struct text_case *test, rk_scan *scan, uint64_t *seed);

/* Requires what rk_multi_find_each() has returned and written to be right. */
void text_case_verify_firsts(const struct text_case *test, ptrdiff_t found, const rk_match *firsts);

/* Compares every call with a solved case, beside guard pages. */
void text_case_verify(const struct text_case *test, enum cuts cuts, uint64_t *seed);

#endif
