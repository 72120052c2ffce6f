/* The public calls. Each checks its arguments, and hands over by the kind of set. */
#include "multi/multi.h"

#include "core/alloc.h"

#include "multi/column.h"
#include "multi/direct.h"
#include "multi/folded.h"
#include "multi/stream.h"
#include "scan/scan.h"
#include "search/search.h"
#include "text/utf8.h"

/* Node numbers and byte offsets are 32 bits wide, which keeps the tables small. */
#define MOST_PATTERNS ((size_t)1 << 28)
#define MOST_BYTES (SIZE_MAX > UINT32_MAX ? (size_t)UINT32_MAX - 1023 : SIZE_MAX / 2)

static rk_status find_single(const rk_multi *multi, const uint8_t *text, size_t len,
                             rk_match *first)
{
    const size_t start = rk_search_find(multi->single, text, len);
    *first = start != RK_NO_MATCH ? (rk_match){start, multi->single_len, 0} : (rk_match){0, 0, 0};
    return start != RK_NO_MATCH ? RK_STATUS_OK : RK_STATUS_NOT_FOUND;
}

static rk_status find_folded(const rk_multi *multi, const uint8_t *text, size_t len,
                             rk_match *first)
{
    return rki_folded_find(multi->folded, text, len, first);
}

rk_status rki_multi_new_bytes(rk_multi **out, const char *const *patterns, const size_t *lengths,
                              size_t count, uint32_t flags)
{
    size_t total_len = 0;
    for (size_t i = 0; i < count; i++) {
        total_len += lengths[i];
    }
    rk_multi *multi = rki_alloc_zeroed(1, sizeof *multi);
    if (multi == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    const struct rki_strings strings = {patterns, lengths, count, (flags & RK_IGNORE_CASE) != 0};
    rk_status status;
    if (count == 1 && !(flags & RK_WHOLE_WORDS)) {
        multi->find = find_single;
        multi->single_len = lengths[0];
        status = rk_search_new(&multi->single, patterns[0], lengths[0], flags & ~RK_UTF8);
    } else if (rki_set_build(multi, &strings, total_len, flags)) {
        rki_direct_prepare(multi);
        status = RK_STATUS_OK;
    } else {
        status = RK_STATUS_NO_MEMORY;
    }
    if (status == RK_STATUS_OK) {
        *out = multi;
    } else {
        rk_multi_free(multi);
    }
    return status;
}

static rk_status make(rk_multi **out, const char *const *patterns, const size_t *lengths,
                      size_t count, uint32_t flags)
{
    for (size_t i = 0; (flags & RK_UTF8) && i < count; i++) {
        if (!rki_utf8_valid((const uint8_t *)patterns[i], lengths[i])) {
            return RK_STATUS_BAD_UTF8;
        }
    }
    if (!(flags & RK_UTF8) || !(flags & RK_IGNORE_CASE)) {
        return rki_multi_new_bytes(out, patterns, lengths, count, flags);
    }
    rk_multi *multi = rki_alloc_zeroed(1, sizeof *multi);
    if (multi == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    multi->find = find_folded;
    const rk_status status = rki_folded_new(&multi->folded, patterns, lengths, count, flags);
    if (status == RK_STATUS_OK) {
        *out = multi;
    } else {
        rki_free(multi);
    }
    return status;
}

/* The checks that both constructors share. `source` is where the patterns come from. */
static rk_status check(rk_multi **out, const void *source, const size_t *lengths, size_t count,
                       uint32_t flags, size_t *total_len)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    if (count != 0 && lengths == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (!rki_scan_flags_valid(flags & ~(RK_WHOLE_WORDS | RK_UTF8))) {
        return RK_STATUS_BAD_FLAGS;
    }
    if (count > MOST_PATTERNS) {
        return RK_STATUS_TOO_LARGE;
    }
    *total_len = 0;
    for (size_t i = 0; i < count; i++) {
        if (lengths[i] == 0) {
            return RK_STATUS_ZERO_LENGTH;
        }
        if (lengths[i] > MOST_BYTES - *total_len) {
            return RK_STATUS_TOO_LARGE;
        }
        *total_len += lengths[i];
    }
    return count != 0 && source == NULL ? RK_STATUS_NULL_ARGUMENT : RK_STATUS_OK;
}

rk_status rk_multi_new(rk_multi **out, const char *const *patterns, const size_t *lengths,
                       size_t count, uint32_t flags)
{
    size_t total_len;
    const rk_status status = check(out, patterns, lengths, count, flags, &total_len);
    if (status != RK_STATUS_OK) {
        return status;
    }
    for (size_t i = 0; i < count; i++) {
        if (patterns[i] == NULL) {
            return RK_STATUS_NULL_ARGUMENT;
        }
    }
    return make(out, patterns, lengths, count, flags);
}

rk_status rk_multi_new_packed(rk_multi **out, const void *bytes, const size_t *lengths,
                              size_t count, uint32_t flags)
{
    size_t total_len;
    rk_status status = check(out, bytes, lengths, count, flags, &total_len);
    if (status != RK_STATUS_OK) {
        return status;
    }
    const char **patterns = rki_alloc(count, sizeof *patterns);
    if (patterns == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    const char *next = bytes;
    for (size_t i = 0; i < count; i++) {
        patterns[i] = next;
        next += lengths[i];
    }
    status = make(out, patterns, lengths, count, flags);
    rki_free(patterns);
    return status;
}

void rk_multi_free(rk_multi *multi)
{
    if (multi != NULL) {
        rki_folded_free(multi->folded);
        rk_search_free(multi->single);
        rki_set_destroy(multi);
        rki_free(multi);
    }
}

rk_status rk_multi_find(const rk_multi *multi, const void *text, size_t len, rk_match *first)
{
    if (multi == NULL || first == NULL || (text == NULL && len != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    return multi->find(multi, text, len, first);
}

static bool ascending(const uint64_t *offsets, size_t count)
{
    bool descends = false;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        descends |= offsets[i + 1] < offsets[i];
    }
    return !descends;
}

ptrdiff_t rk_multi_find_each(const rk_multi *multi, const void *bytes, const uint64_t *offsets,
                             size_t count, rk_match *firsts)
{
    if (multi == NULL || (count != 0 && (offsets == NULL || firsts == NULL))) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (count == 0) {
        return 0;
    }
    if (!ascending(offsets, count)) {
        return RK_STATUS_BAD_OFFSETS;
    }
    if (offsets[0] != offsets[count] && (bytes == NULL || offsets[count] > PTRDIFF_MAX)) {
        return bytes == NULL ? RK_STATUS_NULL_ARGUMENT : RK_STATUS_TOO_LARGE;
    }
    return multi->folded != NULL
               ? rki_folded_find_each(multi->folded, bytes, offsets, count, firsts)
               : rki_column_find(multi, bytes, offsets, count, firsts);
}

rk_status rk_multi_count(const rk_multi *multi, const void *text, size_t len, uint64_t *count)
{
    if (multi == NULL || count == NULL || (text == NULL && len != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (multi->folded != NULL) {
        return rki_folded_count(multi->folded, text, len, count);
    }
    if (multi->single == NULL) {
        return rki_direct_count(multi, text, len, count);
    }
    *count = rk_search_count(multi->single, text, len);
    return RK_STATUS_OK;
}

rk_status rk_multi_scan(rk_scan **out, const rk_multi *multi)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    if (multi == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (multi->folded != NULL) {
        return rki_folded_scan(out, multi->folded);
    }
    return multi->single != NULL ? rk_search_scan(out, multi->single) : rki_stream_scan(out, multi);
}

size_t rk_multi_memory(const rk_multi *multi)
{
    if (multi->folded != NULL) {
        return sizeof *multi + rki_folded_memory(multi->folded);
    }
    if (multi->single != NULL) {
        return sizeof *multi + rki_search_memory(multi->single);
    }
    return rki_set_memory(multi);
}
