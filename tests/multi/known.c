/* Cases with known answers, every status, and the limits. */
#include "support/searching.h"

struct bytes {
    const char *bytes;
    size_t len;
};

// clang-format off
#define BYTES(literal) {literal, sizeof(literal) - 1}
#define UP_SET {BYTES("up"), BYTES("set"), BYTES("upset")}

static const struct known {
    struct bytes patterns[3];
    struct bytes text;
    uint32_t flags;
    const char *matches; /* a digit each for the start and the pattern, then a space */
} cases[] = {
    {{BYTES("sing"), BYTES("crossing"), BYTES("crossings")}, BYTES("crossing"), 0, "01 40 "},
    {UP_SET, BYTES("UpSet"), RK_IGNORE_CASE, "00 02 21 "},
    {UP_SET, BYTES("UpSet"), 0, ""},
    {UP_SET, BYTES("upset"), RK_LEFTMOST_FIRST, "00 21 "},
    {UP_SET, BYTES("upset"), RK_LEFTMOST_LONGEST, "02 "},
    {{BYTES("upset"), BYTES("up")}, BYTES("upsetup"), RK_LEFTMOST_FIRST, "00 51 "},
    {{BYTES("in"), BYTES("rinse"), BYTES("d rin tin tin")}, BYTES("and rinse"),
     RK_LEFTMOST_LONGEST, "41 "},
    {{BYTES("ab"), BYTES("ab")}, BYTES("ab"), 0, "00 01 "},
    {{BYTES("ab"), BYTES("ab")}, BYTES("ab"), RK_LEFTMOST_FIRST, "00 "},
    {{BYTES("ab"), BYTES("ab")}, BYTES("ab"), RK_LEFTMOST_LONGEST, "00 "},
    {{BYTES("AB"), BYTES("ab")}, BYTES("aB"), RK_IGNORE_CASE | RK_LEFTMOST_LONGEST, "00 "},
    {{BYTES("\x2a"), BYTES("\0\x2a"), BYTES("\0\0\x2a")}, BYTES("\x01\0\x2a"), 0, "11 20 "},
    {{BYTES("x\0"), BYTES("\0\0\0\0"), BYTES("\0")}, BYTES("xxxxxxxxxx"), 0, ""},
    {{BYTES("["), BYTES("\xc1"), BYTES("@")}, BYTES("{\xe1`"), RK_IGNORE_CASE, ""},
    {{BYTES("AAA")}, BYTES("AAAAAAAA"), RK_LEFTMOST_FIRST, "00 30 "},
};
// clang-format on

static struct pattern_set set_of(const struct known *known)
{
    struct pattern_set set = {0};
    for (size_t i = 0; i < COUNT_OF(known->patterns) && known->patterns[i].len > 0; i++) {
        (void)pattern_set_add(&set, known->patterns[i].bytes, known->patterns[i].len);
    }
    return set;
}

START_TEST(known_matches)
{
    const struct known *known = &cases[_i];
    struct pattern_set set = set_of(known);
    uint64_t seed = 1;
    struct stream stream = {NULL,
                            (const uint8_t *)known->text.bytes,
                            known->text.len,
                            {0},
                            set.longest,
                            &seed,
                            known->flags,
                            NULL};
    for (const char *digits = known->matches; *digits != '\0'; digits += 3) {
        const size_t pattern = (size_t)(digits[1] - '0');
        match_list_add(&stream.expected, (rk_match){(uint64_t)(digits[0] - '0'),
                                                    known->patterns[pattern].len, pattern});
    }
    rk_multi *multi = NULL;
    ck_assert_int_eq(rk_multi_new_packed(&multi, set.bytes, set.lengths, set.count, known->flags),
                     RK_STATUS_OK);
    ck_assert_int_eq(rk_multi_scan(&stream.scan, multi), RK_STATUS_OK);
    stream_verify_every_cut(&stream);
    rk_scan_free(stream.scan);
    rk_multi_free(multi);
    free(stream.expected.matches);
    pattern_set_free(&set);
}
END_TEST

START_TEST(known_cases_at_every_alignment)
{
    const struct known *known = &cases[_i];
    struct pattern_set set = set_of(known);
    uint64_t seed = (uint64_t)_i;
    uint8_t text[300];
    for (size_t padding = 0; padding <= 130; padding++) {
        memset(text, '.', sizeof text);
        memcpy(text + padding, known->text.bytes, known->text.len);
        const size_t len = padding + known->text.len;
        multi_verify(&set, text, len, known->flags, RANDOM_CUTS, &seed);
        multi_verify(&set, text + padding, len, known->flags, RANDOM_CUTS, &seed);
    }
    pattern_set_free(&set);
}
END_TEST

