/*
 * Windows are sorted into groups by fingerprint, in a chained table. A group keeps its first and
 * its last window, and in every mode a window is marked exactly if one of those two is a *witness*:
 * equal to it, and in a place that counts.
 *
 * Passes. The table has room for a fixed share of the windows. A pass takes the groups that it
 * meets first, with all their windows, and leaves the rest pending. To spare look-ups, the first
 * few passes admit only some of the fingerprints, more each time. Every later pass but the last
 * fills the table, so their number is bounded by a constant, whatever the hashes do.
 *
 * Verifying. To compare each of n windows of length L with its witness would take nL. But only the
 * symbols that marks cover matter. So a candidate that proves equal starts a block of L positions,
 * of which only the last that does so is marked too: the two cover all between them.
 *
 *     candidates   . x x . x x x . . .      L = 5
 *     compared     . x . . . x x . . .
 *
 * That costs 2n in a pass. A candidate that differs from its witness shows a collision. All windows
 * of its group are then set aside for passes in which the table compares bytes, at L for each
 * window and group of its fingerprint. Short windows go there straight away.
 *
 * The bound. Two windows collide with probability under L / 2^61 (hasher/rolling.h), and a chain
 * holds a constant number of other fingerprints on average (hasher/universal.h). So the expected
 * time is O(n), plus the O(n^2 L^2 / 2^61) for collisions that any Rabin-Karp method pays.
 */
#include "repeats/fallback.h"

#include "core/compare.h"
#include "hasher/mix.h"
#include "hasher/universal.h"

enum {
    STRETCH = 2048, /* positions that are fingerprinted at once */
    BATCH = 128,    /* windows whose chains fit the first cache */
    SHORT_WINDOW_BYTES = 64,
    PART_BITS = 6,
    PARTS = 1 << PART_BITS /* of the range of fingerprints; a pass admits a whole number */
};

struct group {
    uint64_t fingerprint;
    size_t first, last;
    struct group *next;
    bool collided;
};

struct fallback {
    const struct rki_corpus *corpus;
    struct rki_polynomial polynomial;
    struct rki_gram_roller roller;
    uint64_t *fingerprints; /* of the stretch in hand */
    uint64_t multiplier;
    bool comparing; /* whether a group is of equal windows, and not only of equal fingerprints */
    struct group **chains;
    struct group *groups;
    size_t capacity, group_count;
    size_t admitted_parts;
    struct rki_text_cursor text;
    uint64_t *pending, *marks;
    uint64_t *taken;      /* the windows that this pass has put into groups */
    uint64_t *candidates; /* those of them that have a witness by fingerprint */
    uint64_t *set_aside;  /* the windows of groups that collided */
};

static bool windows_equal(const struct rki_corpus *corpus, size_t a, size_t b)
{
    RKI_COUNT(RKI_WORK_COMPARED, corpus->window_len << corpus->shift);
    return rki_equal(rki_corpus_at(corpus, a), rki_corpus_at(corpus, b),
                     corpus->window_len << corpus->shift, false);
}

static struct group **chain_of(const struct fallback *state, uint64_t fingerprint)
{
    return &state->chains[rki_place(fingerprint * state->multiplier, state->capacity).bucket];
}

static struct group *group_of(const struct fallback *state, size_t window, uint64_t fingerprint)
{
    struct group *group = *chain_of(state, fingerprint);
    while (group != NULL &&
           (group->fingerprint != fingerprint ||
            (state->comparing && !windows_equal(state->corpus, window, group->first)))) {
        group = group->next;
    }
    return group;
}

/* The window's witness, or the window itself if it has none. `text` holds the window. */
static size_t witness_of(const struct rki_corpus *corpus, struct rki_text_cursor text,
                         const struct group *group, size_t window)
{
    const struct rki_range ignored = corpus->other_texts ? (struct rki_range){text.start, text.end}
                                                         : (struct rki_range){window, window + 1};
    if (group->first < ignored.first) {
        return group->first;
    }
    return corpus->all_copies && group->last >= ignored.end ? group->last : window;
}

