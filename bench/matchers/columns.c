#include "columns.h"

typedef ptrdiff_t find_each_call(const rk_multi *multi, const void *bytes, const uint64_t *offsets,
                                 size_t count, rk_match *firsts);
typedef rk_status scan_column_call(rk_scan *scan, const void *bytes, const uint64_t *offsets,
                                   size_t count);

static find_each_call *find_each;
static scan_column_call *scan_column;

struct text_column column_cut(void *built, struct bench_text text, size_t row_len)
{
    const size_t count = text.len / row_len;
    const struct text_column column = {.built = built,
                                       .bytes = text.bytes,
                                       .offsets = bench_alloc(count + 1, sizeof(uint64_t)),
                                       .count = count,
                                       .row_len = row_len,
                                       .firsts = bench_alloc(count, sizeof(rk_match))};
    for (size_t i = 0; i <= count; i++) {
        column.offsets[i] = i * row_len;
    }
    return column;
}

void column_free(struct text_column *column)
{
    free(column->firsts);
    free(column->offsets);
}

static void find_firsts(void *context)
{
    struct text_column *column = context;
    const ptrdiff_t found = find_each(librk_set(column->built), column->bytes, column->offsets,
                                      column->count, column->firsts);
    column->tally = (struct tally){(uint64_t)found, 0};
}

static rk_scan *start_scan(const struct text_column *column)
{
    rk_scan *scan = librk_scan(column->built);
    bench_require(scan_column(scan, column->bytes, column->offsets, column->count) == RK_STATUS_OK,
                  "librk refuses the column");
    return scan;
}

static void list_matches(void *context)
{
    struct text_column *column = context;
    struct tally tally = {0, 0};
    librk_take_matches(start_scan(column), &tally);
    column->tally = tally;
}

column_search *column_find_each(void)
{
    find_each = (find_each_call *)librk_optional("rk_multi_find_each");
    return find_each != NULL ? find_firsts : NULL;
}

column_search *column_scan(void)
{
    scan_column = (scan_column_call *)librk_optional("rk_scan_column");
    return scan_column != NULL ? list_matches : NULL;
}

struct tally column_firsts(const struct text_column *column)
{
    struct tally tally = column->tally;
    for (size_t i = 0; i < column->count; i++) {
        tally.sum += column->firsts[i].start + column->firsts[i].pattern;
    }
    return tally;
}

/* The timed search adds up starts in the column. A second one finds out their rows' share. */
struct tally column_matches(const struct text_column *column)
{
    enum { BATCH = 256 };
    struct tally tally = column->tally;
    rk_scan *scan = start_scan(column);
    rk_match matches[BATCH];
    for (ptrdiff_t count = BATCH; count == BATCH;) {
        count = rk_scan_next(scan, matches, BATCH);
        for (ptrdiff_t i = 0; i < count; i++) {
            tally.sum -= matches[i].start / column->row_len * column->row_len;
        }
    }
    return tally;
}
