/*
 * Windows are sorted into classes by fingerprint, in a chained table. A class keeps its first and
 * its last window, and in every mode a window is marked exactly if one of those two is a *witness*:
 * equal to it, and in a place that counts.
 *
 * Passes. The table has room for a fixed share of the windows. A pass takes the classes that it
 * meets first, with all their windows, and leaves the rest pending. Every pass but the last fills
 * the table, so their number is bounded by a constant, whatever the hashes do.
 *
 * Verifying. To compare each of n windows of length L with its witness would take nL. But only the
 * symbols that marks cover matter. So the positions are cut into blocks of L, and in each block
 * only the first and the last candidate that prove equal are marked: they cover all between them.
 *
 *     candidates   . x x . x | x . . . .      L = 5
 *     compared     . x . . x | x . . . .
 *
 * That costs 2n in a pass. A candidate that differs from its witness shows a collision. All windows
 * of its class are then set aside for passes in which the table compares bytes, at L for each
 * window and class of its fingerprint. Short windows go there straight away.
 *
 * The bound. Two windows collide with probability under L / 2^61 (hasher/rolling.h), and a chain
 * holds a constant number of other fingerprints on average (hasher/universal.h). So the expected
 * time is O(n), plus the O(n^2 L^2 / 2^61) for collisions that any Rabin-Karp method pays.
 */
#include "repeats/fallback.h"

#include "core/compare.h"
#include "hasher/universal.h"
#include "repeats/fingerprints.h"

enum {
    STRETCH = 2048, /* positions that are fingerprinted at once */
    SHORT_WINDOW_BYTES = 64
};

struct class
{
    uint64_t fingerprint;
    size_t first, last;
    struct class *next;
    bool collided;
};

struct fallback {
    const struct rki_corpus *corpus;
    struct rki_fingerprints fingerprints;
    uint64_t multiplier;
    bool comparing; /* whether a class is of equal windows, and not only of equal fingerprints */
    struct class **chains;
    struct class *classes;
    size_t capacity, class_count;
    struct rki_text_cursor text;
    uint64_t *pending, *marks;
    uint64_t *taken;      /* by this pass */
    uint64_t *candidates; /* those of them that have a witness by fingerprint */
    uint64_t *set_aside;
};

static bool windows_equal(const struct rki_corpus *corpus, size_t a, size_t b)
{
    return rki_equal(rki_corpus_at(corpus, a), rki_corpus_at(corpus, b),
                     corpus->window_len << corpus->shift, false);
}

static struct class **chain_of(const struct fallback *state, uint64_t fingerprint)
{
    return &state->chains[rki_place(fingerprint * state->multiplier, state->capacity).bucket];
}

static struct class *class_of(const struct fallback *state, size_t window, uint64_t fingerprint)
{
    struct class *class = *chain_of(state, fingerprint);
    while (class != NULL &&
           (class->fingerprint != fingerprint ||
            (state->comparing && !windows_equal(state->corpus, window, class->first)))) {
        class = class->next;
    }
    return class;
}

/* The window itself if it has none. `text` holds the window. */
static size_t witness_of(const struct rki_corpus *corpus, struct rki_text_cursor text,
                         const struct class *class, size_t window)
{
    const struct rki_range ignored = corpus->other_texts ? (struct rki_range){text.start, text.end}
                                                         : (struct rki_range){window, window + 1};
    if (class->first < ignored.first) {
        return class->first;
    }
    return corpus->all_copies && class->last >= ignored.end ? class->last : window;
}

typedef void visitor(struct fallback *state, size_t window, uint64_t fingerprint);

/* Visits the set's windows in order. The visitor may take the one that it is given out of the set.
 */
