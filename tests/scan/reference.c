/* The reference of the other tests, against each pattern tried at each place. */
#include "support/searching.h"

static struct match_list brute_force(const struct pattern_set *set, const uint8_t *text, size_t len,
                                     uint32_t flags)
{
    const bool leftmost = flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST);
    struct match_list list = {0};
    for (size_t at = 0; at < len; at++) {
        rk_match best = {0, 0, 0};
        const uint8_t *pattern = set->bytes;
        for (size_t i = 0; i < set->count; pattern += set->lengths[i++]) {
            const rk_match match = {at, set->lengths[i], i};
            if (set->lengths[i] > len - at ||
                !bytes_match(text + at, pattern, set->lengths[i], flags)) {
                continue;
            }
            if (!leftmost) {
                match_list_add(&list, match);
            } else if (best.length == 0 ||
                       ((flags & RK_LEFTMOST_LONGEST) && match.length > best.length)) {
                best = match;
            }
        }
        if (best.length > 0) {
            match_list_add(&list, best);
            at += (size_t)best.length - 1;
        }
    }
    return list;
}

static bool is_open(const struct pattern_set *set, const uint8_t *rest, size_t len, uint32_t flags)
{
    const uint8_t *pattern = set->bytes;
    for (size_t i = 0; i < set->count; pattern += set->lengths[i++]) {
        if (set->lengths[i] > len && bytes_match(rest, pattern, len, flags)) {
            return true;
        }
    }
    return false;
}

/* Returns how many pairs of a start and an end were open. */
static size_t compare_open_starts(const struct pattern_set *set, const uint8_t *text, size_t len,
                                  uint32_t flags)
{
    struct open_starts *open = open_starts_new(set, text, len, flags);
    size_t count = 0;
    for (size_t start = 0; start < len; start += 3) {
        for (size_t fed = start + 1; fed <= len && fed <= start + set->longest + 1; fed++) {
            const bool right = is_open(set, text + start, fed - start, flags);
            REQUIRE(open_starts_has(open, start, fed) == right, "start %zu, fed %zu", start, fed);
            count += right;
        }
    }
    open_starts_free(open);
    return count;
}

START_TEST(reference_agrees_with_brute_force)
{
    uint64_t seed = (uint64_t)_i;
    uint8_t text[200];
    size_t compared = 0;
    size_t open = 0;
    for (size_t round = 0; round < 120; round++) {
        const uint32_t flags = search_flags[round % COUNT_OF(search_flags)];
        text_fill(text, sizeof text, (enum text_kind)_i, &seed);
        struct pattern_set set = {0};
        for (size_t count = random_below(&seed, 30); count > 0; count--) {
            const size_t pattern_len = random_size(&seed, 20);
            uint8_t *pattern = pattern_set_add(&set, text + random_below(&seed, 180), pattern_len);
            if (count % 3 == 0) {
                bytes_spoil(pattern, pattern_len, &seed);
            }
        }
        size_t len = random_below(&seed, sizeof text);
        struct match_list right = brute_force(&set, text, len, flags);
        struct match_list list = reference_occurrences(&set, text, &len, flags);
        reference_select(&list, flags);
        REQUIRE(list.count == right.count, "%zu matches, not %zu", list.count, right.count);
        for (size_t i = 0; i < list.count; i++, compared++) {
            REQUIRE(match_equals(list.matches[i], right.matches[i]), "match %zu differs", i);
        }
        open += compare_open_starts(&set, text, len, flags);
        free(list.matches);
        free(right.matches);
        pattern_set_free(&set);
    }
    ck_assert_uint_gt(compared, 100);
    ck_assert_uint_gt(open, 100);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reference_agrees_with_brute_force, 0, TEXT_KINDS);
}
