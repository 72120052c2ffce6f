#include "multi/filter/shuffle_kernels.h"
#include "multi/run/buffer.h"
#include "multi/run/direct.h"
#include "multi/run/select.h"

enum {
    /* Rounds walk a start in a third of the time, and cost about this many walks to set up. */
    FIND_WALKS = 24,
    LIST_WALKS = 12,
    /* A deep walk counts as one more for each so many cycles, since rounds may skip a run. */
    CYCLES_PER_WALK = 128,
    /* The fine filter's pieces double from the first. A first match wastes the rest of its piece.
     */
    FIRST_CROWDED_PIECE = 24,
    FIRST_FIND_PIECE = 128,
    LARGEST_PIECE = 512
};

/* The candidates of a span, block by block. */
struct climb {
    const struct rki_ladder *ladder;
    const uint8_t *text;
    size_t len, end;
    size_t allowance; /* how many more of the quick filter's candidates may go straight to a walk */
    size_t piece;     /* how many starts the fine filter takes next */
    size_t marked_from, marked_to;
    uint64_t bitmap[LARGEST_PIECE / RKI_BLOCK];
};

/* Given a block of the quick filter's, runs the fine one from there if the allowance is spent. */
RKI_INLINE struct rki_block refine(struct climb *climb, struct rki_block block)
{
    if (climb->ladder->fine == NULL || block.passed == 0) {
        return block;
    }
    const size_t count = rki_count_bits(block.passed);
    if (count <= climb->allowance) {
        climb->allowance -= count;
        return block;
    }
    const size_t at = block.at + rki_lowest_bit(block.passed);
    climb->marked_from = at;
    /* A short last piece would cost more to start than it could save. */
    const bool last = climb->end - at <= rki_min(climb->piece + climb->piece / 2, LARGEST_PIECE);
    climb->marked_to = last ? climb->end : at + climb->piece;
    climb->piece = rki_min(2 * climb->piece, LARGEST_PIECE);
    memset(climb->bitmap, 0, sizeof climb->bitmap);
    rki_filter_mark(climb->ladder->fine, climb->text, climb->len, at, climb->marked_to,
                    climb->bitmap);
    return (struct rki_block){at, climb->bitmap[0] & rki_low_bits(climb->marked_to - at)};
}

/* The next block with candidates after the one at `at`, or one with none at the end. */
RKI_INLINE struct rki_block next_block(struct climb *climb, size_t at)
{
    for (;;) {
        at = at < climb->marked_to ? rki_min(at + RKI_BLOCK, climb->marked_to) : at + RKI_BLOCK;
        struct rki_block block = {at, 0};
        if (at >= climb->end) {
            return block;
        }
        if (at < climb->marked_to) {
            block.passed = climb->bitmap[(at - climb->marked_from) / RKI_BLOCK] &
                           rki_low_bits(climb->marked_to - at);
        } else {
            block = rki_filter_seek(climb->ladder->quick, climb->text, climb->len, at, climb->end);
            /* Skipping far has saved what a miss costs. */
            climb->allowance += block.at - at >= RKI_BLOCK;
            block = refine(climb, block);
        }
        if (block.passed != 0) {
            return block;
        }
        at = block.at;
    }
}

RKI_INLINE struct rki_block first_block(struct climb *climb, const struct rki_ladder *ladder,
                                        const struct rki_span *span, size_t piece,
                                        struct rki_block block)
{
    climb->ladder = ladder;
    climb->text = span->text;
    climb->len = span->len;
    climb->end = span->end;
    climb->allowance = ladder->fine_walks;
    climb->piece = piece;
    climb->marked_from = climb->marked_to = 0;
    if (block.passed == 0) {
        return block;
    }
    block = refine(climb, block);
    return block.passed != 0 ? block : next_block(climb, block.at);
}

RKI_INLINE bool is_plain(const struct rki_set *set)
{
    return !set->patterns.fold && set->patterns.words == RKI_WORDS_OFF;
}

/* `plain`: the set neither ignores case nor is of whole words. A deep walk adds to `*walks`. */
RKI_INLINE uint32_t longest_match_at(const struct rki_set *set, const uint8_t *text, size_t len,
                                     size_t start, bool stop_early, bool plain, size_t *walks)
{
    const enum rki_words words = plain ? RKI_WORDS_OFF : set->patterns.words;
    if (words != RKI_WORDS_OFF && rki_word_before(text, start, words)) {
        return RKI_NO_NODE;
    }
    uint64_t cycles = 0;
    const uint32_t node = rki_trie_walk(&set->trie, &set->patterns, text, len, start,
                                        !plain && set->patterns.fold, stop_early, &cycles);
    *walks += (size_t)(cycles / CYCLES_PER_WALK);
    return rki_longest_match(&set->patterns, words, node, text + start, len - start);
}

RKI_INLINE rk_status not_found(rk_match *first)
{
    *first = (rk_match){0, 0, 0};
    return RK_STATUS_NOT_FOUND;
}

