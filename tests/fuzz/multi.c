#include "input.h"
#include "support/searching.h"

enum { MAX_PATTERN = 600, MAX_TEXT = 5000, MAX_DRAWN = 2500, MAX_SPELLED = 40 };

/* A set of some shape, perhaps empty, and then patterns that the input spells out. */
void fuzz(struct input *input)
{
    static uint8_t bytes[MAX_TEXT + MAX_PATTERN];
    const uint32_t flags = search_flags[take_byte(input) % COUNT_OF(search_flags)];
    const size_t len = take_text(input, bytes, bytes, MAX_TEXT);
    const enum set_shape shape = (enum set_shape)(take_byte(input) % SET_SHAPES);
    const size_t drawn = take_size(input, MAX_DRAWN);
    const size_t min_len = 1 + take_size(input, 100);
    struct pattern_set set = pattern_set_draw(shape, drawn, min_len, bytes, len, &input->seed);
    while (input->len > 0 && set.count < drawn + MAX_SPELLED) {
        (void)pattern_set_add(&set, bytes + len, take_text(input, bytes, bytes + len, MAX_PATTERN));
    }
    multi_verify(&set, bytes, len, flags, RANDOM_CUTS, &input->seed);
    pattern_set_free(&set);
}
