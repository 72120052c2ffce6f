/* Searches the lengths for many starts side by side, with no branch on a hit or a miss. */
#include "multi/verify/fallback.h"
#include "multi/verify/map_find.h"
#include "simd/bitmap.h"

/* For fewer starts than this, the passes over a batch cost more than mispredictions. */
enum { BATCHED_STARTS = 16 };

struct batch {
    const struct rki_fallback *fallback;
    const struct rki_patterns *patterns;
    const uint8_t *text; /* from its first start on, as are `len` and `prefixes` */
    size_t len, starts;
    uint64_t origin;
    const uint64_t *prefixes;
    uint32_t rank[RKI_FALLBACK_BATCH];  /* of the highest hit, or 0 */
    uint32_t value[RKI_FALLBACK_BATCH]; /* the table's value there */
};

RKI_INLINE uint64_t hash_window(const struct rki_fallback *fallback, const uint64_t *prefixes,
                                uint32_t rank)
{
    const struct rki_rank *length = &fallback->ranks[rank];
    RKI_COUNT(RKI_WORK_LOOKUPS, 1);
    const uint64_t key = rki_m61_shrink(
        rki_m61_multiply_lazy(prefixes[0] + 1, length->leaving_weight) + prefixes[length->len]);
    return rki_fallback_hash(fallback, key);
}

/* The table's value for the window of a rank's length, which may not fit the text. */
RKI_INLINE uint32_t look_up(const struct batch *batch, size_t i, uint32_t rank)
{
    const struct rki_fallback *fallback = batch->fallback;
    return fallback->ranks[rank].len > batch->len - i
               ? RKI_NO_VALUE
               : rki_map_find(&fallback->table, hash_window(fallback, batch->prefixes + i, rank));
}

/* For a few starts, and for those so near the end that a length can be too long for them. */
static void search_alone(struct batch *batch, size_t i)
{
    const struct rki_fallback *fallback = batch->fallback;
    batch->rank[i] = 0;
    batch->value[i] = UINT32_MAX;
    for (uint32_t stride = 1U << rki_highest_bit(fallback->rank_count); stride != 0; stride /= 2) {
        if ((stride & rki_turn_mask(fallback) & ~batch->value[i]) != 0) {
            continue;
        }
        const uint32_t value = look_up(batch, i, batch->rank[i] + stride);
        if (value != RKI_NO_VALUE) {
            batch->rank[i] += stride;
            batch->value[i] = value;
        }
    }
}

/* Lists the first `count` of a batch of values whose bits under `mask` are, or are not, all set. */
RKI_INLINE size_t select_values(const uint32_t *values, size_t count, uint32_t mask, bool all_set,
                                uint16_t *selected)
{
    size_t kept = 0;
    for (size_t first = 0; first < count; first += RKI_BLOCK) {
        uint64_t bits = 0;
        RKI_UNROLL
        for (size_t at = 0; at < RKI_BLOCK; at += 8) {
            uint32_t masked[8];
            for (size_t i = 0; i < 8; i++) {
                masked[i] = values[first + at + i] & mask;
            }
            bits |= (uint64_t)rki_match_tags(masked, mask) << at;
        }
        kept +=
            rki_list_bits(selected + kept, (all_set ? bits : ~bits) & rki_low_bits(count - first),
                          (uint16_t)first);
    }
    return kept;
}

/* For the first `starts` starts. Short loops keep more look-ups in flight than one long one. */
static RKI_NOINLINE void search_together(struct batch *restrict batch, size_t starts)
{
    const struct rki_fallback fallback = *batch->fallback;
    const uint64_t *prefixes = batch->prefixes;
    uint16_t selected[RKI_FALLBACK_BATCH + RKI_BLOCK];
    uint16_t hits[RKI_FALLBACK_BATCH + RKI_BLOCK];
    uint64_t hashes[RKI_FALLBACK_BATCH];
    uint32_t values[RKI_FALLBACK_BATCH] = {0}; /* which are read in whole blocks */
    memset(batch->rank, 0, sizeof batch->rank);
    memset(batch->value, 0xff, sizeof batch->value);
    for (uint32_t stride = 1U << rki_highest_bit(fallback.rank_count); stride != 0; stride /= 2) {
        const size_t count =
            select_values(batch->value, starts, stride & rki_turn_mask(&fallback), true, selected);
        RKI_UNROLL_BY(4)
        for (size_t k = 0; k < count; k++) {
            hashes[k] =
                hash_window(&fallback, prefixes + selected[k], batch->rank[selected[k]] + stride);
        }
        for (size_t k = 0; k < count; k++) {
            values[k] = rki_map_find(&fallback.table, hashes[k]);
        }
        const size_t hit_count = select_values(values, count, RKI_NO_VALUE, false, hits);
        for (size_t k = 0; k < hit_count; k++) {
            batch->rank[selected[hits[k]]] += stride;
            batch->value[selected[hits[k]]] = values[hits[k]];
        }
    }
}

static void find_highest_hits(struct batch *batch)
{
    const size_t roomy = batch->len + 1 - rki_min(batch->patterns->longest, batch->len + 1);
    const size_t together = batch->starts >= BATCHED_STARTS ? rki_min(batch->starts, roomy) : 0;
    if (together != 0) {
        search_together(batch, together);
    }
    for (size_t i = together; i < batch->starts; i++) {
        search_alone(batch, i);
    }
}

