/*
 * A span, a longest stretch of symbols that lie in known windows, is traced in two directions.
 *
 * Forward: take a known window, and follow its source as far as the two agree. That is a match. The
 * next window is one that holds the first symbol past the match, and the span ends if none is
 * known.
 *
 * Backward: follow the last match's source back as far as the two agree. The earliest match that
 * reaches that place is kept, those between are needless, and the kept one is followed back in
 * turn. Each kept match gives a copy, from the end of the kept one before it to its own end.
 *
 *     text       HEAD two        sources   HEAD one, HEAD two
 *     forward    -----           from the first source, which is the earliest with "HEAD"
 *                  ------        from the second, the earliest with "AD t"
 *     backward   --------        it agrees back to the start, so it is the only copy
 *
 * Cost. A span of s symbols has O(s / L) matches for windows of L. Each compares O(L) symbols and a
 * constant times those by which it passes the last. A symbol lies in at most two kept matches, so
 * going backward compares O(s) too. That is why it waits for the span's end.
 */
#include "copies/cover.h"

/*
 * The first known window past a match has the most symbols in common with it, so its source is the
 * likeliest to replace that match. But it may lead only one symbol further. A span whose matches
 * have advanced by too little on average takes the last known window instead, and any two such
 * steps in a row pass a window's length. Too little is a share of that length, or else a few
 * symbols.
 */
enum { ADVANCE_DIVISOR = 4, MIN_ADVANCE = 8, FREE_MATCHES = 4 /* at a span's start */ };

/* A test for a long period costs several matches' time, so a span waits for this many. */
enum { LONG_TEST_MATCHES = 8 };

/* What one span's forward half keeps from match to match. */
struct tracing {
    struct rki_match_place last;
    size_t start;
    size_t match_count;
    size_t searched_to; /* no window from the last match's own up to here is known */
    size_t next_run_test[RKI_SCALES];
};

bool rki_cover_init(rk_copies *copies, const rk_sources *sources, const struct rki_corpus *corpus,
                    enum rki_scope scope, size_t first, size_t count)
{
    const size_t start = count == 0 ? 0 : rki_corpus_text_start(corpus, first);
    const size_t end = count == 0 ? 0 : rki_corpus_text_start(corpus, first + count);
    copies->progress = (struct rki_progress){.position = start, .text = {first, start, start}};
    copies->before_span = copies->progress;
    copies->given = copies->to_skip = 0;
    copies->given_to = start;
    copies->first_chunk.previous = copies->first_chunk.next = NULL;
    rki_finder_restart(&copies->finder, copies->progress.text);
    return rki_finder_init(&copies->finder, sources, corpus, scope, end);
}

void rki_cover_destroy(rk_copies *copies)
{
    for (struct rki_match_chunk *chunk = copies->first_chunk.next; chunk != NULL;) {
        struct rki_match_chunk *next = chunk->next;
        rki_free(chunk);
        chunk = next;
    }
    rki_finder_destroy(&copies->finder);
}

static struct rki_match *match_at(struct rki_match_place place)
{
    return &place.chunk->matches[place.index];
}

/* Moves to the next place, which it makes if it must. False if memory ran out. */
static bool step_forward(struct rki_match_place *place)
{
    if (++place->index < RKI_CHUNK_MATCHES) {
        return true;
    }
    struct rki_match_chunk *chunk = place->chunk;
    if (chunk->next == NULL) {
        chunk->next = rki_alloc(1, sizeof *chunk);
        if (chunk->next == NULL) {
            return false;
        }
        chunk->next->previous = chunk;
        chunk->next->next = NULL;
    }
    *place = (struct rki_match_place){chunk->next, 0};
    return true;
}

/* False at the first place. */
static bool step_back(struct rki_match_place *place)
{
    if (place->index == 0) {
        *place = (struct rki_match_place){place->chunk->previous, RKI_CHUNK_MATCHES};
    }
    place->index--;
    return place->chunk != NULL;
}

/* Where the text stops agreeing with a source, given that the first `agreed` symbols do. */
static size_t match_end(const rk_copies *copies, struct rki_sourced pair, size_t agreed)
{
    const size_t source_end = rki_source_text_at(copies->finder.sources, pair.source).end;
    const size_t most = rki_min(copies->progress.text.end - pair.window, source_end - pair.source);
    RKI_ASSERT(agreed <= most);
    return pair.window + agreed +
           rki_agreed_after(&copies->finder, pair.window + agreed, pair.source + agreed,
                            most - agreed);
}

