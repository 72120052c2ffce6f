/* Inputs on which release 0.2 is many times slower than on their neighbours. */
#ifndef BENCH_MULTI_CLIFFS_H
#define BENCH_MULTI_CLIFFS_H

#include "sections.h"

struct cliff {
    struct patterns set;
    struct bench_text text;
    uint32_t flags;
    uint8_t *own_patterns; /* the bytes that were made for it, or NULL */
    uint8_t *own_text;
};

void cliff_destroy(struct cliff *cliff);

/* `size` zeros and a 1, and "hello". The text repeats as many zeros and 101 e's. */
struct cliff cliff_zeros(size_t size);

/* `size` a's and a b, and "kelvin", in Unicode case. Each run of a's ends in kelvin signs. */
struct cliff cliff_kelvins(size_t size);

/* "a ", "a a " and so on as whole words, `size` of them, in "a a a". */
struct cliff cliff_nested_words(size_t size);

/* 1 to `size` dashes, as whole words and leftmost first, in lines of dashes. */
struct cliff cliff_dashes(size_t size);

/* 1 to `size` a's, in a's. */
struct cliff cliff_nested_runs(size_t size);

/* `size` signatures of 4 to 8 KiB from one binary, in the pages of another. */
struct cliff cliff_signatures(size_t size);

/* The same, but each page is part binary and part zeros. */
struct cliff cliff_padded_signatures(size_t size);

/* `size` pieces of 1,500 bases from a genome with runs of N, in that genome. */
struct cliff cliff_genome(size_t size);

/* `size` English words in English. */
struct cliff cliff_words(size_t size);

/* The same with one more pattern, of 3,000 bytes. */
struct cliff cliff_words_and_passage(size_t size);

/* A few Russian words and a pattern of `size` bytes, if that is not 0, in Unicode case. */
struct cliff cliff_russian(size_t size);

#endif
