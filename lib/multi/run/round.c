/*
 * The filters and the trie are quick on almost any text, but with some sets a text can lead every
 * start deep into the trie. So for those the trie runs on credit, which each start adds to. When
 * that is spent the round is done again by the fallback, which keeps the following rounds for long
 * enough to pay for what was wasted.
 */
#include "multi/run/round.h"

#include "core/alloc.h"
#include "multi/filter/costs.h"
#include "multi/verify/walk.h"

enum {
    /* What starting the fallback costs: for each byte of the longest pattern, and long entry. */
    CREDIT_PER_HISTORY_WORD = 6,
    /* Each text begins with at least so much, for a few deep walks at its start. */
    LEAST_CREDIT = 4096,
    /* The fallback keeps so many starts, and so many times the horizon. */
    FALLBACK_STARTS = 1 << 16,
    FALLBACK_HORIZONS = 8,
    FALLBACK_SPAN = RKI_MOST_FOUND / RKI_FALLBACK_BATCH * RKI_FALLBACK_BATCH,
    /* Beyond the cost of starting the fallback, credit is saved for a burst of so many starts. */
    SAVED_STARTS = 4096,
    /* What a candidate costs beside its walk, and what one costs that is dropped within a word. */
    LISTING_CYCLES = 12,
    DROPPING_CYCLES = 4,
    /* A new filter's first round, which is short in case it is a bad one. */
    TRIAL_STARTS = 256,
    /* A round is costly if more than one start in so many is walked. */
    COSTLY_SPACING = 32,
    /* After a costly round that found nothing, runs are looked for in so many starts. */
    WATCHED_STARTS = 1 << 18,
    /* For fewer starts than this, walking each one is quicker than filtering a block. */
    FILTERED_STARTS = 3,
    /* After a skip, the round takes the starts in reach of the rare byte, and at least so many. */
    SKIPPED_ROUND_STARTS = 64
};

static uint64_t startup_cycles(const struct rki_set *set)
{
    return CREDIT_PER_HISTORY_WORD *
           ((uint64_t)set->horizon + (uint64_t)set->fallback.long_entry_count + RKI_FAR_SHIFTS);
}

void rki_rounds_reset(struct rki_rounds *rounds)
{
    const struct rki_set *set = rounds->set;
    rounds->words = set->patterns.words;
    rounds->across_rows = false;
    rounds->resume_at = 0;
    rounds->fruitless = false;
    rounds->recurrence = (struct rki_recurrence){0};
    rounds->run = (struct rki_run){0};
    /* With long leads, even one round in a run could spend all the credit. */
    rounds->runs_until = set->leads.count != 0 ? UINT64_MAX : 0;
    /* The history is set up only once, so a short text gets no credit for doing that again. */
    rounds->credit = rounds->credit > LEAST_CREDIT ? rounds->credit : LEAST_CREDIT;
    rounds->fallback_until =
        set->has_fallback && !rki_allows(&set->options, RKI_TRIE_WALKS) ? UINT64_MAX : 0;
    rki_history_next_text(&rounds->history);
    rounds->found.count = 0;
}

void rki_rounds_init(struct rki_rounds *rounds, const struct rki_set *set, void *scratch,
                     size_t span)
{
    rounds->set = set;
    rounds->span = span;
    rounds->candidates = 0;
    rounds->was_empty = false;
    rounds->credit = startup_cycles(set);
    rounds->own_scratch = NULL;
    rounds->out_of_memory = false;
    rki_choice_start(&rounds->choice, set->defaults.first);
    rounds->history.prefixes = NULL;
    rounds->history.compared_to = 0;
    if (scratch != NULL) {
        rki_history_init(&rounds->history, &set->fallback, &set->patterns, scratch);
    }
    rki_rounds_reset(rounds);
}

void rki_rounds_join_rows(struct rki_rounds *rounds)
{
    rounds->across_rows = true;
    rounds->words = RKI_WORDS_OFF; /* the byte before a start may be another row's */
    rounds->credit = LEAST_CREDIT;
}

void rki_rounds_destroy(struct rki_rounds *rounds)
{
    if (rounds->own_scratch != NULL) {
        rki_free(rounds->own_scratch);
    }
}

/* `with_nodes`: the starts have been walked already. */
RKI_INLINE void drop_within_words(struct rki_rounds *rounds, const struct rki_span *span,
                                  bool with_nodes)
{
    struct rki_found *found = &rounds->found;
    const size_t count = found->count;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        found->starts[kept] = found->starts[i];
        if (with_nodes) {
            found->nodes[kept] = found->nodes[i];
        }
        kept += !rki_word_before(span->text, span->at + found->starts[i], rounds->words);
    }
    found->count = kept;
}