RKI_INLINE bool find_at(const struct rki_set *set, const uint8_t *text, size_t len, size_t start,
                        rk_match *first, bool plain, size_t *walks)
{
    ++*walks;
    const uint32_t node = longest_match_at(set, text, len, start, true, plain, walks);
    if (node != RKI_NO_NODE) {
        *first = rki_first_match(set, node, start);
    }
    return node != RKI_NO_NODE;
}

RKI_INLINE rk_status find_with(const struct rki_set *set, const uint8_t *text, size_t len,
                               rk_match *first, struct rki_block block, bool plain)
{
    const struct rki_ladder *ladder = rki_default_ladder(&set->defaults);
    /* A match may well come at once, so the allowance is spent even on a block that is full. */
    size_t walks = 0;
    for (const size_t early = ladder->crowded ? ladder->fine_walks / 2 : 0;
         walks < early && (block.passed & (block.passed - 1)) != 0;
         block.passed &= block.passed - 1) {
        if (find_at(set, text, len, block.at + rki_lowest_bit(block.passed), first, plain,
                    &walks)) {
            return RK_STATUS_OK;
        }
    }
    const struct rki_span span = {text, len, 0, rki_min(len, set->direct_starts)};
    struct climb climb;
    block = first_block(&climb, ladder, &span,
                        ladder->crowded ? FIRST_CROWDED_PIECE : FIRST_FIND_PIECE, block);
    for (; block.passed != 0; block = next_block(&climb, block.at)) {
        for (; block.passed != 0; block.passed &= block.passed - 1) {
            const size_t start = block.at + rki_lowest_bit(block.passed);
            if (find_at(set, text, len, start, first, plain, &walks)) {
                return RK_STATUS_OK;
            }
            if (walks >= FIND_WALKS) {
                return rki_buffer_find(set, text, len, first, start + 1);
            }
        }
    }
    return span.end == len ? not_found(first) : rki_buffer_find(set, text, len, first, span.end);
}

static RKI_NOINLINE rk_status find_from(const struct rki_set *set, const uint8_t *text, size_t len,
                                        rk_match *first, struct rki_block block)
{
    return is_plain(set) ? find_with(set, text, len, first, block, true)
                         : find_with(set, text, len, first, block, false);
}

static RKI_NOINLINE rk_status refine_and_find(const struct rki_set *set, const uint8_t *text,
                                              size_t len, rk_match *first, struct rki_block block)
{
    block = rki_direct_refine(rki_default_ladder(&set->defaults), text, len, block);
    return block.passed != 0 ? find_from(set, text, len, first, block) : not_found(first);
}

/* For a text that is long enough for a skip, or that the direct path may not finish. */
static RKI_NOINLINE rk_status find_in_long(const struct rki_set *set, const uint8_t *text,
                                           size_t len, rk_match *first)
{
    const size_t end = rki_min(len, set->direct_starts);
    const struct rki_block block =
        rki_direct_seek(set, rki_default_ladder(&set->defaults), text, len, 0, end);
    if (block.passed != 0) {
        return find_from(set, text, len, first, block);
    }
    return end == len ? not_found(first) : rki_buffer_find(set, text, len, first, end);
}

/* With no start that passes, or a byte that decides, it saves no register and makes no call. */
RKI_INLINE rk_status find(const struct rki_set *set, const uint8_t *text, size_t len,
                          rk_match *first, size_t shape)
{
    const struct rki_ladder *ladder = rki_default_ladder(&set->defaults);
    if (RKI_UNLIKELY(len > set->direct_starts || len >= ladder->skips_from)) {
        return find_in_long(set, text, len, first);
    }
    const void *tables =
        shape < RKI_ONE_PROBE ? &set->filters.first_bytes : ladder->quick->passes[0].tables;
    const struct rki_block block = rki_shape_seek(shape, tables, text, len, 0, len);
    if (block.passed == 0) {
        return not_found(first);
    }
    const size_t start = block.at + rki_lowest_bit(block.passed);
    if (shape < RKI_ONE_PROBE && set->byte_matches[text[start]] != RKI_NO_NODE) {
        *first = (rk_match){start, 1, set->byte_matches[text[start]]};
        return RK_STATUS_OK;
    }
    return (shape < RKI_ONE_PROBE ? refine_and_find : find_from)(set, text, len, first, block);
}

#define DEFINE_FIND(name, shape)                                                                   \
    static rk_status name(const rk_multi *multi, const uint8_t *text, size_t len, rk_match *first) \
    {                                                                                              \
        return find(rki_set_of(multi), text, len, first, shape);                                   \
    }

DEFINE_FIND(find_by_any_bytes, RKI_ANY_BYTES)
#ifdef RKI_LOOKUP_BYTES
DEFINE_FIND(find_by_distinct_nibbles, RKI_DISTINCT_NIBBLES)
DEFINE_FIND(find_by_1_probe, RKI_ONE_PROBE)
DEFINE_FIND(find_by_2_probes, RKI_ONE_PROBE + 1)
DEFINE_FIND(find_by_3_probes, RKI_ONE_PROBE + 2)
DEFINE_FIND(find_by_4_probes, RKI_ONE_PROBE + 3)
DEFINE_FIND(find_by_5_probes, RKI_ONE_PROBE + 4)
DEFINE_FIND(find_by_6_probes, RKI_ONE_PROBE + 5)
#define FINDS                                                                           \
    {                                                                                   \
        find_by_any_bytes, find_by_distinct_nibbles, find_by_1_probe, find_by_2_probes, \
            find_by_3_probes, find_by_4_probes, find_by_5_probes, find_by_6_probes      \
    }
