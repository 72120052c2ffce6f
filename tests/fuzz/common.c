#include "common/reference.h"
#include "input.h"

enum { MAX_TEXT = 1200 };

void fuzz(struct input *input)
{
    static uint8_t bytes[2 * MAX_TEXT];
    const uint8_t options = take_byte(input);
    const size_t length = 1 + take_size(input, MAX_TEXT);
    const size_t capacity = 1 + take_size(input, 1000);
    const size_t a_len = take_text(input, bytes, bytes, MAX_TEXT);
    const size_t b_len = take_text(input, bytes, bytes + a_len, MAX_TEXT);
    struct pair pair =
        pair_new(a_len, b_len, options & RK_IGNORE_CASE, options & 2 ? GUARD_BEFORE : GUARD_AFTER);
    memcpy(pair.a, bytes, a_len);
    memcpy(pair.b, bytes + a_len, b_len);
    verify_pair(&pair, length, capacity, NULL);
    pair_free(&pair);
}
