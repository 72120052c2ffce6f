/*
 * The index is the tables of the levels that repeats/quick.c goes through, kept instead of reused.
 *
 * A pass decides a window either as one of a leader's own or as a copy of an earlier window. So the
 * first occurrence of any window stays pending until it is a leader's, or goes into the remainder.
 * A search for a window goes down the same levels, and at each compares it with the one place that
 * the leader of its key suggests. The first place that proves equal is the earliest occurrence: had
 * an earlier one been pending at that level it would have led, and had it not, the search would
 * have met it above.
 *
 * A pass flags a slot whenever it leaves a window pending (repeats/leaders.h). A search stops at a
 * slot without the flag, so most windows that the sources lack take a single look-up.
 *
 * The levels' hashes are only filters, but their number, their memory and their comparisons are all
 * capped. Whatever is pending when a cap is reached goes into the remainder, which carries the
 * bound.
 */
#include "copies/sources.h"

#include "hasher/universal.h"
#include "repeats/pass.h"

enum {
    /*
     * Keys to a bucket of 8, if no two bundles share one. A fuller table makes more searches go on
     * to a second bucket. That matters less below the first level, where few searches arrive.
     */
    FIRST_LOAD = 6,
    LATER_LOAD = 7,
    /* Of the 16 MiB and 20 bytes a symbol that any index may take, these are for the tables. */
    FREE_TABLE_BYTES = 8 << 20,
    TABLE_BYTES_PER_SYMBOL = 18
};

_Static_assert((size_t)RKI_MAX_LEVELS <= RKI_MORE_MULTIPLIERS, "each level needs a secret");

struct rki_sources_limits rki_sources_limits_for(const struct rki_corpus *corpus)
{
    return (struct rki_sources_limits){
        .table_bytes = FREE_TABLE_BYTES + (uint64_t)corpus->len * TABLE_BYTES_PER_SYMBOL,
        .compare_budget = ((uint64_t)corpus->len << corpus->shift) * RKI_COMPARISONS_PER_BYTE,
        .key_mask = UINT64_MAX,
    };
}

/* A pass that stopped early has not flagged the slots of the windows that it never reached. */
static void flag_all(struct rki_leader_bucket *buckets, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t slot = 0; slot < RKI_LEADER_SLOTS; slot++) {
            buckets[i].slots[slot] |= RKI_SLOT_DEEPER | RKI_SLOT_OVERFLOWED;
        }
    }
}

/* Passes the pending windows through the pass's level, and keeps it. False if memory ran out. */
static bool add_level(rk_sources *sources, struct rki_pass *pass, size_t bucket_count)
{
    RKI_ASSERT(sources->level_count < RKI_MAX_LEVELS);
    struct rki_level *level = &pass->level;
    level->slice = (struct rki_slice){
        .extent = UINT64_MAX, .scale = bucket_count, .probes = RKI_PROBED_BUCKETS};
    void *table = rki_leader_buckets_new(&level->slice.buckets, bucket_count);
    if (table == NULL) {
        return false;
    }
    if (level->by_fingerprints) {
        /* A false tag costs a long comparison, so its odds must not depend on the levels above. */
        level->multiplier = rki_secret_multiplier_at(sources->level_count);
    }
    rki_pass_kernels()->make_pass(pass);
    if (pass->compare_budget == 0) {
        flag_all(level->slice.buckets, bucket_count + RKI_PROBED_BUCKETS - 1);
    }
    RKI_TRACE("copies: level of reach %zu has %zu keys in %zu buckets", level->reach,
              pass->keys_met, bucket_count);
    sources->tables[sources->level_count] = table;
    sources->levels[sources->level_count++] = *level;
    sources->memory += (bucket_count + RKI_PROBED_BUCKETS) * sizeof *level->slice.buckets;
    return true;
}

