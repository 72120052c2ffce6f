#include "multi/run/column.h"

#include "multi/filter/costs.h"

enum {
    /* The first round of a try, which is short in case the rows should not be together. */
    FIRST_SPAN = 128,
    /* The bytes in a try's first view, and how many times as far each later one reaches. */
    FIRST_VIEW = 1024,
    VIEW_GROWTH = 8,
    /* An occurrence that crosses a row's end is cut back by at most so many links. */
    MOST_LINKS = 8,
    /* More occurrences than this across each row's end cost more than a call for the row. */
    MOST_CROSSING = 6,
    /* A call costs a small share of a longer row's search, so such a row gains nothing. */
    LONG_ROW = 1024,
    /* What a call for one row costs beside its walks, and in a set of single bytes. */
    CALL_CYCLES = 50,
    BYTE_CALL_CYCLES = 15,
    /* So many rows are searched alone first, to see how early their matches come. */
    FIRST_ALONE = 2,
    /* While they do come early, that is checked again after at most so many rows. */
    MOST_ALONE = 1024
};

/* The longest occurrence crosses its row's end, and has too many prefixes to try. */
#define UNDECIDED (RKI_NO_NODE + 1)

/*
 * The rows that a round at `position` is shown. A walk or a run may go on to the end of that view,
 * so it reaches only a few times as far as the rows have been together. No match crosses its end.
 */
static struct rki_view view_at(struct rki_rounds *rounds, struct rki_rows *rows, uint64_t position)
{
    const uint64_t *offsets = rows->offsets + rows->rejoined;
    if (position >= rows->shown_to) {
        const size_t left = rows->count - rows->rejoined;
        const size_t together =
            rki_min((size_t)(position - offsets[0]), SIZE_MAX / 2 / VIEW_GROWTH);
        const size_t within = rki_rows_within(offsets, left, VIEW_GROWTH * together + FIRST_VIEW);
        rows->shown_to = offsets[rki_min(within + 1, left)];
        /* Starts near the last view's end had no match there, but the same bytes elsewhere may. */
        rounds->recurrence.unmatched_from = position;
    }
    return (struct rki_view){.bytes = rows->bytes + offsets[0],
                             .len = (size_t)(rows->shown_to - offsets[0]),
                             .origin = offsets[0],
                             .final = true};
}

bool rki_column_begin(struct rki_rounds *rounds, struct rki_rows *rows)
{
    RKI_ASSERT(rows->row == rows->rejoined);
    rows->begun = true;
    rows->shown_to = 0;
    rki_rounds_join_rows(rounds);
    rounds->span = FIRST_SPAN;
    return rki_allows(&rounds->set->options, RKI_ROWS_TOGETHER) &&
           rki_row_len(rows, rows->row) < LONG_ROW;
}

/* The longest match within a row, given the longest occurrence at offset `start` of the column. */
RKI_INLINE uint32_t match_in_row(const struct rki_patterns *patterns, const struct rki_rows *rows,
                                 size_t row, uint64_t start, uint32_t node)
{
    const size_t left = (size_t)(rows->offsets[row + 1] - start);
    for (size_t links = 0; RKI_UNLIKELY(patterns->nodes[node].len > left); links++) {
        node = patterns->nodes[node].parent;
        if (node == RKI_NO_NODE || links == MOST_LINKS) {
            return node == RKI_NO_NODE ? node : UNDECIDED;
        }
    }
    const enum rki_words words = patterns->words;
    if (words != RKI_WORDS_OFF && rki_word_before(rows->bytes + rows->offsets[row],
                                                  (size_t)(start - rows->offsets[row]), words)) {
        return RKI_NO_NODE;
    }
    return rki_longest_match(patterns, words, node, rows->bytes + start, left);
}

/*
 * Whether a round from `from` up to `next` has cost more than its rows could have alone. There a
 * walk takes at most a step for each byte left in its row, and none if no pattern fits the row.
 */
