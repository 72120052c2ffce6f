/* Times librk and the peers on one cell, and holds them to the same answers. */
#include "cells.h"

#include <inttypes.h>

#include "matchers/columns.h"
#include "support/memo.h"

/* A peer whose first run takes this many times the best peer's time gets no second. */
static const double RERUN_MARGIN = 4;

/* Pieces come from enough text that the processor cannot learn their branches. */
enum { PIECES_BASE_LEN = 256 * 1024, EXTRA_PIECES = 512, CACHED_REPEATS = 16 };

struct trial {
    struct bench_text text;
    size_t len;
    size_t repeats;
    piece_search *search;
    void *built;
    struct tally tally;
};

/* What the memo keeps of a cell. */
struct peers_best {
    struct bench_name name;
    double seconds;
    struct tally tally;
};

void contest_init(struct contest *contest, const struct patterns *set, uint32_t flags,
                  double min_seconds)
{
    *contest = (struct contest){
        .set = set,
        .flags = flags,
        .min_seconds = min_seconds,
        .search.calls = &piecewise_search,
        .multi.calls = &piecewise_multi,
        .peers = {{.calls = &piecewise_hyperscan},
                  {.calls = &piecewise_nfa},
                  {.calls = &piecewise_dfa},
                  {.calls = &piecewise_packed},
                  {.calls = &piecewise_memchr},
                  {.calls = &piecewise_memmem}},
    };
}

static void *build(struct contest *contest, struct lazy_matcher *lazy)
{
    if (!lazy->tried && lazy->calls->matcher->build != NULL) {
        const double start = bench_now();
        lazy->built = lazy->calls->matcher->build(contest->set, contest->flags);
        lazy->build_seconds = lazy->built != NULL ? bench_now() - start : 0;
    }
    lazy->tried = true;
    return lazy->built;
}

static void lazy_destroy(struct lazy_matcher *lazy)
{
    if (lazy->built != NULL) {
        lazy->calls->matcher->destroy(lazy->built);
    }
    lazy->built = NULL;
    lazy->tried = false;
}

void contest_destroy(struct contest *contest)
{
    lazy_destroy(&contest->search);
    lazy_destroy(&contest->multi);
    for (size_t i = 0; i < PEER_COUNT; i++) {
        lazy_destroy(&contest->peers[i]);
    }
}

void contest_start_text(struct contest *contest, const char *name, struct bench_text text)
{
    lazy_destroy(&contest->search);
    lazy_destroy(&contest->multi);
    contest->name = bench_name("%s", name);
    contest->text = text;
}

static struct trial trial_of(struct bench_text text, size_t len)
{
    if (len == 0) {
        return (struct trial){.text = text, .len = text.len, .repeats = 1};
    }
    if (len >= CACHED_LEN) {
        return (struct trial){
            .text = {text.bytes + text.len / 2, len}, .len = len, .repeats = CACHED_REPEATS};
    }
    text = text_prefix(text, PIECES_BASE_LEN + EXTRA_PIECES * len);
    text.len -= text.len % len;
    return (struct trial){.text = text, .len = len, .repeats = 1};
}

static void run_trial(void *context)
{
    struct trial *trial = context;
    for (size_t i = 0; i < trial->repeats; i++) {
        trial->tally = trial->search(trial->built, trial->text, trial->len);
    }
}

static void require_tally(const struct contest *contest, size_t len, const char *other,
                          struct tally ours, struct tally theirs, bool counts_only)
{
    bench_require(ours.count == theirs.count && (counts_only || ours.sum == theirs.sum),
                  "%s, in pieces of %zu: librk and %s differ, with %" PRIu64 " and %" PRIu64
                  " matches",
                  contest->name.text, len, other, ours.count, theirs.count);
}

/*
 * A count has no offsets. And in an overlapping search of a set, a peer's first match is the first
 * to end, where librk's is the first to start: they agree only on which pieces have one.
 */
static bool only_counts_agree(const struct contest *contest, enum call call)
{
    return call == COUNT || (call != ALL_MATCHES && contest->set->count > 1 &&
                             (contest->flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST)) == 0);
}

static struct peers_best time_peers(struct contest *contest, struct trial trial, enum call call)
{
    const struct tally ours = trial.tally;
    struct peers_best best = {bench_name("peer missing"), 0, ours};
    for (size_t i = 0; i < PEER_COUNT; i++) {
        if (contest->peers[i].calls->matcher->build == NULL) { /* it might have been the fastest */
            return best;
        }
    }
    for (size_t i = 0; i < PEER_COUNT; i++) {
        const struct piecewise *peer = contest->peers[i].calls;
        trial.built = build(contest, &contest->peers[i]);
        trial.search = call == FIRST_MATCH ? peer->first : peer->all;
        if (trial.built == NULL) {
            continue;
        }
        const double start = bench_now();
        run_trial(&trial);
        double seconds = bench_now() - start;
        require_tally(contest, trial.len, peer->matcher->name, ours, trial.tally,
                      only_counts_agree(contest, call));
        if (best.seconds <= 0 || seconds < RERUN_MARGIN * best.seconds + contest->min_seconds) {
            seconds = bench_time_for(run_trial, &trial, contest->min_seconds);
        }
        if (best.seconds <= 0 || seconds < best.seconds) {
            best = (struct peers_best){bench_name("%s", peer->matcher->name), seconds, trial.tally};
        }
    }
    return best;
}

