/*
 * The filters and the trie are quick on almost any text, but with some sets a text can lead every
 * start deep into the trie. So for those the trie runs on credit, which each start adds to. When
 * that is spent the round is done again by the fallback, which keeps the following rounds for long
 * enough to pay for what was wasted.
 */
#include "multi/round.h"

#include "core/alloc.h"

enum {
    /* What starting the fallback costs: for each byte of the longest pattern, and long entry. */
    CREDIT_PER_HISTORY_WORD = 6,
    FALLBACK_STARTS = 1 << 16,
    FALLBACK_HORIZONS = 8,
    FALLBACK_SPAN = RKI_MOST_FOUND / RKI_FALLBACK_BATCH * RKI_FALLBACK_BATCH,
    /* Beyond that, credit is saved for a burst of so many starts. */
    SAVED_STARTS = 4096,
    /* What a start that passes costs beside its walk. */
    LISTING_CYCLES = 12,
    /* A new method's first round, which is short in case it is a bad one. */
    TRIAL_STARTS = 256,
    /* A round is costly if more than one start in so many is walked. */
    COSTLY_SPACING = 32,
    RETESTS_PER_WALK = RKI_MISS_CYCLES / RKI_KEY_CYCLES
};

static uint64_t startup_cycles(const rk_multi *multi)
{
    return CREDIT_PER_HISTORY_WORD *
           ((uint64_t)multi->horizon + (uint64_t)multi->fallback.long_entry_count + RKI_FAR_SHIFTS);
}

void rki_rounds_reset(struct rki_rounds *rounds)
{
    rounds->resume_at = 0;
    rounds->fruitless = false;
    rounds->recurrence = (struct rki_recurrence){0};
    rounds->credit = startup_cycles(rounds->multi);
    rounds->fallback_until = 0;
    rki_history_next_text(&rounds->history);
    rounds->found.count = 0;
}

void rki_rounds_init(struct rki_rounds *rounds, const rk_multi *multi, void *scratch, size_t span)
{
    rounds->multi = multi;
    rounds->words = multi->words;
    rounds->span = span;
    rounds->passed = 0;
    rounds->out_of_memory = false;
    rki_choice_start(&rounds->choice, &multi->defaults);
    rounds->history.prefixes = NULL;
    rounds->history.compared_to = 0;
    if (scratch != NULL) {
        rki_history_init(&rounds->history, &multi->fallback, &multi->patterns, scratch);
    }
    rki_rounds_reset(rounds);
}

void rki_rounds_destroy(struct rki_rounds *rounds)
{
    if (rounds->history.prefixes != NULL) {
        rki_free(rounds->history.prefixes);
    }
}

static size_t fall_back(struct rki_rounds *rounds, const struct rki_view *view, size_t at,
                        size_t end)
{
    const rk_multi *multi = rounds->multi;
    struct rki_found *found = &rounds->found;
    if (rounds->history.prefixes == NULL) {
        void *scratch = rki_alloc_sparse(1, rki_history_size(&multi->fallback, &multi->patterns));
        if (scratch == NULL) {
            rounds->out_of_memory = true;
            found->count = 0;
            return view->len;
        }
        rki_history_init(&rounds->history, &multi->fallback, &multi->patterns, scratch);
    }
    const struct rki_span span = {view->bytes, view->len, at,
                                  at + rki_min(end - at, rki_min(rounds->span, FALLBACK_SPAN))};
    rounds->origin = view->origin + at;
    rki_fallback_kernels()->search(&multi->fallback, &multi->trie, &multi->patterns,
                                   &rounds->history, &span, view->origin, found);
    if (rounds->words != RKI_WORDS_OFF) {
        size_t kept = 0;
        for (size_t i = 0; i < found->count; i++) {
            found->starts[kept] = found->starts[i];
            found->nodes[kept] = found->nodes[i];
            kept += !rki_word_before(span.text, span.at + found->starts[i], rounds->words);
        }
        found->count = kept;
    }
    rounds->passed = span.end - span.at;
    rounds->span = rki_min(2 * rounds->span, RKI_ROUND_STARTS);
    return span.end;
}

