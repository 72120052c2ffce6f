#include "multi/direct.h"

#include "multi/buffer.h"

/* A shorter skip has not paid for the misprediction that ends it. */
enum { USEFUL_SKIP = 128 };

/* Whether the walk from this byte ends at once, with the first match at that start. */
static bool decides(const rk_multi *multi, const struct rki_unit *unit, uint8_t byte)
{
    return multi->words == RKI_WORDS_OFF && rki_edge_len(unit) == 1 &&
           rki_edge_agrees(unit, byte, 8) && unit->value < RKI_NO_NODE &&
           (unit->base == 0 || rki_edge_is_decisive(unit));
}

void rki_direct_prepare(rk_multi *multi)
{
    const struct rki_patterns *patterns = &multi->patterns;
    for (size_t byte = 0; byte < RKI_BYTE_VALUES; byte++) {
        const uint8_t folded = rki_fold_if((uint8_t)byte, patterns->fold);
        const struct rki_unit *unit = &multi->trie.units[multi->trie.root + folded];
        multi->byte_matches[byte] =
            decides(multi, unit, folded) ? patterns->nodes[unit->value].index : RKI_NO_NODE;
    }
    multi->only_bytes =
        patterns->longest == 1 && patterns->duplicates == NULL && multi->words == RKI_WORDS_OFF;
    if (multi->only_bytes) {
        multi->defaults.find_starts = multi->defaults.list_starts = SIZE_MAX;
    }
    multi->find = rki_set_direct_kernels()->find[multi->defaults.direct.shape];
}

struct rki_block rki_direct_skip(const rk_multi *multi, const uint8_t *text, size_t len, size_t at,
                                 size_t end)
{
    const struct rki_rare_bytes *rare = &multi->rare_bytes;
    const struct rki_filter *filter = &multi->defaults.direct;
    struct rki_block block = {end, 0};
    for (size_t stop = at; block.passed == 0 && stop < end;) {
        at = rki_skip_to_rare(rare, multi->filters[RKI_RARE_BYTES].seek, text, len, stop, end);
        if (at == end) {
            break;
        }
        stop = at - stop >= USEFUL_SKIP && rare->farthest - rare->nearest < 64
                   ? rki_min(at + 64, end)
                   : end;
        block = filter->seek(filter->tables, text, len, at, stop);
    }
    return block;
}

rk_status rki_direct_count(const rk_multi *multi, const uint8_t *text, size_t len, uint64_t *count)
{
    struct rki_direct_progress progress = {0, 0};
    if (len <= multi->defaults.list_starts) {
        const struct rki_block block = rki_direct_seek(multi, text, len, 0, len);
        progress = rki_set_direct_kernels()->list[multi->only_bytes](
            multi, &(struct rki_span){text, len, 0, len}, block, 0, NULL, SIZE_MAX);
    }
    if (progress.at < len) {
        return rki_buffer_count(multi, text, len, progress.at, progress.listed, count);
    }
    *count = progress.listed;
    return RK_STATUS_OK;
}
