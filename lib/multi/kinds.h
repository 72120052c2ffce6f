/*
 * A set is one of three kinds: a single pattern, a plain set, or a folded set that stands in front
 * of one of those. Each kind's struct begins with the table of its operations.
 */
#ifndef RKI_MULTI_KINDS_H
#define RKI_MULTI_KINDS_H

#include "multi/options.h"
#include "multi/set/sort.h"
#include "scan/rows.h"

typedef rk_status rki_find(const rk_multi *multi, const uint8_t *text, size_t len, rk_match *first);

/* Each is the public call of that name, after its arguments have been checked. */
struct rk_multi {
    rki_find *find;
    rk_status (*count)(const rk_multi *multi, const uint8_t *text, size_t len, uint64_t *count);
    /* The column has at least one byte. */
    ptrdiff_t (*find_each)(const rk_multi *multi, struct rki_rows *rows, rk_match *firsts);
    rk_status (*scan)(rk_scan **out, const rk_multi *multi);
    size_t (*memory)(const rk_multi *multi);
    void (*destroy)(rk_multi *multi); /* frees the set itself too */

    /*
     * For a folded set to ask of its inner one: a start before which no match depends on bytes that
     * may follow the text. It costs O(1) for each start, and so may lie before the first open one.
     */
    size_t (*first_unsettled)(const rk_multi *multi, const uint8_t *text, size_t len);
    uint32_t filters; /* as rki_multi_filters() gives them */
};

/*
 * The kinds' constructors, for arguments that have been checked. The first two ignore only ASCII's
 * case, and RK_UTF8 only selects their word characters.
 */
typedef rk_status rki_multi_maker(rk_multi **out, const struct rki_strings *strings, uint32_t flags,
                                  const struct rki_multi_options *options);
rki_multi_maker rki_single_new, rki_plain_new, rki_folded_new;

/* Which of the first two suits the patterns. */
RKI_INLINE rki_multi_maker *rki_byte_maker(size_t count, uint32_t flags)
{
    return count == 1 && !(flags & RK_WHOLE_WORDS) ? rki_single_new : rki_plain_new;
}

#endif
