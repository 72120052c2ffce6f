/*
 * A set under RK_UTF8 and RK_IGNORE_CASE: a byte set of the folded patterns, which is shown folded
 * text. Folding keeps characters whole, keeps broken bytes broken and keeps word characters word
 * characters, so the byte set's list is the right one but for its offsets. Those differ only after
 * a character that has shrunk. Text that needs no folding is shown where it lies.
 *
 * Each call here is the public one of the same name, after its arguments have been checked.
 */
#ifndef RKI_MULTI_FOLDED_H
#define RKI_MULTI_FOLDED_H

#include <rk/multi.h>

#include "text/folding.h"

struct rki_folded {
    rk_multi *bytes;
    bool whole_words;
    /* The most bytes that it takes to settle a start: of folded text, and of the original. */
    size_t folded_reach, reach;
    struct rki_folding folding;
};

/* The patterns must be well-formed. */
rk_status rki_folded_new(struct rki_folded **out, const char *const *patterns,
                         const size_t *lengths, size_t count, uint32_t flags);
void rki_folded_free(struct rki_folded *folded);
size_t rki_folded_memory(const struct rki_folded *folded);

rk_status rki_folded_find(const struct rki_folded *folded, const uint8_t *text, size_t len,
                          rk_match *first);
rk_status rki_folded_count(const struct rki_folded *folded, const uint8_t *text, size_t len,
                           uint64_t *count);
/* The offsets must not go down. */
ptrdiff_t rki_folded_find_each(const struct rki_folded *folded, const uint8_t *bytes,
                               const uint64_t *offsets, size_t count, rk_match *firsts);
rk_status rki_folded_scan(rk_scan **out, const struct rki_folded *folded);

#endif
