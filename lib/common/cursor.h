/* The state of a cursor; cursor.c gives the method. */
#ifndef RKI_COMMON_CURSOR_H
#define RKI_COMMON_CURSOR_H

#include "common/index.h"
#include "common/queue.h"
#include "common/ruler.h"

/* Which matches are read from a listing rather than found from their seeds. It only ever rises. */
enum rki_listed { RKI_LISTED_NONE, RKI_LISTED_CROWDED, RKI_LISTED_ALL };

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
    uint64_t sparse_cost, crowded_cost; /* spent on seeds of either kind */

    enum rki_listed listed;
    const struct rki_listing *listing;
    struct rki_listing *own_listing;
    struct rki_hit_stream windows;
    size_t listed_from, listed_to; /* the starts to look up in the listing */
    size_t window;                 /* the one in hand */
    uint32_t byte_before_window;
    uint32_t entry; /* its next match, or RKI_NONE */

    struct rki_ruler ruler;
};

#endif
