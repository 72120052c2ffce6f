/*
 * Every window starts out *pending*. A round gives each pending window an anchor (minimizers.h) and
 * a key, the hash of the gram that starts at the anchor. The gram lies inside the window, so equal
 * windows have equal keys. The first anchor with a key is its *leader*. Then:
 *
 * - The leader's windows are first occurrences, since an earlier copy would have led. They are
 *   decided without a comparison, and in most corpora that is most windows.
 * - Any other anchor is compared with its leader, to both sides. Windows that prove to be copies
 *   are decided, as far along the text as the agreement goes.
 * - The rest stay pending: they share a gram with the leader, but not all their symbols.
 *
 * With windows of 5 and the gram "cd":
 *
 *     abcde  xbcde  abcde  xbcde
 *     leads  stays  copy   stays      in the first round
 *            leads         copy       in the next
 *
 * Invariant: the first occurrence of a pending window is pending too. So the next round may ignore
 * all decided windows. It takes longer grams with more anchors; the last rounds take whole windows,
 * and leave only those whose keys collided or found their bucket full.
 *
 * Each copy is decided against an earlier equal window, and a second occurrence only against the
 * first. Marking the copies, or both sides, therefore gives the two modes without RK_OTHER_TEXTS.
 * With it, a copy from an earlier text is marked, and one from the same text is as its source is:
 *
 * - The leader's windows are first occurrences, so with that flag alone they are never marked.
 * - A copy of a marked window is marked.
 * - With both flags, any other copy from another text is decided only against the leader, and marks
 *   it. A leader's marks are thus final when the sweep ends, and a second sweep gives them to its
 *   *heirs*, the copies in its own text.
 * - Any other source is noted in a link (links.h).
 *
 * A table that would pass the memory limit is cut into slices of the keys, with a sweep for each.
 */
#include "repeats/rounds.h"

#include "hasher/rolling.h"
#include "repeats/sweep.h"

enum {
    /* A wider reach has fewer anchors, but shorter grams, which leave more to the next round. */
    FIRST_SPAN_IN_REACHES = 2,
    REACH_DIVISOR = 4,
    MIN_GRAM_BYTES = 16, /* shorter grams of real texts are too often shared */
    MIN_REACH = 3,       /* below it, finding anchors costs more than it saves */
    /* Such a round leaves a tenth of its windows at the heavy load, and 1 in 500 at the light. */
    WHOLE_WINDOW_ROUNDS = 12,

    /* Keys to a bucket. A full one leaves work for the next round, but fresh pages cost time too.
     */
    LIGHT_LOAD = 3,
    USUAL_LOAD = 6,
    HEAVY_LOAD = 7,                /* the most before a slice is added */
    SMALL_TABLE_BUCKETS = 1 << 17, /* up to which the load is light */
    USUAL_SLICES = 3,              /* past which the larger table repays its memory */
    PARTS = 64,                    /* of the range of keys; a slice is a whole number of them */
    MIN_KEYS_TO_A_PART = 64
};

struct rounds {
    const struct rki_repeats_limits *limits;
    struct rki_sweep *sweep;
    void *table;
    size_t table_buckets;
    size_t used_buckets; /* those after them are still empty */
    uint64_t seed_state;
};

/* How many ranks depend on one window alone. */
static size_t rank_count(const struct rki_corpus *corpus)
{
    const size_t rank_len = RKI_RANK_BYTES >> corpus->shift;
    return corpus->window_len >= rank_len ? corpus->window_len - rank_len + 1 : 0;
}

/* Takes the widest reach up to `most` that leaves a useful gram, or 1 if none is worthwhile. */
static void choose_sampling(struct rki_sweep *sweep, size_t most)
{
    const struct rki_corpus *corpus = &sweep->corpus;
    const size_t window_len = corpus->window_len;
    const size_t min_gram_len = MIN_GRAM_BYTES >> corpus->shift;
    const size_t widest = window_len > min_gram_len ? window_len - min_gram_len + 1 : 1;
    size_t reach = rki_min(rki_min(most, widest), RKI_MAX_REACH);
    reach = reach < MIN_REACH ? 1 : reach;

    sweep->reach = reach;
    sweep->gram_len = window_len - reach + 1;
    sweep->by_fingerprints = sweep->gram_len << corpus->shift > RKI_KEY_MAX_BYTES;
    /* A fingerprint ranks a whole gram, so only `reach` of them lie in a window. */
    sweep->span = reach == 1 || sweep->by_fingerprints ? reach : rank_count(corpus) / reach * reach;
}

