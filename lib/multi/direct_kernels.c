#include "multi/buffer.h"
#include "multi/direct.h"
#include "multi/filter_kernels.h"
#include "multi/matches.h"

/* Rounds walk a start in a third of the time, and cost about this many walks to set up. */
enum { FIND_WALKS = 24, LIST_WALKS = 8 };

RKI_INLINE struct rki_block seek_on(const rk_multi *multi, const uint8_t *text, size_t len,
                                    size_t at, size_t end)
{
    const struct rki_filter *filter = &multi->defaults.direct;
    return at < end ? filter->seek(filter->tables, text, len, at, end) : (struct rki_block){end, 0};
}

/* `plain`: the set neither ignores case nor is of whole words. */
RKI_INLINE uint32_t longest_at(const rk_multi *multi, const struct rki_site *site, bool stop_early,
                               bool plain)
{
    uint64_t cycles = 0;
    if (site->words != RKI_WORDS_OFF && rki_word_before(site->text, site->start, site->words)) {
        return RKI_NO_NODE;
    }
    return rki_trie_walk(&multi->trie, &multi->patterns, site->text, site->len, site->start,
                         !plain && multi->patterns.fold, stop_early, &cycles);
}

RKI_INLINE rk_status not_found(rk_match *first)
{
    *first = (rk_match){0, 0, 0};
    return RK_STATUS_NOT_FOUND;
}

RKI_INLINE rk_status find_with(const rk_multi *multi, const uint8_t *text, size_t len,
                               rk_match *first, struct rki_block block, bool plain)
{
    const size_t end = rki_min(len, multi->defaults.find_starts);
    for (size_t walks = FIND_WALKS; block.passed != 0;
         block = seek_on(multi, text, len, block.at + RKI_BLOCK, end)) {
        for (; block.passed != 0; block.passed &= block.passed - 1) {
            const struct rki_site site = {text, len, block.at + rki_lowest_bit(block.passed),
                                          plain ? RKI_WORDS_OFF : multi->words};
            const uint32_t node = longest_at(multi, &site, true, plain);
            if (node != RKI_NO_NODE && rki_first_at(multi, node, &site, first)) {
                return RK_STATUS_OK;
            }
            if (--walks == 0) {
                return rki_buffer_find(multi, text, len, first, site.start + 1);
            }
        }
    }
    return end == len ? not_found(first) : rki_buffer_find(multi, text, len, first, end);
}

RKI_INLINE bool is_plain(const rk_multi *multi)
{
    return !multi->patterns.fold && multi->words == RKI_WORDS_OFF;
}

static RKI_NOINLINE rk_status find_from(const rk_multi *multi, const uint8_t *text, size_t len,
                                        rk_match *first, struct rki_block block)
{
    return is_plain(multi) ? find_with(multi, text, len, first, block, true)
                           : find_with(multi, text, len, first, block, false);
}

/* For a text that the direct path may not finish, or should not begin. */
static RKI_NOINLINE rk_status find_in_long(const rk_multi *multi, const uint8_t *text, size_t len,
                                           rk_match *first)
{
    if (len > multi->defaults.find_starts && multi->defaults.find_span != 0) {
        return rki_buffer_find(multi, text, len, first, 0);
    }
    return find_from(
        multi, text, len, first,
        rki_direct_seek(multi, text, len, 0, rki_min(len, multi->defaults.find_starts)));
}

/* With no start that passes, or a byte that decides, it saves no register and makes no call. */
RKI_INLINE rk_status find(const rk_multi *multi, const uint8_t *text, size_t len, rk_match *first,
                          size_t shape)
{
    const struct rki_defaults *defaults = &multi->defaults;
    if (RKI_UNLIKELY(len > defaults->find_starts || len >= defaults->rare_from)) {
        return find_in_long(multi, text, len, first);
    }
    const struct rki_block block =
        shape == RKI_OTHER_SHAPE
            ? defaults->direct.seek(defaults->direct.tables, text, len, 0, len)
            : rki_filter_seek(shape, defaults->direct.tables, text, len, 0, len);
    if (block.passed == 0) {
        return not_found(first);
    }
    const size_t start = block.at + rki_lowest_bit(block.passed);
    if (shape < RKI_ONE_PROBE && multi->byte_matches[text[start]] != RKI_NO_NODE) {
        *first = (rk_match){start, 1, multi->byte_matches[text[start]]};
        return RK_STATUS_OK;
    }
    return find_from(multi, text, len, first, block);
}

#define DEFINE_FIND(name, shape)                                                                   \
    static rk_status name(const rk_multi *multi, const uint8_t *text, size_t len, rk_match *first) \
    {                                                                                              \
        return find(multi, text, len, first, shape);                                               \
    }

