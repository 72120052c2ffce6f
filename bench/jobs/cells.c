/* Times librk and the peers on one cell, and holds them to the same answers. */
#include "jobs.h"

#include <inttypes.h>

#include "support/memo.h"

/* A peer whose first run takes this many times the best peer's time gets no second. */
static const double RERUN_MARGIN = 4;

/*
 * Pieces come from enough text that the processor cannot learn their branches. A piece
 * of CACHED_LEN or more is instead searched again and again, from the first level of cache.
 */
enum { PIECES_BASE_LEN = 256 * 1024, EXTRA_PIECES = 512, CACHED_LEN = 10000, CACHED_REPEATS = 16 };

typedef ptrdiff_t find_each_call(const rk_multi *multi, const void *bytes, const uint64_t *offsets,
                                 size_t count, rk_match *firsts);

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

bool job_run_init(struct job_run *run, const struct job *job, double min_seconds)
{
    *run = (struct job_run){
        .job = job,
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
    return job_input_make(job, &run->input);
}

static void *build(struct job_run *run, struct lazy_matcher *lazy)
{
    if (!lazy->tried && lazy->calls->matcher->build != NULL) {
        const double start = bench_now();
        lazy->built = lazy->calls->matcher->build(&run->input.set, run->job->flags);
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

void job_run_destroy(struct job_run *run)
{
    lazy_destroy(&run->search);
    lazy_destroy(&run->multi);
    for (size_t i = 0; i < PEER_COUNT; i++) {
        lazy_destroy(&run->peers[i]);
    }
    job_input_destroy(&run->input);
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

static void require_tally(const struct job_run *run, size_t len, const char *other,
                          struct tally ours, struct tally theirs, bool counts_only)
{
    bench_require(ours.count == theirs.count && (counts_only || ours.sum == theirs.sum),
                  "%s, in pieces of %zu: librk and %s differ, with %" PRIu64 " and %" PRIu64
                  " matches",
                  run->job->name, len, other, ours.count, theirs.count);
}

/*
 * A count has no offsets. And in an overlapping search of a set, a peer's first match is the first
 * to end, where librk's is the first to start: they agree only on which pieces have one.
 */
static bool only_counts_agree(const struct job_run *run, enum call call)
{
    return call == COUNT || (call != ALL_MATCHES && run->input.set.count > 1 &&
                             (run->job->flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST)) == 0);
}

static struct peers_best time_peers(struct job_run *run, struct trial trial, enum call call)
{
    const struct tally ours = trial.tally;
    struct peers_best best = {bench_name("peer missing"), 0, ours};
    for (size_t i = 0; i < PEER_COUNT; i++) {
        if (run->peers[i].calls->matcher->build == NULL) { /* it might have been the fastest */
            return best;
        }
    }
    for (size_t i = 0; i < PEER_COUNT; i++) {
        const struct piecewise *peer = run->peers[i].calls;
        trial.built = build(run, &run->peers[i]);
        trial.search = call == FIRST_MATCH ? peer->first : peer->all;
        if (trial.built == NULL) {
            continue;
        }
        const double start = bench_now();
        run_trial(&trial);
        double seconds = bench_now() - start;
        require_tally(run, trial.len, peer->matcher->name, ours, trial.tally,
                      only_counts_agree(run, call));
        if (best.seconds <= 0 || seconds < RERUN_MARGIN * best.seconds + run->min_seconds) {
            seconds = bench_time_for(run_trial, &trial, run->min_seconds);
        }
        if (best.seconds <= 0 || seconds < best.seconds) {
            best = (struct peers_best){bench_name("%s", peer->matcher->name), seconds, trial.tally};
        }
    }
    return best;
}

static struct peers_best time_or_recall_peers(struct job_run *run, struct trial trial,
                                              enum call call)
{
    const struct bench_name key =
        bench_name("%s %zu %d %zu %zu", run->job->name, run->input.set.total_len, (int)call,
                   trial.len, trial.text.len);
    struct peers_best best;
    if (!memo_recall(key.text, &best, sizeof best)) {
        best = time_peers(run, trial, call);
        memo_keep(key.text, &best, sizeof best);
    }
    require_tally(run, trial.len, best.name.text, trial.tally, best.tally,
                  only_counts_agree(run, call));
    return best;
}

struct column {
    find_each_call *find_each;
    const rk_multi *multi;
    const uint8_t *bytes;
    uint64_t *offsets;
    size_t count;
    rk_match *firsts;
    ptrdiff_t found;
};

static void search_column(void *context)
{
    struct column *column = context;
    column->found = column->find_each(column->multi, column->bytes, column->offsets, column->count,
                                      column->firsts);
}

/* Returns 0 for a release that lacks the call. */
static double time_column(const struct job_run *run, struct trial *trial)
{
    struct column column = {.find_each = (find_each_call *)librk_optional("rk_multi_find_each"),
                            .multi = librk_set(trial->built),
                            .bytes = trial->text.bytes,
                            .count = trial->text.len / trial->len};
    if (column.find_each == NULL) {
        return 0;
    }
    column.offsets = bench_alloc(column.count + 1, sizeof *column.offsets);
    column.firsts = bench_alloc(column.count, sizeof *column.firsts);
    for (size_t i = 0; i <= column.count; i++) {
        column.offsets[i] = i * trial->len;
    }
    const double seconds = bench_time_for(search_column, &column, run->min_seconds);
    trial->tally = (struct tally){(uint64_t)column.found, 0};
    for (size_t i = 0; i < column.count; i++) {
        trial->tally.sum += column.firsts[i].start + column.firsts[i].pattern;
    }
    free(column.firsts);
    free(column.offsets);
    return seconds;
}

struct cell measure_cell(struct job_run *run, struct size size)
{
    struct lazy_matcher *ours =
        run->input.set.count == 1 && size.call != COLUMN ? &run->search : &run->multi;
    struct trial trial = trial_of(run->input.text, size.len);
    trial.built = build(run, ours);
    trial.search = size.call == COUNT         ? piecewise_count.all
                   : size.call == ALL_MATCHES ? ours->calls->all
                                              : ours->calls->first;
    const double seconds = size.call == COLUMN
                               ? time_column(run, &trial)
                               : bench_time_for(run_trial, &trial, run->min_seconds);
    const size_t pieces = trial.repeats * (trial.text.len / trial.len);
    struct cell cell = {seconds * 1e9 / (double)pieces, 0, bench_name("peers"), trial.len};
    if (seconds <= 0) {
        return cell;
    }
    if (size.call == FIRST_MATCH || size.call == COLUMN) {
        require_tally(run, trial.len, "its own scan", trial.tally,
                      librk_first_listed(trial.built, trial.text, trial.len), false);
    }
    if (bench_peers()) {
        const struct peers_best best =
            time_or_recall_peers(run, trial, size.call == COLUMN ? FIRST_MATCH : size.call);
        cell.theirs = best.seconds * 1e9 / (double)pieces;
        cell.peer = best.name;
    }
    return cell;
}

/* The best of up to three builds, as many as start within two seconds. */
static double build_seconds(struct job_run *run, struct lazy_matcher *lazy)
{
    (void)build(run, lazy);
    double best = lazy->build_seconds;
    for (uint32_t builds = 1; builds < 3 && builds * best < 2; builds++) {
        lazy_destroy(lazy);
        (void)build(run, lazy);
        best = lazy->build_seconds < best ? lazy->build_seconds : best;
    }
    return best;
}

struct building measure_building(struct job_run *run)
{
    const struct bench_name key =
        bench_name("%s %zu building", run->job->name, run->input.set.total_len);
    struct building building = {0};
    if (bench_peers() && !memo_recall(key.text, &building, sizeof building)) {
        building.hyperscan = build_seconds(run, &run->peers[0]);
        building.aho_corasick = build_seconds(run, &run->peers[1]); /* the NFA is the quicker */
        memo_keep(key.text, &building, sizeof building);
    }
    building.ours = build_seconds(run, &run->multi);
    building.memory = (double)rk_multi_memory(librk_set(run->multi.built));
    return building;
}
