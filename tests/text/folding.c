/* Every character that has a case, through the folding kernels. The tables are checked elsewhere.
 */
#include "support/searching.h"
#include "text/case.h"
#include "text/utf8.h"

enum { POINTS = 0x1f000, MAX_CASED = 3000 };

static uint32_t cased[MAX_CASED];
static size_t cased_count;

static void list_cased(void)
{
    static bool has_case[POINTS];
    for (uint32_t point = 0; point < POINTS; point++) {
        if (rki_case_fold(point) != point) {
            has_case[point] = has_case[rki_case_fold(point)] = true;
        }
    }
    cased_count = 0;
    for (uint32_t point = 0; point < POINTS; point++) {
        if (has_case[point]) {
            REQUIRE(cased_count < MAX_CASED, "too many characters have a case");
            cased[cased_count++] = point;
        }
    }
}

/* Each of `count` characters from `first` on is a pattern, and the text holds all that have a case.
 */
static void verify_stretch(size_t first, size_t count, uint64_t *seed)
{
    static uint8_t text[MAX_CASED * (RKI_UTF8_MAX_LEN + 1)];
    count = rki_min(count, cased_count - first);
    struct pattern_set set = {0};
    for (size_t i = 0; i < count; i++) {
        (void)pattern_set_add(&set, text, rki_utf8_encode(text, cased[first + i]));
    }
    const uint32_t flags = RK_UTF8 | RK_IGNORE_CASE;
    struct stream stream = {.text = text, .longest = 4 + 4, .seed = seed, .flags = flags};
    for (size_t at = 0; at < cased_count; at++) {
        if (random_next(seed) & 1) {
            text[stream.len++] = ' ';
        }
        const uint32_t len = rki_utf8_encode(text + stream.len, cased[at]);
        for (size_t i = 0; i < count; i++) {
            if (rki_case_fold(cased[first + i]) == rki_case_fold(cased[at])) {
                match_list_add(&stream.expected, (rk_match){stream.len, len, i});
            }
        }
        stream.len += len;
    }
    multi_verify_and_free(multi_build(&set, flags, seed), stream, RANDOM_CUTS);
    free(stream.expected.matches);
    pattern_set_free(&set);
}

/* Narrow sets have their characters in pages; wide ones have more pages than are taken. */
START_TEST(every_character_finds_its_other_cases)
{
    static const size_t widths[] = {50, 230, MAX_CASED};
    list_cased();
    ck_assert_uint_gt(cased_count, 2800);
    uint64_t seed = (uint64_t)_i;
    for (size_t first = 0; first < cased_count; first += widths[_i]) {
        verify_stretch(first, widths[_i], &seed);
    }
}
END_TEST

/* Alone in a set, where no other pattern can ask for its cases in its stead. */
START_TEST(so_does_each_alone)
{
    list_cased();
    for (size_t i = 0; i < cased_count; i++) {
        uint8_t pattern[RKI_UTF8_MAX_LEN];
        uint8_t text[RKI_UTF8_MAX_LEN];
        const size_t pattern_len = rki_utf8_encode(pattern, rki_case_fold(cased[i]));
        const size_t len = rki_utf8_encode(text, cased[i]);
        rk_multi *multi;
        rk_match first;
        REQUIRE(rk_multi_new_packed(&multi, pattern, &pattern_len, 1, RK_UTF8 | RK_IGNORE_CASE) ==
                        RK_STATUS_OK &&
                    rk_multi_find(multi, text, len, &first) == RK_STATUS_OK &&
                    match_equals(first, (rk_match){0, len, 0}),
                "U+%04X", cased[i]);
        rk_multi_free(multi);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_character_finds_its_other_cases, 0, 3);
    tcase_add_test(tests, so_does_each_alone);
}
