/* Brute-force answers for the common module, and pairs of texts to compare them on. */
#ifndef TESTS_COMMON_REFERENCE_H
#define TESTS_COMMON_REFERENCE_H

#include <inttypes.h>

#include "support/support.h"

#define MATCH_FORMAT "(%" PRIu64 ", %" PRIu64 ", %" PRIu64 ")"
#define MATCH_FIELDS(match) (match).a_start, (match).b_start, (match).length

struct pair {
    uint8_t *a, *b;
    size_t a_len, b_len;
    uint32_t flags;
    struct guarded a_buffer, b_buffer;
};

struct match_list {
    rk_common_match *matches;
    size_t count, capacity;
};

static inline bool same_match(rk_common_match x, rk_common_match y)
{
    return x.a_start == y.a_start && x.b_start == y.b_start && x.length == y.length;
}

/* Two texts of zeros, each against an unmapped page. */
static inline struct pair pair_new(size_t a_len, size_t b_len, uint32_t flags, enum guard_side side)
{
    const struct guarded a = guarded_copy(NULL, a_len, side);
    const struct guarded b = guarded_copy(NULL, b_len, side);
    return (struct pair){a.bytes, b.bytes, a_len, b_len, flags, a, b};
}

static inline void pair_free(struct pair *pair)
{
    guarded_free(&pair->a_buffer);
    guarded_free(&pair->b_buffer);
}

static inline void copy_piece(uint8_t *to, size_t to_len, const uint8_t *from, size_t from_len,
                              uint64_t *seed)
{
    const size_t most = to_len < from_len ? to_len : from_len;
    const size_t len = random_below(seed, 1 + (most >> random_below(seed, 5)));
    const size_t at = random_below(seed, to_len - len + 1);
    memmove(to + at, from + random_below(seed, from_len - len + 1), len);
}

/* Texts of one kind, with pieces copied between and within them, and a few bytes changed. */
static inline struct pair pair_random(enum text_kind kind, size_t max_len, uint64_t *seed)
{
    const size_t a_len = 1 + random_below(seed, max_len >> (random_below(seed, 4) == 0 ? 4 : 0));
    const size_t b_len = 1 + random_below(seed, max_len >> (random_below(seed, 4) == 0 ? 4 : 0));
    const uint32_t flags = random_below(seed, 3) == 0 ? RK_IGNORE_CASE : 0;
    struct pair pair = pair_new(a_len, b_len, flags, (enum guard_side)random_below(seed, 2));
    uint64_t same_seed = *seed;
    text_fill(pair.a, a_len, kind, seed);
    text_fill(pair.b, b_len, kind, random_below(seed, 2) == 0 ? &same_seed : seed);
    for (size_t edits = random_below(seed, 6); edits > 0; edits--) {
        copy_piece(pair.a, a_len, pair.b, b_len, seed);
        copy_piece(pair.b, b_len, pair.b, b_len, seed);
        pair.a[random_below(seed, a_len)] ^= 3;
    }
    for (size_t i = 0; flags != 0 && i < a_len; i += 1 + random_below(seed, 9)) {
        pair.a[i] ^= (pair.a[i] | 0x20) >= 'a' && (pair.a[i] | 0x20) <= 'z' ? 0x20 : 0;
    }
    return pair;
}

static inline void list_append(struct match_list *list, rk_common_match match)
{
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 64;
        list->matches = realloc(list->matches, list->capacity * sizeof match);
        REQUIRE(list->matches != NULL, "out of memory");
    }
    list->matches[list->count++] = match;
}

/* Fills the table of match lengths from the texts' ends, one row at a time. The list is in reverse
 * order, and `*longest` is zeros if the texts share nothing. */
