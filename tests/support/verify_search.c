#include "searching.h"

struct answers {
    size_t first, last, count;
};

static void expect(const char *call, size_t got, size_t wanted, size_t pattern_len, size_t len,
                   uint32_t flags)
{
    REQUIRE(got == wanted, "%s gave %td, not %td; pattern of %zu bytes, text of %zu, flags %u",
            call, (ptrdiff_t)got, (ptrdiff_t)wanted, pattern_len, len, flags);
}

static void verify_buffer(const rk_search *search, const uint8_t *pattern, size_t pattern_len,
                          const uint8_t *text, size_t len, uint32_t flags, struct answers right)
{
    expect("search_find", rk_search_find(search, text, len), right.first, pattern_len, len, flags);
    expect("search_rfind", rk_search_rfind(search, text, len), right.last, pattern_len, len, flags);
    expect("count", rk_search_count(search, text, len), right.count, pattern_len, len, flags);
    if (!(flags & RK_IGNORE_CASE)) {
        expect("find", rk_find(text, len, pattern, pattern_len), right.first, pattern_len, len, 0);
        expect("rfind", rk_rfind(text, len, pattern, pattern_len), right.last, pattern_len, len, 0);
    }
}

void search_verify(const uint8_t *pattern, size_t pattern_len, const uint8_t *text, size_t len,
                   uint32_t flags, enum cuts cuts, uint64_t *seed)
{
    struct pattern_set set = {0};
    (void)pattern_set_add(&set, pattern, pattern_len);
    struct match_list list = reference_occurrences(&set, text, &len, flags);
    struct open_starts *open = open_starts_new(&set, text, len, flags);
    pattern_set_free(&set);
    struct answers right = {RK_NO_MATCH, RK_NO_MATCH, 0};
    if (list.count > 0) {
        right.first = (size_t)list.matches[0].start;
        right.last = (size_t)list.matches[list.count - 1].start;
    }
    reference_select(&list, flags);
    right.count = list.count;

    rk_search *search = NULL;
    for (enum guard_side side = GUARD_AFTER; side <= GUARD_BEFORE; side++) {
        struct guarded guarded_pattern = guarded_copy(pattern, pattern_len, side);
        struct guarded guarded_text = guarded_copy(text, len, side);
        rk_search_free(search);
        REQUIRE(rk_search_new(&search, guarded_pattern.bytes, pattern_len, flags) == RK_STATUS_OK,
                "a pattern of %zu bytes was refused", pattern_len);
        verify_buffer(search, guarded_pattern.bytes, pattern_len, guarded_text.bytes, len, flags,
                      right);
        guarded_free(&guarded_text);
        guarded_free(&guarded_pattern);
    }

    struct stream stream = {NULL, text, len, list, pattern_len, NULL, flags, open};
    stream.seed = seed;
    REQUIRE(rk_search_scan(&stream.scan, search) == RK_STATUS_OK, "no scan");
    (cuts == EVERY_CUT ? stream_verify_every_cut : stream_verify_random_cuts)(&stream);
    column_verify(stream.scan, NULL, text, len, seed);
    rk_search_free(search);
    rk_scan_free(stream.scan);
    open_starts_free(open);
    free(list.matches);
}
