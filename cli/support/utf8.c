#include "utf8.h"

#include <string.h>

struct character decode_utf8(const uint8_t *bytes, size_t len)
{
    static const uint32_t lowest_of_width[] = {0, 0, 0x80, 0x800, 0x10000};
    const struct character stray = {STRAY_BYTE, 1};
    if (bytes[0] < 0x80) {
        return (struct character){bytes[0], 1};
    }
    const uint32_t width = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4 || len < width) {
        return stray;
    }
    uint32_t code = bytes[0] & (0x7fU >> width);
    for (uint32_t i = 1; i < width; i++) {
        if (!is_continuation(bytes[i])) {
            return stray;
        }
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    if (code < lowest_of_width[width] || code > 0x10ffff || surrogate) {
        return stray;
    }
    return (struct character){code, width};
}

bool is_ascii(const uint8_t *bytes, size_t len)
{
    uint64_t all = 0;
    if (len < sizeof all) {
        for (size_t i = 0; i < len; i++) {
            all |= bytes[i];
        }
        return all < 0x80;
    }
    /* The last word overlaps the one before it, so that no loop over single bytes is left. */
    memcpy(&all, bytes + len - sizeof all, sizeof all);
    for (size_t i = 0; i + sizeof all < len; i += sizeof all) {
        uint64_t word;
        memcpy(&word, bytes + i, sizeof word);
        all |= word;
    }
    return (all & UINT64_C(0x8080808080808080)) == 0;
}

/* GCC and Clang turn operations on this type into SSE2 or NEON, or else into plain code. */
typedef uint8_t byte_vector __attribute__((vector_size(16)));

/*
 * Whether one of 16 bytes cannot follow the three bytes before it. A byte must be a continuation
 * exactly when one of those begins a sequence that reaches it. The other terms rule out overlong
 * forms, surrogates and codes past U+10FFFF.
 */
static bool has_misplaced_byte(const uint8_t *at)
{
    byte_vector back[4];
    memcpy(&back[0], at, sizeof *back);
    memcpy(&back[1], at - 1, sizeof *back);
    memcpy(&back[2], at - 2, sizeof *back);
    memcpy(&back[3], at - 3, sizeof *back);
    const byte_vector own = back[0];
    const byte_vector flaws =
        (byte_vector)((((back[1] >= 0xc0) | (back[2] >= 0xe0) | (back[3] >= 0xf0)) ^
                       ((own & 0xc0) == 0x80)) |
                      ((own & 0xfe) == 0xc0) | (own >= 0xf5) | ((back[1] == 0xe0) & (own <= 0x9f)) |
                      ((back[1] == 0xed) & (own >= 0xa0)) | ((back[1] == 0xf0) & (own <= 0x8f)) |
                      ((back[1] == 0xf4) & (own >= 0x90)));
    uint64_t halves[2];
    memcpy(halves, &flaws, sizeof halves);
    return (halves[0] | halves[1]) != 0;
}

/* rk grep checks every line that it prints, so this must keep up with the search. */
bool is_utf8(const void *bytes, size_t len)
{
    enum { STEP = sizeof(byte_vector), LOOK_BACK = 3 };
    const uint8_t *text = bytes;
    if (is_ascii(text, len)) {
        return true;
    }
    const bool is_short = len < LOOK_BACK + STEP;
    size_t at = 0;
    while (at < (is_short ? len : LOOK_BACK)) {
        const struct character next = decode_utf8(text + at, len - at);
        if (next.code == STRAY_BYTE) {
            return false;
        }
        at += next.width;
    }
    for (; at < len; at += STEP) {
        if (has_misplaced_byte(text + (len - at < STEP ? len - STEP : at))) {
            return false;
        }
    }
    return is_short || (text[len - 1] < 0xc0 && text[len - 2] < 0xe0 && text[len - 3] < 0xf0);
}

bool has_byte_order_mark(const void *bytes, size_t len)
{
    return len >= 3 && memcmp(bytes, UTF8_BYTE_ORDER_MARK, 3) == 0;
}

bool in_ranges(uint32_t code, const struct code_range *ranges, size_t count)
{
    for (size_t i = 0; i < count && code >= ranges[i].first; i++) {
        if (code <= ranges[i].last) {
            return true;
        }
    }
    return false;
}
