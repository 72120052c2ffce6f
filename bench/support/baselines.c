#include "baselines.h"

static volatile uint64_t textbook_modulus = 2038077073;

size_t textbook_count(struct bench_text text, struct bench_text pattern)
{
    const uint64_t modulus = textbook_modulus;
    const size_t width = pattern.len;
    if (text.len < width) {
        return 0;
    }
    uint64_t wanted = 0;
    uint64_t hash = 0;
    uint64_t leading = 1;
    for (size_t i = 0; i < width; i++) {
        wanted = (wanted * 256 + pattern.bytes[i]) % modulus;
        hash = (hash * 256 + text.bytes[i]) % modulus;
        leading = i == 0 ? 1 : leading * 256 % modulus;
    }
    size_t count = 0;
    for (size_t at = 0;; at++) {
        count += hash == wanted && memcmp(text.bytes + at, pattern.bytes, width) == 0;
        if (at + width == text.len) {
            return count;
        }
        hash = (hash + modulus - leading * text.bytes[at] % modulus) % modulus;
        hash = (hash * 256 + text.bytes[at + width]) % modulus;
    }
}

static void run_textbook(void *context)
{
    const struct bench_text *text = context;
    const struct bench_text pattern = {text->bytes + text->len / 2, 32};
    bench_require(textbook_count(*text, pattern) > 0, "the textbook loop missed its pattern");
}

double textbook_speed(void)
{
    static double speed;
    if (speed <= 0) {
        struct bench_text prose = bench_load("english");
        bench_require(prose.bytes != NULL, "the english text is missing");
        prose.len /= 4;
        speed = (double)prose.len / bench_time(run_textbook, &prose) * 1e-9;
        free(prose.bytes);
    }
    return speed;
}

/* The C library's scan for a byte that is not there is as fast as reading gets. */
static void read_text(void *context)
{
    const struct bench_text *text = context;
    bench_require(memchr(text->bytes, 0, text->len) == NULL, "the text holds a NUL");
}

double reading_speed(struct bench_text text)
{
    return (double)text.len / bench_time(read_text, &text) * 1e-9;
}
