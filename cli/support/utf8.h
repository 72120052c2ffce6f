/* Reading UTF-8. */
#ifndef CLI_UTF8_H
#define CLI_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UTF8_BYTE_ORDER_MARK "\xef\xbb\xbf"

/* The code of a byte that is part of no well-formed sequence. */
enum { STRAY_BYTE = 0x110000 };

struct character {
    uint32_t code;
    uint32_t width; /* in bytes; 1 for a stray byte */
};

/* The first character of at least one byte. */
struct character decode_utf8(const uint8_t *bytes, size_t len);

bool is_utf8(const void *bytes, size_t len);
bool is_ascii(const uint8_t *bytes, size_t len);
bool has_byte_order_mark(const void *bytes, size_t len);

static inline bool is_continuation(uint8_t byte)
{
    return (byte & 0xc0) == 0x80;
}

/* From `first` to `last` inclusive. */
struct code_range {
    uint32_t first, last;
};

/* The ranges must be in rising order. */
bool in_ranges(uint32_t code, const struct code_range *ranges, size_t count);

#endif
