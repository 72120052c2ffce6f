#include "table.h"

#include <limits.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>

enum { WORST_SHOWN = 8, NAME_WIDTH = 44, MAX_CELLS = 2000 };

struct outcome {
    struct bench_name name;
    const struct column *column;
    struct cell cell;
    double ratio, target;
};

static int width_of(const char *heading)
{
    return strlen(heading) < 6 ? 6 : (int)strlen(heading);
}

static void print_ratio(const char *heading, double ratio, double target)
{
    if (ratio > 0) {
        printf("%*.*f%c", width_of(heading), ratio < 10 ? 2 : ratio < 100, ratio,
               ratio < bench_target(target) ? '*' : ' ');
    } else {
        printf("%*s ", width_of(heading), "-");
    }
}

void table_start(struct table *table)
{
    /* The heap keeps its pages, so that no build's page faults depend on what ran before it. */
    (void)mallopt(M_MMAP_MAX, 0);
    (void)mallopt(M_TRIM_THRESHOLD, INT_MAX);
    table->outcomes = bench_alloc(MAX_CELLS, sizeof *table->outcomes);
    table->count = 0;
    if (table->compact) {
        printf("%-*s", NAME_WIDTH, "times as fast; * is short");
        for (size_t i = 0; i < table->column_count; i++) {
            printf("%*s ", width_of(table->columns[i].name), table->columns[i].name);
        }
        printf("%s\n", table->building ? " build memory" : "");
    }
}

static bool wants_cell(const char *line, const char *column)
{
    return bench_wanted(bench_name("%s: %s", line, column).text);
}

static bool wants_building(const struct table *table, const char *line)
{
    return table->building && (wants_cell(line, "build") || wants_cell(line, "memory"));
}

bool table_wants(const struct table *table, const char *line)
{
    bool wanted = wants_building(table, line);
    for (size_t i = 0; i < table->column_count; i++) {
        wanted |= wants_cell(line, table->columns[i].name);
    }
    return wanted;
}

/* Long texts in GB/s, short ones in nanoseconds for each. */
static struct bench_row row_of(const struct outcome *outcome)
{
    const struct cell *cell = &outcome->cell;
    const size_t len = outcome->column->size.len;
    if (len > 0 && len < CACHED_LEN) {
        return (struct bench_row){"ns",         cell->ours, cell->peer.text,
                                  cell->theirs, true,       outcome->target};
    }
    const double ours = (double)cell->piece_len / cell->ours;
    return (struct bench_row){"GB/s",          ours,
                              cell->peer.text, outcome->ratio > 0 ? ours / outcome->ratio : 0,
                              false,           outcome->target};
}

static double target_of(const struct column *column, struct line_targets targets)
{
    const struct size size = column->size;
    const double own = size.len == 0                                          ? targets.whole
                       : size.call == ALL_MATCHES || size.call == FIRST_MATCH ? targets.pieces
                                                                              : 0;
    return own > 0 ? own : column->group->cell_target;
}

static void add_cell(struct table *table, struct contest *contest, const struct column *column,
                     double target)
{
    struct outcome outcome = {.name = bench_name("%s: %s", contest->name.text, column->name),
                              .column = column,
                              .target = target};
    if (bench_wanted(outcome.name.text) &&
        (column->size.call != COUNT || contest->set->count == 1)) {
        outcome.cell = table->measure(contest, column->size);
        if (outcome.cell.theirs > 0) {
            outcome.ratio = outcome.cell.theirs / outcome.cell.ours;
            bench_require(table->count < MAX_CELLS, "too many cells");
            table->outcomes[table->count++] = outcome;
        }
        if (table->compact) {
            bench_record(row_of(&outcome), outcome.name.text);
        } else {
            bench_report(row_of(&outcome), "%s", outcome.name.text);
        }
    }
    if (table->compact) {
        print_ratio(column->name, outcome.ratio, target);
    }
}