/* Like walk() and filter_and_walk(), it does some first starts of the span, and returns the next.
 */
static size_t fall_back(struct rki_rounds *rounds, struct rki_span span, uint64_t origin)
{
    const struct rki_set *set = rounds->set;
    if (rounds->history.prefixes == NULL) {
        rounds->own_scratch = rki_alloc_sparse(1, rki_history_size(&set->fallback, &set->patterns));
        if (rounds->own_scratch == NULL) {
            rounds->out_of_memory = true;
            rounds->found.count = 0;
            return span.len;
        }
        rki_history_init(&rounds->history, &set->fallback, &set->patterns, rounds->own_scratch);
    }
    span.end = span.at + rki_min(span.end - span.at, rki_min(rounds->span, FALLBACK_SPAN));
    rounds->origin = origin + span.at;
    rki_fallback_kernels()->search(&set->fallback, &set->trie, &set->patterns, &rounds->history,
                                   &span, origin, &rounds->found);
    if (rounds->words != RKI_WORDS_OFF) {
        drop_within_words(rounds, &span, true);
    }
    rounds->candidates = span.end - span.at;
    rounds->cycles = 2 * (uint64_t)RKI_CREDIT_PER_START * rounds->candidates;
    rounds->span = rki_min(2 * rounds->span, RKI_ROUND_STARTS);
    return span.end;
}

/* `found` lists the span's candidates, and `skipped` starts before it were passed over. */
static size_t walk(struct rki_rounds *rounds, struct rki_span span, uint64_t origin, size_t skipped)
{
    const struct rki_set *set = rounds->set;
    struct rki_found *found = &rounds->found;
    if (rounds->words != RKI_WORDS_OFF) {
        drop_within_words(rounds, &span, false);
    }
    if (found->count > RKI_MOST_FOUND) {
        found->count = RKI_MOST_FOUND;
        span.end = span.at + found->starts[RKI_MOST_FOUND];
    }
    rounds->origin = origin + span.at;
    rounds->candidates = found->count;
    const uint64_t earned = RKI_CREDIT_PER_START * ((uint64_t)(span.end - span.at) + skipped);
    const uint64_t limit = set->has_fallback ? rounds->credit + earned : UINT64_MAX;
    rounds->cycles = found->count == 0
                         ? 0
                         : rki_walk_kernels()->walk(&set->trie, &set->patterns, span.text + span.at,
                                                    span.len - span.at, limit, found);
    if (rounds->cycles > limit) {
        RKI_TRACE("the trie has spent its credit at offset %.0f", (double)rounds->origin);
        rounds->credit = 0;
        rounds->fallback_until =
            rounds->origin + FALLBACK_STARTS + FALLBACK_HORIZONS * (uint64_t)set->horizon;
        found->count = 0;
        return rounds->across_rows ? span.at : fall_back(rounds, span, origin);
    }
    if (set->has_fallback) {
        const uint64_t most = (rounds->across_rows ? 0 : startup_cycles(set)) +
                              (uint64_t)RKI_CREDIT_PER_START * SAVED_STARTS;
        rounds->credit = limit - rounds->cycles < most ? limit - rounds->cycles : most;
    }
    return span.end;
}

/* Passes over the span's first starts if that is quicker than a round. Returns the cycles wasted.
 */
static size_t skip_ahead(const struct rki_rounds *rounds, struct rki_span *span)
{
    const struct rki_ladder *ladder = rki_rounds_ladder(rounds);
    if (rounds->choice.method == RKI_RARE_BYTES) {
        const struct rki_skip skip =
            rki_rare_bytes_skip(&rounds->set->filters.rare_bytes, ladder->quick, span);
        span->at = skip.at;
        return skip.stops * RKI_STOP_CYCLES + (skip.at < span->end ? RKI_ROUND_CYCLES : 0);
    }
    /* Seeking by a byte set is quicker than marking, as long as there is nothing to mark. */
    if (rounds->choice.method == RKI_FIRST_BYTES && rounds->was_empty) {
        const size_t end = span->at + rki_min(span->end - span->at, RKI_ROUND_STARTS);
        span->at = rki_filter_seek(ladder->quick, span->text, span->len, span->at, end).at;
    }
    return 0;
}