static struct peers_best time_or_recall_peers(struct contest *contest, struct trial trial,
                                              enum call call)
{
    const struct bench_name key =
        bench_name("%s %zu %d %zu %zu", contest->name.text, contest->set->total_len, (int)call,
                   trial.len, trial.text.len);
    struct peers_best best;
    if (!memo_recall(key.text, &best, sizeof best)) {
        best = time_peers(contest, trial, call);
        memo_keep(key.text, &best, sizeof best);
    }
    require_tally(contest, trial.len, best.name.text, trial.tally, best.tally,
                  only_counts_agree(contest, call));
    return best;
}

/* Returns 0 for a release that lacks the call. */
static double time_column(struct trial *trial, enum call call, double min_seconds)
{
    struct text_column column = column_cut(trial->built, trial->text, trial->len);
    column_search *const search = call == COLUMN_FIRSTS ? column_find_each() : column_scan();
    double seconds = 0;
    if (search != NULL) {
        seconds = bench_time_for(search, &column, min_seconds);
        trial->tally = call == COLUMN_FIRSTS ? column_firsts(&column) : column_matches(&column);
    }
    column_free(&column);
    return seconds;
}

static bool is_single_search(const struct contest *contest, struct size size)
{
    return contest->set->count == 1 && !is_column(size);
}

static double nanoseconds_a_piece(struct trial trial, double seconds)
{
    const size_t pieces = trial.repeats * (trial.text.len / trial.len);
    return seconds * 1e9 / (double)pieces;
}

struct timing time_librk(const struct contest *contest, void *built, struct size size,
                         double min_seconds)
{
    const struct piecewise *calls = size.call == COUNT                ? &piecewise_count
                                    : is_single_search(contest, size) ? &piecewise_search
                                                                      : &piecewise_multi;
    struct trial trial = trial_of(contest->text, size.len);
    trial.built = built;
    trial.search = size.call == FIRST_MATCH ? calls->first : calls->all;
    const double seconds = is_column(size) ? time_column(&trial, size.call, min_seconds)
                                           : bench_time_for(run_trial, &trial, min_seconds);
    return (struct timing){nanoseconds_a_piece(trial, seconds), trial.len, trial.tally};
}

struct cell measure_cell(struct contest *contest, struct size size)
{
    void *built =
        build(contest, is_single_search(contest, size) ? &contest->search : &contest->multi);
    const struct timing ours = time_librk(contest, built, size, contest->min_seconds);
    struct cell cell = {ours.piece_time, 0, bench_name("peers"), ours.piece_len};
    if (cell.ours <= 0) {
        return cell;
    }
    const enum call peers_call = size.call == COLUMN_FIRSTS ? FIRST_MATCH
                                 : size.call == COLUMN_ALL  ? ALL_MATCHES
                                                            : size.call;
    struct trial trial = trial_of(contest->text, size.len);
    trial.tally = ours.tally;
    if (peers_call == FIRST_MATCH) {
        require_tally(contest, trial.len, "its own scan", ours.tally,
                      librk_first_listed(built, trial.text, trial.len), false);
    }
    if (bench_peers()) {
        const struct peers_best best = time_or_recall_peers(contest, trial, peers_call);
        cell.theirs = nanoseconds_a_piece(trial, best.seconds);
        cell.peer = best.name;
    }
    return cell;
}

/* The best of up to three builds, as many as start within two seconds. */
static double build_seconds(struct contest *contest, struct lazy_matcher *lazy)
{
    (void)build(contest, lazy);
    double best = lazy->build_seconds;
    for (uint32_t builds = 1; builds < 3 && builds * best < 2; builds++) {
        lazy_destroy(lazy);
        (void)build(contest, lazy);
        best = lazy->build_seconds < best ? lazy->build_seconds : best;
    }
    return best;
}

struct building measure_building(struct contest *contest)
{
    const struct bench_name key =
        bench_name("%s %zu building", contest->name.text, contest->set->total_len);
    struct building building = {0};
    if (bench_peers() && !memo_recall(key.text, &building, sizeof building)) {
        building.hyperscan = build_seconds(contest, &contest->peers[0]);
        building.aho_corasick =
            build_seconds(contest, &contest->peers[1]); /* the NFA is the quicker */
        memo_keep(key.text, &building, sizeof building);
    }
    building.ours = build_seconds(contest, &contest->multi);
    building.memory = (double)rk_multi_memory(librk_set(contest->multi.built));
    return building;
}
