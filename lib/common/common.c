/* The public calls: they check their arguments, own the objects' memory, and pick a method. */
#include "common/best.h"
#include "common/cursor.h"
#include "common/dot_plot.h"
#include "core/alloc.h"

/* `find` first plots HEAD_STARTS starts of a alone, if they are under a quarter of the work.
 * Related texts often match there. */
enum { HEAD_STARTS = 8, HEAD_SHARE = 4 };

static rk_status check_text(struct rki_text text, uint32_t flags)
{
    if (text.bytes == NULL && text.len != 0) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if ((flags & ~RK_IGNORE_CASE) != 0) {
        return RK_STATUS_BAD_FLAGS;
    }
    return text.len > rki_min(UINT32_MAX, PTRDIFF_MAX) ? RK_STATUS_TOO_LARGE : RK_STATUS_OK;
}

static rk_status check_pair(struct rki_text a, struct rki_text b, uint32_t flags,
                            rk_common_match *match)
{
    if (match == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *match = (rk_common_match){0, 0, 0};
    const rk_status status = check_text(a, flags);
    return status != RK_STATUS_OK ? status : check_text(b, flags);
}

static bool folds(uint32_t flags)
{
    return (flags & RK_IGNORE_CASE) != 0;
}

static rk_status plot(struct rki_text a, struct rki_text b, size_t least, size_t most,
                      uint32_t flags, rk_common_match *match)
{
    return rki_dot_plot_kernels()->best(a, b, least, most, folds(flags), match)
               ? RK_STATUS_OK
               : RK_STATUS_NOT_FOUND;
}

rk_status rk_common_find(const void *a, size_t a_len, const void *b, size_t b_len, size_t length,
                         uint32_t flags, rk_common_match *match)
{
    const struct rki_text a_text = {a, a_len};
    const struct rki_text b_text = {b, b_len};
    const rk_status status = check_pair(a_text, b_text, flags, match);
    if (status != RK_STATUS_OK) {
        return status;
    }
    if (length == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    if (length > rki_min(a_len, b_len)) {
        return RK_STATUS_NOT_FOUND;
    }
    const struct rki_text head = {a, length - 1 + HEAD_STARTS};
    if (head.len <= a_len / HEAD_SHARE && rki_dot_plot_fits(head, b_text) &&
        plot(head, b_text, length, length, flags, match) == RK_STATUS_OK) {
        return RK_STATUS_OK;
    }
    return rki_dot_plot_fits(a_text, b_text)
               ? plot(a_text, b_text, length, length, flags, match)
               : rki_best_first(a_text, b_text, length, folds(flags), match);
}

rk_status rk_common_longest(const void *a, size_t a_len, const void *b, size_t b_len,
                            uint32_t flags, rk_common_match *match)
{
    const struct rki_text a_text = {a, a_len};
    const struct rki_text b_text = {b, b_len};
    const rk_status status = check_pair(a_text, b_text, flags, match);
    if (status != RK_STATUS_OK) {
        return status;
    }
    if (a_len == 0 || b_len == 0) {
        return RK_STATUS_NOT_FOUND;
    }
    return rki_dot_plot_fits(a_text, b_text)
               ? plot(a_text, b_text, 1, rki_min(a_len, b_len), flags, match)
               : rki_best_longest(a_text, b_text, folds(flags), match);
}

rk_status rk_common_new(rk_common **out, const void *b, size_t b_len, size_t min_length,
                        uint32_t flags)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    const struct rki_text text = {b, b_len};
    const rk_status status = check_text(text, flags);
    if (status != RK_STATUS_OK) {
        return status;
    }
    if (min_length == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    rk_common *common = rki_alloc(1, sizeof *common);
    if (common == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    if (!rki_index_init(common, text, min_length, folds(flags))) {
        rk_common_free(common);
        return RK_STATUS_NO_MEMORY;
    }
    *out = common;
    return RK_STATUS_OK;
}

void rk_common_free(rk_common *common)
{
    if (common != NULL) {
        rki_index_destroy(common);
        rki_free(common);
    }
}

size_t rk_common_memory(const rk_common *common)
{
    return sizeof *common + rki_index_memory(common);
}

rk_status rk_common_cursor_new(rk_common_cursor **out, const rk_common *common, const void *a,
                               size_t a_len)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    const struct rki_text text = {a, a_len};
    const rk_status status = common == NULL ? RK_STATUS_NULL_ARGUMENT : check_text(text, 0);
    if (status != RK_STATUS_OK) {
        return status;
    }
    *out = rki_alloc_zeroed(1, sizeof **out);
    if (*out == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    rki_matches_init(*out, common, text);
    return RK_STATUS_OK;
}

ptrdiff_t rk_common_cursor_next(rk_common_cursor *cursor, rk_common_match *matches, size_t capacity)
{
    if (cursor == NULL || (matches == NULL && capacity != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    return capacity == 0 ? RK_STATUS_ZERO_LENGTH : rki_matches_next(cursor, matches, capacity);
}

void rk_common_cursor_free(rk_common_cursor *cursor)
{
    if (cursor != NULL) {
        rki_matches_destroy(cursor);
        rki_free(cursor);
    }
}