/* It adds to `*waste` what the round has cost beside its filter and its matches. */
static size_t filter_and_walk(struct rki_rounds *rounds, struct rki_span span, uint64_t origin,
                              size_t skipped, size_t *waste)
{
    const struct rki_filter *filter = rki_rounds_ladder(rounds)->top;
    size_t most = rounds->span;
    if (rounds->choice.method == RKI_RARE_BYTES) {
        const struct rki_rare_bytes *rare = &rounds->set->filters.rare_bytes;
        most = rki_max(rare->farthest - rare->nearest + 1, SKIPPED_ROUND_STARTS);
        *waste += (size_t)(filter->cycles * (double)most);
    }
    span.end = span.at + rki_min(span.end - span.at, most);
    struct rki_candidates listed = {span.end - span.at, span.end - span.at};
    if (listed.covered < FILTERED_STARTS) {
        rounds->found.starts[0] = 0;
        rounds->found.starts[1] = 1;
    } else {
        listed = rki_shuffle_kernels()->list(filter, &span, &rounds->found);
    }
    rounds->found.count = listed.count;
    span.end = span.at + listed.covered;
    rounds->was_empty = listed.count == 0 && listed.covered >= TRIAL_STARTS;
    const size_t next = walk(rounds, span, origin, skipped);
    if (origin + span.at < rounds->fallback_until) {
        return next;
    }
    if (rounds->candidates == RKI_MOST_FOUND) {
        rounds->span = (next - span.at) / 64 * 64 - 64;
    } else if (rounds->candidates < RKI_MOST_FOUND / 2) {
        rounds->span = rki_min(2 * rounds->span, RKI_ROUND_STARTS);
    }
    *waste += filter->pass_count * RKI_PASS_CYCLES;
    if (rounds->candidates != rounds->found.count) {
        *waste += (size_t)(rounds->cycles / rounds->candidates + LISTING_CYCLES) *
                  (rounds->candidates - rounds->found.count);
    }
    *waste += next == span.end ? (listed.count - rounds->candidates) * DROPPING_CYCLES : 0;
    return next;
}

/* Passes over text that repeats an earlier stretch with no match. */
static size_t skip_recurrences(struct rki_rounds *rounds, const struct rki_view *view, size_t at,
                               size_t end)
{
    const struct rki_set *set = rounds->set;
    const size_t behind = rounds->words != RKI_WORDS_OFF ? set->behind : 0;
    for (size_t skipped = 1; skipped != 0 && at < end; at += rki_min(skipped, end - at)) {
        skipped = rki_recurrence_skip(&rounds->recurrence, view, at, behind, set->horizon);
    }
    return at;
}

static size_t search_span(struct rki_rounds *rounds, struct rki_span span, uint64_t origin)
{
    const struct rki_set *set = rounds->set;
    const size_t at = span.at;
    if (origin + at < rounds->fallback_until) {
        return fall_back(rounds, span, origin);
    }
    size_t waste = skip_ahead(rounds, &span);
    size_t filtered = span.at - at;
    size_t next = span.end;
    const struct rki_run_finder finder = {&set->leads,  &set->trie, &set->patterns,
                                          &rounds->run, origin,     false};
    if (span.at == span.end) {
        rounds->was_empty = true;
    } else if (origin + span.at < rounds->runs_until && rki_allows(&set->options, RKI_RUNS) &&
               rki_run_skip(&finder, &span, RKI_ROUND_STARTS, &rounds->found)) {
        next = walk(rounds, span, origin, span.at - at);
    } else {
        next = filter_and_walk(rounds, span, origin, filtered, &waste);
        filtered = next - at;
    }
    if (rki_choice_note(&rounds->choice, filtered, waste) &&
        rki_choice_review(&rounds->choice, &set->filters, set->defaults.allowed)) {
        rounds->span = rki_min(rounds->span, TRIAL_STARTS);
    }
    return next;
}

size_t rki_round_run(struct rki_rounds *rounds, const struct rki_view *view, size_t at, size_t end)
{
    RKI_ASSERT(at < end && end <= view->len && view->origin + at >= rounds->resume_at);
    struct rki_found *found = &rounds->found;
    if (view->origin + at != rounds->resume_at) {
        rounds->recurrence.unmatched_from = view->origin + at;
    }
    if (rounds->fruitless && rki_allows(&rounds->set->options, RKI_RECURRENCES)) {
        at = skip_recurrences(rounds, view, at, end);
    }
    rounds->candidates = found->count = 0;
    rounds->cycles = 0;
    const size_t next =
        at == end
            ? end
            : search_span(rounds, (struct rki_span){view->bytes, view->len, at, end}, view->origin);
    rounds->resume_at = view->origin + next;
    rounds->fruitless = found->count == 0 && rounds->candidates * COSTLY_SPACING >= next - at;
    if (rounds->fruitless && rounds->runs_until < rounds->resume_at + WATCHED_STARTS) {
        rounds->runs_until = rounds->resume_at + WATCHED_STARTS;
    }
    if (found->count != 0) {
        rounds->recurrence.unmatched_from = rounds->origin + found->starts[found->count - 1] + 1;
    }
    return next;
}
