#include "input.h"

#include "core/isa.h"
#include "hasher/rolling.h"

uint8_t take_byte(struct input *input)
{
    if (input->len == 0) {
        return 0;
    }
    input->len--;
    return *input->bytes++;
}

uint64_t take_word(struct input *input)
{
    uint64_t word = 0;
    for (size_t i = 0; i < sizeof word; i++) {
        word = word << 8 | take_byte(input);
    }
    return word;
}

size_t take_size(struct input *input, size_t most)
{
    size_t size = take_byte(input);
    if (size >= 192) {
        size = (size - 192) << 8 | take_byte(input);
    }
    return size % (most + 1);
}

static size_t take_piece(struct input *input, const uint8_t *start, uint8_t *end, size_t room)
{
    const uint8_t how = take_byte(input);
    const size_t behind = (size_t)(end - start);
    if (how < 64) {
        const size_t len = 1 + how % 16 % room;
        for (size_t i = 0; i < len; i++) {
            end[i] = take_byte(input);
        }
        return len;
    }
    const size_t len = 1 + take_size(input, room - 1);
    if (how < 128 || behind == 0) {
        text_fill(end, len, (enum text_kind)(how % TEXT_KINDS), &input->seed);
        return len;
    }
    const size_t offset = take_size(input, behind - 1);
    const uint8_t *from = how < 192 ? start + offset : end - 1 - offset;
    for (size_t i = 0; i < len; i++) {
        end[i] = from[i];
    }
    return len;
}

size_t take_text(struct input *input, const uint8_t *start, uint8_t *end, size_t room)
{
    size_t len = 0;
    for (size_t pieces = 1 + take_byte(input) % 8U; pieces > 0 && len < room; pieces--) {
        len += take_piece(input, start, end + len, room - len);
    }
    return len;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t len);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t len)
{
    static const char *const levels[] = {"best", "portable", "sse2", "avx2"};
    /* Under the weak ones, different strings often share a fingerprint. */
    static const uint64_t bases[] = {RK_DEFAULT_BASE, 1, 2, RK_DEFAULT_MODULUS - 1};
    struct input input = {bytes, len, 0};
    const uint8_t setting = take_byte(&input);
    input.seed = take_byte(&input);
    REQUIRE(setenv("RK_ISA", levels[setting % 4], 1) == 0, "setenv failed");
    (void)rki_isa_choose();
    rki_secret_base_override(bases[setting / 4 % 4]);
    fuzz(&input);
    return 0;
}
