#include "searching.h"

#include <inttypes.h>

/* By either constructor, from a copy that is gone once it returns. */
rk_multi *multi_build(const struct pattern_set *set, uint32_t flags, uint64_t *seed)
{
    const enum guard_side side = random_next(seed) & 1 ? GUARD_AFTER : GUARD_BEFORE;
    struct guarded bytes = guarded_copy(set->bytes, set->total_len, side);
    struct guarded sizes = guarded_copy(set->lengths, set->count * sizeof(size_t), side);
    const size_t *lengths = (const size_t *)(void *)sizes.bytes;
    rk_multi *multi = NULL;
    rk_status status;
    if (random_next(seed) & 1) {
        status = rk_multi_new_packed(&multi, bytes.bytes, lengths, set->count, flags);
    } else {
        struct guarded pointers = guarded_copy(NULL, set->count * sizeof(char *), side);
        const char **patterns = (const char **)(void *)pointers.bytes;
        for (size_t i = 0, at = 0; i < set->count; at += lengths[i++]) {
            patterns[i] = (const char *)bytes.bytes + at;
        }
        status = rk_multi_new(&multi, patterns, lengths, set->count, flags);
        guarded_free(&pointers);
    }
    REQUIRE(status == RK_STATUS_OK, "%zu patterns: %s", set->count, rk_status_string(status));
    guarded_free(&sizes);
    guarded_free(&bytes);
    size_t allowed = set->total_len + 100 * set->count + (size_t)256 * 1024;
    for (size_t i = 0; i < set->count; i++) {
        allowed += set->lengths[i] >= 256 ? set->lengths[i] / 4 : 0;
    }
    REQUIRE(rk_multi_memory(multi) <= allowed, "%zu patterns of %zu bytes take %zu", set->count,
            set->total_len, rk_multi_memory(multi));
    return multi;
}

static void verify_buffer(const rk_multi *multi, const uint8_t *text, size_t len,
                          struct match_list list)
{
    const rk_match due = list.count > 0 ? list.matches[0] : (rk_match){0, 0, 0};
    rk_match first = {1, 1, 1};
    const rk_status status = rk_multi_find(multi, text, len, &first);
    REQUIRE(status == (list.count > 0 ? RK_STATUS_OK : RK_STATUS_NOT_FOUND) &&
                match_equals(first, due),
            "find gave status %d and pattern %" PRIu64 " at %" PRIu64 ", not %" PRIu64
            " at %" PRIu64 ", in %zu bytes",
            status, first.pattern, first.start, due.pattern, due.start, len);
    uint64_t count = UINT64_MAX;
    REQUIRE(rk_multi_count(multi, text, len, &count) == RK_STATUS_OK && count == list.count,
            "count gave %" PRIu64 ", not %zu, in %zu bytes", count, list.count, len);
}

void multi_verify_and_free(rk_multi *multi, struct stream stream, enum cuts cuts)
{
    REQUIRE(rk_multi_scan(&stream.scan, multi) == RK_STATUS_OK, "no scan");
    (cuts == EVERY_CUT ? stream_verify_every_cut : stream_verify_random_cuts)(&stream);
    column_verify(stream.scan, multi, stream.text, stream.len, stream.seed);
    for (enum guard_side side = GUARD_AFTER; side <= GUARD_BEFORE; side++) {
        struct guarded text = guarded_copy(stream.text, stream.len, side);
        verify_buffer(multi, text.bytes, stream.len, stream.expected);
        guarded_free(&text);
    }
    rk_multi_free(multi);
    rk_scan_free(stream.scan);
}

void multi_verify_built(rk_multi *multi, const struct pattern_set *set, const uint8_t *text,
                        size_t len, uint32_t flags, enum cuts cuts, uint64_t *seed)
{
    struct match_list list = reference_occurrences(set, text, &len, flags);
    reference_select(&list, flags);
    struct open_starts *open = open_starts_new(set, text, len, flags);
    multi_verify_and_free(
        multi, (struct stream){NULL, text, len, list, set->longest, seed, flags, open}, cuts);
    open_starts_free(open);
    free(list.matches);
}

void multi_verify(const struct pattern_set *set, const uint8_t *text, size_t len, uint32_t flags,
                  enum cuts cuts, uint64_t *seed)
{
    multi_verify_built(multi_build(set, flags, seed), set, text, len, flags, cuts, seed);
}