RKI_INLINE void visit(struct fallback *state, const uint64_t *set, visitor *visit_one)
{
    const size_t len = state->corpus->len;
    state->text = (struct rki_text_cursor){0};
    for (size_t first = 0; (first = rki_bitset_find(set, first, len, true)) < len;) {
        const size_t end = rki_bitset_find_back(set, first, rki_min(first + STRETCH, len));
        const uint64_t *fingerprints =
            rki_fingerprints_of(&state->fingerprints, (struct rki_range){first, end});
        for (; first < end; first += RKI_WORD_BITS, fingerprints += RKI_WORD_BITS) {
            const uint64_t windows = rki_bitset_read(set, first) & rki_low_bits(end - first);
            for (uint64_t bits = windows; bits != 0; bits &= bits - 1) {
                rki_prefetch(chain_of(state, fingerprints[rki_lowest_bit(bits)]));
            }
            for (uint64_t bits = windows; bits != 0; bits &= bits - 1) {
                rki_prefetch(*chain_of(state, fingerprints[rki_lowest_bit(bits)]));
            }
            for (uint64_t bits = windows; bits != 0; bits &= bits - 1) {
                visit_one(state, first + rki_lowest_bit(bits), fingerprints[rki_lowest_bit(bits)]);
            }
        }
        first = end;
    }
}

static void take(struct fallback *state, size_t window, uint64_t fingerprint)
{
    struct class *class = class_of(state, window, fingerprint);
    if (class == NULL) {
        if (state->class_count == state->capacity) {
            return;
        }
        struct class **chain = chain_of(state, fingerprint);
        class = &state->classes[state->class_count++];
        *class = (struct class){fingerprint, window, window, *chain, false};
        *chain = class;
    }
    class->last = window;
    rki_bitset_remove(state->pending, window);
    rki_bitset_add(state->taken, window);
}

static void judge(struct fallback *state, size_t window, uint64_t fingerprint)
{
    const struct class *class = class_of(state, window, fingerprint);
    rki_corpus_seek(state->corpus, &state->text, window);
    if (witness_of(state->corpus, state->text, class, window) != window) {
        rki_bitset_add(state->comparing ? state->marks : state->candidates, window);
    }
}

static void set_aside_if_collided(struct fallback *state, size_t window, uint64_t fingerprint)
{
    if (class_of(state, window, fingerprint)->collided) {
        rki_bitset_add(state->set_aside, window);
    }
}

/* Marks the candidate if it equals its witness, and says whether it did. */
static bool verify(struct fallback *state, size_t window)
{
    struct class *class = class_of(state, window, rki_fingerprint_at(&state->fingerprints, window));
    if (!windows_equal(state->corpus, window,
                       witness_of(state->corpus, state->text, class, window))) {
        class->collided = true;
        return false;
    }
    rki_bitset_add(state->marks, window);
    return true;
}

/* False if there was a collision. Windows less than a block apart are in one text. */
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

static void run_passes(struct fallback *state)
{
    const size_t len = state->corpus->len;
    while (rki_bitset_find(state->pending, 0, len, true) < len) {
        for (size_t i = 0; i < state->capacity; i++) {
            state->chains[i] = NULL;
        }
        state->class_count = 0;
        visit(state, state->pending, take);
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
    const size_t room = table_bytes / (sizeof(struct class) + sizeof(void *));
    const size_t capacity = rki_max(rki_min(rki_bitset_count(pending, corpus->len), room), 1);
    struct fallback state = {
        .corpus = corpus,
        .multiplier = rki_secret_multiplier(),
        .comparing = corpus->window_len << corpus->shift <= SHORT_WINDOW_BYTES,
        .chains = rki_alloc(capacity, sizeof(void *)),
        .classes = rki_alloc(capacity, sizeof(struct class)),
        .capacity = capacity,
        .taken = rki_bitset_new(corpus->len),
        .candidates = rki_bitset_new(corpus->len),
        .set_aside = rki_bitset_new(corpus->len),
    };
    state.pending = pending;
    state.marks = marks;
    const bool ready =
        rki_fingerprints_init(&state.fingerprints, corpus, corpus->window_len, STRETCH) &&
        state.chains != NULL && state.classes != NULL && state.taken != NULL &&
        state.candidates != NULL && state.set_aside != NULL;
    if (ready) {
        run_passes(&state);
        state.pending = state.set_aside;
        state.comparing = true;
        run_passes(&state);
    }
    rki_fingerprints_destroy(&state.fingerprints);
    rki_free(state.set_aside);
    rki_free(state.candidates);
    rki_free(state.taken);
    rki_free(state.classes);
    rki_free(state.chains);
    return ready;
}
