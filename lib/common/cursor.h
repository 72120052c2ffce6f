/* The state of a cursor; cursor.c gives the method. */
#ifndef RKI_COMMON_CURSOR_H
#define RKI_COMMON_CURSOR_H

#include "common/extender.h"
#include "common/index.h"
#include "common/queue.h"

/* Which of b's samples a window index stands in for. The coverage shrinks only when an allocation
 * fails. */
enum rki_coverage { RKI_COVERS_NONE, RKI_COVERS_FREQUENT, RKI_COVERS_ALL };

/* The hits of a's grams in a table, looked up a batch at a time. */
struct rki_hit_stream {
    struct rki_grams grams;
    size_t looked_up; /* the first entry after the batch */
    size_t next, count;
    struct rki_hit hits[RKI_BATCH];
};

/* A match's key is a_start * 2^32 + b_start, so keys have the order of matches. */
struct rk_common_cursor {
    const rk_common *index;
    struct rki_text a;
    size_t start_count; /* the positions of a where a match has room to start */
    uint64_t next_key;  /* all matches below it have been given */
    size_t settled;     /* the seeds of all matches that start below it have been visited */

    struct rki_hit_stream seeds;
    struct rki_queue queue;
    uint64_t sparse_cost,
        frequent_cost; /* spent on the seeds of rare samples, and of frequent ones */

    enum rki_coverage coverage;
    const struct rki_window_index *window_index;
    struct rki_window_index *own_window_index;
    struct rki_hit_stream windows;
    size_t window_from, window_to; /* the starts to look up in the window index */
    size_t window; /* the start in a whose matches are being read from the window index */
    uint32_t byte_before_window;
    uint32_t entry; /* that start's next match, or RKI_NONE */

    struct rki_extender extender;
};

/* `cursor` must be all zeros. */
void rki_matches_init(rk_common_cursor *cursor, const rk_common *common, struct rki_text a);

/* As rk_common_cursor_next(), for valid arguments. */
ptrdiff_t rki_matches_next(rk_common_cursor *cursor, rk_common_match *matches, size_t capacity);

/* Does not touch the index, which may be gone. */
void rki_matches_destroy(rk_common_cursor *cursor);

#endif