/* How far the text is known to agree with itself `shift` bytes earlier. */
static uint64_t *agreement_at(struct rki_history *history, size_t longest, uint64_t shift)
{
    if (shift < longest) {
        return &history->agreed_to[shift];
    }
    uint64_t *slot = &history->agreed_to[longest + shift % RKI_FAR_SHIFTS];
    if (slot[RKI_FAR_SHIFTS] != shift) {
        slot[RKI_FAR_SHIFTS] = shift;
        *slot = 0;
    }
    return slot;
}

static bool holds_long_entry(const struct batch *batch, struct rki_history *history, size_t i,
                             size_t number)
{
    const struct rki_patterns *patterns = batch->patterns;
    if (!history->cleared) {
        memset(history->last_starts, 0,
               (batch->fallback->long_entry_count + patterns->longest + 2 * RKI_FAR_SHIFTS) *
                   sizeof(uint64_t));
        history->cleared = true;
    }
    const struct rki_long_entry entry = batch->fallback->long_entries[number];
    const uint64_t start = history->epoch + batch->origin + i;
    const uint64_t end = start + entry.len;
    const uint64_t last = history->last_starts[number];
    uint64_t none = 0;
    uint64_t *agreed_to =
        last != 0 ? agreement_at(history, patterns->longest, start - last) : &none;
    if (*agreed_to < end) {
        const size_t known = *agreed_to > start ? (size_t)(*agreed_to - start) : 0;
        if (!rki_equal(batch->text + i + known, rki_node_bytes(patterns, entry.node) + known,
                       entry.len - known, patterns->fold)) {
            return false;
        }
        *agreed_to = end;
        history->compared_to = end > history->compared_to ? end : history->compared_to;
    }
    history->last_starts[number] = start;
    return true;
}

/* The node of a table's value, and the entry's length if the value tells it, or else 0. */
RKI_INLINE struct rki_long_entry entry_of(const struct batch *batch, uint32_t value)
{
    const uint32_t owner = value >> batch->fallback->turn_bits;
    return owner < batch->patterns->count
               ? (struct rki_long_entry){owner, 0}
               : batch->fallback->long_entries[owner - batch->patterns->count];
}

/* Confirms the highest hit at start `i`, and gives the longest match. False: it was a collision. */
RKI_INLINE bool confirm(const struct batch *batch, struct rki_history *history, size_t i,
                        uint32_t *longest)
{
    const struct rki_fallback *fallback = batch->fallback;
    const struct rki_patterns *patterns = batch->patterns;
    uint32_t rank = batch->rank[i];
    uint32_t value = batch->value[i];
    const uint32_t node = entry_of(batch, value).node;
    const uint32_t own_rank = fallback->own_markers[node] >> RKI_MARKER_BITS;
    const uint32_t cleared = fallback->own_markers[node] % (1U << RKI_MARKER_BITS);
    if (own_rank >> cleared << cleared == rank) {
        const uint32_t whole = look_up(batch, i, own_rank);
        rank = whole != RKI_NO_VALUE ? own_rank : rank;
        value = whole != RKI_NO_VALUE ? whole : value;
    }
    const struct rki_long_entry entry = entry_of(batch, value);
    const size_t len = fallback->ranks[rank].len;
    *longest = rki_longest_within(patterns, node, len);
    if (entry.node != node || len == 0) {
        return false;
    }
    if (len >= RKI_LONG_ENTRY_LEN) {
        return entry.len == len &&
               holds_long_entry(batch, history, i,
                                (value >> fallback->turn_bits) - patterns->count);
    }
    /* Only a chance hit gives a node that is too short, or has a parent that is too long. */
    return len <= patterns->nodes[node].len &&
           (*longest == RKI_NO_NODE || patterns->nodes[*longest].len <= len) &&
           rki_equal(batch->text + i, rki_node_bytes(patterns, node), len, patterns->fold);
}

static void search(const struct rki_fallback *fallback, const struct rki_trie *trie,
                   const struct rki_patterns *patterns, struct rki_history *history,
                   const struct rki_span *span, uint64_t origin, struct rki_found *found)
{
    struct batch batch;
    batch.fallback = fallback;
    batch.patterns = patterns;
    size_t count = 0;
    for (size_t at = span->at; at < span->end; at += RKI_FALLBACK_BATCH) {
        batch.text = span->text + at;
        batch.len = span->len - at;
        batch.starts = rki_min(span->end - at, RKI_FALLBACK_BATCH);
        batch.origin = origin + at;
        batch.prefixes = rki_history_hash(history, fallback, patterns, batch.text,
                                          rki_min(batch.starts - 1 + patterns->longest, batch.len),
                                          batch.origin);
        find_highest_hits(&batch);
        for (size_t i = 0; i < batch.starts; i++) {
            uint32_t longest = RKI_NO_NODE;
            if (batch.rank[i] != 0 && !confirm(&batch, history, i, &longest)) {
                uint64_t cycles = 0;
                longest = rki_trie_walk(trie, patterns, batch.text, batch.len, i, patterns->fold,
                                        false, &cycles);
            }
            found->starts[count] = (uint16_t)(at - span->at + i);
            found->nodes[count] = longest;
            count += longest != RKI_NO_NODE;
        }
    }
    found->count = count;
}

const struct rki_fallback_kernels RKI_KERNELS(rki_fallback_kernels) = {search};
