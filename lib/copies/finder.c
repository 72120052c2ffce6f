#include "copies/finder.h"

enum {
    /* A cursor's first block is long enough for its misses to overlap, and wastes little if the
     * text proves to be one long copy. */
    FIRST_BLOCK_LEN = 512,
    /* A copy that ends this far past the block would have made a longer block a waste. */
    MIN_JUMP = 128,
    MIN_BLOCK_LEN = 16
};

bool rki_finder_init(struct rki_finder *finder, const rk_sources *sources,
                     const struct rki_corpus *corpus, enum rki_scope scope, size_t end)
{
    finder->sources = sources;
    finder->corpus = *corpus;
    finder->scope = scope;
    finder->end = end;
    finder->space.fingerprints = NULL;
    if (sources->level_count == 0 && sources->remainder.entries == NULL) {
        finder->end = 0; /* the sources have no window */
        return true;
    }
    if (!rki_has_long_windows(corpus) && sources->remainder.entries == NULL) {
        return true;
    }
    for (size_t i = 0; i < sources->level_count; i++) {
        finder->rollers[i] =
            rki_corpus_roller(corpus, &sources->polynomial, sources->levels[i].gram_len);
    }
    finder->remainder_roller = rki_corpus_roller(corpus, &sources->polynomial, corpus->window_len);
    finder->space.fingerprints =
        rki_alloc((size_t)RKI_STRETCH_GRAMS << corpus->shift, sizeof(uint64_t));
    return finder->space.fingerprints != NULL;
}

void rki_finder_destroy(struct rki_finder *finder)
{
    rki_free(finder->space.fingerprints);
}

void rki_finder_restart(struct rki_finder *finder, struct rki_text_cursor text)
{
    finder->text = text;
    finder->run_end = 0;
    finder->block = (struct rki_range){text.end, text.end};
    finder->block_len = FIRST_BLOCK_LEN / 2;
    finder->landing = finder->last_found = text.end;
    finder->landing_len = 0;
}

static bool windows_equal(const struct rki_finder *finder, struct rki_sourced pair)
{
    const size_t window_len = finder->corpus.window_len;
    return rki_agreed_after(finder, pair.window, pair.source, window_len) == window_len;
}

static void search_remainder(struct rki_finder *finder, struct rki_stretch stretch)
{
    uint64_t *const fingerprints = finder->space.fingerprints;
    const size_t count = stretch.words * RKI_WORD_BITS;
    rki_corpus_fingerprint(&finder->corpus, &finder->remainder_roller,
                           (struct rki_range){stretch.start, stretch.start + count}, 0,
                           fingerprints);
    for (size_t i = 0; i < count; i++) {
        if (!rki_bitset_has(stretch.pending, i)) {
            continue;
        }
        struct rki_remainder_search search =
            rki_remainder_search(&finder->sources->remainder, fingerprints[i]);
        struct rki_sourced pair = {stretch.start + i, 0};
        const size_t limit = rki_finder_limit(finder, pair.window);
        do {
            pair.source = rki_remainder_next(&search, limit);
        } while (pair.source != SIZE_MAX && !finder->trusting && !windows_equal(finder, pair));
        if (pair.source != SIZE_MAX) {
            rki_finder_record(finder, (struct rki_range){pair.window, pair.window + 1},
                              pair.window - pair.source);
        }
    }
}

/* Takes the pending windows, which lie in these words of the block, down the levels. */
static void descend(struct rki_finder *finder, struct rki_range words, bool trusting)
{
    const rk_sources *sources = finder->sources;
    const size_t depth = sources->level_count + (sources->remainder.entries != NULL);
    finder->trusting = trusting;
    uint64_t any_left = 1;
    for (size_t level = 0; level < depth && any_left != 0; level++) {
        finder->skip_to = 0;
        memset(finder->deeper + words.first, 0, (words.end - words.first) * sizeof(uint64_t));
        for (size_t word = words.first; word < words.end;) {
            if (finder->pending[word] == 0) {
                word++;
                continue;
            }
            const struct rki_stretch stretch = {
                finder->block.first + word * RKI_WORD_BITS, finder->pending + word,
                rki_stretch_words(finder->pending + word, words.end - word)};
            if (level < sources->level_count) {
                rki_finder_kernels()->search_stretch(finder, level, stretch);
            } else {
                search_remainder(finder, stretch);
            }
            word += stretch.words;
        }
        any_left = 0;
        for (size_t word = words.first; word < words.end; word++) {
            finder->pending[word] = finder->deeper[word] & ~finder->known[word];
            any_left |= finder->pending[word];
        }
    }
}

/* Fills in the block's `windows`, which must be empty. */
static void list_windows(struct rki_finder *finder, size_t words)
{
    const struct rki_corpus *corpus = &finder->corpus;
    const struct rki_range block = finder->block;
    struct rki_text_cursor text = finder->text;
    for (size_t at = block.first; at < block.end; at = text.end) {
        rki_corpus_seek(corpus, &text, at);
        if (text.end - at >= corpus->window_len) {
            const size_t end = rki_min(text.end - corpus->window_len + 1, block.end);
            rki_bitset_assign(finder->windows,
                              (struct rki_range){at - block.first, end - block.first}, true);
        }
    }
    /* Among the sources, a window that has no earlier equal one need not be looked up. */
    for (size_t i = 0; finder->scope != RKI_SCOPE_ANYWHERE && i < words; i++) {
        const uint64_t two_words =
            rki_bitset_read(finder->sources->repeating, block.first / RKI_WORD_BITS + i) & 3;
        finder->windows[i] = two_words != 0 ? finder->windows[i] : 0;
    }
}

