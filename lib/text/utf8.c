#include "text/utf8.h"

#include "core/bytes.h"

bool rki_utf8_valid(const uint8_t *bytes, size_t len)
{
    for (size_t at = 0; at < len;) {
        if ((rki_load_up_to_8(bytes + at, len - at) & RKI_EVERY_BYTE(0x80)) == 0) {
            at += rki_min(len - at, 8);
            continue;
        }
        const uint32_t step = rki_utf8_decode(bytes + at, len - at).len;
        if (step == 0) {
            return false;
        }
        at += step;
    }
    return true;
}

size_t rki_utf8_cut_short(const uint8_t *bytes, size_t len)
{
    if (len == 0 || bytes[len - 1] < 0x80) {
        return 0;
    }
    const size_t lead = rki_utf8_lead(bytes, len - 1);
    const size_t present = len - lead;
    /* If any completion is well-formed, this one is: only e0 and f0 refuse 80 as a second byte. */
    const uint8_t second = bytes[lead] == 0xe0 || bytes[lead] == 0xf0 ? 0xbf : 0x80;
    uint8_t completed[RKI_UTF8_MAX_LEN] = {0, second, 0x80, 0x80};
    for (size_t i = 0; i < present; i++) {
        completed[i] = bytes[lead + i];
    }
    return rki_utf8_decode(completed, sizeof completed).len > present ? present : 0;
}
