/* Makes a folded set. */
#include "multi/folded/folded.h"

#include "core/alloc.h"
#include "core/bytes.h"
#include "text/utf8.h"

static bool has_ascii_letter(const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        if (rki_is_letter(bytes[i])) {
            return true;
        }
    }
    return false;
}

/* Room for the folded patterns. */
struct scratch {
    uint8_t *bytes;
    const char **patterns;
    size_t *lengths;
};

static rk_status compile(struct rki_folded *folded, struct scratch scratch,
                         const struct rki_strings *strings, uint32_t flags,
                         const struct rki_multi_options *options)
{
    const size_t count = strings->count;
    size_t total_len = 0;
    size_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t *to = scratch.bytes + total_len;
        scratch.patterns[i] = (const char *)to;
        scratch.lengths[i] =
            rki_fold_utf8(to, (const uint8_t *)strings->starts[i], strings->lengths[i]);
        total_len += scratch.lengths[i];
        longest = rki_max(longest, scratch.lengths[i]);
    }
    uint64_t longest_match;
    if (!rki_folding_init(&folded->folding, scratch.bytes, scratch.lengths, count,
                          &longest_match)) {
        return RK_STATUS_NO_MEMORY;
    }
    if (longest_match > SIZE_MAX / 8) {
        return RK_STATUS_NO_MEMORY; /* on 32 bits: no scan of it would fit */
    }
    folded->whole_words = (flags & RK_WHOLE_WORDS) != 0;
    folded->folded_reach = longest + RKI_UTF8_MAX_LEN;
    folded->reach = (size_t)longest_match + RKI_UTF8_MAX_LEN;
    if (!has_ascii_letter(scratch.bytes, total_len)) {
        flags &= ~RK_IGNORE_CASE;
    }
    const struct rki_strings inner = {scratch.patterns, scratch.lengths, count,
                                      (flags & RK_IGNORE_CASE) != 0};
    return rki_byte_maker(count, flags)(&folded->inner, &inner, flags, options);
}

static size_t memory(const rk_multi *multi)
{
    const rk_multi *inner = rki_folded_of(multi)->inner;
    return sizeof(struct rki_folded) + inner->memory(inner);
}

static void destroy(rk_multi *multi)
{
    rk_multi *inner = rki_folded_of(multi)->inner;
    inner->destroy(inner);
    rki_free(multi);
}

rk_status rki_folded_new(rk_multi **out, const struct rki_strings *strings, uint32_t flags,
                         const struct rki_multi_options *options)
{
    size_t total_len = 0;
    for (size_t i = 0; i < strings->count; i++) {
        total_len += strings->lengths[i];
    }
    struct rki_folded *folded = rki_alloc_zeroed(1, sizeof *folded);
    struct scratch scratch;
    scratch.bytes = rki_alloc(total_len, 1);
    scratch.patterns = rki_alloc(strings->count, sizeof *scratch.patterns);
    scratch.lengths = rki_alloc(strings->count, sizeof *scratch.lengths);
    const rk_status status = folded && scratch.bytes && scratch.patterns && scratch.lengths
                                 ? compile(folded, scratch, strings, flags, options)
                                 : RK_STATUS_NO_MEMORY;
    rki_free(scratch.bytes);
    rki_free(scratch.patterns);
    rki_free(scratch.lengths);
    if (status == RK_STATUS_OK && rki_folding_is_needed(&folded->folding)) {
        folded->operations = (rk_multi){.find = rki_folded_find,
                                        .count = rki_folded_count,
                                        .find_each = rki_folded_find_each,
                                        .scan = rki_folded_scan,
                                        .memory = memory,
                                        .destroy = destroy,
                                        .first_unsettled = NULL,
                                        .filters = folded->inner->filters};
        *out = &folded->operations;
        return status;
    }
    /* If no character folds to one of the patterns', the inner set is all that it takes. */
    *out = status == RK_STATUS_OK ? folded->inner : NULL;
    rki_free(folded);
    return status;
}