static bool has_overspent(const struct rki_rounds *rounds, const struct rki_rows *rows,
                          size_t first_row, uint64_t next)
{
    if (next == rounds->origin) {
        return true; /* the trie has spent its credit */
    }
    if (rounds->cycles <= (next - rounds->origin) * RKI_STEP_CYCLES / 4) {
        return false;
    }
    const size_t count = rki_row_at(rows, rows->row, next - 1) - first_row + 1;
    const uint64_t row_len = (rows->offsets[first_row + count] - rows->offsets[first_row]) / count;
    const uint64_t steps =
        row_len < rounds->set->patterns.shortest
            ? 0
            : rki_min((size_t)row_len / 4 + 4, RKI_CREDIT_PER_START / RKI_STEP_CYCLES);
    return rounds->cycles > count * CALL_CYCLES + rounds->candidates * steps * RKI_STEP_CYCLES;
}

bool rki_column_round(struct rki_rounds *rounds, struct rki_rows *rows, uint64_t *position)
{
    const struct rki_view view = view_at(rounds, rows, *position);
    const struct rki_patterns *patterns = &rounds->set->patterns;
    struct rki_found *found = &rounds->found;
    size_t next = rki_round_run(rounds, &view, (size_t)(*position - view.origin), view.len);
    const uint64_t origin = rounds->origin;
    bool together = true;
    if (rounds->candidates != 0) {
        rows->row = rki_row_at(rows, rows->row, origin);
        together = !has_overspent(rounds, rows, rows->row, view.origin + next);
    }
    const struct rki_rows column = *rows; /* which the stores below cannot alias */
    const size_t count = found->count;
    size_t kept = 0;
    size_t crossing = 0;
    size_t row = column.row;
    for (size_t i = 0; i < count; i++) {
        const uint64_t start = origin + found->starts[i];
        row = rki_row_at(&column, row, start);
        crossing += start + patterns->nodes[found->nodes[i]].len > column.offsets[row + 1];
        const uint32_t node = match_in_row(patterns, &column, row, start, found->nodes[i]);
        if (node == UNDECIDED) {
            next = (size_t)(start - view.origin);
            together = false;
            break;
        }
        found->starts[kept] = found->starts[i];
        found->nodes[kept] = node;
        kept += node != RKI_NO_NODE;
    }
    found->count = kept;
    *position = view.origin + rki_select_leftmost(rounds, &view, next);
    return together && crossing <= MOST_CROSSING * (row - column.row + 1);
}

/* What rk_multi_find_each() has done so far. */
struct firsts {
    const struct rki_set *set;
    struct rki_rows *rows;
    rk_match *matches;
    size_t cleared; /* the rows before this one have a match or zeros */
    ptrdiff_t matched;
};

/*
 * How many times as much rounds cost as a call that stops at the first match, for a row of
 * `row_len` bytes with a match every `gap` bytes.
 */
static double excess_of_rounds(const struct rki_set *set, double row_len, double gap)
{
    const struct rki_ladder *ladder = rki_default_ladder(&set->defaults);
    const struct rki_filter *top = ladder->top;
    /* The first bytes pass far more than the matches, and the other filters few more. */
    const double misses =
        top == &set->filters.of[RKI_FIRST_BYTES] && !set->only_bytes ? top->passing : 0;
    const double walks =
        1 + gap * misses +
        (ladder->fine != NULL ? rki_smaller(gap, 2 * (double)ladder->fine_walks) : 0);
    const double call = set->only_bytes
                            ? (double)BYTE_CALL_CYCLES
                            : (double)CALL_CYCLES + walks * (double)RKI_DIRECT_MISS_CYCLES;
    return row_len * (top->cycles + (misses + 1 / gap) * (double)RKI_MISS_CYCLES) /
           (call + gap * top->cycles);
}

static void clear_up_to(struct firsts *firsts, size_t row)
{
    if (row > firsts->cleared) {
        memset(firsts->matches + firsts->cleared, 0,
               (row - firsts->cleared) * sizeof *firsts->matches);
        firsts->cleared = row;
    }
}

