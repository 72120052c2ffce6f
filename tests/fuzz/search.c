#include "input.h"
#include "support/searching.h"

/* Long enough for an easy text to leave the direct path. */
enum { MAX_PATTERN = 2000, MAX_TEXT = 24000 };

void fuzz(struct input *input)
{
    static uint8_t bytes[MAX_PATTERN + MAX_TEXT];
    const uint32_t flags = search_flags[take_byte(input) % COUNT_OF(search_flags)];
    const size_t pattern_len = take_text(input, bytes, bytes, MAX_PATTERN);
    const size_t len = take_text(input, bytes, bytes + pattern_len, MAX_TEXT);
    search_verify(bytes, pattern_len, bytes + pattern_len, len, flags, RANDOM_CUTS, &input->seed);
}
