#include "cases.h"

#include <inttypes.h>

struct stream text_case_stream(const struct text_case *test, rk_scan *scan, uint64_t *seed)
{
    return (struct stream){scan,           test->text, test->len,   test->expected,
                           test->patience, seed,       test->flags, test->open};
}

void text_case_verify_firsts(const struct text_case *test, ptrdiff_t found, const rk_match *firsts)
{
    ptrdiff_t due = 0;
    for (size_t i = 0; i < test->rows; i++) {
        const rk_match first = test->firsts[i];
        REQUIRE(match_equals(firsts[i], first),
                "text %zu of %zu has (%" PRIu64 ", %" PRIu64 ", %" PRIu64 "), not (%" PRIu64
                ", %" PRIu64 ", %" PRIu64 "); flags %u",
                i, test->rows, firsts[i].start, firsts[i].length, firsts[i].pattern, first.start,
                first.length, first.pattern, test->flags);
        due += first.length != 0;
    }
    REQUIRE(found == due, "find_each gave %td, not %td", found, due);
}

/* The bytes before the first offset lie in the guard page, if it is on that side. */
static void verify_column(const rk_multi *multi, const struct text_case *test, enum guard_side side,
                          uint64_t *seed)
{
    struct guarded text = guarded_copy(test->text, test->len, side);
    struct guarded offset_bytes =
        guarded_copy(test->offsets, (test->rows + 1) * sizeof(uint64_t), side);
    struct guarded first_bytes = guarded_copy(NULL, test->rows * sizeof(rk_match), side);
    uint64_t *offsets = (uint64_t *)(void *)offset_bytes.bytes;
    rk_match *firsts = (rk_match *)(void *)first_bytes.bytes;
    const size_t unused = random_size(seed, 100) - 1;
    for (size_t i = 0; i <= test->rows; i++) {
        offsets[i] += unused;
    }
    memset(firsts, 1, test->rows * sizeof *firsts);
    text_case_verify_firsts(
        test, rk_multi_find_each(multi, text.bytes - unused, offsets, test->rows, firsts), firsts);
    guarded_free(&first_bytes);
    guarded_free(&offset_bytes);
    guarded_free(&text);
}

void text_case_verify(const struct text_case *test, enum cuts cuts, uint64_t *seed)
{
    rk_multi *multi = multi_build(&test->set, test->flags, seed);
    verify_column(multi, test, GUARD_AFTER, seed);
    verify_column(multi, test, GUARD_BEFORE, seed);
    multi_verify_and_free(multi, text_case_stream(test, NULL, seed), cuts);
}