/* Gives the rows what a round has found, up to offset `next`. False if they should part. */
static bool take_firsts(struct firsts *firsts, const struct rki_rounds *rounds, uint64_t next)
{
    const struct rki_set *set = firsts->set;
    const struct rki_found *found = &rounds->found;
    struct rki_rows column = *firsts->rows;
    const size_t first_row = column.row = rki_row_at(&column, column.row, rounds->origin);
    const bool overspent = has_overspent(rounds, &column, first_row, next);
    const size_t rows = rki_rows_within(column.offsets + first_row, column.count - first_row,
                                        (size_t)(next - column.offsets[first_row]));
    clear_up_to(firsts, rki_min(first_row + rows + 1, column.count));
    for (size_t i = 0; i < found->count; i++) {
        const uint64_t start = rounds->origin + found->starts[i];
        if (start < column.offsets[column.row]) {
            continue;
        }
        column.row = rki_row_at(&column, column.row, start);
        const uint32_t node =
            match_in_row(&set->patterns, &column, column.row, start, found->nodes[i]);
        if (node == UNDECIDED) {
            firsts->rows->row = column.row;
            return false;
        }
        if (node != RKI_NO_NODE) {
            firsts->matches[column.row] =
                rki_first_match(set, node, start - column.offsets[column.row]);
            firsts->matched++;
            column.row++;
        }
    }
    firsts->rows->row = column.row;
    /* One round is a small sample, so the rows part only on a clear verdict. */
    const double starts = (double)(int64_t)(next - rounds->origin);
    return !overspent &&
           (found->count <= rows + 2 || excess_of_rounds(set, starts / (double)(rows + 1),
                                                         starts / (double)found->count) < 1.25);
}

/* To spare the stack, no row is searched alone while these rounds exist. False: no memory. */
static RKI_NOINLINE bool find_together(struct firsts *firsts)
{
    struct rki_rows *rows = firsts->rows;
    struct rki_rounds rounds;
    rki_rounds_init(&rounds, firsts->set, NULL, FIRST_SPAN);
    bool together = rki_column_begin(&rounds, rows);
    uint64_t position = rows->offsets[rows->row];
    while (together && position < rows->offsets[rows->count] && !rounds.out_of_memory) {
        const struct rki_view view = view_at(&rounds, rows, position);
        position =
            view.origin + rki_round_run(&rounds, &view, (size_t)(position - view.origin), view.len);
        if (rounds.candidates != 0 && !rounds.out_of_memory) {
            together = take_firsts(firsts, &rounds, position);
        }
        position = rows->offsets[rows->row] > position ? rows->offsets[rows->row] : position;
    }
    rki_rounds_destroy(&rounds);
    if (together) {
        rows->row = rows->count;
    } else if (rows->row < rows->count) {
        rki_rows_part(rows);
    }
    return !rounds.out_of_memory;
}

/*
 * Searches the rows that have parted. If their matches came so early that rounds would have found
 * many more in each, as many rows again follow them. False: no memory.
 */
static bool find_alone(struct firsts *firsts)
{
    struct rki_rows *rows = firsts->rows;
    const rk_multi *multi = &firsts->set->operations;
    const size_t count = rows->alone;
    const size_t end = rows->row + count;
    uint64_t searched = 0;
    ptrdiff_t matched = 0;
    clear_up_to(firsts, rows->row);
    for (size_t row = rows->row; row < end; row++) {
        const size_t len = rki_row_len(rows, row);
        const rk_status status =
            multi->find(multi, rows->bytes + rows->offsets[row], len, &firsts->matches[row]);
        if (status == RK_STATUS_NO_MEMORY) {
            return false;
        }
        matched += status == RK_STATUS_OK;
        searched += status == RK_STATUS_OK ? firsts->matches[row].start + 1 : len;
    }
    const double len = (double)(rows->offsets[end] - rows->offsets[rows->row]);
    const bool early = matched != 0 && excess_of_rounds(firsts->set, len / (double)count,
                                                        (double)searched / (double)matched) > 1;
    firsts->matched += matched;
    firsts->cleared = rki_max(firsts->cleared, end);
    rows->row = rows->rejoined = end;
    rows->alone = early ? rki_min(rki_min(2 * count, MOST_ALONE), rows->count - end) : 0;
    return true;
}

ptrdiff_t rki_column_find_each(const rk_multi *multi, struct rki_rows *rows, rk_match *firsts)
{
    struct firsts state = {rki_set_of(multi), rows, firsts, 0, 0};
    rows->alone = rki_min(rows->count, FIRST_ALONE);
    while (rows->row < rows->count) {
        if (!(rows->alone != 0 ? find_alone : find_together)(&state)) {
            return RK_STATUS_NO_MEMORY;
        }
    }
    clear_up_to(&state, rows->count);
    return state.matched;
}
