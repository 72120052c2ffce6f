/*
 * The real jobs. The section "rows" gives each cell a row. The section "grid", which runs only
 * when it is named, measures the same and gives each job a line of ratios.
 */
#include "jobs.h"

#include <limits.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>

enum group { WHOLE, CACHED, PIECES, COLUMNS, COUNTS, GROUP_COUNT };
enum { WORST_SHOWN = 8 };

static const struct {
    const char *name;
    double mean_target;
} groups[GROUP_COUNT] = {
    {"whole texts", 2}, {"10 KB", 0}, {"pieces", 1.3}, {"columns", 3}, {"counts", 0}};

static const struct column {
    const char *name;
    enum group group;
    struct size size;
} columns[] = {
    {"whole", WHOLE, {ALL_MATCHES, 0}},       {"10KB", CACHED, {ALL_MATCHES, 10000}},
    {"all20", PIECES, {ALL_MATCHES, 20}},     {"all80", PIECES, {ALL_MATCHES, 80}},
    {"all320", PIECES, {ALL_MATCHES, 320}},   {"all1280", PIECES, {ALL_MATCHES, 1280}},
    {"first20", PIECES, {FIRST_MATCH, 20}},   {"first80", PIECES, {FIRST_MATCH, 80}},
    {"first320", PIECES, {FIRST_MATCH, 320}}, {"first1280", PIECES, {FIRST_MATCH, 1280}},
    {"column20", COLUMNS, {COLUMN, 20}},      {"column80", COLUMNS, {COLUMN, 80}},
    {"count30", COUNTS, {COUNT, 30}},
};

/* Of every cell but those on whole texts. */
static const double CELL_TARGET = 0.8;

/* The grid times its 600 cells in a few seconds, for tuning. Rows take longer, and vary less. */
static const double GRID_SECONDS = 0.003;
static const double ROW_SECONDS = 0.02;

struct outcome {
    struct bench_name name;
    const struct column *column;
    struct cell cell;
    double ratio, target;
};

struct table {
    bool grid;
    struct outcome *outcomes;
    size_t count;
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

/* Long texts in GB/s, short ones in nanoseconds for each. */
static struct bench_row row_of(const struct outcome *outcome)
{
    const struct cell *cell = &outcome->cell;
    if (outcome->column->group > CACHED) {
        return (struct bench_row){"ns",         cell->ours, cell->peer.text,
                                  cell->theirs, true,       outcome->target};
    }
    const double ours = (double)cell->piece_len / cell->ours;
    return (struct bench_row){"GB/s",          ours,
                              cell->peer.text, outcome->ratio > 0 ? ours / outcome->ratio : 0,
                              false,           outcome->target};
}

static struct bench_name cell_name(const struct job *job, const char *column)
{
    return bench_name("%s: %s", job->name, column);
}

static void run_cell(struct table *table, struct job_run *run, const struct column *column)
{
    struct outcome outcome = {.name = cell_name(run->job, column->name),
                              .column = column,
                              .target = column->group == WHOLE ? run->job->target : CELL_TARGET};
    if (bench_wanted(outcome.name.text) && (column->group != COUNTS || run->input.set.count == 1)) {
        outcome.cell = measure_cell(run, column->size);
        if (outcome.cell.theirs > 0) {
            outcome.ratio = outcome.cell.theirs / outcome.cell.ours;
            table->outcomes[table->count++] = outcome;
        }
        if (!table->grid) {
            bench_report(row_of(&outcome), "%s", outcome.name.text);
        }
    }
    if (table->grid) {
        print_ratio(column->name, outcome.ratio, outcome.target);
    }
}

static void run_building(const struct table *table, struct job_run *run)
{
    const struct building built = measure_building(run);
    const double limit = memory_limit(&run->input.set);
    const bool large = run->input.set.count >= LARGE_SET;
    if (table->grid) {
        print_ratio("build", built.aho_corasick / built.ours, large ? 5 : 0);
        print_ratio("memory", limit / built.memory, 1);
        return;
    }
    const char *name = run->job->name;
    if (built.hyperscan > 0) {
        bench_report((struct bench_row){"ms", built.ours * 1e3, "Hyperscan", built.hyperscan * 1e3,
                                        true, large ? 20 : 0},
                     "%s: build, against Hyperscan", name);
    }
    bench_report((struct bench_row){"ms", built.ours * 1e3, "aho-corasick",
                                    built.aho_corasick * 1e3, true, large ? 5 : 0},
                 "%s: build, against aho-corasick", name);
    bench_report((struct bench_row){"MB", built.memory * 1e-6, "limit", limit * 1e-6, true, 1},
                 "%s: memory", name);
}

static void run_job(struct table *table, const struct job *job)
{
    const bool building =
        bench_wanted(cell_name(job, "build").text) || bench_wanted(cell_name(job, "memory").text);
    bool wanted = building;
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        wanted |= bench_wanted(cell_name(job, columns[i].name).text);
    }
    struct job_run run;
    if (!wanted) {
        return;
    }
    if (!job_run_init(&run, job, table->grid ? GRID_SECONDS : ROW_SECONDS)) {
        bench_report((struct bench_row){.unit = "GB/s", .peer = "no data"}, "%s: whole", job->name);
        return;
    }
    if (table->grid) {
        printf("%-28s", job->name);
    }
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        run_cell(table, &run, &columns[i]);
    }
    if (building && run.input.set.count > 1) {
        run_building(table, &run);
    }
    if (table->grid) {
        printf("\n");
    }
    job_run_destroy(&run);
}