DEFINE_FIND(find_by_any_bytes, RKI_ANY_BYTES)
DEFINE_FIND(find_by_other, RKI_OTHER_SHAPE)
#ifdef RKI_LOOKUP_BYTES
DEFINE_FIND(find_by_distinct_nibbles, RKI_DISTINCT_NIBBLES)
DEFINE_FIND(find_by_1_probe, RKI_ONE_PROBE)
DEFINE_FIND(find_by_2_probes, RKI_ONE_PROBE + 1)
DEFINE_FIND(find_by_3_probes, RKI_ONE_PROBE + 2)
DEFINE_FIND(find_by_4_probes, RKI_ONE_PROBE + 3)
#define FINDS                                                                           \
    {                                                                                   \
        find_by_any_bytes, find_by_distinct_nibbles, find_by_1_probe, find_by_2_probes, \
            find_by_3_probes, find_by_4_probes, find_by_other                           \
    }
#else
#define FINDS                                                                   \
    {                                                                           \
        find_by_any_bytes, find_by_any_bytes, [RKI_OTHER_SHAPE] = find_by_other \
    }
#endif

/* Lists the matches at one start of a set with output lists. False: they may not fit. */
RKI_INLINE bool list_outputs(const rk_multi *multi, uint32_t node, const struct rki_site *site,
                             uint64_t origin, rk_match *matches, size_t capacity, size_t *listed)
{
    const struct rki_outputs *outputs = &multi->outputs;
    const size_t count = outputs->starts[node + 1] - outputs->starts[node];
    if (count == 0 || count > capacity - *listed) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const struct rki_output output = outputs->lists[outputs->starts[node] + i];
        if (rki_ends_well(site, output.len)) {
            if (matches != NULL) {
                matches[*listed] = (rk_match){origin + site->start, output.len, output.index};
            }
            ++*listed;
        }
    }
    return true;
}

RKI_INLINE struct rki_direct_progress list_with(const rk_multi *multi, const struct rki_span *span,
                                                struct rki_block block, uint64_t origin,
                                                rk_match *matches, size_t capacity, bool plain)
{
    size_t listed = 0;
    size_t walks = 0;
    size_t at = span->at;
    for (; block.passed != 0; block = seek_on(multi, span->text, span->len,
                                              rki_max(block.at + RKI_BLOCK, at), span->end)) {
        walks += rki_count_bits(block.passed);
        if (walks > LIST_WALKS) {
            return (struct rki_direct_progress){rki_max(block.at, at), listed};
        }
        for (; block.passed != 0; block.passed &= block.passed - 1) {
            const struct rki_site site = {span->text, span->len,
                                          block.at + rki_lowest_bit(block.passed),
                                          plain ? RKI_WORDS_OFF : multi->words};
            uint32_t node = site.start >= at ? longest_at(multi, &site, false, plain) : RKI_NO_NODE;
            if (node == RKI_NO_NODE) {
                continue;
            }
            if (multi->outputs.starts != NULL) {
                if (!list_outputs(multi, node, &site, origin, matches, capacity, &listed)) {
                    return (struct rki_direct_progress){site.start, listed};
                }
                at = site.start + 1;
            } else {
                node = site.words != RKI_WORDS_OFF
                           ? rki_outputs_best(&multi->patterns, node, &site, multi->by_index)
                           : node;
                if (node == RKI_NO_NODE) {
                    continue;
                }
                if (matches != NULL) {
                    matches[listed] = rki_match_of(&multi->patterns, node, origin + site.start);
                }
                listed++;
                at = site.start + (multi->overlapping ? 1 : multi->patterns.nodes[node].len);
            }
            if (listed == capacity) {
                return (struct rki_direct_progress){at, listed};
            }
        }
    }
    return (struct rki_direct_progress){rki_max(span->end, at), listed};
}

static struct rki_direct_progress list(const rk_multi *multi, const struct rki_span *span,
                                       struct rki_block block, uint64_t origin, rk_match *matches,
                                       size_t capacity)
{
    return is_plain(multi) ? list_with(multi, span, block, origin, matches, capacity, true)
                           : list_with(multi, span, block, origin, matches, capacity, false);
}

/* Every start that passes is a match. Blocks are filtered in place until one has none. */
static struct rki_direct_progress list_bytes(const rk_multi *multi, const struct rki_span *span,
                                             struct rki_block block, uint64_t origin,
                                             rk_match *restrict matches, size_t capacity)
{
    const uint8_t *text = span->text;
    const size_t end = span->end;
    struct rki_loaded_filter filter;
    rki_filter_load(&filter, RKI_ANY_BYTES, &multi->first_bytes);
    size_t listed = 0;
    while (block.passed != 0) {
        if (matches == NULL) {
            listed += rki_count_bits(block.passed);
        }
        for (; matches != NULL && block.passed != 0; block.passed &= block.passed - 1) {
            const size_t start = block.at + rki_lowest_bit(block.passed);
            matches[listed++] = (rk_match){origin + start, 1, multi->byte_matches[text[start]]};
            if (listed == capacity) {
                return (struct rki_direct_progress){start + 1, listed};
            }
        }
        block.at += RKI_BLOCK;
        block.passed = block.at + RKI_BLOCK <= end ? rki_filter_block(&filter, text, block.at) : 0;
        block = block.passed != 0 ? block : seek_on(multi, text, span->len, block.at, end);
    }
    return (struct rki_direct_progress){end, listed};
}

const struct rki_set_direct_kernels RKI_KERNELS(rki_set_direct_kernels) = {FINDS,
                                                                           {list, list_bytes}};
