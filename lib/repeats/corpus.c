#include "repeats/corpus.h"

void rki_corpus_add_windows(const struct rki_corpus *corpus, uint64_t *set)
{
    for (size_t i = 0; i < corpus->text_count; i++) {
        const size_t start = rki_corpus_text_start(corpus, i);
        const size_t end = rki_corpus_text_start(corpus, i + 1);
        if (end - start >= corpus->window_len) {
            rki_bitset_assign(set, (struct rki_range){start, end - corpus->window_len + 1}, true);
        }
    }
}

void rki_corpus_add_starts(const struct rki_corpus *corpus, uint64_t *set)
{
    for (size_t i = 0; i < corpus->text_count; i++) {
        rki_bitset_add(set, rki_corpus_text_start(corpus, i));
    }
}
