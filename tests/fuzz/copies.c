#include "copies/hardships.h"
#include "corpus.h"

void fuzz(struct input *input)
{
    const uint8_t options = take_byte(input);
    const uint32_t hardships = take_byte(input) % INDEX_HARDSHIP_SETS;
    const uint8_t cut = take_byte(input);
    struct corpus corpus = take_corpus(input, width_flag(options % 16U), options);
    const size_t source_count = corpus.count - cut % corpus.count;
    rk_sources *usual = index_sources(&corpus, source_count);
    rk_sources *sources = index_under(&corpus, source_count, hardships, input->seed);
    verify_index(sources, usual, &corpus, source_count);
    rk_sources_free(sources);
    rk_sources_free(usual);
    guarded_free(&corpus.symbols);
}
