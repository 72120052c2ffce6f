#include "chunker/streams.h"
#include "input.h"

enum { MAX_BYTES = 5000 };

void fuzz(struct input *input)
{
    static uint8_t bytes[MAX_BYTES];
    const uint8_t options = take_byte(input);
    struct rule rule = {.min = 64 + take_size(input, 192)};
    rule.seed = options & 1 ? take_word(input) : 0;
    if (options & 2) {
        rule.average = 256 + take_size(input, 768);
        rule.max = 1024 + take_size(input, 1000);
        rule.level = options / 64U;
    }
    size_t len = 0;
    for (size_t texts = 1 + options / 4U % 4; texts > 0 && len < MAX_BYTES; texts--) {
        len += take_text(input, bytes, bytes + len, MAX_BYTES - len);
    }
    /* No mutation of the bytes would make hashes rise as far as the horizon. */
    if (options & 16) {
        const size_t first = take_size(input, len);
        const size_t widest_gap = 4 + take_size(input, rule.min);
        plant_rising(bytes + first, len - first, rule, widest_gap, 2 + take_size(input, 1000),
                     &input->seed);
    }
    verify_stream(bytes, len, rule, &input->seed);
}
