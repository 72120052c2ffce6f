#include "input.h"
#include "repeats/hardships.h"

enum { MAX_BYTES = 2600, MAX_LENGTH = 700 };

void fuzz(struct input *input)
{
    static uint8_t bytes[MAX_BYTES];
    const uint8_t options = take_byte(input);
    const uint32_t hardships = take_byte(input) % HARDSHIP_SETS;
    struct corpus corpus = {.flags = flag_set(options)};
    const size_t size = symbol_size(corpus.flags);
    corpus.length = 1 + take_size(input, MAX_LENGTH / size);

    size_t filled = 0;
    for (size_t texts = 1 + options / 32U; texts > 0 && filled < MAX_BYTES; texts--) {
        filled += take_text(input, bytes, bytes + filled, MAX_BYTES - filled);
        corpus.offsets[++corpus.count] = filled / size;
    }
    const size_t len = filled / size;
    corpus.symbols = guarded_copy(bytes, len * size, options & 16 ? GUARD_BEFORE : GUARD_AFTER);
    if (hardships != 0 && len > corpus.length) {
        verify_under(&corpus, hardships, &input->seed);
    } else {
        verify_corpus(&corpus, 1 + take_byte(input));
    }
    guarded_free(&corpus.symbols);
}
