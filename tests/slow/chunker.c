/* One piece of more than 4 GiB: zeros, whose chunks are all alike, and then random bytes. */
#include "chunker/streams.h"

enum { ZEROS_CHUNK = 1 << 16, TAIL_LEN = 1 << 21 };

START_TEST(ends_past_four_gibibytes)
{
    const struct rule rules[] = {{.min = ZEROS_CHUNK}, {4096, 16384, ZEROS_CHUNK, 1, 0}};
    const size_t tail_start = ((size_t)1 << 32) + ZEROS_CHUNK;
    const size_t len = tail_start + TAIL_LEN;
    const struct rule rule = rules[_i];
    struct guarded stream = guarded_copy(NULL, len, GUARD_AFTER);
    uint64_t seed = 1;
    text_fill(stream.bytes + len - TAIL_LEN / 2, TAIL_LEN / 2, TEXT_BYTES, &seed);

    const struct ends tail = reference_ends(stream.bytes + tail_start, TAIL_LEN, rule);
    struct ends expected = {calloc(tail_start / ZEROS_CHUNK + tail.count, sizeof(uint64_t)), 0};
    ck_assert_ptr_nonnull(expected.at);
    for (size_t end = ZEROS_CHUNK; end <= tail_start; end += ZEROS_CHUNK) {
        expected.at[expected.count++] = end;
    }
    for (size_t i = 0; i < tail.count; i++) {
        expected.at[expected.count++] = tail_start + tail.at[i];
    }

    rk_chunker *chunker = chunker_for(rule);
    require_ends(chunker, rule, stream.bytes, len, expected,
                 (struct feeding){.first = len, .capacity = MAX_CAPACITY});
    rk_chunker_free(chunker);
    free(expected.at);
    free(tail.at);
    guarded_free(&stream);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ends_past_four_gibibytes, 0, 2);
}
