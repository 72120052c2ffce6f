#include "searching.h"

size_t random_size(uint64_t *seed, size_t limit)
{
    const size_t bits = (size_t)(64 - __builtin_clzll(limit));
    const size_t low = (size_t)1 << random_below(seed, bits);
    const size_t choices = limit - low + 1;
    return low + random_below(seed, choices < low ? choices : low);
}

void text_fill_patchwork(uint8_t *text, size_t len, uint64_t *seed)
{
    const enum text_kind recurring = (enum text_kind)random_below(seed, TEXT_KINDS);
    for (size_t at = 0, patch = 0; at < len; patch++) {
        const size_t wanted = 1 + random_below(seed, len / 3 + 1);
        const size_t stretch = wanted < len - at ? wanted : len - at;
        text_fill(text + at, stretch,
                  patch % 2 ? recurring : (enum text_kind)random_below(seed, TEXT_KINDS), seed);
        at += stretch;
    }
}

static size_t an_end_or_anywhere(uint64_t *seed, size_t last)
{
    const size_t anywhere = random_below(seed, last + 1);
    const size_t places[] = {0, last, anywhere, anywhere};
    return places[random_below(seed, COUNT_OF(places))];
}

void bytes_spoil(uint8_t *bytes, size_t len, uint64_t *seed)
{
    const size_t at = an_end_or_anywhere(seed, len - 1);
    bytes[at] = (uint8_t)(bytes[at] ^ (random_next(seed) & 1 ? 'a' ^ 'A' : 'a' ^ 'b'));
}

void text_plant(uint8_t *text, size_t len, const uint8_t *pattern, size_t pattern_len,
                uint64_t *seed)
{
    if (pattern_len > len) {
        return;
    }
    uint8_t *place = text + an_end_or_anywhere(seed, len - pattern_len);
    memcpy(place, pattern, pattern_len);
    if (random_below(seed, 3) == 0) {
        bytes_spoil(place, pattern_len, seed);
    }
}
