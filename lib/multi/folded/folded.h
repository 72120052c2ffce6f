/*
 * A set under RK_UTF8 and RK_IGNORE_CASE: an inner set of the folded patterns, which is shown
 * folded text. Folding keeps characters whole, keeps broken bytes broken and keeps word characters
 * word characters, so the inner set's list is the right one but for its offsets. Those differ only
 * after a character that has shrunk. Text that needs no folding is shown where it lies.
 */
#ifndef RKI_MULTI_FOLDED_H
#define RKI_MULTI_FOLDED_H

#include "multi/kinds.h"
#include "text/folding.h"

struct rki_folded {
    rk_multi operations;
    rk_multi *inner;
    bool whole_words;
    /* The most bytes that it takes to settle a start: of folded text, and of the original. */
    size_t folded_reach, reach;
    struct rki_folding folding;
};

RKI_INLINE const struct rki_folded *rki_folded_of(const rk_multi *multi)
{
    return (const struct rki_folded *)multi;
}

/* How many of the text's first bytes need no folding. */
RKI_INLINE size_t rki_unchanged_len(const struct rki_folded *folded, const uint8_t *text,
                                    size_t len)
{
    return rki_folding_kernels()->skip(&folded->folding, text, len);
}

enum {
    /* Text that is folded on the stack at a time. The inner set needs much of the stack too. */
    RKI_STACK_TEXT = 6144,
    /* Text that is shown where it lies at a time: it stays in the first cache level. */
    RKI_MOST_IN_PLACE = 32768,
    /* Rows that are folded at a time, and so need offsets of their own. */
    RKI_FOLDED_ROWS = 256
};

/* Room for folded rows: `len` bytes and RKI_FOLD_SLACK, and RKI_FOLDED_ROWS + 1 offsets. */
struct rki_fold_room {
    uint8_t *bytes;
    size_t len;
    uint64_t *offsets;
};

/*
 * Some of the next rows, as a column for the inner set. It is a part of the caller's own if they
 * need no folding. It has no row if the next one is too long, or has a character that shrinks.
 */
struct rki_rows rki_folded_rows(const struct rki_folded *folded, const struct rki_rows *rows,
                                struct rki_fold_room room);

/* The set's operations. */
rki_find rki_folded_find;
rk_status rki_folded_count(const rk_multi *multi, const uint8_t *text, size_t len, uint64_t *count);
ptrdiff_t rki_folded_find_each(const rk_multi *multi, struct rki_rows *rows, rk_match *firsts);
rk_status rki_folded_scan(rk_scan **out, const rk_multi *multi);

#endif
