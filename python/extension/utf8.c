#include "utf8.h"

enum {
    /* Characters tested for ASCII at once: enough for a vector, and few enough to be common. */
    GROUP = 16,
    /* Characters for which room is reserved at once, since the worst case is seldom needed. */
    STRETCH = 1 << 16,
    MAX_CHARACTER_LEN = 4
};

/* GCC would unroll a loop over a group before it tries to vectorise it, and then no longer could.
 */
#if defined(__GNUC__) && __GNUC__ >= 8
#define VECTOR_LOOP _Pragma("GCC unroll 1")
#else
#define VECTOR_LOOP
#endif

/*
 * A character below U+0800, as its first byte and above that its second, which ASCII does not use.
 * There is no branch, since in many scripts the two lengths alternate with every word.
 */
static inline uint16_t to_pair(uint16_t point)
{
    const uint16_t two_bytes = (uint16_t)(0x80c0 | point >> 6 | (point & 0x3f) << 8);
    const uint16_t mask = (uint16_t)(0 - (point >= 0x80));
    return (uint16_t)((two_bytes & mask) | (point & ~mask));
}

static inline uint8_t *store_pair(uint8_t *to, uint16_t pair)
{
    const uint16_t in_order = PY_LITTLE_ENDIAN ? pair : (uint16_t)(pair << 8 | pair >> 8);
    memcpy(to, &in_order, sizeof in_order);
    return to + 1 + (pair >> 15);
}

static inline uint8_t *encode_character(uint8_t *to, Py_UCS4 point)
{
    if (point < 0x800) {
        return store_pair(to, to_pair((uint16_t)point));
    }
    if (point < 0x10000) {
        *to++ = (uint8_t)(0xe0 | point >> 12);
    } else {
        *to++ = (uint8_t)(0xf0 | point >> 18);
        *to++ = (uint8_t)(0x80 | (point >> 12 & 0x3f));
    }
    *to++ = (uint8_t)(0x80 | (point >> 6 & 0x3f));
    *to++ = (uint8_t)(0x80 | (point & 0x3f));
    return to;
}

/* Inlined once for each `kind`, CPython's term for the bytes that a string has for a character. */
static inline Py_ALWAYS_INLINE uint8_t *
encode(uint8_t *restrict to, int kind, const void *restrict data, Py_ssize_t at, Py_ssize_t end)
{
    for (; at + GROUP <= end; at += GROUP) {
        Py_UCS4 bits = 0;
        VECTOR_LOOP
        for (Py_ssize_t i = 0; i < GROUP; i++) {
            const Py_UCS4 point = PyUnicode_READ(kind, data, at + i);
            bits |= point;
            to[i] = (uint8_t)point;
        }
        if (bits < 0x80) {
            to += GROUP;
        } else if (bits < 0x800) {
            uint16_t pairs[GROUP];
            VECTOR_LOOP
            for (Py_ssize_t i = 0; i < GROUP; i++) {
                pairs[i] = to_pair((uint16_t)PyUnicode_READ(kind, data, at + i));
            }
            for (Py_ssize_t i = 0; i < GROUP; i++) {
                to = store_pair(to, pairs[i]);
            }
        } else {
            for (Py_ssize_t i = 0; i < GROUP; i++) {
                to = encode_character(to, PyUnicode_READ(kind, data, at + i));
            }
        }
    }
    for (; at < end; at++) {
        to = encode_character(to, PyUnicode_READ(kind, data, at));
    }
    return to;
}

void utf8_append(struct buffer *out, PyObject *string, size_t start, size_t end)
{
    const void *data = PyUnicode_DATA(string);
    const unsigned kind = PyUnicode_KIND(string);
    for (; start < end; start += STRETCH) {
        const size_t count = Py_MIN(end - start, STRETCH);
        const Py_ssize_t from = (Py_ssize_t)start;
        const Py_ssize_t until = (Py_ssize_t)(start + count);
        uint8_t *to = buffer_reserve(out, count, MAX_CHARACTER_LEN);
        if (to == NULL) {
            return;
        }
        to = kind == PyUnicode_1BYTE_KIND   ? encode(to, PyUnicode_1BYTE_KIND, data, from, until)
             : kind == PyUnicode_2BYTE_KIND ? encode(to, PyUnicode_2BYTE_KIND, data, from, until)
                                            : encode(to, PyUnicode_4BYTE_KIND, data, from, until);
        out->len = (size_t)(to - out->bytes);
    }
}

PyObject *utf8_to_string(const struct buffer *utf8)
{
    return PyUnicode_DecodeUTF8((const char *)utf8->bytes, (Py_ssize_t)utf8->len, "surrogatepass");
}

bool has_surrogate(PyObject *string)
{
    const void *data = PyUnicode_DATA(string);
    const int kind = (int)PyUnicode_KIND(string);
    for (Py_ssize_t i = 0; kind != PyUnicode_1BYTE_KIND && i < PyUnicode_GET_LENGTH(string); i++) {
        if (Py_UNICODE_IS_SURROGATE(PyUnicode_READ(kind, data, i))) {
            return true;
        }
    }
    return false;
}

static inline size_t count_continuations(uint64_t word)
{
    /* A 1 in each byte whose top bits are 10. The product sums them in the highest byte. */
    const uint64_t ones = UINT64_C(0x0101010101010101);
    return (size_t)((word >> 7 & ~(word >> 6) & ones) * ones >> 56);
}

size_t utf8_count(const uint8_t *bytes, size_t len)
{
    size_t continuations = 0;
    uint64_t word;
    if (len < sizeof word) {
        for (size_t at = 0; at < len; at++) {
            continuations += utf8_is_continuation(bytes[at]);
        }
        return len - continuations;
    }
    size_t at = 0;
    for (; at + sizeof word < len; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        continuations += count_continuations(word);
    }
    /* The last word overlaps the one before it, which saves a second loop of uncertain length. */
    const size_t counted_bits = 8 * (at + sizeof word - len);
    memcpy(&word, bytes + len - sizeof word, sizeof word);
    word = PY_LITTLE_ENDIAN ? word >> counted_bits : word << counted_bits;
    return len - continuations - count_continuations(word);
}
