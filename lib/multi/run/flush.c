#include "multi/run/flush.h"

enum {
    /* How far back to look for a byte that no pattern has; each flush may look again. */
    LOOK_BACK = 64,
    /* A walk of so many bytes closes nearly any start, and spares hashing the text for it. */
    FIRST_WALK = 32,
    /* Fewer starts are tested one by one sooner than the filter is started. */
    FILTERED_STARTS = 16
};

struct flusher {
    struct rki_flush *flush;
    struct rki_rounds *rounds;
    const struct rki_view *view;
    size_t unsettled; /* the rounds may yet come back to this start */
    size_t whole;     /* the view's length, less a character that is cut short after a word */
};

/* The first node that begins with the view's bytes from `at` up to `end`, or RKI_NO_NODE. */
static uint32_t find_long_prefix(const struct flusher *flusher, size_t at, size_t end)
{
    const struct rki_set *set = flusher->rounds->set;
    const struct rki_view *view = flusher->view;
    if (!rki_trie_extends(&set->trie, &set->patterns, view->bytes + at, FIRST_WALK)) {
        return RKI_NO_NODE;
    }
    const size_t from = flusher->unsettled;
    const uint64_t *fingerprints =
        rki_history_hash(&flusher->rounds->history, &set->fallback, &set->patterns,
                         view->bytes + from, end - from, view->origin + from);
    const struct rki_hashed_text text = {view->bytes + at, end - at, view->origin + at,
                                         fingerprints + (at - from)};
    return rki_prefixes_find(&set->prefixes, &set->fallback, &set->patterns, &flusher->flush->held,
                             &text);
}

/* Whether the bytes from `at` up to `end` are all of a pattern, or else a proper prefix of one. */
static bool begins_pattern(const struct flusher *flusher, size_t at, size_t end, bool all)
{
    const struct rki_set *set = flusher->rounds->set;
    const struct rki_patterns *patterns = &set->patterns;
    const uint8_t *text = flusher->view->bytes + at;
    const size_t len = end - at;
    if (len > patterns->longest) {
        return false;
    }
    /* A set with no fallback has no costly walk. */
    const bool is_long = len >= RKI_PREFIX_STEP && set->has_fallback;
    if (!is_long && !all) {
        return rki_trie_extends(&set->trie, patterns, text, len);
    }
    uint64_t cycles = 0;
    const uint32_t node =
        is_long ? find_long_prefix(flusher, at, end)
                : rki_trie_walk(&set->trie, patterns, text, len, 0, patterns->fold, false, &cycles);
    return node != RKI_NO_NODE &&
           (all ? patterns->nodes[node].len == len : rki_goes_on(patterns, node, len));
}

static bool is_open(const struct flusher *flusher, size_t at)
{
    const struct rki_set *set = flusher->rounds->set;
    /* A whole word that ends with the view has yet to show the character after it. */
    return set->filters.first_bytes.has[flusher->view->bytes[at]] &&
           (begins_pattern(flusher, at, flusher->view->len, false) ||
            (set->patterns.words != RKI_WORDS_OFF && at < flusher->whole &&
             begins_pattern(flusher, at, flusher->whole, true)));
}

/* The first open start from `at` up to `end`, which the filter can decide; or `end`. */
static size_t first_open_candidate(const struct flusher *flusher, const struct rki_filter *filter,
                                   size_t at, size_t end)
{
    const struct rki_set *set = flusher->rounds->set;
    struct rki_found *found = &flusher->rounds->found;
    const struct rki_run_finder finder = {
        &set->leads, &set->trie, &set->patterns, &flusher->flush->run, flusher->view->origin, true};
    /* Spans double, so that little is filtered past the start that turns out to be open. */
    for (size_t most = 4 * (size_t)FILTERED_STARTS; at < end;
         most = rki_min(2 * most, RKI_BITMAP_STARTS)) {
        struct rki_span span = {flusher->view->bytes, flusher->whole, at, end};
        if (!rki_run_skip(&finder, &span, most, found)) {
            const struct rki_candidates listed = rki_shuffle_kernels()->list(filter, &span, found);
            found->count = listed.count;
            span.end = span.at + listed.covered;
        }
        for (size_t i = 0; i < found->count; i++) {
            if (is_open(flusher, span.at + found->starts[i])) {
                return span.at + found->starts[i];
            }
        }
        at = span.end;
    }
    return end;
}

static size_t find_open(const struct flusher *flusher, size_t at)
{
    const struct rki_set *set = flusher->rounds->set;
    const struct rki_view *view = flusher->view;
    /* Such a byte, as a line's end mostly is, closes every start up to its own. */
    for (size_t after = flusher->whole; after > at && flusher->whole - after < LOOK_BACK; after--) {
        at = set->in_patterns[view->bytes[after - 1]] ? at : after;
    }
    /* The start that was open last time often still is. */
    if (at == view->len || is_open(flusher, at)) {
        return at;
    }
    at++;
    const struct rki_filter *filter = rki_rounds_ladder(flusher->rounds)->top;
    if (at + FILTERED_STARTS + filter->reach <= flusher->whole) {
        const size_t end = flusher->whole - filter->reach;
        at = first_open_candidate(flusher, filter, at, end);
        flusher->rounds->found.count = 0;
        if (at < end) {
            return at;
        }
    }
    while (at < view->len && !is_open(flusher, at)) {
        at++;
    }
    return at;
}

size_t rki_first_open(struct rki_flush *flush, struct rki_rounds *rounds,
                      const struct rki_view *view, size_t at)
{
    const struct rki_set *set = rounds->set;
    RKI_ASSERT(at <= view->len && view->len - at <= set->horizon + RKI_UTF8_MAX_LEN);
    const bool still_open =
        flush->closed_to >= view->origin + at && flush->flushed_to == view->origin + view->len;
    if (!still_open) {
        const size_t cut_short = set->patterns.words == RKI_WORDS_UNICODE
                                     ? rki_utf8_cut_short(view->bytes, view->len)
                                     : 0;
        const struct flusher flusher = {flush, rounds, view, at, view->len - cut_short};
        const size_t from =
            flush->closed_to > view->origin + at ? (size_t)(flush->closed_to - view->origin) : at;
        flush->closed_to = view->origin + find_open(&flusher, from);
        flush->flushed_to = view->origin + view->len;
    }
    return (size_t)(flush->closed_to - view->origin);
}

size_t rki_first_unsettled(const rk_multi *multi, const uint8_t *text, size_t len)
{
    enum { PIECE = 512, WORD_BITS = 64 };
    const struct rki_set *set = rki_set_of(multi);
    const struct rki_filter *filter = rki_default_ladder(&set->defaults)->top;
    const size_t end = len - rki_min(rki_max(filter->reach, FIRST_WALK + 1), len);
    /* A start is unsettled only if a pattern has its first bytes, and is longer than those. */
    for (size_t at = len - rki_min(set->horizon, len); at < end; at += PIECE) {
        uint64_t bitmap[PIECE / WORD_BITS] = {0};
        rki_filter_mark(filter, text, len, at, rki_min(at + PIECE, end), bitmap);
        for (size_t i = 0; i < RKI_COUNT_OF(bitmap); i++) {
            for (uint64_t bits = bitmap[i]; bits != 0; bits &= bits - 1) {
                const size_t start = at + WORD_BITS * i + rki_lowest_bit(bits);
                if (start >= end ||
                    rki_trie_extends(&set->trie, &set->patterns, text + start, FIRST_WALK)) {
                    return rki_min(start, end);
                }
            }
        }
    }
    return end;
}
