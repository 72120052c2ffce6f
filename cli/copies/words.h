/*
 * The files of a corpus as sequences of numbered words, so that spacing and punctuation make no
 * difference. A word is a run of letters, digits and underscores. In a script that puts no spaces
 * between its words, and so may be re-wrapped anywhere, each character is a word.
 */
#ifndef CLI_COPIES_WORDS_H
#define CLI_COPIES_WORDS_H

#include "support/corpus.h"

/* The largest file whose words can be numbered. */
#define MOST_BYTES_FOR_WORDS UINT32_MAX

struct words {
    uint32_t *numbers; /* equal words have equal numbers */
    uint32_t *starts;  /* the offset of each in its file */
    uint64_t *offsets; /* file i has the words from offsets[i] up to offsets[i + 1] */
};

struct words number_words(const struct corpus *corpus);
void free_words(struct words *words);

/* The offset in a file at which its word number `index` starts, and at which it ends. */
size_t word_start(const struct words *words, size_t file, uint64_t index);
size_t word_end(const struct words *words, const struct corpus *corpus, size_t file,
                uint64_t index);

#endif