START_TEST(every_byte_is_a_pattern)
{
    uint64_t seed = 1;
    uint8_t text[1000];
    struct pattern_set set = {0};
    for (size_t i = 0; i < sizeof text; i++) {
        text[i] = (uint8_t)(i * 5);
        if (i < 256) {
            (void)pattern_set_add(&set, text + i, 1);
        }
    }
    multi_verify(&set, text, sizeof text, search_flags[_i], RANDOM_CUTS, &seed);
    pattern_set_free(&set);
}
END_TEST

START_TEST(a_set_of_none_matches_nothing)
{
    rk_multi *multi = NULL;
    ck_assert_int_eq(_i ? rk_multi_new(&multi, NULL, NULL, 0, 0)
                        : rk_multi_new_packed(&multi, NULL, NULL, 0, 0),
                     RK_STATUS_OK);
    rk_match first = {1, 1, 1};
    uint64_t count = 1;
    ck_assert_int_eq(rk_multi_find(multi, "abc", 3, &first), RK_STATUS_NOT_FOUND);
    ck_assert(match_equals(first, (rk_match){0, 0, 0}));
    ck_assert_int_eq(rk_multi_count(multi, "abc", 3, &count), RK_STATUS_OK);
    ck_assert_uint_eq(count, 0);
    rk_multi_free(multi);
}
END_TEST

START_TEST(memory_counts_the_patterns)
{
    enum { COUNT = 100, LEN = 10000 };
    static uint8_t bytes[(size_t)COUNT * LEN];
    size_t lengths[COUNT];
    uint64_t seed = 1;
    text_fill(bytes, sizeof bytes, TEXT_BYTES, &seed);
    for (size_t i = 0; i < COUNT; i++) {
        lengths[i] = LEN;
    }
    rk_multi *multi = NULL;
    ck_assert_int_eq(rk_multi_new_packed(&multi, bytes, lengths, COUNT, 0), RK_STATUS_OK);
    ck_assert_uint_ge(rk_multi_memory(multi), sizeof bytes);
    rk_multi_free(multi);
}
END_TEST

/* The lengths make each pattern need from one to five entries for the search over lengths. */
START_TEST(memory_keeps_its_promise)
{
    static const struct {
        size_t count, shortest, lengths;
        bool mostly_longest;
    } shapes[] = {{22000, 32, 1, false},
                  {44000, 18, 15, true},
                  {44000, 70, 31, true},
                  {44000, 20, 255, false}};
    const size_t count = shapes[_i].count;
    size_t *lengths = calloc(count, sizeof *lengths);
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        const bool longest = shapes[_i].mostly_longest && i >= shapes[_i].lengths;
        lengths[i] =
            shapes[_i].shortest + (longest ? shapes[_i].lengths - 1 : i % shapes[_i].lengths);
        total += lengths[i];
    }
    uint8_t *bytes = malloc(total + 1);
    uint64_t seed = 2;
    text_fill(bytes, total, TEXT_BYTES, &seed);
    rk_multi *multi = NULL;
    ck_assert_int_eq(rk_multi_new_packed(&multi, bytes, lengths, count, 0), RK_STATUS_OK);
    ck_assert_uint_le(rk_multi_memory(multi), total + 100 * count + (256 << 10));
    rk_multi_free(multi);
    free(bytes);
    free(lengths);
}
END_TEST

/* Neither constructor may look at a pattern, or past the two lengths, before it refuses. */
static void expect_refusal(size_t first_len, size_t second_len, size_t count, uint32_t flags,
                           rk_status status)
{
    const size_t pair[] = {first_len, second_len};
    struct guarded sizes = guarded_copy(pair, sizeof pair, GUARD_AFTER);
    struct guarded bytes = guarded_copy("ab", 2, GUARD_AFTER);
    const size_t *lengths = (const size_t *)(void *)sizes.bytes;
    const char *patterns[] = {(const char *)bytes.bytes, (const char *)bytes.bytes + 1};
    rk_multi *multi = (rk_multi *)(void *)&multi;
    ck_assert_int_eq(rk_multi_new(&multi, patterns, lengths, count, flags), status);
    ck_assert_ptr_null(multi);
    multi = (rk_multi *)(void *)&multi;
    ck_assert_int_eq(rk_multi_new_packed(&multi, bytes.bytes, lengths, count, flags), status);
    ck_assert_ptr_null(multi);
    guarded_free(&bytes);
    guarded_free(&sizes);
}

