/* Holding search, multi and their scans to the right answer. */
#ifndef TESTS_SEARCHING_H
#define TESTS_SEARCHING_H

#include "support.h"

/* Every valid combination. */
extern const uint32_t search_flags[6];

/* Patterns back to back. Start from {0}. */
struct pattern_set {
    uint8_t *bytes;
    size_t *lengths;
    size_t count;
    size_t total_len;
    size_t longest;
};

/* Returns the set's own copy, which may be altered until the next call. */
uint8_t *pattern_set_add(struct pattern_set *set, const void *pattern, size_t len);
void pattern_set_free(struct pattern_set *set);

enum set_shape {
    SET_ONE_LENGTH,
    SET_FEW_LENGTHS,
    SET_MANY_LENGTHS,
    SET_ONE_SHORT, /* among long ones */
    SET_DUPLICATES,
    SET_NESTED_PREFIXES,
    SET_NESTED_SUFFIXES,
    SET_SHARED_PREFIX,
    SET_SHARED_SUFFIX,
    SET_SHARED_ENDS, /* they differ only in the middle */
    SET_RUNS,        /* of a, most with one b */
    SET_SHAPES
};

/* Patterns of `min_len` bytes or more, mostly from the text, in which some are then planted. */
struct pattern_set pattern_set_draw(enum set_shape shape, size_t count, size_t min_len,
                                    uint8_t *text, size_t len, uint64_t *seed);

/* Start from {0}; free `matches`. */
struct match_list {
    rk_match *matches;
    size_t count;
};

void match_list_add(struct match_list *list, rk_match match);
bool match_equals(rk_match a, rk_match b);

/*
 * Every occurrence in scan order, found with no hash and no code of the library's. Where they
 * would be too many for a quick test, *len is lowered and the list is that of the shorter text.
 */
struct match_list reference_occurrences(const struct pattern_set *set, const uint8_t *text,
                                        size_t *len, uint32_t flags);

/* Drops the occurrences that the leftmost flags, if any, leave out. */
void reference_select(struct match_list *list, uint32_t flags);

/* Which starts of a text are open, in the sense of rk_scan_flush(). */
struct open_starts;

struct open_starts *open_starts_new(const struct pattern_set *set, const uint8_t *text, size_t len,
                                    uint32_t flags);
/* Or takes over a table from malloc: for each start, how many bytes fed will close it. */
struct open_starts *open_starts_of_table(size_t *closes);
void open_starts_free(struct open_starts *open);

/* Whether `start` is open once `fed` bytes, more than `start`, have come; leftmost matches aside.
 */
bool open_starts_has(const struct open_starts *open, size_t start, size_t fed);

/* A text and the list that a scan must give for it, however it is cut. */
struct stream {
    rk_scan *scan;
    const uint8_t *text;
    size_t len;
    struct match_list expected;
    size_t longest; /* pattern */
    uint64_t *seed;
    uint32_t flags;
    const struct open_starts *open; /* NULL to leave flush and settled unchecked */
};

/* Each checks the list and the rules of scan.h, with chunks that are destroyed once released. */
void stream_verify_random_cuts(const struct stream *stream);
void stream_verify_every_cut(const struct stream *stream);

/* Cuts some of the text into random rows, for rk_scan_column() and, with a set, find_each. */
void column_verify(rk_scan *scan, const rk_multi *multi, const uint8_t *text, size_t len,
                   uint64_t *seed);

enum cuts { RANDOM_CUTS, EVERY_CUT };

/* Each compares all the calls of its module with the reference, beside guard pages. */
void search_verify(const uint8_t *pattern, size_t pattern_len, const uint8_t *text, size_t len,
                   uint32_t flags, enum cuts cuts, uint64_t *seed);
void multi_verify(const struct pattern_set *set, const uint8_t *text, size_t len, uint32_t flags,
                  enum cuts cuts, uint64_t *seed);

/* The same for a set that is built already, which it frees. */
void multi_verify_built(rk_multi *multi, const struct pattern_set *set, const uint8_t *text,
                        size_t len, uint32_t flags, enum cuts cuts, uint64_t *seed);

/* The two halves of multi_verify(), for answers from elsewhere. The stream needs no scan. */
rk_multi *multi_build(const struct pattern_set *set, uint32_t flags, uint64_t *seed);
void multi_verify_and_free(rk_multi *multi, struct stream stream, enum cuts cuts);

/* From 1 to `limit`, with each power of two about as likely as the next. */
size_t random_size(uint64_t *seed, size_t limit);

/* Stretches of different kinds, so that a search has to change its method on the way. */
void text_fill_patchwork(uint8_t *text, size_t len, uint64_t *seed);

/* Changes the first, the last or a random byte: to its other case, or to another letter. */
void bytes_spoil(uint8_t *bytes, size_t len, uint64_t *seed);

/* Copies the pattern to the text's start, its end or a random place; sometimes spoiled. */
void text_plant(uint8_t *text, size_t len, const uint8_t *pattern, size_t pattern_len,
                uint64_t *seed);

#endif
