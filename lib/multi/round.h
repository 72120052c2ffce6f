/*
 * A long text is searched in rounds. Each filters a span of starts into a bitmap, and then walks
 * those that passed down the trie side by side, so that nothing branches on a single start.
 */
#ifndef RKI_MULTI_ROUND_H
#define RKI_MULTI_ROUND_H

#include "multi/recurrence.h"
#include "multi/set.h"

struct rki_rounds {
    const rk_multi *multi;
    enum rki_words words; /* a start after a word character is dropped, unless this is off */
    size_t span;          /* how many starts to take next */
    struct rki_choice choice;

    uint64_t resume_at; /* where the last round ended */
    bool fruitless;     /* it was costly, and found nothing */
    struct rki_recurrence recurrence;

    uint64_t credit; /* the cycles that the trie may yet spend before the fallback takes over */
    uint64_t fallback_until;
    struct rki_history history; /* `prefixes` is NULL until it has scratch space */
    bool out_of_memory;

    size_t passed;   /* how many starts the last round's filter let through */
    uint64_t origin; /* of the starts in `found` */
    struct rki_found found;
};

/* Without scratch space they allocate it if a text needs it, and rki_rounds_destroy() frees it. */
void rki_rounds_init(struct rki_rounds *rounds, const rk_multi *multi, void *scratch, size_t span);
void rki_rounds_destroy(struct rki_rounds *rounds);

/* Goes back to offset 0 of a new text. */
void rki_rounds_reset(struct rki_rounds *rounds);

/*
 * Fills `found` for some of the starts from `at` up to `end` in the view, taking the text to end
 * with the view, and returns the first that it left. Starts only go up from call to call.
 */
size_t rki_round_run(struct rki_rounds *rounds, const struct rki_view *view, size_t at, size_t end);

/* The cycles that the trie earns for each start: under the fallback's cost, which gets no dearer.
 */
enum { RKI_CREDIT_PER_START = 60 };

/* Whether the trie is too large, and walked too seldom, for the cache to keep what a walk reads. */
RKI_INLINE bool rki_walks_are_cold(const struct rki_trie *trie, const struct rki_found *found)
{
    enum { CACHED_BYTES = 512 << 10, COLD_SPACING = 4 };
    return trie->memory > CACHED_BYTES && found->count != 0 &&
           found->count * COLD_SPACING < found->starts[found->count - 1];
}

struct rki_round_cost {
    size_t covered;  /* the span's first starts; the rest would not have fitted */
    size_t passed;   /* how many of those the filter let through */
    size_t retested; /* as rki_mark counts them */
    uint64_t
        cycles; /* of their walks; if that is over the credit and what they earn, `found` is junk */
};

struct rki_round_kernels {
    struct rki_round_cost (*decide)(const rk_multi *multi, const struct rki_filter *filter,
                                    const struct rki_span *span, enum rki_words words,
                                    uint64_t credit, struct rki_found *found);
};

RKI_DECLARE_KERNELS(rki_round_kernels)

#endif
