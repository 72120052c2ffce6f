/*
 * The rows are searched as one long text, and each occurrence is then held against its own row's
 * edges. Where rounds find several for each row, most of that work is for nothing, and the rows are
 * searched one by one instead, each only as far as its first match. That may take rounds of its
 * own, so to spare the stack it never happens while the column's are running.
 */
#include "multi/column.h"

#include "multi/matches.h"

enum {
    FIRST_SPAN = 256,
    /* A row searched alone costs about as much as so many occurrences in a round. */
    FOUND_PER_ROW = 2,
    /* After so many rows alone, rounds are tried again. The number doubles while they still lose.
     */
    FEWEST_ALONE = 32,
    MOST_ALONE = 2048
};

/* In place of the length of a first match: the row has yet to be searched alone. */
#define DEFERRED UINT64_MAX

struct column {
    const rk_multi *multi;
    const uint8_t *text; /* the first row's first byte */
    const uint64_t *offsets;
    size_t count;
    rk_match *firsts;
    size_t row; /* every one before it is done */
    size_t matched, deferred;
};

RKI_INLINE size_t row_start(const struct column *column, size_t row)
{
    return (size_t)(column->offsets[row] - column->offsets[0]);
}

/* Moves on to the row that holds offset `at`. */
RKI_INLINE void move_to(struct column *column, size_t at)
{
    const uint64_t offset = column->offsets[0] + at;
    size_t row = column->row;
    while (column->offsets[row + 1] <= offset) {
        row++;
    }
    column->row = row;
}

/* False: no memory. */
RKI_INLINE bool find_in_row(struct column *column, size_t row)
{
    const size_t start = row_start(column, row);
    const rk_status status =
        column->multi->find(column->multi, column->text + start, row_start(column, row + 1) - start,
                            &column->firsts[row]);
    column->matched += status == RK_STATUS_OK;
    return status != RK_STATUS_NO_MEMORY;
}

/* Gives the rows what a round has found. */
static void take_round(struct column *column, const struct rki_rounds *rounds)
{
    const rk_multi *multi = column->multi;
    size_t done = row_start(column, column->row);
    for (size_t i = 0; i < rounds->found.count; i++) {
        const size_t at = (size_t)rounds->origin + rounds->found.starts[i];
        if (at < done) {
            continue;
        }
        move_to(column, at);
        const size_t start = row_start(column, column->row);
        const struct rki_site site = {column->text + start,
                                      row_start(column, column->row + 1) - start, at - start,
                                      multi->words};
        const uint32_t node = rounds->found.nodes[i];
        if (site.words != RKI_WORDS_OFF && rki_word_before(site.text, site.start, site.words)) {
            continue;
        }
        if (multi->patterns.nodes[node].len > site.len - site.start) {
            /* It reaches into the next row. Trying its prefixes might cost more than this, once. */
            if (multi->patterns.nodes[node].parent == RKI_NO_NODE) {
                continue;
            }
            column->firsts[column->row++].length = DEFERRED;
            column->deferred++;
        } else if (rki_first_at(multi, node, &site, &column->firsts[column->row])) {
            column->row++;
            column->matched++;
        } else {
            continue;
        }
        done = start + site.len;
    }
}

/*
 * Runs rounds to the column's end, or until they find too much. A set with a fallback stays with
 * them, since starting that again is costly. Returns how many it ran, or 0 for lack of memory.
 */
