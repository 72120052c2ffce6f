/*
 * Word characters: ASCII's, and those of UTS #18 without the three marks that end an emoji.
 * Characters that fold alike are all word characters or all not, so folded text has the same words.
 */
#ifndef RKI_TEXT_WORDS_H
#define RKI_TEXT_WORDS_H

#include "core/bytes.h"
#include "text/utf8.h"

/* A bit for each code point, in blocks of 256 that the index numbers. */
extern RKI_HIDDEN const uint8_t rki_word_index[3586];
extern RKI_HIDDEN const uint32_t rki_word_blocks[];

RKI_INLINE bool rki_is_ascii_word(uint8_t byte)
{
    return rki_is_letter(byte) | ((uint8_t)(byte - '0') < 10) | (byte == '_');
}

RKI_INLINE bool rki_is_word(uint32_t point)
{
    return point / 256 < RKI_COUNT_OF(rki_word_index) &&
           (rki_word_blocks[rki_word_index[point / 256] * 8U + point / 32 % 8] >> point % 32 & 1);
}

/* Whether a well-formed word character starts at `bytes`. `len` may be 0. */
static inline bool rki_utf8_word_at(const uint8_t *bytes, size_t len)
{
    return len > 0 && rki_is_word(rki_utf8_decode(bytes, len).point);
}

/*
 * Whether a word character ends just before `bytes + at`. It reads up to four bytes back, and none
 * before `bytes`.
 */
static inline bool rki_utf8_word_before(const uint8_t *bytes, size_t at)
{
    if (at == 0) {
        return false;
    }
    const size_t lead = rki_utf8_lead(bytes, at - 1);
    const struct rki_character last = rki_utf8_decode(bytes + lead, at - lead);
    return last.len == at - lead && rki_is_word(last.point);
}

#endif