static void add_building(const struct table *table, struct contest *contest)
{
    const struct building built = measure_building(contest);
    const double limit = memory_limit(contest->set);
    const bool large = contest->set->count >= LARGE_SET;
    const struct {
        const char *name;
        const char *heading; /* in a compact table */
        struct bench_row row;
    } rows[] = {
        {"build, against Hyperscan",
         NULL,
         {"ms", built.ours * 1e3, "Hyperscan", built.hyperscan * 1e3, true, large ? 20 : 0}},
        {"build, against aho-corasick",
         "build",
         {"ms", built.ours * 1e3, "aho-corasick", built.aho_corasick * 1e3, true, large ? 5 : 0}},
        {"memory", "memory", {"MB", built.memory * 1e-6, "limit", limit * 1e-6, true, 1}},
    };
    for (size_t i = built.hyperscan > 0 ? 0 : 1; i < COUNT_OF(rows); i++) {
        const struct bench_name name = bench_name("%s: %s", contest->name.text, rows[i].name);
        const struct bench_row row = rows[i].row;
        if (!table->compact) {
            bench_report(row, "%s", name.text);
            continue;
        }
        bench_record(row, name.text);
        if (rows[i].heading != NULL) {
            print_ratio(rows[i].heading, row.theirs / row.ours, row.target);
        }
    }
}

void table_add_line(struct table *table, struct contest *contest, struct line_targets targets)
{
    if (table->compact) {
        printf("%-*s", NAME_WIDTH, contest->name.text);
    }
    for (size_t i = 0; i < table->column_count; i++) {
        add_cell(table, contest, &table->columns[i], target_of(&table->columns[i], targets));
    }
    if (wants_building(table, contest->name.text) && contest->set->count > 1) {
        add_building(table, contest);
    }
    if (table->compact) {
        printf("\n");
    }
}

struct spread {
    double mean, worst; /* 0 if no cell was measured */
};

/* Over one column, or over the group if that is NULL. The mean is geometric. */
static struct spread spread_of(const struct table *table, const struct group *group,
                               const struct column *column)
{
    double log_sum = 0;
    double worst = 0;
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++) {
        const struct outcome *outcome = &table->outcomes[i];
        if (outcome->column->group == group && (column == NULL || outcome->column == column)) {
            log_sum += log(outcome->ratio);
            worst = count == 0 || outcome->ratio < worst ? outcome->ratio : worst;
            count++;
        }
    }
    return (struct spread){count > 0 ? exp(log_sum / (double)count) : 0, worst};
}

static void print_column_spreads(const struct table *table, bool worst)
{
    printf("%-*s", NAME_WIDTH, worst ? "worst" : "geometric mean");
    for (size_t i = 0; i < table->column_count; i++) {
        const struct column *column = &table->columns[i];
        const struct spread spread = spread_of(table, column->group, column);
        print_ratio(column->name, worst ? spread.worst : spread.mean, 0);
    }
    printf("\n");
}

static void report_group(const struct table *table, const struct group *group)
{
    const struct spread spread = spread_of(table, group, NULL);
    if (spread.mean > 0) {
        bench_report((struct bench_row){"times", spread.mean, "the fastest other", 1, false,
                                        group->mean_target},
                     "geometric mean, %s", group->name);
        printf("    its worst cell: %.2fx\n", spread.worst);
    }
}

static int by_share_of_target(const void *left, const void *right)
{
    const struct outcome *a = left;
    const struct outcome *b = right;
    const double difference = a->ratio / a->target - b->ratio / b->target;
    return (difference > 0) - (difference < 0);
}

static void print_worst_cells(struct table *table)
{
    qsort(table->outcomes, table->count, sizeof *table->outcomes, by_share_of_target);
    size_t short_count = 0;
    for (size_t i = 0; i < table->count; i++) {
        short_count += table->outcomes[i].ratio < bench_target(table->outcomes[i].target);
    }
    printf("  %zu of %zu cells are under their targets. The worst:\n", short_count, table->count);
    for (size_t i = 0; i < table->count && i < WORST_SHOWN; i++) {
        const struct outcome *outcome = &table->outcomes[i];
        const struct bench_row row = row_of(outcome);
        printf("    %-56s %5.2fx  %.3g %s against %.3g of %s\n", outcome->name.text, outcome->ratio,
               row.ours, row.unit, row.theirs, row.peer);
    }
}

void table_finish(struct table *table)
{
    if (table->compact) {
        print_column_spreads(table, false);
        print_column_spreads(table, true);
    }
    for (size_t i = 0; i < table->column_count; i++) {
        if (i == 0 || table->columns[i].group != table->columns[i - 1].group) {
            report_group(table, table->columns[i].group);
        }
    }
    print_worst_cells(table);
    free(table->outcomes);
}