/* Lists the offsets of the set's windows in a stretch that this pass admits, and counts them. */
static size_t list_admitted(const struct fallback *state, const uint64_t *set,
                            struct rki_range stretch, const uint64_t *fingerprints,
                            uint16_t *offsets)
{
    const size_t len = stretch.end - stretch.first;
    size_t count = 0;
    for (size_t at = 0; at < len; at += RKI_WORD_BITS) {
        uint64_t bits = rki_bitset_read(set, stretch.first + at) & rki_low_bits(len - at);
        for (; bits != 0; bits &= bits - 1) {
            const size_t offset = at + rki_lowest_bit(bits);
            const uint64_t part = fingerprints[offset] * RKI_GOLDEN_MULTIPLIER >> (64 - PART_BITS);
            offsets[count] = (uint16_t)offset;
            count += part < state->admitted_parts;
        }
    }
    return count;
}

/* Asks for the windows' chains a link at a time, so that their cache misses overlap. */
static void fetch_chains(const struct fallback *state, const uint64_t *fingerprints,
                         const uint16_t *offsets, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        rki_prefetch(chain_of(state, fingerprints[offsets[i]]));
    }
    for (size_t i = 0; i < count; i++) {
        rki_prefetch(*chain_of(state, fingerprints[offsets[i]]));
    }
    for (size_t i = 0; i < count; i++) {
        const struct group *group = *chain_of(state, fingerprints[offsets[i]]);
        rki_prefetch(group != NULL ? group->next : NULL);
    }
}

typedef void visitor(struct fallback *state, size_t window, uint64_t fingerprint);

/* Visits the set's admitted windows in order. The visitor may take its window out of the set. */
static void visit(struct fallback *state, const uint64_t *set, visitor *visit_one)
{
    const size_t len = state->corpus->len;
    struct rki_range stretch = {0, 0};
    state->text = (struct rki_text_cursor){0};
    while ((stretch.first = rki_bitset_find(set, stretch.end, len, true)) < len) {
        stretch.end =
            rki_bitset_find_back(set, stretch.first, rki_min(stretch.first + STRETCH, len));
        uint64_t *const fingerprints = state->fingerprints;
        rki_corpus_fingerprint(state->corpus, &state->roller, stretch, 0, fingerprints);
        uint16_t offsets[STRETCH];
        const size_t count = list_admitted(state, set, stretch, fingerprints, offsets);
        for (size_t i = 0; i < count; i++) {
            if (i % BATCH == 0) {
                fetch_chains(state, fingerprints, offsets + i, rki_min(count - i, BATCH));
            }
            visit_one(state, stretch.first + offsets[i], fingerprints[offsets[i]]);
        }
    }
}

static void take(struct fallback *state, size_t window, uint64_t fingerprint)
{
    struct group *group = group_of(state, window, fingerprint);
    if (group == NULL) {
        if (state->group_count == state->capacity) {
            return;
        }
        struct group **chain = chain_of(state, fingerprint);
        group = &state->groups[state->group_count++];
        *group = (struct group){fingerprint, window, window, *chain, false};
        *chain = group;
    }
    group->last = window;
    rki_bitset_remove(state->pending, window);
    rki_bitset_add(state->taken, window);
}

static void judge(struct fallback *state, size_t window, uint64_t fingerprint)
{
    const struct group *group = group_of(state, window, fingerprint);
    RKI_ASSERT(group != NULL && group->first <= window && window <= group->last);
    rki_corpus_seek(state->corpus, &state->text, window);
    if (witness_of(state->corpus, state->text, group, window) != window) {
        rki_bitset_add(state->comparing ? state->marks : state->candidates, window);
    }
}

static void set_aside_if_collided(struct fallback *state, size_t window, uint64_t fingerprint)
{
    if (group_of(state, window, fingerprint)->collided) {
        rki_bitset_add(state->set_aside, window);
    }
}

