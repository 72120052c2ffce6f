/* Reading and writing UTF-8. Well-formed means shortest form, no surrogate, at most U+10FFFF. */
#ifndef RKI_TEXT_UTF8_H
#define RKI_TEXT_UTF8_H

#include "core/compiler.h"

enum { RKI_UTF8_MAX_LEN = 4 };

struct rki_character {
    uint32_t point;
    uint32_t len; /* in bytes; 0 where no well-formed sequence stands */
};

RKI_INLINE bool rki_utf8_is_continuation(uint8_t byte)
{
    return (byte & 0xc0) == 0x80;
}

RKI_INLINE uint32_t rki_utf8_len(uint32_t point)
{
    return 1U + (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
}

/* The character that starts at `bytes`. `len` must not be 0. */
RKI_INLINE struct rki_character rki_utf8_decode(const uint8_t *bytes, size_t len)
{
    RKI_ASSERT(len != 0);
    const struct rki_character none = {0, 0};
    const uint32_t lead = bytes[0];
    if (lead < 0x80) {
        return (struct rki_character){lead, 1};
    }
    if (lead < 0xc2 || len < 2 || !rki_utf8_is_continuation(bytes[1])) {
        return none;
    }
    uint32_t point = (lead & 0x1fU) << 6 | (bytes[1] & 0x3fU);
    if (lead < 0xe0) {
        return (struct rki_character){point, 2};
    }
    if (len < 3 || !rki_utf8_is_continuation(bytes[2])) {
        return none;
    }
    point = point << 6 | (bytes[2] & 0x3fU);
    if (lead < 0xf0) {
        return point < 0x800 || point >> 11 == 0xd800 >> 11 ? none
                                                            : (struct rki_character){point, 3};
    }
    if (len < 4 || !rki_utf8_is_continuation(bytes[3])) {
        return none;
    }
    point = (point & 0xffffU) << 6 | (bytes[3] & 0x3fU);
    return point < 0x10000 || point > 0x10ffff ? none : (struct rki_character){point, 4};
}

/* Where the character that holds `bytes[at]` would start: back over up to three continuation
 * bytes, and never before `bytes`. */
RKI_INLINE size_t rki_utf8_lead(const uint8_t *bytes, size_t at)
{
    const size_t lowest = at - rki_min(at, RKI_UTF8_MAX_LEN - 1);
    while (at > lowest && rki_utf8_is_continuation(bytes[at])) {
        at--;
    }
    return at;
}

/* Returns how many bytes it wrote. */
RKI_INLINE uint32_t rki_utf8_encode(uint8_t *to, uint32_t point)
{
    RKI_ASSERT(point <= 0x10ffff && point >> 11 != 0xd800 >> 11);
    const uint32_t len = rki_utf8_len(point);
    for (uint32_t i = len - 1; i > 0; i--) {
        to[i] = (uint8_t)(0x80 | (point & 0x3f));
        point >>= 6;
    }
    to[0] = (uint8_t)(len == 1 ? point : 0xf00U >> len | point);
    return len;
}

bool rki_utf8_valid(const uint8_t *bytes, size_t len);

/* How many bytes at the end, 0 to 3, begin a well-formed sequence without completing it. */
size_t rki_utf8_cut_short(const uint8_t *bytes, size_t len);

#endif