/* About how many keys the round will meet, if no two runs share one. */
static size_t estimate_keys(const struct rki_sweep *sweep, size_t windows)
{
    const size_t gram_bytes = sweep->gram_len << sweep->corpus.shift;
    if (sweep->reach == 1) {
        return gram_bytes < 4 ? rki_min(windows, (size_t)1 << 8 * gram_bytes) : windows;
    }
    /* Each gap in the pending windows starts a run too. */
    size_t gaps = 0;
    for (size_t word = 0; word < rki_bitset_words(sweep->corpus.len); word++) {
        const uint64_t bits = sweep->pending[word];
        gaps += bits == 0 || bits == UINT64_MAX ? 0 : rki_count_bits(bits & ~(bits << 1 | 1));
    }
    return windows / sweep->reach + windows / sweep->span + gaps;
}

static size_t divide_up(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

static size_t buckets_for(size_t keys)
{
    return rki_max(keys / USUAL_LOAD, rki_min(keys / LIGHT_LOAD + 1, SMALL_TABLE_BUCKETS));
}

static bool reserve_table(struct rounds *rounds, size_t bucket_count)
{
    if (bucket_count <= rounds->table_buckets) {
        return true;
    }
    rki_free(rounds->table);
    /* A spare bucket leaves room to align them. */
    rounds->table = rki_alloc_zeroed(bucket_count + 1, sizeof(struct rki_leader_bucket));
    if (rounds->table == NULL) {
        return false;
    }
    rounds->table_buckets = bucket_count;
    rounds->used_buckets = 0;
    const size_t lead = -(uintptr_t)rounds->table % sizeof(struct rki_leader_bucket);
    rounds->sweep->slice.buckets = (void *)((uint8_t *)rounds->table + lead);
    return true;
}

/* Makes an empty table for `count` of the parts, from `first` on. False if memory ran out. */
static bool prepare_slice(struct rounds *rounds, size_t first, size_t count, size_t bucket_count)
{
    if (!reserve_table(rounds, bucket_count)) {
        return false;
    }
    struct rki_slice *slice = &rounds->sweep->slice;
    memset(slice->buckets, 0, rki_min(bucket_count, rounds->used_buckets) * sizeof *slice->buckets);
    rounds->used_buckets = rki_max(bucket_count, rounds->used_buckets);
    const uint64_t part_width = UINT64_MAX / PARTS + 1;
    slice->lowest_key = first * part_width;
    slice->extent = count * part_width - 1;
    slice->scale = (uint64_t)bucket_count * PARTS / count;
    return true;
}

/* Returns how many keys it met. */
static size_t sweep_slice(struct rki_sweep *sweep)
{
    rki_sweep_kernels()->sweep(sweep);
    const size_t keys_met = sweep->keys_met;
    if (sweep->heirs != NULL) {
        uint64_t *const pending = sweep->pending;
        sweep->goal = RKI_SWEEP_INHERIT;
        sweep->pending = sweep->heirs;
        rki_sweep_kernels()->sweep(sweep);
        sweep->goal = RKI_SWEEP_COMPARE;
        sweep->pending = pending;
    }
    return keys_met;
}

/* The first slice is cut for the most keys that there can be, the others for what it met. */
static bool sweep_slices(struct rounds *rounds, size_t most_keys)
{
    struct rki_sweep *sweep = rounds->sweep;
    size_t room = rounds->limits->usual_table_bytes / sizeof(struct rki_leader_bucket);
    if (most_keys / HEAVY_LOAD / USUAL_SLICES > room) {
        room = rounds->limits->table_bytes / sizeof(struct rki_leader_bucket);
    }
    size_t keys_to_a_part = most_keys / PARTS + 1;
    for (size_t first = 0; first < PARTS && sweep->compare_budget != 0;) {
        const size_t left = PARTS - first;
        const size_t widest = rki_max(room * HEAVY_LOAD / keys_to_a_part, 1);
        const size_t count = divide_up(left, divide_up(left, widest));
        if (!prepare_slice(rounds, first, count,
                           rki_min(buckets_for(count * keys_to_a_part), room))) {
            return false;
        }
        const size_t met = sweep_slice(sweep) / count;
        keys_to_a_part = rki_min(keys_to_a_part, met + met / 8 + MIN_KEYS_TO_A_PART);
        first += count;
    }
    return true;
}

/* False if memory ran out. */
static bool run_round(struct rounds *rounds, size_t windows)
{
    struct rki_sweep *sweep = rounds->sweep;
    sweep->seed = rki_next_seed(&rounds->seed_state);
    for (size_t i = 0; i < RKI_COUNT_OF(sweep->key_seeds.words); i++) {
        sweep->key_seeds.words[i] = rki_next_seed(&rounds->seed_state);
    }
    const bool done = (!sweep->by_fingerprints ||
                       rki_fingerprints_init(&sweep->fingerprints, &sweep->corpus, sweep->gram_len,
                                             RKI_STRETCH_WINDOWS + RKI_MAX_REACH)) &&
                      sweep_slices(rounds, estimate_keys(sweep, windows));
    rki_fingerprints_destroy(&sweep->fingerprints);
    return done;
}

static bool rounds_init(struct rounds *rounds, const struct rki_corpus *corpus,
                        const struct rki_repeats_limits *limits, uint64_t *pending)
{
    struct rki_sweep *sweep = rki_alloc_zeroed(1, sizeof *sweep);
    *rounds = (struct rounds){.limits = limits, .sweep = sweep, .seed_state = rki_secret_base()};
    if (sweep == NULL) {
        return false;
    }
    sweep->corpus = *corpus;
    sweep->pending = pending;
    sweep->key_mask = limits->key_mask;
    return true;
}

/* Allocates what the corpus and its mode need for comparing. */
static bool prepare_comparing(struct rki_sweep *sweep, const struct rki_repeats_limits *limits)
{
    const struct rki_corpus *corpus = &sweep->corpus;
    sweep->goal = RKI_SWEEP_COMPARE;
    sweep->compare_budget = limits->compare_budget;
    if (corpus->text_count > 1) {
        sweep->text_starts = rki_bitset_new(corpus->len);
        if (sweep->text_starts == NULL) {
            return false;
        }
        rki_corpus_add_starts(corpus, sweep->text_starts);
    }
    if (!corpus->other_texts) {
        return true;
    }
    sweep->links.capacity = limits->link_capacity;
    sweep->links.items = rki_alloc_sparse(limits->link_capacity, sizeof *sweep->links.items);
    sweep->heirs = corpus->all_copies ? rki_bitset_new(corpus->len) : NULL;
    return sweep->links.items != NULL && (sweep->heirs != NULL || !corpus->all_copies);
}

static void rounds_destroy(struct rounds *rounds)
{
    if (rounds->sweep != NULL) {
        rki_free(rounds->sweep->links.items);
        rki_free(rounds->sweep->heirs);
        rki_free(rounds->sweep->text_starts);
    }
    rki_free(rounds->sweep);
    rki_free(rounds->table);
}

static enum rki_rounds_outcome run_rounds(struct rounds *rounds)
{
    struct rki_sweep *sweep = rounds->sweep;
    const struct rki_corpus *corpus = &sweep->corpus;
    size_t reach = rank_count(corpus) / FIRST_SPAN_IN_REACHES;
    for (size_t whole = 0; sweep->compare_budget != 0; reach = sweep->reach / REACH_DIVISOR) {
        const size_t windows = rki_bitset_count(sweep->pending, corpus->len);
        if (windows == 0) {
            return RKI_ROUNDS_DECIDED;
        }
        choose_sampling(sweep, reach);
        whole += sweep->reach == 1;
        if (whole > WHOLE_WINDOW_ROUNDS) {
            break;
        }
        if (!run_round(rounds, windows)) {
            return RKI_ROUNDS_NO_MEMORY;
        }
    }
    return RKI_ROUNDS_GAVE_UP;
}

enum rki_rounds_outcome rki_rounds_decide(const struct rki_corpus *corpus,
                                          const struct rki_repeats_limits *limits,
                                          uint64_t *pending, uint64_t *marks)
{
    struct rounds rounds;
    enum rki_rounds_outcome outcome = RKI_ROUNDS_NO_MEMORY;
    if (rounds_init(&rounds, corpus, limits, pending) && prepare_comparing(rounds.sweep, limits)) {
        rounds.sweep->marks = marks;
        outcome = run_rounds(&rounds);
    }
    /* Sorting the links takes the table's memory. */
    rki_free(rounds.table);
    rounds.table = NULL;
    if (outcome == RKI_ROUNDS_DECIDED && rounds.sweep->links.count != 0 &&
        !rki_links_resolve(&rounds.sweep->links, marks)) {
        outcome = RKI_ROUNDS_NO_MEMORY;
    }
    rounds_destroy(&rounds);
    return outcome;
}

bool rki_rounds_drop_unique(const struct rki_corpus *corpus,
                            const struct rki_repeats_limits *limits, uint64_t *pending)
{
    struct rounds rounds;
    bool done = rounds_init(&rounds, corpus, limits, pending);
    if (done) {
        rounds.sweep->corpus.all_copies = false; /* there are no marks to fetch */
        rounds.sweep->goal = RKI_SWEEP_KEEP_SHARED;
        rounds.sweep->compare_budget = UINT64_MAX;
        choose_sampling(rounds.sweep, 1);
        done = run_round(&rounds, rki_bitset_count(pending, corpus->len));
    }
    rounds_destroy(&rounds);
    return done;
}