/* Over one column, or over the group if that is NULL; 0 if no cell was measured. */
static double geometric_mean(const struct table *table, enum group group,
                             const struct column *column)
{
    double log_sum = 0;
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++) {
        const struct outcome *outcome = &table->outcomes[i];
        if (outcome->column->group == group && (column == NULL || outcome->column == column)) {
            log_sum += log(outcome->ratio);
            count++;
        }
    }
    return count > 0 ? exp(log_sum / (double)count) : 0;
}

static int by_share_of_target(const void *left, const void *right)
{
    const struct outcome *a = left;
    const struct outcome *b = right;
    const double difference = a->ratio / a->target - b->ratio / b->target;
    return (difference > 0) - (difference < 0);
}

static void summarise(struct table *table)
{
    if (table->grid) {
        printf("%-28s", "geometric mean");
        for (size_t i = 0; i < COUNT_OF(columns); i++) {
            print_ratio(columns[i].name, geometric_mean(table, columns[i].group, &columns[i]), 0);
        }
        printf("\n");
    }
    for (enum group group = WHOLE; group < GROUP_COUNT; group++) {
        const double mean = geometric_mean(table, group, NULL);
        if (mean > 0) {
            bench_report((struct bench_row){"times", mean, "fastest peer", 1, false,
                                            groups[group].mean_target},
                         "geometric mean, %s", groups[group].name);
        }
    }
    qsort(table->outcomes, table->count, sizeof *table->outcomes, by_share_of_target);
    size_t short_count = 0;
    for (size_t i = 0; i < table->count; i++) {
        short_count += table->outcomes[i].ratio < bench_target(table->outcomes[i].target);
    }
    printf("  %zu of %zu cells are under their targets. The worst:\n", short_count, table->count);
    for (size_t i = 0; i < table->count && i < WORST_SHOWN; i++) {
        const struct outcome *outcome = &table->outcomes[i];
        const struct bench_row row = row_of(outcome);
        printf("    %-40s %5.2fx  %.3g %s against %.3g of %s\n", outcome->name.text, outcome->ratio,
               row.ours, row.unit, row.theirs, row.peer);
    }
}

static void run_jobs(bool grid)
{
    struct table table = {grid, bench_alloc(job_count * COUNT_OF(columns), sizeof(struct outcome)),
                          0};
    if (grid) {
        printf("%-28s", "times the peer; * is short");
        for (size_t i = 0; i < COUNT_OF(columns); i++) {
            printf("%*s ", width_of(columns[i].name), columns[i].name);
        }
        printf(" build memory\n");
    }
    for (size_t i = 0; i < job_count; i++) {
        run_job(&table, &jobs[i]);
    }
    summarise(&table);
    free(table.outcomes);
}

int main(int argc, char **argv)
{
    /* The heap keeps its pages, so that no build's page faults depend on what ran before it. */
    (void)mallopt(M_MMAP_MAX, 0);
    (void)mallopt(M_TRIM_THRESHOLD, INT_MAX);
    bench_start(argc, argv);
    bench_set_avx2_share(0.75);
    if (bench_section("rows")) {
        run_jobs(false);
    }
    if (argc > 1 && bench_section("grid")) {
        run_jobs(true);
    }
    return EXIT_SUCCESS;
}