START_TEST(bad_sets_get_their_status)
{
    expect_refusal(0, 1, 1, 0, RK_STATUS_ZERO_LENGTH);
    expect_refusal(0, 1, 2, 0, RK_STATUS_ZERO_LENGTH);
    expect_refusal(1, 0, 2, 0, RK_STATUS_ZERO_LENGTH);
    for (size_t count = 0; count <= 2; count++) {
        expect_refusal(1, 1, count, RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST, RK_STATUS_BAD_FLAGS);
        for (uint32_t flag = 32; flag != 0; flag <<= 1) {
            expect_refusal(1, 1, count, flag, RK_STATUS_BAD_FLAGS);
        }
    }
}
END_TEST

START_TEST(sets_past_the_limits_are_refused)
{
    const size_t most_bytes = SIZE_MAX > UINT32_MAX ? UINT32_MAX - 1023 : SIZE_MAX / 2;
    expect_refusal(most_bytes + 1, 1, 1, 0, RK_STATUS_TOO_LARGE);
    expect_refusal(1, most_bytes, 2, 0, RK_STATUS_TOO_LARGE);
    expect_refusal(2, SIZE_MAX, 2, 0, RK_STATUS_TOO_LARGE);
    expect_refusal(SIZE_MAX / 2 + 1, SIZE_MAX / 2 + 2, 2, 0, RK_STATUS_TOO_LARGE);
    expect_refusal(1, 1, ((size_t)1 << 28) + 1, 0, RK_STATUS_TOO_LARGE);
    expect_refusal(1, 1, SIZE_MAX, 0, RK_STATUS_TOO_LARGE);
}
END_TEST

START_TEST(constructors_refuse_null)
{
    const char *patterns[] = {"a", NULL};
    const size_t lengths[] = {1, 1};
    rk_multi *multi = NULL;
    ck_assert_int_eq(rk_multi_new(NULL, patterns, lengths, 1, 0), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_new(&multi, NULL, lengths, 1, 0), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_new(&multi, patterns, NULL, 1, 0), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_new(&multi, patterns, lengths, 2, 0), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_new_packed(NULL, "a", lengths, 1, 0), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_new_packed(&multi, NULL, lengths, 1, 0), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_new_packed(&multi, "a", NULL, 1, 0), RK_STATUS_NULL_ARGUMENT);
    ck_assert_ptr_null(multi);
    rk_multi_free(NULL);
}
END_TEST

START_TEST(queries_refuse_null_but_take_the_empty_text)
{
    const size_t lengths[] = {1, 1};
    rk_multi *multi = NULL;
    rk_match first;
    uint64_t count = 1;
    rk_scan *scan = (rk_scan *)(void *)&scan;
    ck_assert_int_eq(rk_multi_new_packed(&multi, "ab", lengths, (size_t)_i, 0), RK_STATUS_OK);
    ck_assert_int_eq(rk_multi_find(NULL, "a", 1, &first), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_find(multi, NULL, 1, &first), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_find(multi, "a", 1, NULL), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_count(NULL, "a", 1, &count), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_count(multi, NULL, 1, &count), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_count(multi, "a", 1, NULL), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_scan(NULL, multi), RK_STATUS_NULL_ARGUMENT);
    ck_assert_int_eq(rk_multi_scan(&scan, NULL), RK_STATUS_NULL_ARGUMENT);
    ck_assert_ptr_null(scan);
    ck_assert_int_eq(rk_multi_find(multi, NULL, 0, &first), RK_STATUS_NOT_FOUND);
    ck_assert_int_eq(rk_multi_count(multi, NULL, 0, &count), RK_STATUS_OK);
    ck_assert_uint_eq(count, 0);
    rk_multi_free(multi);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, known_matches, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, known_cases_at_every_alignment, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, every_byte_is_a_pattern, 0, COUNT_OF(search_flags));
    tcase_add_loop_test(tests, a_set_of_none_matches_nothing, 0, 2);
    tcase_add_test(tests, memory_counts_the_patterns);
    tcase_add_loop_test(tests, memory_keeps_its_promise, 0, 4);
    tcase_add_test(tests, bad_sets_get_their_status);
    tcase_add_test(tests, sets_past_the_limits_are_refused);
    tcase_add_test(tests, constructors_refuse_null);
    tcase_add_loop_test(tests, queries_refuse_null_but_take_the_empty_text, 0, 3);
}
