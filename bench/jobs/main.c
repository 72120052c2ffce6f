/*
 * The real jobs. The section "rows" gives each cell a row. The section "table", which runs only
 * when it is named, measures the same more briefly and gives each job a line of ratios.
 */
#include "jobs.h"

#include "cells/table.h"

static const struct group whole = {"whole texts", 2, 0}; /* each job has its own target */
static const struct group cached = {"10 KB", 0, 0.8};
static const struct group pieces = {"pieces", 1.3, 0.8};
static const struct group rows = {"columns", 3, 0.8};
static const struct group counts = {"counts", 0, 0.8};

static const struct column columns[] = {
    {"whole", &whole, {ALL_MATCHES, 0}},       {"10KB", &cached, {ALL_MATCHES, CACHED_LEN}},
    {"all20", &pieces, {ALL_MATCHES, 20}},     {"all80", &pieces, {ALL_MATCHES, 80}},
    {"all320", &pieces, {ALL_MATCHES, 320}},   {"all1280", &pieces, {ALL_MATCHES, 1280}},
    {"first20", &pieces, {FIRST_MATCH, 20}},   {"first80", &pieces, {FIRST_MATCH, 80}},
    {"first320", &pieces, {FIRST_MATCH, 320}}, {"first1280", &pieces, {FIRST_MATCH, 1280}},
    {"column20", &rows, {COLUMN_FIRSTS, 20}},  {"column80", &rows, {COLUMN_FIRSTS, 80}},
    {"count30", &counts, {COUNT, 30}},
};

/* The table times its 600 cells in a few seconds, for tuning. Rows take longer, and vary less. */
static const double TABLE_SECONDS = 0.003;
static const double ROW_SECONDS = 0.01;

static void run_job(struct table *table, const struct job *job)
{
    struct job_input input;
    if (!job_input_make(job, &input)) {
        bench_report((struct bench_row){.unit = "GB/s", .peer = "no data"}, "%s: whole", job->name);
        return;
    }
    struct contest contest;
    contest_init(&contest, &input.set, job->flags,
                 bench_seconds(table->compact ? TABLE_SECONDS : ROW_SECONDS));
    contest_start_text(&contest, job->name, input.text);
    table_add_line(table, &contest, (struct line_targets){.whole = job->target});
    contest_destroy(&contest);
    job_input_destroy(&input);
}

static void run_jobs(bool compact)
{
    struct table table = {.columns = columns,
                          .column_count = COUNT_OF(columns),
                          .measure = measure_cell,
                          .compact = compact,
                          .building = true};
    table_start(&table);
    for (size_t i = 0; i < job_count; i++) {
        if (table_wants(&table, jobs[i].name)) {
            run_job(&table, &jobs[i]);
        }
    }
    table_finish(&table);
}

int main(int argc, char **argv)
{
    bench_start(argc, argv);
    bench_set_avx2_share(0.75);
    if (bench_section("rows")) {
        run_jobs(false);
    }
    if (argc > 1 && bench_section("table")) {
        run_jobs(true);
    }
    return EXIT_SUCCESS;
}
