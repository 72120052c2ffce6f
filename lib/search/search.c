/* The public calls. Each starts on the direct path, which may hand over to the adaptive search. */
#include "search/search.h"

#include "core/alloc.h"
#include "search/direct.h"
#include "search/engine.h"

struct rk_search {
    struct rki_pattern pattern;
    struct rki_search_calls calls;
    uint64_t storage[]; /* the sampler's table, then the pattern's bytes */
};

RKI_INLINE size_t find_once(const uint8_t *text, size_t text_len, const uint8_t *bytes, size_t len,
                            bool backward)
{
    if (len == 0) {
        return backward ? text_len : 0;
    }
    if (text_len < len) {
        return RK_NO_MATCH;
    }
    struct rki_pattern pattern;
    rki_pattern_init_unprepared(&pattern, bytes, len);
    return backward ? rki_search_direct_rfind(&pattern, text, text_len)
                    : rki_search_calls_for(&pattern)->find(&pattern, text, text_len);
}

/* Not inlined, so that the search for one byte needs no stack frame. */
static RKI_NOINLINE size_t find_forward(const uint8_t *text, size_t text_len, const uint8_t *bytes,
                                        size_t len)
{
    return find_once(text, text_len, bytes, len, false);
}

size_t rk_find(const void *text, size_t text_len, const void *pattern, size_t pattern_len)
{
    if (pattern_len == 1 && text_len - 1 < RKI_DIRECT_STARTS) {
        return rki_search_kernels()->find_byte(text, text_len, *(const uint8_t *)pattern);
    }
    return find_forward(text, text_len, pattern, pattern_len);
}

size_t rk_rfind(const void *text, size_t text_len, const void *pattern, size_t pattern_len)
{
    return find_once(text, text_len, pattern, pattern_len, true);
}

static size_t size_for(size_t len)
{
    return sizeof(rk_search) + rki_sampler_words(len) * sizeof(uint64_t) + len;
}

rk_status rk_search_new(rk_search **out, const void *pattern, size_t len, uint32_t flags)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    if (pattern == NULL && len != 0) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (!rki_scan_flags_valid(flags)) {
        return RK_STATUS_BAD_FLAGS;
    }
    if (len == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    if (len > SIZE_MAX / 8) {
        return RK_STATUS_TOO_LARGE;
    }
    rk_search *search = rki_alloc(1, size_for(len));
    if (search == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    const size_t words = rki_sampler_words(len);
    uint8_t *copy = memcpy(search->storage + words, pattern, len);
    rki_pattern_init(&search->pattern, copy, len, flags, words != 0 ? search->storage : NULL);
    search->calls = *rki_search_calls_for(&search->pattern);
    *out = search;
    return RK_STATUS_OK;
}

void rk_search_free(rk_search *search)
{
    rki_free(search);
}

size_t rki_search_memory(const rk_search *search)
{
    return size_for(search->pattern.len);
}

size_t rk_search_find(const rk_search *search, const void *text, size_t len)
{
    return search->calls.find(&search->pattern, text, len);
}

size_t rk_search_rfind(const rk_search *search, const void *text, size_t len)
{
    return rki_search_direct_rfind(&search->pattern, text, len);
}

size_t rk_search_count(const rk_search *search, const void *text, size_t len)
{
    return search->calls.count(&search->pattern, text, len);
}

rk_status rk_search_scan(rk_scan **out, const rk_search *search)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    if (search == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    const struct rki_engine engine = {
        .list = search->calls.list,
        .list_rows = rki_search_list_rows,
        .needed = rki_search_needed,
        .settled = rki_search_settled,
        .reset = rki_search_reset,
    };
    void *state;
    const rk_status status =
        rki_scan_new(out, &state, sizeof(struct rki_search_state), &engine, search->pattern.len);
    if (status == RK_STATUS_OK) {
        ((struct rki_search_state *)state)->pattern = &search->pattern;
        rki_search_reset(state);
    }
    return status;
}
