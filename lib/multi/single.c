/* A set of one pattern, which the search module finds. */
#include <string.h>

#include "core/alloc.h"
#include "multi/kinds.h"
#include "search/search.h"

/* So many first bytes tell where a long pattern cannot start. */
enum { HEAD_LEN = 32, LONG_PATTERN = 256 };

struct single {
    rk_multi operations;
    rk_search *search;
    rk_search *head; /* for those bytes; NULL unless the pattern is long and may be folded */
    size_t len;
};

static const struct single *single_of(const rk_multi *multi)
{
    return (const struct single *)multi;
}

static rk_status find(const rk_multi *multi, const uint8_t *text, size_t len, rk_match *first)
{
    const struct single *single = single_of(multi);
    const size_t start = rk_search_find(single->search, text, len);
    *first = start != RK_NO_MATCH ? (rk_match){start, single->len, 0} : (rk_match){0, 0, 0};
    return start != RK_NO_MATCH ? RK_STATUS_OK : RK_STATUS_NOT_FOUND;
}

static rk_status count_all(const rk_multi *multi, const uint8_t *text, size_t len, uint64_t *count)
{
    *count = rk_search_count(single_of(multi)->search, text, len);
    return RK_STATUS_OK;
}

/*
 * Each search starts in a row that can hold the pattern, which pays for what a call costs. A short
 * pattern's goes on through the later rows. A long one's does not, since it would spend its time in
 * rows that are too short for it.
 */
static ptrdiff_t find_each(const rk_multi *multi, struct rki_rows *rows, rk_match *firsts)
{
    const struct rki_rows column = *rows;
    const rk_search *search = single_of(multi)->search;
    const size_t len = single_of(multi)->len;
    memset(firsts, 0, column.count * sizeof *firsts);
    ptrdiff_t matched = 0;
    for (size_t row = 0; row < column.count; row++) {
        if (rki_row_len(&column, row) < len) {
            continue;
        }
        const uint64_t from = column.offsets[row];
        const size_t end = len < LONG_PATTERN ? column.count : row + 1;
        const size_t found =
            rk_search_find(search, column.bytes + from, (size_t)(column.offsets[end] - from));
        if (found == RK_NO_MATCH) {
            row = end - 1;
            continue;
        }
        /* The branch lets the next search begin before this one has ended. */
        if (found >= rki_row_len(&column, row)) {
            row = rki_row_at(&column, row, from + found);
        }
        if (from + found + len <= column.offsets[row + 1]) {
            firsts[row] = (rk_match){from + found - column.offsets[row], len, 0};
            matched++;
        }
    }
    return matched;
}

static size_t first_unsettled(const rk_multi *multi, const uint8_t *text, size_t len)
{
    const struct single *single = single_of(multi);
    const size_t at = len + 1 - rki_min(single->len, len + 1);
    if (single->head == NULL || len - at < HEAD_LEN) {
        return at;
    }
    const size_t found = rk_search_find(single->head, text + at, len - at);
    return found != RK_NO_MATCH ? at + found : len + 1 - HEAD_LEN;
}

static rk_status scan(rk_scan **out, const rk_multi *multi)
{
    return rk_search_scan(out, single_of(multi)->search);
}

static size_t memory(const rk_multi *multi)
{
    const struct single *single = single_of(multi);
    return sizeof *single + rki_search_memory(single->search) +
           (single->head != NULL ? rki_search_memory(single->head) : 0);
}

static void destroy(rk_multi *multi)
{
    rk_search_free(single_of(multi)->search);
    rk_search_free(single_of(multi)->head);
    rki_free(multi);
}

rk_status rki_single_new(rk_multi **out, const struct rki_strings *strings, uint32_t flags,
                         const struct rki_multi_options *options)
{
    (void)options;
    struct single *single = rki_alloc(1, sizeof *single);
    if (single == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    *single =
        (struct single){{find, count_all, find_each, scan, memory, destroy, first_unsettled, 0},
                        NULL,
                        NULL,
                        strings->lengths[0]};
    const char *pattern = strings->starts[0];
    rk_status status = rk_search_new(&single->search, pattern, single->len, flags & ~RK_UTF8);
    if (status == RK_STATUS_OK && single->len >= LONG_PATTERN && (flags & RK_UTF8)) {
        status = rk_search_new(&single->head, pattern, HEAD_LEN, flags & ~RK_UTF8);
    }
    if (status != RK_STATUS_OK) {
        destroy(&single->operations);
        return status;
    }
    *out = &single->operations;
    return RK_STATUS_OK;
}
