#include "input.h"
#include "text/cases.h"

enum { MAX_PATTERNS = 60, MAX_CHARACTERS = 300, MAX_TEXT = 9000, MAX_EDIT = 600 };

/* A drawn case under any flags, over whose text the input then writes. */
void fuzz(struct input *input)
{
    const uint32_t flags = text_flags(take_byte(input) % ALL_FLAGS);
    const size_t count = 1 + take_size(input, MAX_PATTERNS - 1);
    const size_t longest = 1 + take_size(input, MAX_CHARACTERS - 1);
    const size_t len = 1 + take_size(input, MAX_TEXT - 1);
    input->seed = input->seed << 8 | take_byte(input);
    struct text_case test = text_case_draw(flags, count, longest, len, &input->seed);
    while (input->len > 0) {
        const size_t at = take_size(input, len - 1);
        (void)take_text(input, test.text, test.text + at,
                        len - at < MAX_EDIT ? len - at : MAX_EDIT);
    }
    spoil_unknown_characters(test.text, len);
    text_case_solve(&test, &input->seed);
    text_case_verify(&test, RANDOM_CUTS, &input->seed);
    text_case_free(&test);
}
