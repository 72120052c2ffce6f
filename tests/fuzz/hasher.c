#include "hasher/reference.h"
#include "input.h"

enum { MAX_LEN = 6000 };

/* The text as bytes, and as symbols that are those bytes times a factor. */
struct subject {
    rk_hasher *hasher;
    uint64_t base, modulus;
    const uint8_t *bytes;
    const uint32_t *symbols;
    size_t len;
    bool wide;
    uint64_t prefixes[MAX_LEN + 1];
};

static uint64_t right_hash(const struct subject *subject, size_t start, size_t end, uint64_t power)
{
    return reference_append(subject->prefixes[start], subject->prefixes[end],
                            subject->modulus - power, subject->modulus);
}

static void check_windows(const struct subject *subject, size_t width, size_t capacity)
{
    struct guarded room = guarded_copy(NULL, capacity * sizeof(uint64_t), GUARD_AFTER);
    uint64_t *hashes = (uint64_t *)(void *)room.bytes;
    const size_t windows = subject->len < width ? 0 : subject->len - width + 1;
    const ptrdiff_t count = subject->wide
                                ? rk_hasher_windows_u32(subject->hasher, subject->symbols,
                                                        subject->len, width, hashes, capacity)
                                : rk_hasher_windows(subject->hasher, subject->bytes, subject->len,
                                                    width, hashes, capacity);
    REQUIRE((size_t)count == (windows < capacity ? windows : capacity), "%td windows", count);
    const uint64_t power = reference_power(subject->base, width, subject->modulus);
    for (size_t i = 0; i < (size_t)count; i++) {
        REQUIRE(hashes[i] == right_hash(subject, i, i + width, power), "window %zu is wrong", i);
    }
    guarded_free(&room);
}

struct window {
    size_t start, end;
};

/* Calls the byte form or its twin. */
#define EITHER(call, at)                                               \
    (subject->wide ? call##_u32(subject->hasher, subject->symbols[at]) \
                   : call(subject->hasher, subject->bytes[at]))
#define EITHER_PAIR(call, out, in)                                                            \
    (subject->wide ? call##_u32(subject->hasher, subject->symbols[out], subject->symbols[in]) \
                   : call(subject->hasher, subject->bytes[out], subject->bytes[in]))
#define EITHER_BULK(call, at, count)                                             \
    (subject->wide ? call##_u32(subject->hasher, subject->symbols + (at), count) \
                   : call(subject->hasher, subject->bytes + (at), count))

/* Moves the hasher's window by one call, where the text allows it, and returns where it then is. */
static struct window move(const struct subject *subject, struct window window, struct input *input)
{
    const size_t start = window.start;
    const size_t end = window.end;
    const uint8_t call = take_byte(input) % 8;
    rk_status status = RK_STATUS_OK;
    if (call == 0) {
        window.start = take_size(input, subject->len);
        window.end = window.start + take_size(input, subject->len - window.start);
        status = EITHER_BULK(rk_hasher_set, window.start, window.end - window.start);
    } else if (call == 1) {
        window.end += take_size(input, subject->len - end);
        status = EITHER_BULK(rk_hasher_extend, end, window.end - end);
    } else if (call == 2 && end < subject->len) {
        status = EITHER(rk_hasher_append, window.end++);
    } else if (call == 3 && start > 0) {
        status = EITHER(rk_hasher_prepend, --window.start);
    } else if (start == end) {
        REQUIRE(EITHER(rk_hasher_skip, 0) == RK_STATUS_EMPTY_WINDOW, "skipped from nothing");
    } else if (call == 4) {
        status = EITHER(rk_hasher_skip, window.start++);
    } else if (call == 5) {
        status = EITHER(rk_hasher_pop, --window.end);
    } else if (call == 6 && end < subject->len) {
        status = EITHER_PAIR(rk_hasher_slide, window.start++, window.end++);
    } else if (start > 0) {
        status = EITHER_PAIR(rk_hasher_slide_back, --window.end, --window.start);
    }
    REQUIRE(status == RK_STATUS_OK, "call %d gave %d", call, status);
    return window;
}

static void check_moves(const struct subject *subject, struct input *input)
{
    for (struct window window = {0, 0}; input->len > 0;) {
        window = move(subject, window, input);
        const size_t len = window.end - window.start;
        const uint64_t right = right_hash(subject, window.start, window.end,
                                          reference_power(subject->base, len, subject->modulus));
        REQUIRE(rk_hasher_value(subject->hasher) == right &&
                    rk_hasher_length(subject->hasher) == len &&
                    EITHER_BULK(rk_hasher_hash, window.start, len) == right &&
                    rk_hasher_concat(subject->hasher, subject->prefixes[window.start], right,
                                     len) == subject->prefixes[window.end],
                "wrong hash from %zu to %zu", window.start, window.end);
    }
}

void fuzz(struct input *input)
{
    static struct subject subject;
    static uint8_t text[MAX_LEN];
    const uint8_t choice = take_byte(input);
    subject.wide = choice % 2;
    subject.modulus = choice < 192 ? MODULI[choice / 2 % COUNT_OF(MODULI)] : take_word(input);
    subject.base = take_word(input);
    const rk_status status = rk_hasher_new(&subject.hasher, subject.base, subject.modulus);
    const bool invertible = reference_coprime(subject.base, subject.modulus);
    REQUIRE(status == (subject.modulus == 1 ? RK_STATUS_BAD_MODULUS
                       : invertible         ? RK_STATUS_OK
                                            : RK_STATUS_BAD_BASE),
            "status %d", status);
    if (status != RK_STATUS_OK) {
        return;
    }
    const uint32_t factor = subject.wide ? (uint32_t)take_word(input) : 1;
    const enum guard_side side = random_next(&input->seed) & 1 ? GUARD_AFTER : GUARD_BEFORE;
    subject.len = take_text(input, text, text, MAX_LEN);
    struct guarded bytes = guarded_copy(text, subject.len, side);
    struct guarded room = guarded_copy(NULL, subject.len * sizeof(uint32_t), side);
    uint32_t *symbols = (uint32_t *)(void *)room.bytes;
    for (size_t i = 0; i < subject.len; i++) {
        symbols[i] = text[i] * factor;
        subject.prefixes[i + 1] =
            reference_append(subject.prefixes[i], symbols[i], subject.base, subject.modulus);
    }
    subject.bytes = bytes.bytes;
    subject.symbols = symbols;
    const size_t width = 1 + take_size(input, subject.len);
    check_windows(&subject, width, subject.len - take_size(input, subject.len - 1));
    check_moves(&subject, input);
    guarded_free(&room);
    guarded_free(&bytes);
    rk_hasher_free(subject.hasher);
}