/*
 * How many windows a block at this position should have. After a long copy the next one usually
 * starts just past an edit, so a block there reaches about as far as the last few had to.
 */
static size_t next_block_len(struct rki_finder *finder, size_t position)
{
    if (position - finder->block.end < MIN_JUMP) {
        return rki_min(2 * finder->block_len, RKI_STRETCH_WINDOWS);
    }
    const size_t needed =
        rki_min(finder->last_found - finder->landing, finder->corpus.window_len + RKI_WORD_BITS);
    finder->landing = position;
    finder->landing_len = rki_max(needed, finder->landing_len - finder->landing_len / 4);
    return rki_min(finder->landing_len + MIN_BLOCK_LEN, RKI_STRETCH_WINDOWS);
}

/* Makes sure that the block holds a position. */
static void load(struct rki_finder *finder, size_t position)
{
    if (position >= finder->block.first && position < finder->block.end) {
        return;
    }
    finder->block_len = next_block_len(finder, position);
    if (rki_has_long_windows(&finder->corpus)) {
        /* Fingerprints are rolled to the end of a word, and must not have to move back. */
        finder->block_len += -finder->block_len % RKI_WORD_BITS;
    }
    const size_t len = rki_min(finder->block_len, finder->end - position);
    const size_t words = (len + RKI_WORD_BITS - 1) / RKI_WORD_BITS;
    finder->block = (struct rki_range){position, position + len};
    rki_corpus_seek(&finder->corpus, &finder->text, position);

    memset(finder->windows, 0, sizeof finder->windows);
    memset(finder->known, 0, sizeof finder->known);
    memset(finder->sourced, 0, sizeof finder->sourced);
    memset(finder->deeper, 0, sizeof finder->deeper);
    list_windows(finder, words);
    memcpy(finder->pending, finder->windows, sizeof finder->pending);
    descend(finder, (struct rki_range){0, words}, true);
}

/* Gives the source of a window in the block's `known`, or says that it is not known after all. */
static bool confirm(struct rki_finder *finder, size_t window, struct rki_sourced *found)
{
    const size_t bit = window - finder->block.first;
    finder->last_found = window;
    if (rki_bitset_has(finder->sourced, bit)) {
        *found = (struct rki_sourced){window, window - finder->distances[bit]};
        if (windows_equal(finder, *found)) {
            return true;
        }
    }
    const size_t word = bit / RKI_WORD_BITS;
    rki_bitset_remove(finder->known, bit);
    rki_bitset_remove(finder->sourced, bit);
    finder->pending[word] = UINT64_C(1) << bit % RKI_WORD_BITS;
    descend(finder, (struct rki_range){word, word + 1}, false);
    if (!rki_bitset_has(finder->sourced, bit)) {
        return false;
    }
    *found = (struct rki_sourced){window, window - finder->distances[bit]};
    return true;
}

/*
 * The RKI_SHORT_SCALE positions before `position` start no known window. If they lie in a run, the
 * run's other windows repeat theirs, so none of those is known. Returns the next that may be.
 */
static size_t skip_run(struct rki_finder *finder, size_t position)
{
    const struct rki_corpus *corpus = &finder->corpus;
    rki_corpus_seek(corpus, &finder->text, position);
    const size_t left = finder->text.end - position;
    if (position < finder->run_end || position - finder->text.start < RKI_SHORT_SCALE ||
        left < 2 * (size_t)RKI_SHORT_SCALE) {
        return position;
    }
    /* As many symbols as the period has bytes are a period too. */
    const uint8_t *bytes = rki_corpus_at(corpus, position);
    const size_t period = rki_run_kernels()->period(bytes, RKI_SHORT_SCALE);
    if (period == 0) {
        return position;
    }
    const size_t agreed =
        rki_common_prefix(bytes, bytes - (period << corpus->shift), left << corpus->shift, false) >>
        corpus->shift;
    RKI_COUNT(RKI_WORK_COMPARED, agreed << corpus->shift);
    finder->run_end = position + agreed;
    return agreed < corpus->window_len ? position : finder->run_end - corpus->window_len + 1;
}

bool rki_finder_first(struct rki_finder *finder, struct rki_range range, struct rki_sourced *found)
{
    const size_t end = rki_min(range.end, finder->end);
    for (size_t at = range.first; at < end;) {
        load(finder, at);
        const size_t start = finder->block.first;
        const size_t stop = rki_min(end, finder->block.end);
        at = start + rki_bitset_find(finder->known, at - start, stop - start, true);
        if (at < stop) {
            if (confirm(finder, at++, found)) {
                return true;
            }
        } else if (at < end && at - range.first >= RKI_SHORT_SCALE) {
            at = skip_run(finder, at);
        }
    }
    return false;
}

bool rki_finder_last(struct rki_finder *finder, struct rki_range range, struct rki_sourced *found)
{
    RKI_ASSERT(range.end <= finder->end);
    for (;;) {
        /* Fingerprints roll only forward, so the range is read from its start. */
        size_t past_last = range.first;
        for (size_t at = range.first; at < range.end; at = finder->block.end) {
            load(finder, at);
            const size_t start = finder->block.first;
            const size_t stop = rki_min(range.end, finder->block.end);
            const size_t past =
                start + rki_bitset_find_back(finder->known, at - start, stop - start);
            past_last = past > at ? past : past_last;
        }
        if (past_last == range.first) {
            return false;
        }
        range.end = past_last - 1;
        load(finder, range.end);
        if (confirm(finder, range.end, found)) {
            return true;
        }
    }
}
