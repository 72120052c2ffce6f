/* A grid of real lists and texts, in a half to tune on and a half that is held out. */
#include "lists.h"

static const double CELL_SECONDS = 0.01;

/* On whole dictionaries daachorse, which Debian lacks, is at least this far ahead of the peers. */
static const double DICTIONARY_TARGET = 1.5;

static void run_list(struct table *table, const struct half *half, const struct list *list)
{
    struct patterns set = {0};
    struct contest contest;
    contest_init(&contest, &set, 0, bench_seconds(CELL_SECONDS));
    for (size_t i = 0; i < TEXTS_PER_LIST; i++) {
        const struct line line = line_of(half, list, i);
        if (!table_wants(table, line.name.text) || !line_present(list, &line)) {
            continue;
        }
        if (set.count == 0) {
            set = list_patterns(list);
        }
        contest_start_text(&contest, line.name.text, text_middle(line.text));
        table_add_line(table, &contest,
                       (struct line_targets){.pieces = list->dictionary ? DICTIONARY_TARGET : 0});
    }
    contest_destroy(&contest);
    patterns_free(&set);
}

static void run_half(const struct half *half)
{
    if (!bench_section(half->section)) {
        return;
    }
    struct table table = {.columns = grid_columns,
                          .column_count = COUNT_OF(grid_columns),
                          .measure = measure_cell,
                          .compact = getenv("RK_BENCH_ONLY") == NULL};
    table_start(&table);
    for (size_t i = 0; i < half->list_count; i++) {
        run_list(&table, half, &half->lists[i]);
    }
    table_finish(&table);
}

int main(int argc, char **argv)
{
    bench_start(argc, argv);
    bench_set_avx2_share(1);
    run_half(&tuning_half);
    run_half(&held_out_half);
    return EXIT_SUCCESS;
}