/* Takes another source for the window if it leads further. It may be any number at all. */
static void try_source(const rk_copies *copies, struct rki_sourced pair, struct rki_match *best)
{
    const struct rki_finder *finder = &copies->finder;
    const size_t distance = pair.window - pair.source;
    if (distance == best->distance || best->end == copies->progress.text.end ||
        pair.source >= rki_finder_limit(finder, pair.window)) {
        return;
    }
    /* Most fail on the symbol that ended the best match, which spares comparing those before it. */
    const size_t source_of_end = best->end - distance;
    if (source_of_end >= finder->sources->corpus.len ||
        rki_agreed_after(finder, best->end, source_of_end, 1) == 0) {
        return;
    }
    const size_t end = match_end(copies, pair, 0);
    if (end > best->end) {
        *best = (struct rki_match){end, distance};
    }
}

/* If the window starts in a run, tries the longest like run and the run's own last period. */
static void try_runs(const rk_copies *copies, size_t window, size_t scale, struct rki_match *best)
{
    const struct rki_finder *finder = &copies->finder;
    const uint32_t shift = finder->corpus.shift;
    if ((copies->progress.text.end - window) << shift < 2 * scale) {
        return;
    }
    const uint8_t *bytes = rki_corpus_at(&finder->corpus, window);
    const size_t period = rki_run_kernels()->period(bytes, scale);
    if (period == 0) {
        return;
    }
    const size_t offset = rki_source_runs_find(&finder->sources->runs, bytes, period, shift,
                                               rki_finder_limit(finder, window) << shift);
    if (offset != SIZE_MAX) {
        try_source(copies, (struct rki_sourced){window, offset >> shift}, best);
    }
    if (finder->scope == RKI_SCOPE_EARLIER) {
        const size_t symbols = period >> rki_min(rki_lowest_bit(period), shift);
        try_source(copies, (struct rki_sourced){window, window - symbols}, best);
    }
}

/* After a small edit, a text usually goes on as the source of its last long match does. */
static void try_resuming(const rk_copies *copies, size_t window, struct rki_match *best)
{
    if (window < copies->progress.resumable_to) {
        try_source(copies,
                   (struct rki_sourced){window, window - copies->progress.resumable_distance},
                   best);
    }
}

/* The match that leads furthest from a known window. On a tie it is the earliest source's. */
static struct rki_match best_match(const rk_copies *copies, struct tracing *tracing,
                                   struct rki_sourced earliest)
{
    const struct rki_corpus *corpus = &copies->finder.corpus;
    const size_t window = earliest.window;
    struct rki_match best = {match_end(copies, earliest, corpus->window_len),
                             window - earliest.source};
    try_resuming(copies, window, &best);
    for (size_t i = 0; i < RKI_SCALES; i++) {
        if (window >= tracing->next_run_test[i] && tracing->match_count >= i * LONG_TEST_MATCHES) {
            try_runs(copies, window, rki_run_scale(i), &best);
            tracing->next_run_test[i] = window + (rki_run_scale(i) >> corpus->shift);
        }
    }
    return best;
}

/* Replaces a match by the next, and gives the window that it starts from. False at the span's end.
 */
static bool next_match(rk_copies *copies, struct tracing *tracing, struct rki_match *match,
                       size_t *window)
{
    const size_t window_len = copies->finder.corpus.window_len;
    const size_t end = match->end;
    const struct rki_range range = {rki_max(end - window_len + 1, tracing->searched_to),
                                    rki_min(end + 1, copies->progress.text.end - window_len + 1)};
    if (range.first >= range.end) {
        return false;
    }
    /* A resumed match that leads well on is taken without a look-up. */
    struct rki_match resumed = {end + rki_min(window_len, copies->progress.text.end - end),
                                match->distance};
    try_resuming(copies, range.first, &resumed);
    if (resumed.distance != match->distance) {
        *match = resumed;
        *window = range.first;
        return true;
    }
    struct rki_sourced known;
    const size_t advance = rki_max(window_len / ADVANCE_DIVISOR, MIN_ADVANCE);
    const bool thrifty = (uint64_t)tracing->match_count * advance >
                         end - tracing->start + FREE_MATCHES * MIN_ADVANCE;
    if (!(thrifty ? rki_finder_last : rki_finder_first)(&copies->finder, range, &known)) {
        return false;
    }
    tracing->searched_to = thrifty ? range.end : 0;
    *match = best_match(copies, tracing, known);
    *window = known.window;
    return true;
}