static inline struct match_list brute_force(const struct pair *pair, size_t min_length,
                                            rk_common_match *longest)
{
    uint8_t canonical[UINT8_MAX + 1];
    for (size_t byte = 0; byte <= UINT8_MAX; byte++) {
        const bool folds = pair->flags != 0 && byte >= 'A' && byte <= 'Z';
        canonical[byte] = (uint8_t)(folds ? byte - 'A' + 'a' : byte);
    }
    struct match_list list = {NULL, 0, 0};
    *longest = (rk_common_match){0, 0, 0};
    uint32_t *diagonals = calloc(pair->a_len + pair->b_len + 1, sizeof *diagonals);
    REQUIRE(diagonals != NULL, "out of memory");
    for (size_t i = pair->a_len; i-- > 0;) {
        uint32_t *lengths = diagonals + pair->a_len - i;
        const uint8_t byte = canonical[pair->a[i]];
        for (size_t j = pair->b_len; j-- > 0;) {
            const uint32_t length = (lengths[j] + 1) * (byte == canonical[pair->b[j]]);
            lengths[j] = length;
            if (length >= longest->length && length != 0) {
                *longest = (rk_common_match){i, j, length};
            }
            if (length >= min_length &&
                (i == 0 || j == 0 || canonical[pair->a[i - 1]] != canonical[pair->b[j - 1]])) {
                list_append(&list, (rk_common_match){i, j, length});
            }
        }
    }
    free(diagonals);
    return list;
}

/* What `find` must give, from a list of that minimum length. */
static inline rk_common_match first_of(struct match_list list, size_t length)
{
    if (list.count == 0) {
        return (rk_common_match){0, 0, 0};
    }
    const rk_common_match first = list.matches[list.count - 1];
    return (rk_common_match){first.a_start, first.b_start, length};
}

static inline void require_answer(const char *call, rk_status status, rk_common_match found,
                                  rk_common_match expected)
{
    REQUIRE(status == (expected.length != 0 ? RK_STATUS_OK : RK_STATUS_NOT_FOUND) &&
                same_match(found, expected),
            "%s gave status %d and " MATCH_FORMAT ", not " MATCH_FORMAT, call, (int)status,
            MATCH_FIELDS(found), MATCH_FIELDS(expected));
}

/* Drains the cursor, and compares it with a list from brute_force(). */
static inline void require_list(rk_common_cursor *cursor, struct match_list expected,
                                size_t capacity)
{
    rk_common_match *batch = calloc(capacity, sizeof *batch);
    REQUIRE(batch != NULL, "out of memory");
    for (size_t count = capacity; count == capacity;) {
        count = expected.count < capacity ? expected.count : capacity;
        const ptrdiff_t given = rk_common_cursor_next(cursor, batch, capacity);
        for (size_t i = 0; i < count && (ptrdiff_t)i < given; i++) {
            require_answer("the cursor", RK_STATUS_OK, batch[i],
                           expected.matches[--expected.count]);
        }
        REQUIRE(given == (ptrdiff_t)count, "the cursor gave %td matches, not %zu", given, count);
    }
    REQUIRE(rk_common_cursor_next(cursor, batch, capacity) == 0, "matches after the end");
    free(batch);
}

/* Checks all three calls. `inspect`, unless NULL, is shown the drained cursor. */
static inline void verify_pair(const struct pair *pair, size_t length, size_t capacity,
                               void (*inspect)(const rk_common_cursor *cursor))
{
    rk_common_match expected;
    const struct match_list list = brute_force(pair, length, &expected);
    rk_common_match found = {1, 1, 1};
    rk_status status =
        rk_common_longest(pair->a, pair->a_len, pair->b, pair->b_len, pair->flags, &found);
    require_answer("longest", status, found, expected);

    expected = first_of(list, length);
    status =
        rk_common_find(pair->a, pair->a_len, pair->b, pair->b_len, length, pair->flags, &found);
    require_answer("find", status, found, expected);

    rk_common *index = NULL;
    rk_common_cursor *cursor = NULL;
    REQUIRE(rk_common_new(&index, pair->b, pair->b_len, length, pair->flags) == RK_STATUS_OK &&
                rk_common_cursor_new(&cursor, index, pair->a, pair->a_len) == RK_STATUS_OK,
            "no cursor");
    require_list(cursor, list, capacity);
    if (inspect != NULL) {
        inspect(cursor);
    }
    rk_common_free(index);
    rk_common_cursor_free(cursor);
    free(list.matches);
}

static inline void verify_random_pairs(enum text_kind kind, size_t rounds, size_t max_len,
                                       uint64_t seed)
{
    for (size_t round = 0; round < rounds; round++) {
        struct pair pair = pair_random(kind, max_len, &seed);
        const size_t length = 1 + random_below(&seed, max_len >> (1 + random_below(&seed, 5)));
        verify_pair(&pair, length, (size_t)1 << random_below(&seed, 10), NULL);
        pair_free(&pair);
    }
}

#endif
