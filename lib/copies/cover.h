/* Covers the known windows with few copies, a span at a time; cover.c gives the method. */
#ifndef RKI_COPIES_COVER_H
#define RKI_COPIES_COVER_H

#include "copies/finder.h"

/* A *match* is a stretch of a text that equals the source `distance` before it, wrapping around. */
struct rki_match {
    size_t end; /* 0 once it has proved needless */
    size_t distance;
};

/* A span's matches lie in chunks, so that growing never needs room for them twice. */
enum { RKI_CHUNK_MATCHES = 512 };

struct rki_match_chunk {
    struct rki_match_chunk *previous, *next;
    struct rki_match matches[RKI_CHUNK_MATCHES];
};

struct rki_match_place {
    struct rki_match_chunk *chunk;
    size_t index;
};

/* All that the search for the next span depends on. */
struct rki_progress {
    size_t position; /* no copy that is still to come starts before it */
    struct rki_text_cursor text;
    /* A long match of this text, whose source is tried again up to `resumable_to`. */
    size_t resumable_distance, resumable_to;
};

struct rk_copies {
    struct rki_progress progress;

    /* The span in hand. Tracing it again from `before_span` would give the same copies. */
    struct rki_progress before_span;
    size_t given;    /* how many of its copies the caller has had */
    size_t to_skip;  /* how many to pass over when it is traced again, after a failure */
    size_t given_to; /* where the next one starts; `progress.position` if there is none */
    struct rki_match_place next;

    struct rki_finder finder;
    struct rki_match_chunk first_chunk;
};

/*
 * Sets up a cursor over `count` texts from `first` on. Its memory need not be cleared. False if
 * memory ran out; it must be destroyed either way.
 */
bool rki_cover_init(rk_copies *copies, const rk_sources *sources, const struct rki_corpus *corpus,
                    enum rki_scope scope, size_t first, size_t count);

/* Does not touch the index, which may be gone. */
void rki_cover_destroy(rk_copies *copies);

/* As rk_copies_next(), for valid arguments. */
ptrdiff_t rki_cover_next(rk_copies *copies, rk_copy *found, size_t capacity);

#endif