/* Lists the matches of the span that starts with this window. False if memory ran out. */
static bool trace_forward(rk_copies *copies, struct tracing *tracing, struct rki_sourced known)
{
    struct rki_progress *progress = &copies->progress;
    struct rki_match match = best_match(copies, tracing, known);
    for (size_t window = known.window;;) {
        *match_at(tracing->last) = match;
        tracing->match_count++;
        /* A match stays worth resuming for as far past its end as it was long. */
        const size_t resumable_to = match.end + (match.end - window);
        if (resumable_to > progress->resumable_to) {
            progress->resumable_distance = match.distance;
            progress->resumable_to = resumable_to;
        }
        if (!next_match(copies, tracing, &match, &window)) {
            return true;
        }
        RKI_ASSERT(match.end > match_at(tracing->last)->end);
        if (!step_forward(&tracing->last)) {
            return false;
        }
    }
}

/* Drops the needless matches. */
static void trace_backward(const rk_copies *copies, const struct tracing *tracing)
{
    const struct rki_finder *finder = &copies->finder;
    const struct rki_match *kept = match_at(tracing->last);
    for (struct rki_match_place place = tracing->last; step_back(&place);) {
        /* `kept` is known to agree from the end of the match before it. */
        struct rki_match *before = match_at(place);
        const size_t source = before->end - kept->distance;
        const size_t most = rki_min(before->end - tracing->start,
                                    source - rki_source_text_at(finder->sources, source).start);
        const size_t start = before->end - rki_agreed_before(finder, before->end, source, most);
        for (struct rki_match_place earlier = place;
             step_back(&earlier) && match_at(earlier)->end >= start; place = earlier) {
            before->end = 0;
            before = match_at(earlier);
        }
        if (start == tracing->start) {
            before->end = 0;
            return;
        }
        kept = before;
    }
}

/* RK_STATUS_OK, RK_STATUS_NOT_FOUND if no span is left, or RK_STATUS_NO_MEMORY. */
static rk_status trace_span(rk_copies *copies)
{
    struct rki_progress *progress = &copies->progress;
    copies->before_span = *progress;
    copies->given = 0;
    struct rki_sourced known;
    if (!rki_finder_first(&copies->finder, (struct rki_range){progress->position, SIZE_MAX},
                          &known)) {
        copies->given_to = progress->position = copies->finder.end;
        return RK_STATUS_NOT_FOUND;
    }
    if (known.window >= progress->text.end) {
        rki_corpus_seek(&copies->finder.corpus, &progress->text, known.window);
        progress->resumable_to = 0;
    }
    struct tracing tracing = {.last = {&copies->first_chunk, 0}, .start = known.window};
    if (!trace_forward(copies, &tracing, known)) {
        return RK_STATUS_NO_MEMORY;
    }
    trace_backward(copies, &tracing);
    progress->position = match_at(tracing.last)->end;
    copies->given_to = tracing.start;
    copies->next = (struct rki_match_place){&copies->first_chunk, 0};
    return RK_STATUS_OK;
}

/* The span in hand must have another copy. */
static rk_copy take_copy(rk_copies *copies)
{
    /* Each match that was passed has an end of 0 or `given_to`. The places all exist. */
    while (match_at(copies->next)->end <= copies->given_to) {
        (void)step_forward(&copies->next);
    }
    const struct rki_match match = *match_at(copies->next);
    const struct rki_text_cursor text = copies->progress.text;
    const size_t start = copies->given_to;
    const size_t source = start - match.distance;
    const struct rki_text_cursor source_text = rki_source_text_at(copies->finder.sources, source);
    RKI_ASSERT(match.end <= text.end && match.end - match.distance <= source_text.end);
    copies->given_to = match.end;
    copies->given++;
    return (rk_copy){text.next - 1, start - text.start, match.end - start, source_text.next - 1,
                     source - source_text.start};
}

ptrdiff_t rki_cover_next(rk_copies *copies, rk_copy *found, size_t capacity)
{
    /* After a failure, the cursor goes back to the span that it had at this call's start. */
    const struct rki_progress restart = copies->before_span;
    const size_t given = copies->given + copies->to_skip;
    size_t count = 0;
    while (count < capacity) {
        const rk_status status =
            copies->given_to < copies->progress.position ? RK_STATUS_OK : trace_span(copies);
        if (status == RK_STATUS_NOT_FOUND) {
            break;
        }
        if (status != RK_STATUS_OK) {
            copies->progress = copies->before_span = restart;
            copies->given_to = restart.position;
            copies->given = 0;
            copies->to_skip = given;
            rki_finder_restart(&copies->finder, restart.text);
            return status;
        }
        const rk_copy copy = take_copy(copies);
        if (copies->to_skip != 0) {
            copies->to_skip--;
        } else {
            memcpy((uint8_t *)found + count++ * sizeof copy, &copy, sizeof copy);
        }
    }
    return (ptrdiff_t)count;
}
