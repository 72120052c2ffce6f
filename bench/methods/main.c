/*
 * Each cell of the grid against librk itself with its best single method forced, which shows what
 * the library loses by choosing. The options that force one are private, so this program links the
 * static archive.
 */
#include "grid/halves.h"
#include "multi/options.h"

/* A method whose first run takes this many times the best one's time gets no second. */
static const double RERUN_MARGIN = 2.5;

enum { TURNS = 3 };

/* Each filter is forced alone, and with each of the paths that would bypass it forbidden. */
enum path { ANY_PATH, NO_DIRECT_PATH, ROWS_APART, PATHS };

static const struct {
    const char *suffix;
    uint32_t forbidden;
} paths[PATHS] = {
    {"", 0},
    {", no direct path", RKI_METHOD_BIT(RKI_DIRECT_PATH)},
    {", row by row", RKI_METHOD_BIT(RKI_ROWS_TOGETHER)},
};

struct forced {
    struct bench_name name;
    enum path path;
    void *built;
};

/* The sets of the list that is being measured. */
static struct {
    void *usual;
    struct forced forced[(size_t)RKI_FILTERS * PATHS];
    size_t count;
} sets;

static void *build(const struct patterns *set, uint32_t forbidden)
{
    rk_multi *multi = NULL;
    const struct rki_multi_options options = {.forbidden = forbidden};
    const rk_status status =
        rki_multi_new_with(&multi, set->starts, set->lengths, set->count, 0, &options);
    bench_require(status == RK_STATUS_OK, "librk: %s", rk_status_string(status));
    return librk_adopt(multi);
}

static void build_sets(const struct patterns *set)
{
    sets.usual = build(set, 0);
    const uint32_t filters = rki_multi_filters(librk_set(sets.usual));
    for (enum rki_method filter = 0; filter < RKI_FILTERS; filter++) {
        const uint32_t others = RKI_ALL_FILTERS & ~RKI_METHOD_BIT(filter);
        for (enum path path = 0; path < PATHS && (filters & RKI_METHOD_BIT(filter)) != 0; path++) {
            sets.forced[sets.count++] =
                (struct forced){bench_name("%s%s", rki_method_name(filter), paths[path].suffix),
                                path, build(set, others | paths[path].forbidden)};
        }
    }
    bench_require(sets.count > 0, "a set has no filter to force");
}

static void for_each_set(void (*act)(void *built))
{
    act(sets.usual);
    for (size_t i = 0; i < sets.count; i++) {
        act(sets.forced[i].built);
    }
}

static void start_text(const struct patterns *set)
{
    if (sets.count == 0) {
        build_sets(set);
    }
    for_each_set(librk_renew_scan);
}

static void end_list(void)
{
    if (sets.count != 0) {
        for_each_set(librk_multi.destroy);
        sets.count = 0;
    }
}

static bool path_matters(enum path path, struct size size)
{
    return path == ANY_PATH || (path == ROWS_APART ? is_column(size) : size.len != 0);
}

static const struct forced *best_forced(const struct contest *contest, struct size size,
                                        struct tally expected)
{
    const struct forced *best = NULL;
    double best_time = 0;
    for (size_t i = 0; i < sets.count; i++) {
        const struct forced *each = &sets.forced[i];
        if (!path_matters(each->path, size)) {
            continue;
        }
        struct timing timing = time_librk(contest, each->built, size, BENCH_ONCE);
        bench_require(timing.tally.count == expected.count && timing.tally.sum == expected.sum,
                      "%s: forcing %s changes the answer", contest->name.text, each->name.text);
        if (best == NULL || timing.piece_time < RERUN_MARGIN * best_time) {
            timing = time_librk(contest, each->built, size, 0);
        }
        if (best == NULL || timing.piece_time < best_time) {
            best = each;
            best_time = timing.piece_time;
        }
    }
    return best;
}

/* The winner is timed afresh, in turns with the usual set, so that its luck is not counted. */
static struct cell measure_against_forced(struct contest *contest, struct size size)
{
    const struct timing usual = time_librk(contest, sets.usual, size, BENCH_ONCE);
    const struct forced *best = best_forced(contest, size, usual.tally);
    struct cell cell = {.peer = best->name, .piece_len = usual.piece_len};
    for (uint32_t turn = 0; turn < TURNS; turn++) {
        const double ours = time_librk(contest, sets.usual, size, contest->min_seconds).piece_time;
        const double its = time_librk(contest, best->built, size, contest->min_seconds).piece_time;
        cell.ours = turn == 0 || ours < cell.ours ? ours : cell.ours;
        cell.theirs = turn == 0 || its < cell.theirs ? its : cell.theirs;
    }
    return cell;
}

int main(int argc, char **argv)
{
    const struct group all = {.name = "all cells", .cell_target = 1 / 1.5};
    struct column columns[GRID_COLUMNS];
    for (size_t i = 0; i < GRID_COLUMNS; i++) {
        columns[i] = (struct column){grid_columns[i].name, &all, grid_columns[i].size};
    }
    const struct rival forced = {.columns = columns,
                                 .cell_seconds = 0.002,
                                 .measure = measure_against_forced,
                                 .start_text = start_text,
                                 .end_list = end_list};
    bench_start(argc, argv);
    run_halves(&forced);
    return EXIT_SUCCESS;
}
