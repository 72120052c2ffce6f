#include "multi/direct.h"
#include "simd/bitmap.h"

/* Rounds walk a start in a third of the time, and cost about this many walks to set up. */
enum { FIND_WALKS = 12, LIST_WALKS = 8 };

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

RKI_INLINE size_t find_with(const rk_multi *multi, const uint8_t *text, size_t len, rk_match *first,
                            bool plain)
{
    const size_t end = rki_min(len, multi->defaults.find_starts);
    size_t walks = FIND_WALKS;
    for (struct rki_block block = rki_direct_seek(multi, text, len, 0, end); block.passed != 0;
         block = seek_on(multi, text, len, block.at + RKI_BLOCK, end)) {
        for (; block.passed != 0; block.passed &= block.passed - 1) {
            const struct rki_site site = {text, len, block.at + rki_lowest_bit(block.passed),
                                          plain ? RKI_WORDS_OFF : multi->words};
            const uint32_t node = longest_at(multi, &site, true, plain);
            if (node != RKI_NO_NODE && rki_first_at(multi, node, &site, first)) {
                return RKI_DIRECT_FOUND;
            }
            if (--walks == 0) {
                return site.start + 1;
            }
        }
    }
    return end;
}

RKI_INLINE bool is_plain(const rk_multi *multi)
{
    return !multi->patterns.fold && multi->words == RKI_WORDS_OFF;
}

static size_t find(const rk_multi *multi, const uint8_t *text, size_t len, rk_match *first)
{
    return is_plain(multi) ? find_with(multi, text, len, first, true)
                           : find_with(multi, text, len, first, false);
}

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

const struct rki_set_direct_kernels RKI_KERNELS(rki_set_direct_kernels) = {find, list};
