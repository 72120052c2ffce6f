/*
 * A long text is searched in rounds. Each lists the candidates in a span of starts, and then walks
 * them down the trie side by side, so that nothing branches on a single start.
 */
#ifndef RKI_MULTI_ROUND_H
#define RKI_MULTI_ROUND_H

#include "multi/filter/recurrence.h"
#include "multi/set/set.h"

struct rki_rounds {
    const struct rki_set *set;
    enum rki_words words; /* a start after a word character is dropped, unless this is off */
    size_t span;          /* how many starts to take next */
    struct rki_choice choice;

    uint64_t resume_at; /* where the last round ended */
    bool fruitless;     /* it was costly, and found nothing */
    struct rki_recurrence recurrence;
    struct rki_run run;
    uint64_t runs_until; /* runs are looked for up to this offset */

    uint64_t credit; /* the cycles that the trie may yet spend before the fallback takes over */
    /* Rows that are together part instead. The round that spends the credit then settles nothing.
     */
    bool across_rows;
    uint64_t fallback_until;
    struct rki_history history; /* `prefixes` is NULL until it has scratch space */
    void *own_scratch;          /* NULL unless that space was allocated here */
    bool out_of_memory;

    /* Of the last round: */
    bool was_empty; /* its filter passed nothing */
    size_t candidates;
    uint64_t cycles; /* what verifying them cost */
    uint64_t origin; /* of the starts in `found` */
    struct rki_found found;
};

/* They borrow the scratch space. If it is NULL and a text needs some, they allocate their own. */
void rki_rounds_init(struct rki_rounds *rounds, const struct rki_set *set, void *scratch,
                     size_t span);
void rki_rounds_destroy(struct rki_rounds *rounds);

/* Goes back to offset 0 of a new text. */
void rki_rounds_reset(struct rki_rounds *rounds);

/*
 * Fills `found` with the longest occurrences at some of the starts from `at` up to `end` in the
 * view, and returns the first start that it left. It takes the text to end with the view. Starts
 * only go up from call to call.
 */
size_t rki_round_run(struct rki_rounds *rounds, const struct rki_view *view, size_t at, size_t end);

/* Readies rounds that have been reset to search many rows as one text. */
void rki_rounds_join_rows(struct rki_rounds *rounds);

/* The ladder that ends in the filter that the rounds have chosen. */
RKI_INLINE const struct rki_ladder *rki_rounds_ladder(const struct rki_rounds *rounds)
{
    return &rounds->set->defaults.ladders[rounds->choice.method];
}

/* The cycles that the trie earns for each start. The fallback costs more, on any text. */
enum { RKI_CREDIT_PER_START = 60 };

#endif