/* Marks the candidate if it equals its witness, and says whether it did. */
static bool verify(struct fallback *state, size_t window)
{
    uint64_t fingerprint;
    rki_roll_grams(&state->roller, window << state->corpus->shift, 1, &fingerprint);
    struct group *group = group_of(state, window, fingerprint);
    RKI_ASSERT(group != NULL);
    if (!windows_equal(state->corpus, window,
                       witness_of(state->corpus, state->text, group, window))) {
        group->collided = true;
        return false;
    }
    rki_bitset_add(state->marks, window);
    return true;
}

/* Marks the candidates that the cover needs. False if two fingerprints proved to collide. */
static bool verify_candidates(struct fallback *state)
{
    const struct rki_corpus *corpus = state->corpus;
    bool all_equal = true;
    state->text = (struct rki_text_cursor){0};
    size_t first = 0;
    while ((first = rki_bitset_find(state->candidates, first, corpus->len, true)) < corpus->len) {
        rki_corpus_seek(corpus, &state->text, first);
        if (!verify(state, first++)) {
            all_equal = false;
            continue;
        }
        const size_t block_end = first - 1 + corpus->window_len;
        size_t end = block_end;
        while ((end = rki_bitset_find_back(state->candidates, first, end)) > first &&
               !verify(state, --end)) {
            all_equal = false;
        }
        first = block_end;
    }
    return all_equal;
}

static void make_passes(struct fallback *state)
{
    const size_t len = state->corpus->len;
    /* Nearly every pending window has a copy, so there are at most half as many groups. */
    size_t groups_to_a_part = rki_bitset_count(state->pending, len) / 2 / PARTS + 1;
    state->admitted_parts = 0;
    while (rki_bitset_find(state->pending, 0, len, true) < len) {
        const size_t parts = rki_max(rki_min(state->capacity / groups_to_a_part, PARTS), 1);
        state->admitted_parts += parts;
        for (size_t i = 0; i < state->capacity; i++) {
            state->chains[i] = NULL;
        }
        state->group_count = 0;
        visit(state, state->pending, take);
        groups_to_a_part = state->group_count / parts + state->group_count / parts / 16 + 1;
        visit(state, state->taken, judge);
        if (!verify_candidates(state)) {
            visit(state, state->taken, set_aside_if_collided);
        }
        rki_bitset_assign(state->taken, (struct rki_range){0, len}, false);
        rki_bitset_assign(state->candidates, (struct rki_range){0, len}, false);
    }
}

bool rki_fallback_decide(const struct rki_corpus *corpus, size_t table_bytes, uint64_t *pending,
                         uint64_t *marks)
{
    const size_t room = table_bytes / (sizeof(struct group) + sizeof(void *));
    const size_t capacity = rki_max(rki_min(rki_bitset_count(pending, corpus->len), room), 1);
    struct fallback state = {
        .corpus = corpus,
        .fingerprints = rki_alloc((size_t)STRETCH << corpus->shift, sizeof(uint64_t)),
        .multiplier = rki_secret_multiplier(),
        .comparing = corpus->window_len << corpus->shift <= SHORT_WINDOW_BYTES,
        .chains = rki_alloc(capacity, sizeof(void *)),
        .groups = rki_alloc(capacity, sizeof(struct group)),
        .capacity = capacity,
        .taken = rki_bitset_new(corpus->len),
        .candidates = rki_bitset_new(corpus->len),
        .set_aside = rki_bitset_new(corpus->len),
    };
    state.pending = pending;
    state.marks = marks;
    const bool ready = state.fingerprints != NULL && state.chains != NULL && state.groups != NULL &&
                       state.taken != NULL && state.candidates != NULL && state.set_aside != NULL;
    if (ready) {
        rki_secret_polynomial_init(&state.polynomial);
        state.roller = rki_corpus_roller(corpus, &state.polynomial, corpus->window_len);
        make_passes(&state);
        state.pending = state.set_aside;
        state.comparing = true;
        make_passes(&state);
    }
    rki_free(state.fingerprints);
    rki_free(state.set_aside);
    rki_free(state.candidates);
    rki_free(state.taken);
    rki_free(state.groups);
    rki_free(state.chains);
    return ready;
}