/* Adds levels until no window is pending or a limit is reached. False if memory ran out. */
static bool add_levels(rk_sources *sources, const struct rki_sources_limits *limits,
                       uint64_t *pending, uint64_t *marks)
{
    const struct rki_corpus *corpus = &sources->corpus;
    struct rki_pass *pass = rki_pass_new(corpus, RKI_PASS_INDEX, pending, marks,
                                         limits->compare_budget, limits->key_mask);
    bool done = pass != NULL;
    for (uint64_t spent = 0; done && pass->compare_budget != 0;) {
        const size_t windows = rki_bitset_count(pending, corpus->len);
        /* A level may decide almost nothing, so there must still be room for the remainder. */
        const uint64_t taken = spent + (uint64_t)windows * RKI_REMAINDER_BYTES_PER_WINDOW;
        const uint64_t room = taken < limits->table_bytes
                                  ? (limits->table_bytes - taken) / sizeof(struct rki_leader_bucket)
                                  : 0;
        if (windows == 0 || room == 0 || !rki_level_advance(&pass->level, corpus)) {
            break;
        }
        const size_t load = sources->level_count == 0 ? FIRST_LOAD : LATER_LOAD;
        const size_t wanted =
            rki_level_most_keys(&pass->level, corpus, pending, windows) / load + 1;
        const size_t bucket_count = wanted < room ? wanted : (size_t)room;
        done = add_level(sources, pass, bucket_count);
        spent += (uint64_t)bucket_count * sizeof(struct rki_leader_bucket);
    }
    rki_pass_free(pass);
    return done;
}

static bool index_windows(rk_sources *sources, const struct rki_sources_limits *limits)
{
    const struct rki_corpus *corpus = &sources->corpus;
    uint64_t *pending = rki_bitset_new(corpus->len);
    uint64_t *marks = rki_bitset_new(corpus->len);
    const size_t words = rki_bitset_words(corpus->len);
    sources->repeating = rki_bitset_new(words);
    bool done = pending != NULL && marks != NULL && sources->repeating != NULL;
    if (done) {
        rki_corpus_add_windows(corpus, pending);
        done = add_levels(sources, limits, pending, marks) &&
               rki_remainder_init(&sources->remainder, corpus, &sources->polynomial, pending);
    }
    for (size_t word = 0; done && word < words; word++) {
        if ((marks[word] | pending[word]) != 0) {
            rki_bitset_add(sources->repeating, word);
        }
    }
    rki_free(marks);
    rki_free(pending);
    return done;
}

static bool make_directory(rk_sources *sources)
{
    const struct rki_corpus *corpus = &sources->corpus;
    if (corpus->text_count == 1) {
        return true;
    }
    const size_t count = (corpus->len - 1) / RKI_DIRECTORY_STEP + 2;
    sources->directory = rki_alloc(count, sizeof *sources->directory);
    sources->memory += count * sizeof *sources->directory;
    struct rki_text_cursor text = {0};
    for (size_t i = 0; sources->directory != NULL && i < count; i++) {
        rki_corpus_seek(corpus, &text, rki_min(i * RKI_DIRECTORY_STEP, corpus->len - 1));
        sources->directory[i] = text.next - 1;
    }
    return sources->directory != NULL;
}

rk_sources *rki_sources_build(const struct rki_corpus *corpus,
                              const struct rki_sources_limits *limits)
{
    RKI_ASSERT(!corpus->all_copies && !corpus->other_texts);
    rk_sources *sources = rki_alloc_zeroed(1, sizeof *sources);
    if (sources == NULL) {
        return NULL;
    }
    sources->corpus = *corpus;
    sources->memory = sizeof *sources;
    if (corpus->len < corpus->window_len) {
        return sources;
    }
    rki_secret_polynomial_init(&sources->polynomial);
    if (!index_windows(sources, limits) || !make_directory(sources) ||
        !rki_source_runs_init(&sources->runs, corpus)) {
        rki_sources_free(sources);
        return NULL;
    }
    sources->memory += rki_remainder_memory(&sources->remainder) +
                       rki_source_runs_memory(&sources->runs) +
                       rki_bitset_memory(rki_bitset_words(corpus->len));
    return sources;
}

void rki_sources_free(rk_sources *sources)
{
    if (sources == NULL) {
        return;
    }
    for (size_t i = 0; i < sources->level_count; i++) {
        rki_free(sources->tables[i]);
    }
    rki_remainder_destroy(&sources->remainder);
    rki_source_runs_destroy(&sources->runs);
    rki_free(sources->repeating);
    rki_free(sources->directory);
    rki_free(sources);
}
