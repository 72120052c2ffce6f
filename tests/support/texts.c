#include "support.h"

uint64_t random_next(uint64_t *seed)
{
    *seed += UINT64_C(0x9e3779b97f4a7c15);
    uint64_t bits = (*seed ^ *seed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

size_t random_below(uint64_t *seed, size_t limit)
{
    return (size_t)(random_next(seed) % limit);
}

static void fill_from(uint8_t *text, size_t len, const char *alphabet, uint64_t *seed)
{
    const size_t letters = strlen(alphabet);
    for (size_t i = 0; i < len; i++) {
        text[i] = (uint8_t)alphabet[random_below(seed, letters)];
    }
}

static void fill_periodic(uint8_t *text, size_t len, size_t period, uint64_t *seed)
{
    fill_from(text, len < period ? len : period, period == 1 ? "a" : "abc", seed);
    for (size_t i = period; i < len; i++) {
        text[i] = text[i - period];
    }
    const size_t gap = 2 + random_below(seed, 1000);
    for (size_t i = random_below(seed, gap); i < len; i += 1 + random_below(seed, gap)) {
        text[i] = 'b';
    }
}

/* The word is its own image under a -> ab, b -> a. */
static void fill_fibonacci(uint8_t *text, size_t len)
{
    for (size_t read = 0, written = 0; written < len; read++) {
        text[written++] = 'a';
        if (text[read] == 'a' && written < len) {
            text[written++] = 'b';
        }
    }
}

void text_fill(uint8_t *text, size_t len, enum text_kind kind, uint64_t *seed)
{
    switch (kind) {
    case TEXT_TWO_LETTER:
        fill_from(text, len, "ab", seed);
        break;
    case TEXT_DNA:
        fill_from(text, len, "ACGT", seed);
        break;
    case TEXT_MIXED_CASE:
        fill_from(text, len, "aaAAzzZZ@`[{\xc1\xe1", seed);
        break;
    case TEXT_RUNS:
        fill_periodic(text, len, 1, seed);
        break;
    case TEXT_PERIODIC:
        fill_periodic(text, len, 2 + random_below(seed, 20), seed);
        break;
    case TEXT_THUE_MORSE:
        for (size_t i = 0; i < len; i++) {
            text[i] = (uint8_t)('a' + __builtin_parityll(i));
        }
        break;
    case TEXT_FIBONACCI:
        fill_fibonacci(text, len);
        break;
    default:
        for (size_t i = 0; i < len; i++) {
            text[i] = (uint8_t)random_next(seed);
        }
    }
}

static uint8_t lower(uint8_t byte)
{
    return byte >= 'A' && byte <= 'Z' ? (uint8_t)(byte - 'A' + 'a') : byte;
}

bool bytes_match(const uint8_t *a, const uint8_t *b, size_t len, uint32_t flags)
{
    for (size_t i = 0; i < len; i++) {
        if (a[i] != b[i] && !((flags & RK_IGNORE_CASE) && lower(a[i]) == lower(b[i]))) {
            return false;
        }
    }
    return true;
}
