#include "input.h"
#include "multi/insides.h"

enum { MAX_PATTERN = 600, MAX_TEXT = 5000, MAX_DRAWN = 2500, MAX_SPELLED = 40 };

/* So many short patterns earn a table of pairs. They are slow to verify, so few inputs get them. */
enum { PADDING_PATTERNS = 24000, PADDED_SHARE = 32, PRUNED_SHARE = 8 };

static void pad(struct pattern_set *set, uint32_t step)
{
    for (uint32_t i = 0; i < PADDING_PATTERNS; i++) {
        const uint32_t value = i * step;
        const uint8_t bytes[] = {(uint8_t)('a' + (value >> 16)), (uint8_t)(value >> 8),
                                 (uint8_t)value};
        (void)pattern_set_add(set, bytes, sizeof bytes);
    }
}

/* A set of some shape, perhaps empty, and then patterns that the input spells out. */
void fuzz(struct input *input)
{
    static uint8_t bytes[MAX_TEXT + MAX_PATTERN];
    const uint32_t flags = search_flags[take_byte(input) % COUNT_OF(search_flags)];
    const uint8_t variant = take_byte(input);
    const size_t len = take_text(input, bytes, bytes, MAX_TEXT);
    const enum set_shape shape = (enum set_shape)(take_byte(input) % SET_SHAPES);
    const size_t drawn = take_size(input, MAX_DRAWN);
    const size_t min_len = 1 + take_size(input, 100);
    struct pattern_set set = pattern_set_draw(shape, drawn, min_len, bytes, len, &input->seed);
    while (input->len > 0 && set.count < drawn + MAX_SPELLED) {
        (void)pattern_set_add(&set, bytes + len, take_text(input, bytes, bytes + len, MAX_PATTERN));
    }
    if (variant % PADDED_SHARE == 1) {
        pad(&set, variant < 128 ? 1 : variant);
    }
    /* Left alone, only long texts reach most methods, and only large sets are short of memory. */
    struct rki_multi_options options = {0, variant % PRUNED_SHARE == 2};
    if (variant % 2 != 0) {
        options.forbidden = (uint32_t)random_next(&input->seed);
        options.forbidden &= (uint32_t)random_next(&input->seed); /* one method in four */
    }
    verify_with(&set, bytes, len, flags, options, &input->seed);
    pattern_set_free(&set);
}
