/*
 * Each rule, begun just short of an offset that takes more than 32 bits. This is quick enough for
 * emulated 32-bit machines; tests/slow/chunker.c feeds a real stream that far.
 */
#include "chunker/fastcdc.h"
#include "chunker/maxima.h"
#include "chunker/streams.h"

enum { LEN = 6000, PIECE_LEN = 500, MIN = 70 };

static const uint64_t origins[] = {(UINT64_C(1) << 32) - 1501, (UINT64_C(1) << 60) - 3003};

/* One of the two is NULL. */
static void require_moved_ends(struct rki_maxima *maxima, struct rki_fastcdc *fastcdc,
                               struct rule rule, uint64_t origin)
{
    static uint8_t bytes[LEN];
    uint64_t seed = 1;
    text_fill(bytes, LEN, TEXT_BYTES, &seed);
    plant_rising(bytes + 1000, 2500, rule, 30, 1000, &seed);
    const struct ends expected = reference_ends(bytes, LEN, rule);

    uint64_t start = origin;
    size_t taken = 0;
    for (size_t at = 0; at < LEN; at += PIECE_LEN) {
        const struct rki_piece piece = {bytes + at, origin + at, origin + at + PIECE_LEN,
                                        at + PIECE_LEN == LEN};
        for (;;) {
            const uint64_t cut = maxima != NULL ? rki_maxima_cut(maxima, &piece, start)
                                                : rki_fastcdc_cut(fastcdc, &piece, start);
            if (cut == RKI_NO_CUT) {
                break;
            }
            ck_assert_uint_lt(taken, expected.count);
            ck_assert_uint_eq(cut, origin + expected.at[taken++]);
            start = cut;
        }
    }
    /* The end of the stream is not a rule's to give. */
    ck_assert_uint_eq(taken, expected.count - 1);
    free(expected.at);
}

START_TEST(maxima_far_into_a_stream)
{
    struct rki_record_word *words = calloc(rki_maxima_words(MIN), sizeof *words);
    ck_assert_ptr_nonnull(words);
    struct rki_maxima maxima;
    rki_maxima_init(&maxima, MIN, 0, words);
    rki_maxima_restart(&maxima, origins[_i]);
    require_moved_ends(&maxima, NULL, (struct rule){.min = MIN}, origins[_i]);
    free(words);
}
END_TEST

START_TEST(fastcdc_far_into_a_stream)
{
    static struct rki_fastcdc fastcdc;
    rki_fastcdc_init(&fastcdc, (struct rki_fastcdc_sizes){MIN, 256, 1024}, 1, 0);
    rki_fastcdc_restart(&fastcdc, origins[_i]);
    require_moved_ends(NULL, &fastcdc, (struct rule){MIN, 256, 1024, 1, 0}, origins[_i]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, maxima_far_into_a_stream, 0, COUNT_OF(origins));
    tcase_add_loop_test(tests, fastcdc_far_into_a_stream, 0, COUNT_OF(origins));
}