#else
#define FINDS                                \
    {                                        \
        find_by_any_bytes, find_by_any_bytes \
    }
#endif

/* Adds the matches at a start to those listed. False, with none added, if they do not all fit. */
RKI_INLINE bool list_at(const struct rki_set *set, uint32_t node, size_t start,
                        const struct rki_sink *sink, size_t *listed)
{
    if (sink->matches == NULL) {
        *listed += (size_t)rki_match_count(set, node);
        return true;
    }
    if (set->outputs.starts == NULL) {
        sink->matches[(*listed)++] = rki_match_of(&set->patterns, node, sink->origin + start);
        return true;
    }
    const struct rki_output_list list = rki_outputs_kept(&set->outputs, node);
    if (list.count - 1 >= sink->capacity - *listed) {
        return false;
    }
    for (size_t i = 0; i < list.count; i++) {
        sink->matches[(*listed)++] =
            (rk_match){sink->origin + start, list.outputs[i].len, list.outputs[i].index};
    }
    return true;
}

RKI_INLINE struct rki_direct_progress list_with(const struct rki_set *set,
                                                const struct rki_ladder *ladder,
                                                const struct rki_span *span, struct rki_block block,
                                                const struct rki_sink *sink, bool plain)
{
    struct rki_direct_progress progress = {span->at, 0};
    struct climb climb;
    block = first_block(&climb, ladder, span, LARGEST_PIECE, block);
    for (size_t walks = 0; block.passed != 0; block = next_block(&climb, block.at)) {
        walks += rki_count_bits(block.passed);
        if (walks > LIST_WALKS) {
            return (struct rki_direct_progress){rki_max(block.at, progress.at), progress.listed};
        }
        for (; block.passed != 0; block.passed &= block.passed - 1) {
            const size_t start = block.at + rki_lowest_bit(block.passed);
            if (RKI_UNLIKELY(walks > LIST_WALKS)) {
                return (struct rki_direct_progress){rki_max(start, progress.at), progress.listed};
            }
            const uint32_t node =
                start >= progress.at
                    ? longest_match_at(set, span->text, span->len, start, false, plain, &walks)
                    : RKI_NO_NODE;
            if (node == RKI_NO_NODE) {
                continue;
            }
            if (!list_at(set, node, start, sink, &progress.listed)) {
                return (struct rki_direct_progress){start, progress.listed};
            }
            progress.at = start + (set->overlapping ? 1 : set->patterns.nodes[node].len);
            if (progress.listed == sink->capacity) {
                return progress;
            }
        }
    }
    return (struct rki_direct_progress){rki_max(span->end, progress.at), progress.listed};
}

static struct rki_direct_progress list(const struct rki_set *set, const struct rki_ladder *ladder,
                                       const struct rki_span *span, struct rki_block block,
                                       const struct rki_sink *sink)
{
    return is_plain(set) ? list_with(set, ladder, span, block, sink, true)
                         : list_with(set, ladder, span, block, sink, false);
}

/* Every start that passes is a match. Blocks are filtered in place until one has none. */
static struct rki_direct_progress list_bytes(const struct rki_set *set,
                                             const struct rki_ladder *ladder,
                                             const struct rki_span *span, struct rki_block block,
                                             const struct rki_sink *sink)
{
    const uint8_t *text = span->text;
    const size_t end = span->end;
    const struct rki_sink to = *sink;
    struct rki_loaded_filter filter;
    rki_filter_load(&filter, RKI_ANY_BYTES, &set->filters.first_bytes);
    size_t listed = 0;
    while (block.passed != 0) {
        if (to.matches == NULL) {
            listed += rki_count_bits(block.passed);
        }
        for (; to.matches != NULL && block.passed != 0; block.passed &= block.passed - 1) {
            const size_t start = block.at + rki_lowest_bit(block.passed);
            to.matches[listed++] = (rk_match){to.origin + start, 1, set->byte_matches[text[start]]};
            if (listed == to.capacity) {
                return (struct rki_direct_progress){start + 1, listed};
            }
        }
        block.at += RKI_BLOCK;
        block.passed = block.at + RKI_BLOCK <= end ? rki_filter_block(&filter, text, block.at) : 0;
        if (block.passed == 0 && block.at < end) {
            block = rki_filter_seek(ladder->quick, text, span->len, block.at, end);
        }
    }
    return (struct rki_direct_progress){end, listed};
}

const struct rki_set_direct_kernels RKI_KERNELS(rki_set_direct_kernels) = {FINDS,
                                                                           {list, list_bytes}};