static RKI_NOINLINE size_t find_by_rounds(struct column *column)
{
    const struct rki_view view = {
        .bytes = column->text, .len = row_start(column, column->count), .final = true};
    struct rki_rounds rounds;
    rki_rounds_init(&rounds, column->multi, NULL, FIRST_SPAN);
    rounds.words = RKI_WORDS_OFF; /* the byte before a start may be another row's */
    size_t count = 0;
    bool dense = false;
    for (size_t at = row_start(column, column->row); at < view.len && !dense; count++) {
        const size_t first_row = column->row;
        const size_t done_before = column->matched + column->deferred;
        at = rki_round_run(&rounds, &view, at, view.len);
        take_round(column, &rounds);
        at = rki_max(at, row_start(column, column->row));
        const size_t rows = column->row - first_row;
        dense = rounds.found.count > FOUND_PER_ROW * (rows + 1) &&
                2 * (column->matched + column->deferred - done_before) > rows &&
                !rki_set_has_fallback(column->multi);
    }
    column->row = dense ? column->row : column->count;
    rki_rounds_destroy(&rounds);
    return rounds.out_of_memory ? 0 : rki_max(count, 1);
}

/* Each call starts in a row that can hold the pattern, which pays for what a call costs. */
static void find_single(struct column *column)
{
    const rk_multi *multi = column->multi;
    const size_t len = row_start(column, column->count);
    for (; column->row < column->count; column->row++) {
        const size_t from = row_start(column, column->row);
        if (row_start(column, column->row + 1) - from < multi->single_len) {
            continue;
        }
        const size_t ahead = rk_search_find(multi->single, column->text + from, len - from);
        if (ahead == RK_NO_MATCH) {
            return;
        }
        move_to(column, from + ahead);
        if (from + ahead + multi->single_len <= row_start(column, column->row + 1)) {
            column->firsts[column->row] =
                (rk_match){from + ahead - row_start(column, column->row), multi->single_len, 0};
            column->matched++;
        }
    }
}

/*
 * With a fallback the deferred rows share their rounds. Each would otherwise begin with the credit,
 * and pay for the history, that the longest pattern needs. False: no memory.
 */
static RKI_NOINLINE bool find_deferred_by_rounds(struct column *column)
{
    struct rki_rounds rounds;
    rki_rounds_init(&rounds, column->multi, NULL, FIRST_SPAN);
    for (size_t row = 0; column->deferred != 0 && !rounds.out_of_memory; row++) {
        if (column->firsts[row].length == DEFERRED) {
            const size_t start = row_start(column, row);
            const struct rki_view view = {.bytes = column->text + start,
                                          .len = row_start(column, row + 1) - start,
                                          .origin = start,
                                          .final = true};
            column->deferred--;
            column->firsts[row].length = 0;
            column->matched += rki_matches_find(&rounds, &view, 0, &column->firsts[row]);
        }
    }
    rki_rounds_destroy(&rounds);
    return !rounds.out_of_memory;
}

/* False: no memory. */
static bool find_many(struct column *column)
{
    bool going = true;
    for (size_t alone = FEWEST_ALONE; going && column->row < column->count;) {
        const size_t rounds = find_by_rounds(column);
        alone = rounds == 1 ? rki_min(2 * alone, MOST_ALONE) : FEWEST_ALONE;
        going = rounds != 0;
        const size_t end = column->row + rki_min(column->count - column->row, alone);
        for (; going && column->row < end; column->row++) {
            going = find_in_row(column, column->row);
        }
    }
    if (going && rki_set_has_fallback(column->multi)) {
        return find_deferred_by_rounds(column);
    }
    for (size_t row = 0; going && column->deferred != 0; row++) {
        if (column->firsts[row].length == DEFERRED) {
            column->deferred--;
            going = find_in_row(column, row);
        }
    }
    return going;
}

ptrdiff_t rki_column_find(const rk_multi *multi, const uint8_t *bytes, const uint64_t *offsets,
                          size_t count, rk_match *firsts)
{
    memset(firsts, 0, count * sizeof *firsts);
    if (offsets[0] == offsets[count]) {
        return 0;
    }
    struct column column = {multi, bytes + offsets[0], offsets, count, firsts, 0, 0, 0};
    if (multi->single != NULL) {
        find_single(&column);
    } else if (!find_many(&column)) {
        return RK_STATUS_NO_MEMORY;
    }
    return (ptrdiff_t)column.matched;
}
