/* The public calls. Each `find` takes a glance first, and sets up a walk only if it must. */
#include "search/search.h"

#include "core/alloc.h"
#include "search/walk.h"

enum {
    /* A glance is the slower per start; over this many, that equals the set-up of a walk. */
    GLANCE_STARTS = 8192,
    /* The same, against a walk whose sampler is ready and has at least this stride. */
    LONG_STRIDE = 128,
    SAMPLED_GLANCE_STARTS = 512,
    /* For one byte in a text up to this long, even a glance is mostly overhead. */
    LINE_LEN = 256,
    /* A one-shot call fills a sampler's table if the text has this many bytes for each word. */
    TEXT_PER_SAMPLER_WORD = 256
};

struct rk_search {
    struct rki_pattern pattern;
    uint64_t storage[]; /* the sampler's table, then the pattern's bytes */
};

static RKI_NOINLINE size_t walk_once(const uint8_t *text, size_t text_len, const uint8_t *bytes,
                                     size_t len, bool backward)
{
    uint64_t table[RKI_MAX_SAMPLER_WORDS];
    const size_t words = rki_sampler_words(len);
    const bool sampled = words != 0 && text_len / TEXT_PER_SAMPLER_WORD >= words;
    struct rki_pattern pattern;
    rki_pattern_init(&pattern, bytes, len, 0, sampled ? table : NULL);
    return rki_walk_find(&pattern, text, text_len, backward);
}

/* `prepared` is the same pattern as `bytes` and `len`, or NULL. */
RKI_INLINE size_t find(const uint8_t *text, size_t text_len, const uint8_t *bytes, size_t len,
                       const struct rki_pattern *prepared, bool backward)
{
    if (text_len < len) {
        return RK_NO_MATCH;
    }
    if (len == 0) {
        return backward ? text_len : 0;
    }
    const size_t starts = text_len - len + 1;
    const bool sampled = prepared != NULL && prepared->sampler.stride >= LONG_STRIDE;
    const size_t near = rki_min(starts, sampled ? SAMPLED_GLANCE_STARTS : GLANCE_STARTS);
    const struct rki_glance glance =
        rki_probe_kernels()->glance[backward](backward ? text + starts - near : text, near, bytes,
                                              len, prepared != NULL && prepared->fold);
    if (glance.found) {
        return backward ? starts - 1 - glance.steps : glance.steps;
    }
    if (glance.steps == starts) {
        return RK_NO_MATCH;
    }
    const size_t skipped = backward ? 0 : glance.steps;
    const size_t rest = text_len - glance.steps;
    const size_t start = prepared != NULL ? rki_walk_find(prepared, text + skipped, rest, backward)
                                          : walk_once(text + skipped, rest, bytes, len, backward);
    return start == RK_NO_MATCH ? RK_NO_MATCH : skipped + start;
}

/* Apart, so that the search for one byte saves no registers. */
static RKI_NOINLINE size_t find_forward(const uint8_t *text, size_t text_len, const uint8_t *bytes,
                                        size_t len)
{
    return find(text, text_len, bytes, len, NULL, false);
}

size_t rk_find(const void *text, size_t text_len, const void *pattern, size_t pattern_len)
{
    if (pattern_len == 1 && text_len - 1 < LINE_LEN) {
        return rki_probe_kernels()->find_byte(text, text_len, *(const uint8_t *)pattern);
    }
    return find_forward(text, text_len, pattern, pattern_len);
}

size_t rk_rfind(const void *text, size_t text_len, const void *pattern, size_t pattern_len)
{
    return find(text, text_len, pattern, pattern_len, NULL, true);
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
    *out = search;
    return RK_STATUS_OK;
}

void rk_search_free(rk_search *search)
{
    free(search);
}

size_t rki_search_memory(const rk_search *search)
{
    return size_for(search->pattern.len);
}

size_t rk_search_find(const rk_search *search, const void *text, size_t len)
{
    const struct rki_pattern *pattern = &search->pattern;
    return find(text, len, pattern->bytes, pattern->len, pattern, false);
}

size_t rk_search_rfind(const rk_search *search, const void *text, size_t len)
{
    const struct rki_pattern *pattern = &search->pattern;
    return find(text, len, pattern->bytes, pattern->len, pattern, true);
}

size_t rk_search_count(const rk_search *search, const void *text, size_t len)
{
    const struct rki_view view = {.bytes = text, .len = len, .final = true};
    struct rki_walk walk;
    rki_walk_start(&walk, &search->pattern);
    return rki_walk_forward(&walk, &view, NULL, SIZE_MAX);
}

static size_t engine_list(void *state, const struct rki_view *view, rk_match *matches,
                          size_t capacity)
{
    return rki_walk_forward(state, view, matches, capacity);
}

/* The rolling hash needs the byte that leaves its window. */
static uint64_t engine_needed(const void *state)
{
    const struct rki_walk *walk = state;
    return walk->position - (walk->position == walk->rolled_to);
}

static uint64_t engine_settled(const void *state)
{
    const struct rki_walk *walk = state;
    return walk->position;
}

static void engine_reset(void *state)
{
    struct rki_walk *walk = state;
    rki_walk_start(walk, walk->pattern);
}

rk_status rk_search_scan(rk_scan **out, const rk_search *search)
{
    static const struct rki_engine engine = {.list = engine_list,
                                             .needed = engine_needed,
                                             .settled = engine_settled,
                                             .reset = engine_reset};
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    if (search == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    void *walk;
    const rk_status status =
        rki_scan_new(out, &walk, sizeof(struct rki_walk), &engine, search->pattern.len);
    if (status == RK_STATUS_OK) {
        rki_walk_start(walk, &search->pattern);
    }
    return status;
}