/* Returns the first start that it left. */
static size_t filter_and_walk(struct rki_rounds *rounds, const struct rki_view *view, size_t at,
                              size_t end)
{
    const rk_multi *multi = rounds->multi;
    const struct rki_filter *filter = &multi->filters[rounds->choice.method];
    struct rki_span span = {view->bytes, view->len, at, at + rki_min(end - at, rounds->span)};
    size_t waste = 0;
    if (rounds->choice.method == RKI_RARE_BYTES) {
        const struct rki_rare_bytes *rare = &multi->rare_bytes;
        span.at = rki_skip_to_rare(rare, filter->seek, view->bytes, view->len, at, end);
        if (span.at == end) {
            rounds->passed = rounds->found.count = 0;
            (void)rki_choice_note(&rounds->choice, multi->filters, end - at, 0);
            return end;
        }
        span.end =
            span.at + rki_min(end - span.at, (rare->farthest - rare->nearest) / 64 * 64 + 64);
        /* Tiers take long to start. */
        filter = multi->defaults.direct.mark != NULL ? &multi->defaults.direct
                                                     : &multi->filters[RKI_TIERS];
        waste = (filter->shape == RKI_OTHER_SHAPE ? 3U : 1U) * RKI_STOP_CYCLES +
                (size_t)(filter->cycles * (double)(int64_t)(span.end - span.at));
    }
    rounds->origin = view->origin + span.at;
    const bool on_credit = rki_set_has_fallback(multi);
    const struct rki_round_cost cost =
        rki_round_kernels()->decide(multi, filter, &span, rounds->words,
                                    on_credit ? rounds->credit : INT64_MAX, &rounds->found);
    if (on_credit) {
        const uint64_t credit = rounds->credit + RKI_CREDIT_PER_START * (uint64_t)cost.covered;
        if (cost.cycles > credit) {
            rounds->credit = 0;
            rounds->fallback_until =
                rounds->origin + FALLBACK_STARTS + FALLBACK_HORIZONS * (uint64_t)multi->horizon;
            return fall_back(rounds, view, span.at, end);
        }
        const uint64_t left = credit - cost.cycles +
                              RKI_CREDIT_PER_START * (uint64_t)rki_min(span.at - at, SAVED_STARTS);
        const uint64_t most = startup_cycles(multi) + (uint64_t)RKI_CREDIT_PER_START * SAVED_STARTS;
        rounds->credit = left < most ? left : most;
    }
    rounds->passed = cost.passed + cost.retested / RETESTS_PER_WALK;
    if (cost.passed == RKI_MOST_FOUND) {
        rounds->span = cost.covered / 64 * 64 - 64;
    } else if (cost.passed < RKI_MOST_FOUND / 2) {
        rounds->span = rki_min(2 * rounds->span, RKI_ROUND_STARTS);
    }
    waste += RKI_KEY_CYCLES * cost.retested;
    if (cost.passed != rounds->found.count) {
        waste += (size_t)(cost.cycles / cost.passed + LISTING_CYCLES) *
                 (cost.passed - rounds->found.count);
    }
    if (rki_choice_note(&rounds->choice, multi->filters, span.at + cost.covered - at, waste)) {
        rounds->span = rki_min(rounds->span, TRIAL_STARTS);
    }
    return span.at + cost.covered;
}

size_t rki_round_run(struct rki_rounds *rounds, const struct rki_view *view, size_t at, size_t end)
{
    const rk_multi *multi = rounds->multi;
    struct rki_recurrence *recurrence = &rounds->recurrence;
    if (view->origin + at != rounds->resume_at) {
        recurrence->unmatched_from = view->origin + at;
    }
    for (bool skipping = rounds->fruitless; skipping && at < end;) {
        const size_t skipped =
            rki_recurrence_skip(recurrence, view, at,
                                rounds->words != RKI_WORDS_OFF ? multi->behind : 0, multi->horizon);
        at += rki_min(skipped, end - at);
        skipping = skipped != 0;
    }
    size_t next = end;
    if (at == end) {
        rounds->passed = rounds->found.count = 0;
    } else if (view->origin + at < rounds->fallback_until) {
        next = fall_back(rounds, view, at, end);
    } else {
        next = filter_and_walk(rounds, view, at, end);
    }
    rounds->resume_at = view->origin + next;
    rounds->fruitless = rounds->found.count == 0 && rounds->passed * COSTLY_SPACING >= next - at;
    if (rounds->found.count != 0) {
        recurrence->unmatched_from =
            rounds->origin + rounds->found.starts[rounds->found.count - 1] + 1;
    }
    return next;
}
