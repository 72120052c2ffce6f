/* Turns a fuzzer's bytes into arguments. An input that has run out gives zeros. */
#ifndef TESTS_FUZZ_INPUT_H
#define TESTS_FUZZ_INPUT_H

#include "support/support.h"

struct input {
    const uint8_t *bytes;
    size_t len;
    uint64_t seed; /* for choices that are not worth steering */
};

/* Each target defines this. The instruction set and the secret base are already chosen. */
void fuzz(struct input *input);

uint8_t take_byte(struct input *input);
uint64_t take_word(struct input *input);

/* From 0 to `most`, and more often small than large. */
size_t take_size(struct input *input, size_t most);

/*
 * Appends at least one byte and at most `room` at `end`, and returns how many. A few bytes of
 * input can stand for a long text of some kind, or for a copy of what lies from `start` on.
 */
size_t take_text(struct input *input, const uint8_t *start, uint8_t *end, size_t room);

#endif
