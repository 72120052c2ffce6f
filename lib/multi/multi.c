/* The public calls. Each checks its arguments, and goes to the operation of the set's kind. */
#include <string.h>

#include "core/alloc.h"
#include "multi/kinds.h"
#include "scan/engine.h"
#include "text/utf8.h"

/* Node numbers and byte offsets are 32 bits wide, which keeps the tables small. */
#define MOST_PATTERNS ((size_t)1 << 28)
#define MOST_BYTES (SIZE_MAX > UINT32_MAX ? (size_t)UINT32_MAX - 1023 : SIZE_MAX / 2)

static const struct rki_multi_options NO_OPTIONS = {0, 0};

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

static rk_status make(rk_multi **out, const struct rki_strings *strings, uint32_t flags,
                      const struct rki_multi_options *options)
{
    for (size_t i = 0; (flags & RK_UTF8) && i < strings->count; i++) {
        if (!rki_utf8_valid((const uint8_t *)strings->starts[i], strings->lengths[i])) {
            return RK_STATUS_BAD_UTF8;
        }
    }
    const bool folded = (flags & RK_UTF8) && (flags & RK_IGNORE_CASE);
    return (folded ? rki_folded_new : rki_byte_maker(strings->count, flags))(out, strings, flags,
                                                                             options);
}

rk_status rki_multi_new_with(rk_multi **out, const char *const *patterns, const size_t *lengths,
                             size_t count, uint32_t flags, const struct rki_multi_options *options)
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
    const bool fold = (flags & RK_IGNORE_CASE) != 0;
    return make(out, &(struct rki_strings){patterns, lengths, count, fold}, flags, options);
}

rk_status rk_multi_new(rk_multi **out, const char *const *patterns, const size_t *lengths,
                       size_t count, uint32_t flags)
{
    return rki_multi_new_with(out, patterns, lengths, count, flags, &NO_OPTIONS);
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
    const bool fold = (flags & RK_IGNORE_CASE) != 0;
    status = make(out, &(struct rki_strings){patterns, lengths, count, fold}, flags, &NO_OPTIONS);
    rki_free(patterns);
    return status;
}

void rk_multi_free(rk_multi *multi)
{
    if (multi != NULL) {
        multi->destroy(multi);
    }
}

rk_status rk_multi_find(const rk_multi *multi, const void *text, size_t len, rk_match *first)
{
    if (multi == NULL || first == NULL || (text == NULL && len != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    return multi->find(multi, text, len, first);
}

ptrdiff_t rk_multi_find_each(const rk_multi *multi, const void *bytes, const uint64_t *offsets,
                             size_t count, rk_match *firsts)
{
    if (multi == NULL || (count != 0 && firsts == NULL)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    const rk_status status = rki_column_check(bytes, offsets, count);
    if (status != RK_STATUS_OK || count == 0) {
        return status;
    }
    if (offsets[0] == offsets[count]) {
        memset(firsts, 0, count * sizeof *firsts);
        return 0;
    }
    struct rki_rows rows = rki_rows_of(bytes, offsets, count);
    return multi->find_each(multi, &rows, firsts);
}

rk_status rk_multi_count(const rk_multi *multi, const void *text, size_t len, uint64_t *count)
{
    if (multi == NULL || count == NULL || (text == NULL && len != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    return multi->count(multi, text, len, count);
}

rk_status rk_multi_scan(rk_scan **out, const rk_multi *multi)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    return multi != NULL ? multi->scan(out, multi) : RK_STATUS_NULL_ARGUMENT;
}

size_t rk_multi_memory(const rk_multi *multi)
{
    return multi->memory(multi);
}

uint32_t rki_multi_filters(const rk_multi *multi)
{
    return multi->filters;
}
