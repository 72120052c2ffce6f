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

bool is_utf8(const void *bytes, size_t len)
{
    const uint8_t *text = bytes;
    if (is_ascii(text, len)) {
        return true;
    }
    for (size_t at = 0; at < len;) {
        const struct character next = decode_utf8(text + at, len - at);
        if (next.code == STRAY_BYTE) {
            return false;
        }
        at += next.width;
    }
    return true;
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
