#include "corpus.h"
#include "repeats/hardships.h"

void fuzz(struct input *input)
{
    const uint8_t options = take_byte(input);
    const uint32_t hardships = take_byte(input) % HARDSHIP_SETS;
    struct corpus corpus = take_corpus(input, flag_set(options), options);
    if (hardships != 0 && corpus.offsets[corpus.count] > corpus.length) {
        verify_under(&corpus, hardships, &input->seed);
    } else {
        verify_corpus(&corpus, 1 + take_byte(input));
    }
    guarded_free(&corpus.symbols);
}
