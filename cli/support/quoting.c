#include "quoting.h"

#include <inttypes.h>
#include <string.h>

#include "buffer.h"
#include "output.h"
#include "system.h"
#include "utf8.h"

/* Control characters, and those that break a line, reorder it or are a byte-order mark. */
static bool is_control(uint32_t code)
{
    static const struct code_range controls[] = {
        {0x00, 0x1f},     {0x7f, 0x9f},     {0x061c, 0x061c}, {0x200e, 0x200f},
        {0x2028, 0x202e}, {0x2066, 0x2069}, {0xfeff, 0xfeff},
    };
    return in_ranges(code, controls, COUNT_OF(controls));
}

static void put_hex(uint8_t byte)
{
    put_char("0123456789abcdef"[byte >> 4]);
    put_char("0123456789abcdef"[byte & 15]);
}

/* For the three bytes that C and JSON escape alike. Returns whether this was one. */
static bool put_short_escape(uint8_t byte)
{
    const char *escape = byte == '\\' ? "\\\\" : byte == '\n' ? "\\n" : byte == '\t' ? "\\t" : "";
    put_string(escape);
    return escape[0] != '\0';
}

void put_escaped(const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        if (bytes[i] >= ' ' && bytes[i] <= '~' && bytes[i] != '\\') {
            put_char((char)bytes[i]);
        } else if (!put_short_escape(bytes[i])) {
            put_string("\\x");
            put_hex(bytes[i]);
        }
    }
}

void put_readable(const uint8_t *bytes, size_t len)
{
    for (size_t at = 0; at < len;) {
        const struct character next = decode_utf8(bytes + at, len - at);
        if (next.width > 1 && locale_is_utf8() && !is_control(next.code)) {
            put_bytes(bytes + at, next.width);
        } else {
            put_escaped(bytes + at, next.width);
        }
        at += next.width;
    }
}

void put_name(const char *name)
{
    if (output_is_terminal()) {
        put_readable((const uint8_t *)name, strlen(name));
    } else {
        put_string(name);
    }
}

void put_name_on_one_line(const char *name)
{
    const uint8_t *bytes = (const uint8_t *)name;
    const size_t len = strlen(name);
    for (size_t at = 0; at < len;) {
        const struct character next = decode_utf8(bytes + at, len - at);
        if (next.code == STRAY_BYTE || is_control(next.code)) {
            put_readable(bytes, len);
            return;
        }
        at += next.width;
    }
    put_name(name);
}

size_t excerpt_length(const uint8_t *bytes, size_t len, size_t limit)
{
    size_t shown = 0;
    while (shown < len) {
        const size_t width = decode_utf8(bytes + shown, len - shown).width;
        if (shown + width > limit) {
            break;
        }
        shown += width;
    }
    return shown;
}

void json_begin(const char *type)
{
    put_string("{\"type\":\"");
    put_string(type);
    put_char('"');
}

static void put_key(const char *key, const char *suffix)
{
    put_string(",\"");
    put_string(key);
    put_string(suffix);
    put_string("\":");
}

void json_number(const char *key, uint64_t number)
{
    put_key(key, "");
    put_number(number);
}

void json_string(const char *key, const uint8_t *bytes, size_t len)
{
    put_key(key, "");
    put_char('"');
    for (size_t at = 0; at < len;) {
        const struct character next = decode_utf8(bytes + at, len - at);
        if (next.code == '"') {
            put_string("\\\"");
        } else if (next.code == STRAY_BYTE) {
            put_string("\\ufffd");
        } else if (next.code != '\\' && !is_control(next.code)) {
            put_bytes(bytes + at, next.width);
        } else if (!put_short_escape(bytes[at])) {
            put_format("\\u%04" PRIx32, next.code);
        }
        at += next.width;
    }
    put_char('"');
}

void json_name(const char *key, const char *name)
{
    const size_t len = strlen(name);
    json_string(key, (const uint8_t *)name, len);
    if (!is_utf8(name, len)) {
        put_key(key, "_hex");
        put_char('"');
        for (size_t i = 0; i < len; i++) {
            put_hex((uint8_t)name[i]);
        }
        put_char('"');
    }
}

void json_end(void)
{
    put_string("}\n");
}
