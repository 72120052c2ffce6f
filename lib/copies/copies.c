/* The public calls, which check their arguments. */
#include "copies/cover.h"

#define WIDTH_FLAGS (RK_SYMBOLS_16 | RK_SYMBOLS_32)

rk_status rk_sources_new(rk_sources **out, const void *symbols, const uint64_t *offsets,
                         size_t count, size_t min_length, uint32_t flags)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    struct rki_corpus corpus;
    const rk_status status =
        rki_corpus_init(&corpus, symbols, offsets, count, min_length, flags, WIDTH_FLAGS);
    if (status != RK_STATUS_OK) {
        return status;
    }
    const struct rki_sources_limits limits = rki_sources_limits_for(&corpus);
    *out = rki_sources_build(&corpus, &limits);
    return *out != NULL ? RK_STATUS_OK : RK_STATUS_NO_MEMORY;
}

size_t rk_sources_memory(const rk_sources *sources)
{
    return sources->memory;
}

void rk_sources_free(rk_sources *sources)
{
    rki_sources_free(sources);
}

static rk_status make_cursor(rk_copies **out, const rk_sources *sources,
                             const struct rki_corpus *corpus, enum rki_scope scope, size_t first,
                             size_t count)
{
    rk_copies *copies = rki_alloc(1, sizeof *copies);
    if (copies == NULL || !rki_cover_init(copies, sources, corpus, scope, first, count)) {
        rk_copies_free(copies);
        return RK_STATUS_NO_MEMORY;
    }
    *out = copies;
    return RK_STATUS_OK;
}

rk_status rk_copies_new(rk_copies **out, const rk_sources *sources, const void *symbols,
                        const uint64_t *offsets, size_t count)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    if (sources == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    const uint32_t shift = sources->corpus.shift;
    const uint32_t width = shift == 2 ? RK_SYMBOLS_32 : shift == 1 ? RK_SYMBOLS_16 : 0;
    struct rki_corpus corpus;
    const rk_status status = rki_corpus_init(&corpus, symbols, offsets, count,
                                             sources->corpus.window_len, width, WIDTH_FLAGS);
    return status != RK_STATUS_OK
               ? status
               : make_cursor(out, sources, &corpus, RKI_SCOPE_ANYWHERE, 0, count);
}

rk_status rk_copies_within(rk_copies **out, const rk_sources *sources, size_t first, size_t count,
                           uint32_t flags)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    if (sources == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if ((flags & ~RK_OTHER_TEXTS) != 0) {
        return RK_STATUS_BAD_FLAGS;
    }
    const struct rki_corpus *corpus = &sources->corpus;
    if (first > corpus->text_count || count > corpus->text_count - first) {
        return RK_STATUS_TOO_LARGE;
    }
    const enum rki_scope scope = flags != 0 ? RKI_SCOPE_EARLIER_TEXT : RKI_SCOPE_EARLIER;
    return make_cursor(out, sources, corpus, scope, first, count);
}

ptrdiff_t rk_copies_next(rk_copies *copies, rk_copy *found, size_t capacity)
{
    if (copies == NULL || (found == NULL && capacity != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    return capacity == 0 ? RK_STATUS_ZERO_LENGTH : rki_cover_next(copies, found, capacity);
}

void rk_copies_free(rk_copies *copies)
{
    if (copies != NULL) {
        rki_cover_destroy(copies);
        rki_free(copies);
    }
}
