/* A corpus from a fuzzer's bytes, for repeats and copies. */
#ifndef TESTS_FUZZ_CORPUS_H
#define TESTS_FUZZ_CORPUS_H

#include "input.h"
#include "repeats/reference.h"

/* The high four bits of `options` choose the number of texts and the guarded side. */
static inline struct corpus take_corpus(struct input *input, uint32_t flags, uint8_t options)
{
    enum { MAX_BYTES = 2600, MAX_LENGTH = 700 };
    static uint8_t bytes[MAX_BYTES];
    struct corpus corpus = {.flags = flags};
    const size_t size = symbol_size(flags);
    corpus.length = 1 + take_size(input, MAX_LENGTH / size);

    size_t filled = 0;
    for (size_t texts = 1 + options / 32U; texts > 0 && filled < MAX_BYTES; texts--) {
        filled += take_text(input, bytes, bytes + filled, MAX_BYTES - filled);
        corpus.offsets[++corpus.count] = filled / size;
    }
    corpus.symbols =
        guarded_copy(bytes, filled / size * size, options & 16 ? GUARD_BEFORE : GUARD_AFTER);
    return corpus;
}

#endif
