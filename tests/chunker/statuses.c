/* Bad arguments and calls out of turn get their status, and change nothing. */
#include "chunker/streams.h"

enum { LEN = 5000 };

static const struct rule rules[] = {{.min = 64}, {64, 256, 1024, 1, 0}};

static const struct {
    struct rule rule;
    rk_status status;
} sizes[] = {
    {{.min = 0}, RK_STATUS_BAD_SIZE},
    {{.min = 63}, RK_STATUS_BAD_SIZE},
    {{.min = 64}, RK_STATUS_OK},
    {{.min = 1 << 24}, RK_STATUS_OK},
    {{.min = (1 << 24) + 1}, RK_STATUS_BAD_SIZE},
    {{.min = SIZE_MAX}, RK_STATUS_BAD_SIZE},
    {{64, 256, 1024, 3, 0}, RK_STATUS_OK},
    {{63, 256, 1024, 0, 0}, RK_STATUS_BAD_SIZE},
    {{64, 255, 1024, 0, 0}, RK_STATUS_BAD_SIZE},
    {{64, 256, 1023, 0, 0}, RK_STATUS_BAD_SIZE},
    {{64, 256, 1024, 4, 0}, RK_STATUS_BAD_SIZE},
    {{64, 256, 1024, UINT32_MAX, 0}, RK_STATUS_BAD_SIZE},
    {{1 << 20, 1 << 22, 1 << 24, 3, 0}, RK_STATUS_OK},
    {{(1 << 20) + 1, 1 << 22, 1 << 24, 0, 0}, RK_STATUS_BAD_SIZE},
    {{1 << 20, (1 << 22) + 1, 1 << 24, 0, 0}, RK_STATUS_BAD_SIZE},
    {{1 << 20, 1 << 22, (1 << 24) + 1, 0, 0}, RK_STATUS_BAD_SIZE},
    {{SIZE_MAX, SIZE_MAX, SIZE_MAX, 0, 0}, RK_STATUS_BAD_SIZE},
    {{1025, 1025, 1025, 0, 0}, RK_STATUS_OK},
    {{1026, 1025, 2000, 0, 0}, RK_STATUS_BAD_SIZE},
    {{64, 1026, 1025, 0, 0}, RK_STATUS_BAD_SIZE},
};

START_TEST(sizes_at_and_past_their_limits)
{
    rk_chunker *chunker = (void *)&chunker;
    ck_assert_int_eq(construct(&chunker, sizes[_i].rule), sizes[_i].status);
    ck_assert((chunker != NULL) == (sizes[_i].status == RK_STATUS_OK));
    if (chunker != NULL) {
        static uint8_t bytes[LEN];
        uint64_t seed = 1;
        text_fill(bytes, LEN, TEXT_BYTES, &seed);
        verify_stream(bytes, LEN, sizes[_i].rule, &seed);
    }
    rk_chunker_free(chunker);
}
END_TEST

START_TEST(null_arguments)
{
    uint64_t end;
    ck_assert_int_eq(construct(NULL, rules[_i]), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_chunker_feed(NULL, "a", 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_chunker_finish(NULL), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_chunker_next(NULL, &end, 1), RK_STATUS_NULL_ARGUMENT);

    rk_chunker *chunker = chunker_for(rules[_i]);
    ck_assert_int_eq(rk_chunker_next(chunker, &end, 1), 0);
    ck_assert_int_eq(rk_chunker_feed(chunker, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_chunker_feed(chunker, NULL, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_chunker_feed(chunker, "abc", 3), RK_STATUS_OK);
    ck_assert_int_eq(rk_chunker_finish(chunker), RK_STATUS_OK);
    ck_assert_int_eq(rk_chunker_next(chunker, NULL, 1), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_chunker_next(chunker, NULL, 0), RK_STATUS_ZERO_LENGTH);
    ck_assert_int_eq(rk_chunker_next(chunker, &end, 0), RK_STATUS_ZERO_LENGTH);
    ck_assert_int_eq(rk_chunker_next(chunker, &end, 1), 1);
    ck_assert_uint_eq(end, 3);
    rk_chunker_free(chunker);
}
END_TEST

static void require_feeding_refused(rk_chunker *chunker)
{
    ck_assert_int_eq(rk_chunker_feed(chunker, "refused", 7), RK_STATUS_BAD_STATE);
    ck_assert_int_eq(rk_chunker_feed(chunker, NULL, 0), RK_STATUS_BAD_STATE);
}

START_TEST(feeding_out_of_turn)
{
    static uint8_t bytes[LEN];
    uint64_t seed = 2;
    text_fill(bytes, LEN, TEXT_BYTES, &seed);
    rk_chunker *chunker = chunker_for(rules[_i]);
    struct progress progress = {chunker, rules[_i], reference_ends(bytes, LEN, rules[_i]), 0, 0};

    ck_assert_int_eq(rk_chunker_feed(chunker, bytes, LEN / 2), RK_STATUS_OK);
    require_feeding_refused(chunker);
    uint64_t end;
    ck_assert_int_eq(rk_chunker_next(chunker, &end, 1), 1);
    ck_assert_uint_eq(end, progress.expected.at[progress.taken++]);
    require_feeding_refused(chunker);
    drain(&progress, 1);

    ck_assert_int_eq(rk_chunker_feed(chunker, bytes + LEN / 2, LEN / 2), RK_STATUS_OK);
    for (size_t i = 0; i < 2; i++) {
        ck_assert_int_eq(rk_chunker_finish(chunker), RK_STATUS_OK);
        require_feeding_refused(chunker);
        drain(&progress, 3);
        ck_assert_uint_eq(progress.taken, progress.expected.count);
    }
    rk_chunker_free(chunker);
    free(progress.expected.at);
}
END_TEST

START_TEST(a_reset_drops_the_piece_and_its_ends)
{
    static uint8_t bytes[LEN];
    uint64_t seed = 3;
    text_fill(bytes, LEN, TEXT_BYTES, &seed);
    const struct ends expected = reference_ends(bytes, LEN, rules[_i]);
    rk_chunker *chunker = chunker_for(rules[_i]);
    for (size_t taken = 0; taken < 4; taken++) {
        struct guarded piece = guarded_copy(bytes + 1, LEN - 1, GUARD_AFTER);
        rk_chunker_reset(chunker);
        ck_assert_int_eq(rk_chunker_feed(chunker, piece.bytes, LEN - 1), RK_STATUS_OK);
        for (size_t i = 0; i < taken; i++) {
            uint64_t end;
            ck_assert_int_eq(rk_chunker_next(chunker, &end, 1), 1);
        }
        rk_chunker_reset(chunker);
        guarded_free(&piece);
        require_ends(chunker, rules[_i], bytes, LEN, expected,
                     (struct feeding){.first = LEN, .capacity = 4});
    }
    rk_chunker_free(chunker);
    free(expected.at);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, sizes_at_and_past_their_limits, 0, COUNT_OF(sizes));
    tcase_add_loop_test(tests, null_arguments, 0, COUNT_OF(rules));
    tcase_add_loop_test(tests, feeding_out_of_turn, 0, COUNT_OF(rules));
    tcase_add_loop_test(tests, a_reset_drops_the_piece_and_its_ends, 0, COUNT_OF(rules));
}
