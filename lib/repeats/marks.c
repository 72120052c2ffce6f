/*
 * The quick method nearly always decides every window. Its hashes are only filters, but
 * its work is capped: a fixed number of passes, each linear but for its long comparisons, which
 * have a linear budget. Where it gives up, the fallback decides, and the time bound rests on it.
 *
 * Memory, in eighths of a byte for each byte of the texts:
 *
 *     quick      sets 4   links 2   table 14
 *     fallback   sets 5             table 14
 */
#include "repeats/marks.h"

#include "repeats/fallback.h"
#include "repeats/pass.h"
#include "repeats/quick.h"

enum {
    FREE_TABLE_BYTES = 8 << 20, /* of the 16 MiB that any corpus may take */
    FREE_LINKS = 1 << 16        /* of that too */
};

struct rki_repeats_limits rki_repeats_limits_for(const struct rki_corpus *corpus)
{
    const size_t bytes = corpus->len << corpus->shift;
    const size_t most = PTRDIFF_MAX / 2;
    return (struct rki_repeats_limits){
        .usual_table_bytes = FREE_TABLE_BYTES + bytes / 16 * (corpus->text_count > 1 ? 9 : 11),
        .table_bytes = FREE_TABLE_BYTES + rki_min(bytes / 8 * 14, most),
        .link_capacity = rki_min(corpus->len / RKI_LINK_MIN_WINDOWS,
                                 FREE_LINKS + bytes / 4 / sizeof(struct rki_link)),
        .compare_budget = (uint64_t)bytes * RKI_COMPARISONS_PER_BYTE,
        .key_mask = UINT64_MAX,
    };
}

bool rki_repeats_mark(const struct rki_corpus *corpus, const struct rki_repeats_limits *limits,
                      uint64_t *marks)
{
    uint64_t *pending = rki_bitset_new(corpus->len);
    if (pending == NULL) {
        return false;
    }
    rki_corpus_add_windows(corpus, pending);
    const enum rki_quick_outcome outcome = rki_quick_decide(corpus, limits, pending, marks);
    bool done = outcome == RKI_QUICK_DECIDED;
    if (outcome == RKI_QUICK_GAVE_UP) {
        /* The marks so far are right, and stay. The fallback needs every copy of each window. */
        rki_corpus_add_windows(corpus, pending);
        done = rki_quick_drop_unique(corpus, limits, pending) &&
               rki_fallback_decide(corpus, limits->table_bytes, pending, marks);
    }
    rki_free(pending);
    return done;
}
