#include "halves.h"

enum { TEXTS_PER_LIST = 3 };

/* Whether the list and the text are there. If not, reports the line's cells as unmeasured. */
static bool is_present(const struct list *list, const char *text, const char *line)
{
    const bool present = text_named(list->file).bytes != NULL && text_named(text).bytes != NULL;
    for (size_t i = 0; !present && i < GRID_COLUMNS; i++) {
        bench_report((struct bench_row){.unit = "ns", .peer = "no data"}, "%s: %s", line,
                     grid_columns[i].name);
    }
    return present;
}

static struct patterns patterns_of(const struct list *list)
{
    return list->sample == 0 ? patterns_lines(text_named(list->file), 1)
                             : patterns_sample(list->file, list->sample, 1, list->sample);
}

static void run_list(const struct rival *rival, struct table *table, const struct half *half,
                     const struct list *list)
{
    static const char *const kinds[TEXTS_PER_LIST] = {"own", "english", "code"};
    const char *const texts[TEXTS_PER_LIST] = {list->own_text, half->english, half->code};
    const struct line_targets targets = {.pieces = list->dictionary ? rival->dictionary_target : 0};
    struct patterns set = {0};
    struct contest contest;
    contest_init(&contest, &set, 0, bench_seconds(rival->cell_seconds));
    for (size_t i = 0; i < TEXTS_PER_LIST; i++) {
        const struct bench_name line = bench_name("%s, %s", list->name, kinds[i]);
        if (texts[i] == NULL || !table_wants(table, line.text) ||
            !is_present(list, texts[i], line.text)) {
            continue;
        }
        if (set.count == 0) {
            set = patterns_of(list);
        }
        if (rival->start_text != NULL) {
            rival->start_text(&set);
        }
        contest_start_text(&contest, line.text, text_middle(texts[i]));
        table_add_line(table, &contest, targets);
    }
    if (rival->end_list != NULL) {
        rival->end_list();
    }
    contest_destroy(&contest);
    patterns_free(&set);
}

static void run_half(const struct rival *rival, const struct half *half)
{
    if (!bench_section(half->section)) {
        return;
    }
    struct table table = {.columns = rival->columns,
                          .column_count = GRID_COLUMNS,
                          .measure = rival->measure,
                          .compact = getenv("RK_BENCH_ONLY") == NULL};
    table_start(&table);
    for (size_t i = 0; i < half->list_count; i++) {
        run_list(rival, &table, half, &half->lists[i]);
    }
    table_finish(&table);
}

void run_halves(const struct rival *rival)
{
    bench_set_avx2_share(1);
    run_half(rival, &tuning_half);
    run_half(rival, &held_out_half);
}
